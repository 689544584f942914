import java.util.concurrent.atomic.AtomicInteger;

/** A pool that keeps its state and its count apart, and so can gain a worker after it has ended. */
public class CtlAsTwoFields {
  volatile String state = "RUNNING";
  final AtomicInteger workerCount = new AtomicInteger();

  boolean countNewWorker() {
    int count = workerCount.get();
    if (!state.equals("RUNNING")) return false;
    gap.run(); // Any other thread may run here.
    return workerCount.compareAndSet(count, count + 1);
  }

  void shutdown() {
    state = "SHUTDOWN";
    if (workerCount.get() == 0) state = "TERMINATED";
  }

  final Runnable gap = this::shutdown;

  public static void main(String[] arguments) {
    CtlAsTwoFields pool = new CtlAsTwoFields();
    System.out.println("may a worker start? " + pool.countNewWorker());
    System.out.println("state: " + pool.state);
    System.out.println("workers: " + pool.workerCount);
  }
}
