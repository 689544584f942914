import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;

/** A condition on which a signal and an interrupt can both win, so that the signal is lost. */
public class SignalWithoutClaim {
  static class Waiter {
    final Thread thread = Thread.currentThread();
    volatile boolean signalled;
    volatile boolean gaveUp;
  }

  final Queue<Waiter> waiters = new ConcurrentLinkedQueue<>();

  void await() throws InterruptedException {
    Waiter me = new Waiter();
    waiters.add(me);
    while (!me.signalled) {
      if (Thread.interrupted()) {
        me.gaveUp = true;
        throw new InterruptedException();
      }
      LockSupport.park();
    }
  }

  void signal() {
    Waiter first = waiters.poll();
    while (first != null && first.gaveUp) first = waiters.poll();
    if (first == null) return;
    gap.run(); // Any other thread may run here.
    first.signalled = true;
    LockSupport.unpark(first.thread);
  }

  Runnable gap;

  Thread startWaiter(String name) {
    int before = waiters.size();
    Thread thread = new Thread(() -> {
      try {
        await();
        System.out.println(name + " was signalled");
      } catch (InterruptedException interrupt) {
        System.out.println(name + " threw InterruptedException");
      }
    }, name);
    thread.setDaemon(true);
    thread.start();
    while (waiters.size() == before) Thread.yield();
    return thread;
  }

  public static void main(String[] arguments) {
    SignalWithoutClaim condition = new SignalWithoutClaim();
    Thread a = condition.startWaiter("A");
    condition.startWaiter("B");
    condition.gap = () -> {
      a.interrupt();
      while (a.isAlive()) Thread.yield();
    };
    condition.signal();
    System.out.println("signal has returned");
    System.out.println("still waiting: " + condition.waiters.peek().thread.getName());
  }
}
