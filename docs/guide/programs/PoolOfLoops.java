import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A pool that is only a queue and a loop. A task can kill it, and a flag cannot stop it. */
public class PoolOfLoops {
  final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
  final List<Thread> workers = new ArrayList<>();
  volatile boolean running = true;

  PoolOfLoops(int size) {
    for (int i = 0; i < size; i++) workers.add(newThread(this::work));
    for (Thread worker : workers) worker.start();
  }

  void work() {
    try {
      while (running) queue.take().run();
    } catch (InterruptedException stop) {
      // The thread ends.
    }
  }

  void execute(Runnable task) {
    queue.add(task);
  }

  void shutdown() {
    running = false;
  }

  static Thread newThread(Runnable body) {
    Thread thread = new Thread(body);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((dying, thrown) -> {});
    return thread;
  }

  public static void main(String[] arguments) throws InterruptedException {
    PoolOfLoops first = new PoolOfLoops(1);
    first.execute(() -> Integer.parseInt("not a number"));
    first.execute(() -> System.out.println("the second task runs"));
    first.workers.get(0).join();
    System.out.println("after a task has thrown, the worker is " + first.workers.get(0).getState());
    System.out.println("tasks in the queue: " + first.queue.size());

    PoolOfLoops second = new PoolOfLoops(1);
    Thread idle = second.workers.get(0);
    while (idle.getState() != Thread.State.WAITING) Thread.yield();
    second.shutdown();
    System.out.println("after shutdown, an idle worker is " + idle.getState());
  }
}
