import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The JDK's pool calls its hooks around a task that returns, and around one that throws. */
public class WorkerHooks extends ThreadPoolExecutor {
  WorkerHooks() {
    super(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
  }

  @Override
  protected void beforeExecute(Thread thread, Runnable task) {
    System.out.println("before, on " + Thread.currentThread().getName());
  }

  @Override
  protected void afterExecute(Runnable task, Throwable thrown) {
    System.out.println("after, with " + thrown);
  }

  public static void main(String[] arguments) throws InterruptedException {
    Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> {});
    WorkerHooks pool = new WorkerHooks();
    pool.execute(() -> System.out.println("task 1"));
    pool.execute(() -> {
      throw new IllegalStateException("task 2");
    });
    pool.execute(() -> System.out.println("task 3"));
    pool.shutdown();
    pool.awaitTermination(1, TimeUnit.MINUTES);
    System.out.println("completed: " + pool.getCompletedTaskCount());
  }
}
