import java.util.concurrent.*;

/** Reads results in the order in which their tasks end. */
public class ResultsAsTheyCome {
  public static void main(String[] arguments) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    CountDownLatch slowMayEnd = new CountDownLatch(1);
    Callable<String> slow = () -> {
      slowMayEnd.await();
      return "slow";
    };

    CompletionService<String> service = new ExecutorCompletionService<>(pool);
    service.submit(slow);
    service.submit(() -> "quick");
    System.out.println("got " + service.take().get());
    slowMayEnd.countDown();
    System.out.println("got " + service.take().get());
    pool.shutdown();
  }
}
