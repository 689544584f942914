import java.util.concurrent.*;
import java.util.concurrent.atomic.AtomicInteger;

/** A pool with all seven arguments, whose factory says when it is called. */
public class NamedPool {
  public static void main(String[] arguments) throws Exception {
    AtomicInteger count = new AtomicInteger();
    ThreadFactory factory = worker -> {
      String name = "mail-" + count.incrementAndGet();
      System.out.println(Thread.currentThread().getName() + " makes " + name);
      return new Thread(worker, name);
    };

    ThreadPoolExecutor pool = new ThreadPoolExecutor(
        2,                                     // corePoolSize
        4,                                     // maximumPoolSize
        60, TimeUnit.SECONDS,                  // keepAliveTime, unit
        new ArrayBlockingQueue<>(100),         // workQueue
        factory,                               // threadFactory
        new ThreadPoolExecutor.AbortPolicy()); // handler

    System.out.println("threads in the new pool: " + pool.getPoolSize());
    for (int i = 0; i < 10; i++) pool.execute(() -> {});
    System.out.println("threads after ten tasks: " + pool.getPoolSize());
    pool.shutdown();
  }
}
