/** A gate whose waiter misses nothing, but never gives up its processor. */
public class GateThatSpins {
  volatile boolean isOpen = false;
  volatile long looks = 0;

  void await() {
    while (!isOpen) looks++;
  }

  void open() {
    isOpen = true;
  }

  public static void main(String[] arguments) throws InterruptedException {
    GateThatSpins gate = new GateThatSpins();
    Thread waiter = new Thread(gate::await);
    waiter.start();
    while (gate.looks < 1_000_000) Thread.yield();
    System.out.println("the waiter has looked a million times, and is " + waiter.getState());
    gate.open();
    waiter.join();
    System.out.println("the waiter has passed");
  }
}
