import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;

/** A gate for any number of waiters. The state is 0 while it is shut, and 1 once it is open. */
@SuppressWarnings("serial")
public class GateOnAqs extends AbstractQueuedSynchronizer {
  @Override
  protected int tryAcquireShared(int unused) {
    return getState() == 1 ? 1 : -1;
  }

  @Override
  protected boolean tryReleaseShared(int unused) {
    setState(1);
    return true;
  }

  public static void main(String[] arguments) throws InterruptedException {
    GateOnAqs gate = new GateOnAqs();
    List<Thread> waiters = new ArrayList<>();
    for (int count = 0; count < 3; count++) waiters.add(new Thread(() -> gate.acquireShared(1)));
    waiters.forEach(Thread::start);
    while (gate.getQueueLength() < 3) Thread.yield();
    System.out.println("3 threads are queued");
    gate.releaseShared(1);
    for (Thread waiter : waiters) waiter.join();
    System.out.println("after one release all have passed");
  }
}
