import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Stops one of the JDK's pools gently if it can, and with interrupts if it must. */
public class TwoPhaseShutdown {
  static boolean stop(ExecutorService pool, long graceMillis) throws InterruptedException {
    boolean ended = false;
    pool.shutdown();
    try {
      ended = pool.awaitTermination(graceMillis, TimeUnit.MILLISECONDS);
    } finally {
      if (!ended) abandonTasks(pool);
    }
    return ended || pool.awaitTermination(10, TimeUnit.SECONDS);
  }

  static void abandonTasks(ExecutorService pool) {
    for (Runnable task : pool.shutdownNow()) {
      if (task instanceof Future) ((Future<?>) task).cancel(false);
    }
  }

  public static void main(String[] arguments) throws InterruptedException {
    ExecutorService pool = Executors.newFixedThreadPool(1);
    pool.execute(() -> {
      try {
        new CountDownLatch(1).await();
      } catch (InterruptedException stop) {
        System.out.println("the running task was interrupted");
      }
    });
    Future<?> queued = pool.submit(() -> System.out.println("the queued task runs"));
    System.out.println("terminated: " + stop(pool, 50));
    System.out.println("the queued task is cancelled: " + queued.isCancelled());
  }
}
