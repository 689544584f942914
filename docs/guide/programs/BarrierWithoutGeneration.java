import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** A barrier whose waiters watch the count, and so cannot tell one round from the next. */
public class BarrierWithoutGeneration {
  // It is fair only so that `main` gets it after the woken thread.
  final ReentrantLock lock = new ReentrantLock(true);
  final Condition allHere = lock.newCondition();
  int arrived;

  void await() {
    lock.lock();
    if (++arrived == 2) {
      arrived = 0; // Ready for the next round.
      allHere.signalAll();
    }
    while (arrived != 0) allHere.awaitUninterruptibly();
    lock.unlock();
  }

  /** Waits until that many threads wait on the condition. */
  void untilWaiting(int threads) {
    for (boolean reached = false; !reached; Thread.yield()) {
      lock.lock();
      reached = lock.getWaitQueueLength(allHere) == threads;
      lock.unlock();
    }
  }

  static void start(Runnable body) {
    Thread thread = new Thread(body);
    thread.setDaemon(true);
    thread.start();
  }

  public static void main(String[] arguments) {
    BarrierWithoutGeneration barrier = new BarrierWithoutGeneration();
    start(() -> {
      barrier.await();
      System.out.println("A has passed round 1");
    });
    barrier.untilWaiting(1);
    start(() -> {
      barrier.lock.lock(); // This extra hold keeps A back until B waits in round 2.
      barrier.await();
      System.out.println("B has passed round 1");
      barrier.await();
    });
    barrier.untilWaiting(2);
    System.out.println("A waits in round 1, and B waits in round 2");
  }
}
