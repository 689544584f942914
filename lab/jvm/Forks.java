import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes and reads a ForkJoinPool and its tasks, as lab/runner/fork_join.cc does. */
final class Forks {
  private static final int SMASK = 0xffff;

  static final class Forked extends RecursiveTask<String> {
    final transient Task task;

    Forked(Task task) {
      this.task = task;
    }

    protected String compute() {
      return task.callUnchecked();
    }

    void report() {
      Inspector.field("status", !isDone() ? "0" : isCancelled() ? "DONE|ABNORMAL"
          : isCompletedAbnormally() ? "DONE|ABNORMAL|THROWN" : "DONE");
      Inspector.list("aux", Inspector.walk(Inspector.read(this, "aux"), "next", node ->
          Inspector.read(node, "ex") == null ? Inspector.nameOf(Inspector.read(node, "thread"))
              : null));
    }
  }

  private static final class Worker extends ForkJoinWorkerThread implements Participant.Carrier {
    private final Participant participant;
    private final Runnable body;

    Worker(World world, ForkJoinPool pool) {
      super(pool);
      participant = world.nextWorker();
      participant.thread = this;
      body = world.asWorker(participant, super::run);
      setName(participant.getName());
    }

    public Participant participant() {
      return participant;
    }

    @Override
    public void start() {
      participant.start(super::start);
    }

    @Override
    public void run() {
      participant.run(body);
    }

    @Override
    public void interrupt() {
      participant.interrupt();
    }

    @Override
    public boolean isInterrupted() {
      return participant.isInterrupted();
    }
  }

  /** They decide which queues there are. */
  static void resetProbes() {
    Inspector.<AtomicInteger>read(ThreadLocalRandom.current(), "probeGenerator").set(0);
  }

  static ForkJoinPool make(World world, int parallelism, boolean asyncMode) {
    return new ForkJoinPool(
        parallelism, pool -> new Worker(world, pool), (thread, thrown) -> {}, asyncMode);
  }

  static void report(World world, ForkJoinPool pool) {
    long control = Inspector.read(pool, "ctl");
    Object[] queues = Inspector.read(pool, "queues");
    Inspector.field("mode", pool.isTerminated() ? "TERMINATED"
        : pool.isTerminating() ? "STOP" : pool.isShutdown() ? "SHUTDOWN" : "RUNNING");
    boolean stopped = pool.isTerminated() || pool.isTerminating();
    Inspector.field("active", stopped ? "-" : pool.getParallelism() + (int) (control >> 48));
    Inspector.field("total", pool.getPoolSize());
    List<String> idle = new ArrayList<>();
    for (int phase = stopped ? 0 : (int) control; phase != 0; ) {
      Object queue = queues[phase & SMASK];
      idle.add(Inspector.nameOf(Inspector.read(queue, "owner")));
      phase = Inspector.read(queue, "stackPred");
    }
    Inspector.list("idle", idle);
    List<String> sources = new ArrayList<>();
    for (int index = 0; index < queues.length; index++) {
      Object queue = queues[index];
      if (queue == null) continue;
      Thread owner = Inspector.read(queue, "owner");
      int source = Inspector.read(queue, "source");
      if (owner != null && source != 0) sources.add(owner.getName() + ":" + (source & SMASK));
      Object[] array = Inspector.read(queue, "array");
      List<String> labels = new ArrayList<>();
      int top = Inspector.read(queue, "top");
      for (int slot = Inspector.read(queue, "base"); slot < top; slot++) {
        labels.add(labelOf(world, array[slot & (array.length - 1)]));
      }
      Inspector.list("queues[" + index + "] " + (owner == null ? "shared" : owner.getName()), labels);
    }
    Inspector.list("source", sources);
  }

  private static String labelOf(World world, Object task) {
    if (task == null) return "_";
    if (task instanceof Forked forked) return forked.task.label;
    if (task instanceof CompletableFuture.AsynchronousCompletionTask) return "stage";
    return world.labelsOf(List.of(Inspector.<Object>read(task, "runnable"))).get(0);
  }
}
