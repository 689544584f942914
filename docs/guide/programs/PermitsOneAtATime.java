import java.util.concurrent.atomic.AtomicInteger;

/** A semaphore that gathers permits one at a time, so that two threads can block each other. */
public class PermitsOneAtATime {
  final AtomicInteger free = new AtomicInteger(2);

  void takeOne() {
    while (free.getAndUpdate(count -> Math.max(0, count - 1)) == 0) Thread.yield();
  }

  void acquire(int wanted) {
    for (int taken = 0; taken < wanted; taken++) {
      takeOne();
      gap.run(); // Any other thread may run here.
    }
  }

  // Holds each thread back until the other has a permit too.
  final Runnable gap = () -> {
    while (free.get() > 0) Thread.yield();
  };

  public static void main(String[] arguments) {
    PermitsOneAtATime permits = new PermitsOneAtATime();
    AtomicInteger served = new AtomicInteger();
    for (int i = 0; i < 2; i++) {
      Thread thread = new Thread(() -> {
        permits.acquire(2);
        served.incrementAndGet();
        permits.free.addAndGet(2);
      });
      thread.setDaemon(true);
      thread.start();
    }
    while (permits.free.get() > 0) Thread.yield();
    System.out.println("free permits: " + permits.free);
    System.out.println("threads that have got both of theirs: " + served);
  }
}
