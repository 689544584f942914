import java.util.concurrent.*;

/** DiscardOldestPolicy on a queue that never has an oldest task. */
public class NothingToDiscard {
  public static void main(String[] arguments) {
    ThreadPoolExecutor pool = new ThreadPoolExecutor(
        1, 1, 0, TimeUnit.SECONDS, new SynchronousQueue<>(), new ThreadPoolExecutor.DiscardOldestPolicy());
    Semaphore mayEnd = new Semaphore(0);
    pool.execute(mayEnd::acquireUninterruptibly);
    try {
      pool.execute(() -> {});
    } catch (StackOverflowError overflow) {
      System.out.println("execute threw StackOverflowError");
    }
    mayEnd.release();
    pool.shutdown();
  }
}
