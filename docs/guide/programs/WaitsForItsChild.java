import java.util.concurrent.*;

/** A task submits another to its own pool of one worker, and waits for it. */
public class WaitsForItsChild {
  static String tryOn(ExecutorService pool) throws Exception {
    Future<String> parent = pool.submit(() -> {
      Future<String> child = pool.submit(() -> "finished");
      return child.get();
    });
    try {
      return parent.get(pool instanceof ForkJoinPool ? 60 : 1, TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      return "stuck";
    } finally {
      pool.shutdownNow();
    }
  }

  public static void main(String[] arguments) throws Exception {
    System.out.println("ThreadPoolExecutor: " + tryOn(Executors.newFixedThreadPool(1)));
    System.out.println("ForkJoinPool: " + tryOn(new ForkJoinPool(1)));
  }
}
