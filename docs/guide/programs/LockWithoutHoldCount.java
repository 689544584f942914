import java.util.concurrent.atomic.AtomicReference;

/** A lock that lets its owner in again but does not count, and so is freed too early. */
public class LockWithoutHoldCount {
  final AtomicReference<Thread> owner = new AtomicReference<>();

  boolean tryLock() {
    Thread me = Thread.currentThread();
    return owner.get() == me || owner.compareAndSet(null, me);
  }

  void lock() {
    while (!tryLock()) Thread.yield();
  }

  void unlock() {
    owner.set(null);
  }

  int savings = 100;
  int cash = 0;

  void withdraw(int amount) {
    lock();
    savings -= amount;
    unlock();
  }

  void moveToCash(int amount) {
    lock();
    withdraw(amount);
    gap.run(); // Any other thread may run here.
    cash += amount;
    unlock();
  }

  void printTotal() {
    lock();
    System.out.println("B holds the lock, and counts a total of " + (savings + cash));
    unlock();
  }

  final Runnable gap = () -> {
    Thread b = new Thread(this::printTotal);
    b.start();
    while (b.isAlive()) Thread.yield();
  };

  public static void main(String[] arguments) {
    LockWithoutHoldCount account = new LockWithoutHoldCount();
    System.out.println("the total is " + (account.savings + account.cash));
    account.moveToCash(30);
  }
}
