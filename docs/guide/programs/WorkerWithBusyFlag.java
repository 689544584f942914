import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A worker that says with a flag whether it is busy, and so can have its task interrupted. */
public class WorkerWithBusyFlag {
  final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
  volatile boolean busy;

  void runOneTask() throws InterruptedException {
    Runnable task = queue.take();
    busy = true;
    task.run();
    busy = false;
  }

  void interruptIfIdle() {
    if (busy) return;
    gap.run(); // Any other thread may run here.
    worker.interrupt();
  }

  final Thread worker = new Thread(() -> {
    try {
      runOneTask();
    } catch (InterruptedException whileIdle) {
      System.out.println("the idle worker was interrupted");
    }
  });

  static void waitForReply() {
    try {
      new LinkedBlockingQueue<String>().take();
    } catch (InterruptedException whileBusy) {
      System.out.println("the task was interrupted in the middle of its work");
    }
  }

  final Runnable gap = () -> {
    queue.add(WorkerWithBusyFlag::waitForReply);
    while (!busy) Thread.yield();
  };

  public static void main(String[] arguments) {
    WorkerWithBusyFlag pool = new WorkerWithBusyFlag();
    pool.worker.start();
    pool.interruptIfIdle();
  }
}
