import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** One task that throws ends a Timer, but not a scheduled pool. */
public class TimerDies {
  static void fail() {
    throw new ArithmeticException();
  }

  static TimerTask failing() {
    return new TimerTask() {
      public void run() {
        fail();
      }
    };
  }

  public static void main(String[] arguments) throws InterruptedException, ExecutionException {
    CountDownLatch died = new CountDownLatch(1);
    Thread.setDefaultUncaughtExceptionHandler((thread, exception) -> died.countDown());
    Timer timer = new Timer();
    timer.schedule(failing(), 0);
    died.await();
    try {
      timer.schedule(failing(), 0);
    } catch (IllegalStateException refused) {
      System.out.println("Timer: the next schedule throws IllegalStateException");
    }

    ScheduledExecutorService pool = Executors.newScheduledThreadPool(1);
    pool.schedule(TimerDies::fail, 0, TimeUnit.SECONDS);
    System.out.println(pool.schedule(() -> "pool: the next task runs", 0, TimeUnit.SECONDS).get());
    pool.shutdown();
  }
}
