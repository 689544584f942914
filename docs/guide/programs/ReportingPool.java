import java.util.concurrent.*;

/** A pool that reports the exceptions that submitted tasks leave in their futures. */
public class ReportingPool extends ThreadPoolExecutor {
  ReportingPool() {
    super(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
  }

  @Override
  protected void afterExecute(Runnable task, Throwable thrown) {
    Throwable failure = task instanceof Future<?> future ? failureOf(future) : thrown;
    if (failure != null) System.out.println("a task failed: " + failure.getMessage());
  }

  static Throwable failureOf(Future<?> future) {
    if (!future.isDone() || future.isCancelled()) return null;
    try {
      future.get();
    } catch (ExecutionException wrapper) {
      return wrapper.getCause();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
    return null;
  }

  public static void main(String[] arguments) {
    ReportingPool pool = new ReportingPool();
    pool.submit(() -> "fine");
    pool.submit(() -> {
      throw new IllegalStateException("bad input");
    });
    pool.shutdown();
  }
}
