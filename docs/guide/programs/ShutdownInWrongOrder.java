import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A shutdown that interrupts before it sets its flag, and so can leave a worker waiting. */
public class ShutdownInWrongOrder {
  final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
  volatile boolean running = true;
  volatile int wakeUps;

  void work() {
    while (running || !queue.isEmpty()) {
      try {
        queue.take().run();
      } catch (InterruptedException lookAgain) {
        wakeUps++;
      }
    }
  }

  void shutdown() {
    worker.interrupt();
    gap.run(); // Any other thread may run here.
    running = false;
  }

  final Thread worker = new Thread(this::work);

  final Runnable gap = () -> {
    while (wakeUps == 0 || worker.getState() != Thread.State.WAITING) Thread.yield();
  };

  public static void main(String[] arguments) {
    ShutdownInWrongOrder pool = new ShutdownInWrongOrder();
    pool.worker.setDaemon(true);
    pool.worker.start();
    pool.shutdown();
    System.out.println("running: " + pool.running);
    System.out.println("wake-ups: " + pool.wakeUps);
    System.out.println("the worker is " + pool.worker.getState());
  }
}
