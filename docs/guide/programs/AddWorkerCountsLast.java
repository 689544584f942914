import java.util.concurrent.atomic.AtomicInteger;

/** A pool that counts a worker after it has started it, and so can pass its limit. */
public class AddWorkerCountsLast {
  final int limit = 1;
  final AtomicInteger workerCount = new AtomicInteger();

  boolean addWorker(Runnable task) {
    if (workerCount.get() >= limit) return false;
    gap.run(); // Any other thread may run here.
    new Thread(task).start();
    workerCount.incrementAndGet();
    return true;
  }

  Runnable gap = this::anotherSubmitter;

  void anotherSubmitter() {
    gap = () -> {};
    System.out.println("B added a worker: " + addWorker(() -> {}));
  }

  public static void main(String[] arguments) {
    AddWorkerCountsLast pool = new AddWorkerCountsLast();
    System.out.println("A added a worker: " + pool.addWorker(() -> {}));
    System.out.println("workers: " + pool.workerCount + ", limit: " + pool.limit);
  }
}
