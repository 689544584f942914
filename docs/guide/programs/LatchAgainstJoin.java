import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A latch waits for a pool's tasks, which joining the pool's threads cannot do. */
public class LatchAgainstJoin {
  static volatile Thread worker;

  public static void main(String[] arguments) throws InterruptedException {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    int[] squares = new int[3];
    CountDownLatch done = new CountDownLatch(squares.length);
    for (int i = 0; i < squares.length; i++) {
      int index = i;
      pool.execute(() -> {
        try {
          worker = Thread.currentThread();
          squares[index] = (index + 1) * (index + 1);
        } finally {
          done.countDown();
        }
      });
    }
    done.await();
    System.out.println("the sum is " + (squares[0] + squares[1] + squares[2]));
    System.out.println("a thread that ran a task is still alive: " + worker.isAlive());
    pool.shutdown();
  }
}
