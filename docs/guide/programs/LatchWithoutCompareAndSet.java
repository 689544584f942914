/** A latch that reads its count and then writes it, and so can lose a countDown. */
public class LatchWithoutCompareAndSet {
  volatile int count = 2;

  void await() {
    while (count > 0) Thread.yield();
  }

  void countDown(Runnable gap) {
    int seen = count;
    gap.run(); // Any other thread may run here.
    if (seen > 0) count = seen - 1;
  }

  public static void main(String[] arguments) {
    LatchWithoutCompareAndSet latch = new LatchWithoutCompareAndSet();
    Thread b = new Thread(() -> latch.countDown(() -> {}));
    latch.countDown(() -> {
      b.start();
      while (b.isAlive()) Thread.yield();
    });
    System.out.println("both threads have counted down, and the count is " + latch.count);
  }
}
