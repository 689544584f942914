import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The JDK's pool, with a factory that never gives it a thread. */
public class AddWorkerWithNoThread {
  public static void main(String[] arguments) {
    ThreadFactory refusing = worker -> {
      System.out.println("the factory returns null");
      return null;
    };
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), refusing);
    pool.execute(() -> System.out.println("the task runs"));
    System.out.println("execute has returned normally");
    System.out.println("workers: " + pool.getPoolSize() + ", queued: " + pool.getQueue().size());
  }
}
