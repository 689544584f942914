import java.util.List;
import java.util.concurrent.*;

/** Reads futures in the order of a list, and so waits for a slow task while a result is ready. */
public class ResultsInListOrder {
  static void printAll(List<Future<String>> futures) throws Exception {
    for (Future<String> future : futures) System.out.println("got " + future.get());
  }

  public static void main(String[] arguments) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    CountDownLatch slowMayEnd = new CountDownLatch(1);
    Future<String> slow = pool.submit(() -> {
      slowMayEnd.await();
      return "slow";
    });
    Future<String> quick = pool.submit(() -> "quick");
    quick.get();

    Thread reader = new Thread(new FutureTask<Void>(() -> {
      printAll(List.of(slow, quick));
      return null;
    }));
    reader.start();
    while (reader.getState() != Thread.State.WAITING) Thread.yield();
    System.out.println("quick is done, and the reader is " + reader.getState());
    slowMayEnd.countDown();
    reader.join();
    pool.shutdown();
  }
}
