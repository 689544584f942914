/** A gate whose waiter sleeps, and can miss its only wake-up. */
public class GateThatMisses {
  volatile boolean isOpen = false;

  void await() {
    while (!isOpen) {
      gap(); // Any other thread may run here.
      suspend();
    }
  }

  void open() {
    isOpen = true;
    resume();
  }

  /** Sleeps until the next call of resume. */
  synchronized void suspend() {
    try {
      wait();
    } catch (InterruptedException unexpected) {
      throw new AssertionError(unexpected);
    }
  }

  /** Wakes the thread that is in suspend, if there is one. */
  synchronized void resume() {
    notify();
  }

  volatile boolean isInGap = false;
  volatile boolean mayLeaveGap = false;

  void gap() {
    isInGap = true;
    while (!mayLeaveGap) Thread.yield();
  }

  public static void main(String[] arguments) {
    GateThatMisses gate = new GateThatMisses();
    Thread waiter = new Thread(gate::await);
    waiter.setDaemon(true);
    waiter.start();
    while (!gate.isInGap) Thread.yield();
    gate.open();
    gate.mayLeaveGap = true;
    while (waiter.getState() != Thread.State.WAITING) Thread.yield();
    System.out.println("the gate is open: " + gate.isOpen);
    System.out.println("the waiter is " + waiter.getState());
  }
}
