import java.util.concurrent.locks.AbstractQueuedSynchronizer;

/** A latch on AQS that can be shut again, so that a woken waiter can miss its opening. */
public class ResettableLatch extends AbstractQueuedSynchronizer {
  static final int OPEN = 0;
  static final int SHUT = 1;

  volatile boolean waiterIsSlow;
  volatile boolean waiterHasWoken;

  void reset() {
    setState(SHUT);
  }

  @Override
  protected int tryAcquireShared(int unused) {
    gap();
    return getState() == OPEN ? 1 : -1;
  }

  /** Holds a woken waiter back before it looks at the state. */
  void gap() {
    while (waiterIsSlow) {
      waiterHasWoken = true;
      Thread.yield();
    }
  }

  @Override
  protected boolean tryReleaseShared(int unused) {
    setState(OPEN);
    return true;
  }

  public static void main(String[] arguments) {
    ResettableLatch latch = new ResettableLatch();
    latch.reset();
    Thread waiter = new Thread(() -> latch.acquireShared(1));
    waiter.setDaemon(true);
    waiter.start();
    while (!latch.hasQueuedThreads() || waiter.getState() != Thread.State.WAITING) Thread.yield();

    latch.waiterIsSlow = true;
    latch.releaseShared(1);
    while (!latch.waiterHasWoken) Thread.yield();
    System.out.println("the latch is open, and the waiter is awake");
    latch.reset();
    latch.waiterIsSlow = false;
    while (waiter.isAlive() && waiter.getState() != Thread.State.WAITING) Thread.yield();
    System.out.println("after the reset the waiter is still queued: " + latch.isQueued(waiter));
  }
}
