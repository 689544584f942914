import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.LockSupport;

/** One scenario's threads, tasks and objects. */
final class World {
  final Map<String, Task> tasks = new TreeMap<>();
  final Map<String, Object> objects = new LinkedHashMap<>();
  private final Map<String, Participant> named = new TreeMap<>();
  private final List<Participant> participants = new CopyOnWriteArrayList<>();

  Thread newWorker(Runnable body) {
    Participant worker = new Participant("worker", body);
    participants.add(worker);
    return worker;
  }

  private Participant named(String name) {
    return named.computeIfAbsent(name, unused -> {
      Participant participant = new Participant(name, null);
      participants.add(participant);
      participant.start();
      return participant;
    });
  }

  private Callable<String> command(String name, List<String> arguments) {
    String argument = arguments.isEmpty() ? "" : arguments.get(0).substring(2);
    Thread other = name.equals("interrupt") || name.equals("unpark") ? named(argument) : null;
    return () -> {
      switch (name) {
        case "interrupted" -> {
          return String.valueOf(Thread.interrupted());
        }
        case "interrupt" -> other.interrupt();
        case "unpark" -> LockSupport.unpark(other);
        case "park" -> LockSupport.park();
        case "sleep" -> Thread.sleep(Long.parseLong(argument) / 1_000_000);
        default -> {
          tasks.get(argument).fails |= name.equals("fail");
          tasks.get(argument).endings.release();
        }
      }
      return "";
    };
  }

  /** Has a thread take a step, and returns when all have finished or parked. */
  void step(String thread, long waitNanos, String target, String method, List<String> arguments)
      throws Exception {
    Participant actor = named(thread);
    actor.brief = waitNanos > 0;
    actor.give(target.equals("-") ? command(method, arguments)
        : () -> Calls.call(this, objects.get(target), method, arguments));
    settle();
    if (waitNanos == 0) return;
    TimeUnit.NANOSECONDS.sleep(waitNanos);
    settle();
  }

  /** One look proves nothing: a thread seen late may have woken one seen early. Two equal ones do. */
  private void settle() {
    long start = System.nanoTime();
    while (System.nanoTime() - start < TimeUnit.MINUTES.toNanos(1)) {
      Thread.yield();
      List<String> first = stillness();
      if (!first.contains(null) && objects.values().stream().noneMatch(Inspector::isAboutToChange)
          && stillness().equals(first)) {
        return;
      }
    }
    throw new IllegalStateException("the threads have not come to rest after a minute");
  }

  private List<String> stillness() {
    return participants.stream().map(Participant::stillness).toList();
  }

  List<String> labelsOf(Collection<?> runnables) {
    return runnables.stream()
        .flatMap(runnable -> tasks.values().stream().filter(task -> task.runnable == runnable))
        .map(task -> task.label).toList();
  }

  void report() {
    named.forEach((name, each) -> {
      Runner.OUT.println("thread\t" + name + "\t" + (each.busy ? each.getState() : "idle"));
      if (each.result != null) Runner.OUT.println("event\t" + name + "\t" + each.result);
      each.result = null;
    });
    tasks.forEach((name, task) -> Runner.OUT.println("task\t" + name + "\t" + task.status));
    objects.forEach((name, object) -> {
      Runner.OUT.println("object\t" + name);
      Inspector.report(this, object);
    });
  }

  /** Lets go of the threads that can be let go of. */
  void abandon() {
    for (Object object : objects.values()) {
      if (object instanceof ExecutorService pool) pool.shutdownNow();
    }
    named.values().forEach(Thread::interrupt);
    settle();
    for (Participant each : named.values()) {
      if (!each.busy) each.give(null);
    }
  }
}
