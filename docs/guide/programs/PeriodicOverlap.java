import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** A task that schedules its next run before it does its work, and so can overlap itself. */
public class PeriodicOverlap {
  static final ScheduledExecutorService timer = Executors.newScheduledThreadPool(2, body -> {
    Thread worker = new Thread(body);
    worker.setDaemon(true);
    return worker;
  });

  static void repeat(Runnable work, long millis) {
    timer.schedule(() -> {
      repeat(work, millis);
      work.run();
    }, millis, TimeUnit.MILLISECONDS);
  }

  public static void main(String[] arguments) throws InterruptedException {
    AtomicInteger inProgress = new AtomicInteger();
    CountDownLatch twoHaveStarted = new CountDownLatch(2);
    Semaphore slowServer = new Semaphore(0);
    repeat(() -> {
      inProgress.incrementAndGet();
      twoHaveStarted.countDown();
      slowServer.acquireUninterruptibly(); // The answer does not come.
      inProgress.decrementAndGet();
    }, 10);
    twoHaveStarted.await();
    System.out.println("runs in progress at once: " + inProgress.get());
  }
}
