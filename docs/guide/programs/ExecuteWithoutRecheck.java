import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A pool that checks its state once, and so can accept a task that it never runs. */
public class ExecuteWithoutRecheck {
  final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
  volatile boolean running = true;

  void execute(Runnable task) {
    if (!running) throw new IllegalStateException("rejected");
    gap.run(); // Any other thread may run here.
    queue.add(task);
  }

  final Thread worker = new Thread(() -> {
    while (running || !queue.isEmpty()) {
      try {
        queue.take().run();
      } catch (InterruptedException lookAgain) {
        // shutdown wants the loop's condition to be tested.
      }
    }
  });

  void shutdownAndWait() {
    running = false;
    worker.interrupt();
    try {
      worker.join();
    } catch (InterruptedException unexpected) {
      throw new AssertionError(unexpected);
    }
  }

  final Runnable gap = this::shutdownAndWait;

  public static void main(String[] arguments) {
    ExecuteWithoutRecheck pool = new ExecuteWithoutRecheck();
    pool.worker.start();
    pool.execute(() -> System.out.println("the task runs"));
    System.out.println("execute has returned normally");
    System.out.println("the worker is " + pool.worker.getState());
    System.out.println("tasks in the queue: " + pool.queue.size());
  }
}
