import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Cancelled tasks stay in a scheduled pool's queue, unless the pool is told to remove them. */
public class CancelledTimeouts {
  static void serve(ScheduledThreadPoolExecutor timer, Runnable request) {
    Future<?> timeout = timer.schedule(() -> System.out.println("too slow"), 1, TimeUnit.HOURS);
    request.run();
    timeout.cancel(false);
  }

  public static void main(String[] arguments) {
    for (boolean removeOnCancel : new boolean[] {false, true}) {
      ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1);
      timer.setRemoveOnCancelPolicy(removeOnCancel);
      for (int i = 0; i < 10_000; i++) serve(timer, () -> {});
      System.out.println("removeOnCancel " + removeOnCancel + ": " + timer.getQueue().size() + " queued");
      timer.shutdown();
    }
  }
}
