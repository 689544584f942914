import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A task that sleeps through its delay keeps a worker from the tasks that are due. */
public class ScheduleBySleeping {
  static final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
  static volatile Thread worker;

  static Future<?> schedule(Runnable task, long seconds) {
    return pool.submit(() -> {
      TimeUnit.SECONDS.sleep(seconds);
      task.run();
      return null;
    });
  }

  public static void main(String[] arguments) throws InterruptedException, ExecutionException {
    pool.setThreadFactory(body -> worker = new Thread(body));
    schedule(() -> {}, 3600);
    Future<?> urgent = schedule(() -> {}, 0);
    while (worker.getState() != Thread.State.TIMED_WAITING) Thread.yield();
    System.out.println("sleeping: the worker is " + worker.getState());
    System.out.println("sleeping: urgent is done: " + urgent.isDone());
    pool.shutdownNow();

    ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1);
    timer.schedule(() -> {}, 3600, TimeUnit.SECONDS);
    urgent = timer.schedule(() -> {}, 0, TimeUnit.SECONDS);
    urgent.get();
    System.out.println("scheduled pool: urgent is done: " + urgent.isDone());
    timer.shutdownNow();
  }
}
