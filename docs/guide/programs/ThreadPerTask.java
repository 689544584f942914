import java.util.Set;
import java.util.concurrent.*;

/** Counts the threads that 200 tasks use, with a thread for each task and with a pool. */
public class ThreadPerTask {
  static int threadsUsedBy(Executor executor) throws InterruptedException {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    CountDownLatch finished = new CountDownLatch(200);
    for (int i = 0; i < 200; i++) {
      executor.execute(() -> {
        threads.add(Thread.currentThread());
        finished.countDown();
      });
    }
    finished.await();
    return threads.size();
  }

  public static void main(String[] arguments) throws InterruptedException {
    Executor threadPerTask = task -> new Thread(task).start();
    ExecutorService pool = Executors.newFixedThreadPool(4);
    System.out.println("a thread per task: " + threadsUsedBy(threadPerTask) + " threads");
    System.out.println("a pool: " + threadsUsedBy(pool) + " threads");
    pool.shutdown();
  }
}
