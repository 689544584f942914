import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** A semaphore whose waiter wakes the next only if it saw permits left, and so can strand it. */
public class TrustTheCount {
  final AtomicInteger permits = new AtomicInteger();
  final Queue<Thread> queue = new ConcurrentLinkedQueue<>();

  /** Returns the number of permits left, or -1 if there was none to take. */
  int tryTake() {
    return permits.getAndUpdate(count -> Math.max(count - 1, 0)) - 1;
  }

  void acquire() {
    Thread me = Thread.currentThread();
    queue.add(me);
    int left;
    while (queue.peek() != me || (left = tryTake()) < 0) LockSupport.park();
    gap.run(); // Any other thread may run here.
    queue.remove(me);
    if (left > 0) LockSupport.unpark(queue.peek());
  }

  void release() {
    permits.incrementAndGet();
    LockSupport.unpark(queue.peek());
  }

  volatile boolean inGap;
  volatile boolean mayGoOn;
  final Runnable gap = () -> {
    inGap = true;
    while (!mayGoOn) Thread.yield();
  };

  Thread startWaiter() {
    Thread thread = new Thread(this::acquire);
    thread.setDaemon(true);
    thread.start();
    while (!queue.contains(thread) || thread.getState() != Thread.State.WAITING) Thread.yield();
    return thread;
  }

  public static void main(String[] arguments) throws InterruptedException {
    TrustTheCount semaphore = new TrustTheCount();
    Thread a = semaphore.startWaiter();
    Thread b = semaphore.startWaiter();
    semaphore.release();
    while (!semaphore.inGap) Thread.yield();
    semaphore.release();
    semaphore.mayGoOn = true;
    a.join();
    System.out.println("free permits: " + semaphore.permits.get());
    System.out.println("B is " + b.getState());
  }
}
