import java.util.List;
import java.util.concurrent.*;

/** Gives one failing task to execute and to submit, and prints who sees the exception. */
public class WhereExceptionsGo {
  static final List<Thread> threads = new CopyOnWriteArrayList<>();

  static ThreadPoolExecutor newPool() {
    ThreadFactory factory = worker -> {
      Thread thread = new Thread(worker);
      thread.setUncaughtExceptionHandler((dying, thrown) -> System.out.println("  the handler sees " + thrown));
      threads.add(thread);
      return thread;
    };
    return new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), factory) {
      @Override
      protected void afterExecute(Runnable task, Throwable thrown) {
        System.out.println("  afterExecute sees " + thrown);
      }
    };
  }

  static void close(ExecutorService pool) throws InterruptedException {
    pool.shutdown();
    for (Thread thread : threads) thread.join();
  }

  public static void main(String[] arguments) throws InterruptedException {
    Runnable failing = () -> {
      throw new IllegalStateException("bad input");
    };

    System.out.println("execute");
    ExecutorService pool = newPool();
    pool.execute(failing);
    close(pool);

    System.out.println("submit");
    pool = newPool();
    Future<?> future = pool.submit(failing);
    close(pool);
    try {
      future.get();
    } catch (ExecutionException failure) {
      System.out.println("  get throws, with the cause " + failure.getCause());
    }
  }
}
