import java.util.concurrent.atomic.AtomicInteger;

/** A correct lock whose waiters never give up their processors. */
public class LockThatSpins {
  final AtomicInteger state = new AtomicInteger(); // 0 is free, and 1 is held.
  volatile long failures = 0;

  void lock() {
    while (!state.compareAndSet(0, 1)) failures++;
  }

  void unlock() {
    state.set(0);
  }

  public static void main(String[] arguments) throws InterruptedException {
    LockThatSpins lock = new LockThatSpins();
    lock.lock();
    Thread waiter = new Thread(lock::lock);
    waiter.start();
    while (lock.failures < 1_000_000) Thread.yield();
    System.out.println("B has failed a million times, and is " + waiter.getState());
    lock.unlock();
    waiter.join();
    System.out.println("B has the lock");
  }
}
