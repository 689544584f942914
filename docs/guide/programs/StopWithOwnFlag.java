import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A flag of your own cannot stop a thread that is asleep. An interrupt can. */
public class StopWithOwnFlag {
  final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
  volatile boolean stopWanted = false;

  void work() throws InterruptedException {
    while (!stopWanted) queue.take().run();
  }

  public static void main(String[] arguments) throws InterruptedException {
    StopWithOwnFlag service = new StopWithOwnFlag();
    Thread worker = new Thread(() -> {
      try {
        service.work();
      } catch (InterruptedException stop) {
        System.out.println("take has thrown InterruptedException");
      }
    });
    worker.start();
    while (worker.getState() != Thread.State.WAITING) Thread.yield();
    service.stopWanted = true;
    System.out.println("after stopWanted = true the worker is " + worker.getState());
    worker.interrupt();
    worker.join();
    System.out.println("after interrupt() the worker is " + worker.getState());
  }
}
