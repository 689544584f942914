import java.util.concurrent.locks.LockSupport;

/** A hand-off in which matching and giving up write different fields, so that both can succeed. */
public class HandOffWithFlag {
  volatile Thread consumer;
  volatile String slot;

  boolean offer(String element) {
    Thread waiting = consumer;
    if (waiting == null) return false;
    gap.run(); // Any other thread may run here.
    slot = element;
    LockSupport.unpark(waiting);
    return true;
  }

  String takeUnlessInterrupted() {
    consumer = Thread.currentThread();
    while (slot == null && !Thread.currentThread().isInterrupted()) LockSupport.park();
    consumer = null;
    String element = slot;
    slot = null;
    return element;
  }

  final Thread taker = new Thread(() -> System.out.println("the consumer got " + takeUnlessInterrupted()));

  final Runnable gap = () -> {
    taker.interrupt();
    while (taker.isAlive()) Thread.yield();
  };

  public static void main(String[] arguments) {
    HandOffWithFlag handOff = new HandOffWithFlag();
    handOff.taker.start();
    while (handOff.consumer == null) Thread.yield();
    System.out.println("offer returned " + handOff.offer("a"));
    System.out.println("left in the slot: " + handOff.slot);
  }
}
