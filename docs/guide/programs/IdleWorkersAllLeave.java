import java.util.concurrent.atomic.AtomicInteger;

/** Workers that test the count and then lower it, and so can leave the pool too small. */
public class IdleWorkersAllLeave {
  final int coreSize = 1;
  final AtomicInteger workerCount = new AtomicInteger(2);

  boolean leaveAfterTimeout() {
    if (workerCount.get() <= coreSize) return false;
    gap.run(); // Any other thread may run here.
    workerCount.decrementAndGet();
    return true;
  }

  Runnable gap = this::anotherWorker;

  void anotherWorker() {
    gap = () -> {};
    System.out.println("worker-2 leaves: " + leaveAfterTimeout());
  }

  public static void main(String[] arguments) {
    IdleWorkersAllLeave pool = new IdleWorkersAllLeave();
    System.out.println("worker-1 leaves: " + pool.leaveAfterTimeout());
    System.out.println("workers: " + pool.workerCount + ", core size: " + pool.coreSize);
  }
}
