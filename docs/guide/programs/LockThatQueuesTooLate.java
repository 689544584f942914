import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** A lock whose waiter can park for ever while the lock is free. */
public class LockThatQueuesTooLate {
  final AtomicInteger state = new AtomicInteger(); // 0 is free, and 1 is held.
  final Queue<Thread> waiters = new ConcurrentLinkedQueue<>();

  void lock() {
    while (!state.compareAndSet(0, 1)) {
      gap(); // Any other thread may run here.
      waiters.add(Thread.currentThread());
      LockSupport.park(this);
      waiters.remove(Thread.currentThread());
    }
  }

  void unlock() {
    state.set(0);
    LockSupport.unpark(waiters.peek());
  }

  volatile boolean isInGap = false;
  volatile boolean mayLeaveGap = false;

  void gap() {
    isInGap = true;
    while (!mayLeaveGap) Thread.yield();
  }

  public static void main(String[] arguments) {
    LockThatQueuesTooLate lock = new LockThatQueuesTooLate();
    lock.lock();
    Thread waiter = new Thread(lock::lock, "B");
    waiter.setDaemon(true);
    waiter.start();
    while (!lock.isInGap) Thread.yield();
    lock.unlock();
    lock.mayLeaveGap = true;
    while (waiter.getState() != Thread.State.WAITING) Thread.yield();
    System.out.println("the state is " + lock.state);
    System.out.println("the first waiter is " + lock.waiters.peek().getName());
    System.out.println("B is " + waiter.getState());
  }
}
