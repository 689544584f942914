import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.LockSupport;

/** One scenario's threads, tasks and objects. */
final class World {
  final Scheduler scheduler = new Scheduler();
  final Map<String, Task> tasks = new TreeMap<>();
  final Map<String, Object> objects = new LinkedHashMap<>();
  final Map<String, Participant> threads = new HashMap<>();

  /** For a thread that this step will pause, and that may not exist yet: see Trace.follow. */
  private final Map<String, int[]> stops = new HashMap<>();

  private final Map<String, Caller> callers = new TreeMap<>();
  private final Map<String, List<Participant>> joiners = new HashMap<>();
  private final Set<String> endedWorkers = new HashSet<>();
  private int workers;

  Thread newWorker(Runnable body) {
    Participant made = nextWorker();
    return made.thread = made.new Plain(asWorker(made, body));
  }

  Participant nextWorker() {
    return enlist("worker-" + ++workers);
  }

  Runnable asWorker(Participant worker, Runnable body) {
    return () -> {
      try {
        body.run();
      } finally {
        endedWorkers.add(worker.getName());
        joinersOf(worker.getName()).forEach(Participant::unpark);
      }
    };
  }

  void follow(String name, int event, int firmEvents) {
    if (threads.containsKey(name)) threads.get(name).trace.follow(event, firmEvents);
    else stops.put(name, new int[] {event, firmEvents});
  }

  /** Gives a thread or a running task its next step. */
  void step(String caller, boolean isTask, String target, String method, List<String> arguments) {
    if (!isTask) thread(caller);
    Callable<String> action = target.equals("-") ? command(method, arguments)
        : () -> Calls.call(this, objects.get(target), method, arguments);
    if (isTask) {
      tasks.get(caller).action = action;
      scheduler.wake(tasks.get(caller).runner);
    } else {
      callers.get(caller).action = action;
      scheduler.resume(thread(caller));
    }
  }

  private Participant enlist(String name) {
    Participant made = new Participant(scheduler, name);
    threads.put(name, made);
    int[] stop = stops.remove(name);
    if (stop != null) made.trace.follow(stop[0], stop[1]);
    return made;
  }

  private Participant thread(String name) {
    if (!threads.containsKey(name)) {
      Caller caller = new Caller();
      callers.put(name, caller);
      Participant made = enlist(name);
      made.thread = made.new Plain(() -> {
        while (true) {
          Participant.current().suspend(Participant.Status.IDLE);
          caller.perform();
          joinersOf(name).forEach(Participant::unpark);
        }
      });
      made.thread.start();
      scheduler.settle();
    }
    return threads.get(name);
  }

  private List<Participant> joinersOf(String name) {
    return joiners.computeIfAbsent(name, unused -> new ArrayList<>());
  }

  private void join(String name) throws InterruptedException {
    Participant self = Participant.current();
    while (callers.containsKey(name) ? callers.get(name).action != null
                                     : !endedWorkers.contains(name)) {
      if (self.takeInterrupt()) throw new InterruptedException();
      joinersOf(name).add(self);
      self.park(Scheduler.NEVER);
      joinersOf(name).remove(self);
    }
  }

  private Callable<String> command(String name, List<String> arguments) {
    String argument = arguments.isEmpty() ? "" : arguments.get(0).substring(2);
    Thread other =
        !arguments.isEmpty() && arguments.get(0).startsWith("h") ? thread(argument).thread : null;
    return () -> {
      Participant self = Participant.current();
      switch (name) {
        case "interrupted" -> {
          return String.valueOf(self.takeInterrupt());
        }
        case "isInterrupted" -> {
          return String.valueOf(other.isInterrupted());
        }
        case "interrupt" -> other.interrupt();
        case "join" -> join(argument);
        case "unpark" -> LockSupport.unpark(other);
        case "park" -> LockSupport.park();
        case "parkNanos" -> LockSupport.parkNanos(Long.parseLong(argument));
        case "sleep" -> self.sleepUntil(self.deadlineAfter(Long.parseLong(argument)));
        default -> {
          Task ended = tasks.get(argument);
          ended.fails |= name.equals("fail");
          ended.endings++;
          if (ended.status.equals("running") && ended.action == null) ended.runner.unpark();
        }
      }
      return "";
    };
  }

  List<String> labelsOf(Collection<?> runnables) {
    List<String> labels = new ArrayList<>();
    for (Object runnable : runnables) {
      for (Task task : tasks.values()) {
        if (task.runnable == runnable || task.wrapper == runnable) labels.add(task.label);
      }
    }
    return labels;
  }

  void report() {
    stops.clear();
    Runner.print("now", "-", scheduler.now);
    for (Participant each : scheduler.started) {
      if (each.status == Participant.Status.WAITING && each.deadline != Scheduler.NEVER) {
        Runner.print("thread", each.getName(), "TIMED_WAITING", each.deadline - scheduler.now);
      } else {
        Runner.print("thread", each.getName(),
            each.status == Participant.Status.IDLE ? "idle" : each.status);
      }
      each.trace.reportStand();
    }
    threads.forEach((name, each) -> {
      if (each.permit) Runner.print("permit", name, 1);
      if (each.isInterrupted()) Runner.print("flag", name, 1);
    });
    scheduler.haveRun.forEach(each -> each.trace.reportCalls());
    scheduler.haveRun.clear();
    callers.forEach((name, caller) -> caller.reportResult(name));
    tasks.forEach((name, task) -> {
      task.reportResult(name);
      Runner.print("task", name, task.status);
      if (task.status.equals("running")) {
        Runner.print("runner", name, task.runner.getName(), task.action != null ? 1 : 0);
      }
      Runner.printList("times", name, task.times);
    });
    objects.forEach((name, object) -> {
      Runner.print("object", name);
      Inspector.report(this, object);
    });
  }
}
