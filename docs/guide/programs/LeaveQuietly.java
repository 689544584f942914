import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** A lock whose interrupted waiter only removes itself, and so can take a wake-up away with it. */
public class LeaveQuietly {
  final AtomicBoolean held = new AtomicBoolean();
  final Queue<Thread> queue = new ConcurrentLinkedQueue<>();

  boolean lockUnlessInterrupted() {
    Thread me = Thread.currentThread();
    queue.add(me);
    while (true) {
      if (queue.peek() == me && held.compareAndSet(false, true)) {
        queue.remove(me);
        return true;
      }
      LockSupport.park();
      if (Thread.interrupted()) {
        gap.run(); // Any other thread may run here.
        queue.remove(me);
        return false;
      }
    }
  }

  void unlock() {
    held.set(false);
    LockSupport.unpark(queue.peek());
  }

  volatile boolean inGap;
  volatile boolean mayGoOn;
  final Runnable gap = () -> {
    inGap = true;
    while (!mayGoOn) Thread.yield();
  };

  Thread startWaiter() {
    Thread thread = new Thread(this::lockUnlessInterrupted);
    thread.setDaemon(true);
    thread.start();
    while (!queue.contains(thread) || thread.getState() != Thread.State.WAITING) Thread.yield();
    return thread;
  }

  public static void main(String[] arguments) throws InterruptedException {
    LeaveQuietly lock = new LeaveQuietly();
    lock.lockUnlessInterrupted();
    Thread b = lock.startWaiter();
    Thread c = lock.startWaiter();
    b.interrupt();
    while (!lock.inGap) Thread.yield();
    lock.unlock();
    lock.mayGoOn = true;
    b.join();
    System.out.println("the lock is " + (lock.held.get() ? "held" : "free"));
    System.out.println("C is first in the queue: " + (lock.queue.peek() == c));
    System.out.println("C is " + c.getState());
  }
}
