import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** A buffer of one item whose producers and consumers share a condition, and can all fall asleep. */
public class OneConditionForBoth {
  // It is fair only so that `main` can choose the order in which the threads get it.
  final ReentrantLock lock = new ReentrantLock(true);
  final Condition changed = lock.newCondition();
  boolean full;

  void put() {
    lock.lock();
    while (full) changed.awaitUninterruptibly();
    full = true;
    changed.signal();
    lock.unlock();
  }

  void take() {
    lock.lock();
    while (!full) changed.awaitUninterruptibly();
    full = false;
    changed.signal();
    lock.unlock();
  }

  /** Starts a thread that repeats a call, and waits until it is queued for the lock. */
  void queue(Runnable call) {
    Thread thread = new Thread(() -> {
      lock.lock(); // With this extra hold, the thread keeps its turn until it has to wait.
      while (true) call.run();
    });
    thread.setDaemon(true);
    thread.start();
    while (!lock.hasQueuedThread(thread)) Thread.yield();
  }

  public static void main(String[] arguments) {
    OneConditionForBoth buffer = new OneConditionForBoth();
    buffer.lock.lock();
    buffer.queue(buffer::take);
    buffer.queue(buffer::take);
    buffer.queue(buffer::put);
    buffer.queue(buffer::put);
    while (buffer.lock.getWaitQueueLength(buffer.changed) < 4) {
      buffer.lock.unlock();
      Thread.yield();
      buffer.lock.lock();
    }
    System.out.println("all four threads wait on the condition");
  }
}
