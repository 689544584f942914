import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** A lock for two threads whose waiter parks straight after asking to be woken, and so can sleep for ever. */
public class AskThenPark {
  final AtomicBoolean held = new AtomicBoolean();
  volatile Thread wantsWakeUp;

  void lock() {
    while (!held.compareAndSet(false, true)) {
      gap.run(); // Any other thread may run here.
      wantsWakeUp = Thread.currentThread();
      LockSupport.park();
      wantsWakeUp = null;
    }
  }

  void unlock() {
    held.set(false);
    Thread sleeper = wantsWakeUp;
    if (sleeper != null) LockSupport.unpark(sleeper);
  }

  volatile boolean inGap;
  volatile boolean mayGoOn;
  final Runnable gap = () -> {
    inGap = true;
    while (!mayGoOn) Thread.yield();
  };

  public static void main(String[] arguments) {
    AskThenPark lock = new AskThenPark();
    lock.lock();
    Thread b = new Thread(lock::lock);
    b.setDaemon(true);
    b.start();
    while (!lock.inGap) Thread.yield();
    lock.unlock();
    lock.mayGoOn = true;
    while (b.isAlive() && b.getState() != Thread.State.WAITING) Thread.yield();
    System.out.println("the lock is " + (lock.held.get() ? "held" : "free"));
    System.out.println("B is " + b.getState());
  }
}
