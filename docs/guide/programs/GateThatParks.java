import java.util.concurrent.locks.LockSupport;

/** The race of GateThatMisses, against a gate that parks. With the argument "two", it has two waiters. */
public class GateThatParks {
  volatile boolean isOpen = false;
  volatile Thread waiter;

  void await() {
    waiter = Thread.currentThread();
    while (!isOpen) {
      gap(); // Any other thread may run here.
      LockSupport.park(this);
    }
  }

  void open() {
    isOpen = true;
    LockSupport.unpark(waiter);
  }

  volatile boolean isInGap = false;
  volatile boolean mayLeaveGap = false;

  void gap() {
    isInGap = true;
    while (!mayLeaveGap) Thread.yield();
  }

  Thread startWaiter() {
    Thread thread = new Thread(this::await);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  void openDuringTheGap() throws InterruptedException {
    Thread thread = startWaiter();
    while (!isInGap) Thread.yield();
    open();
    System.out.println("unpark has been called, and park has not");
    mayLeaveGap = true;
    thread.join();
    System.out.println("the waiter has passed");
  }

  void openForTwo() throws InterruptedException {
    mayLeaveGap = true;
    Thread first = startWaiter();
    while (first.getState() != Thread.State.WAITING) Thread.yield();
    Thread second = startWaiter();
    while (second.getState() != Thread.State.WAITING) Thread.yield();
    open();
    second.join();
    System.out.println("the second waiter has passed");
    System.out.println("the first waiter is " + first.getState());
  }

  public static void main(String[] arguments) throws InterruptedException {
    if (arguments.length > 0 && arguments[0].equals("two")) {
      new GateThatParks().openForTwo();
    } else {
      new GateThatParks().openDuringTheGap();
    }
  }
}
