import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** A pool, already shut down, whose workers leave without waking one another. */
public class TerminationWithoutWakeUp {
  final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
  final AtomicInteger workerCount = new AtomicInteger(2);
  volatile boolean terminated;

  void workAfterShutdown(Runnable gap) throws InterruptedException {
    while (!queue.isEmpty()) {
      gap.run(); // Any other thread may run here.
      queue.take().run();
    }
    if (workerCount.decrementAndGet() == 0) terminated = true;
  }

  Thread startWorker(Runnable gap) {
    Thread worker = new Thread(() -> {
      try {
        workAfterShutdown(gap);
      } catch (InterruptedException unexpected) {
        throw new AssertionError(unexpected);
      }
    });
    worker.setDaemon(true);
    worker.start();
    return worker;
  }

  void runSecondWorker() {
    Thread second = startWorker(() -> {});
    while (second.isAlive()) Thread.yield();
  }

  public static void main(String[] arguments) {
    TerminationWithoutWakeUp pool = new TerminationWithoutWakeUp();
    pool.queue.add(() -> System.out.println("the last task runs"));
    Thread first = pool.startWorker(pool::runSecondWorker);
    while (pool.workerCount.get() == 2 || first.getState() != Thread.State.WAITING) Thread.yield();
    System.out.println("worker-1 is WAITING");
    System.out.println("workers: " + pool.workerCount + ", terminated: " + pool.terminated);
  }
}
