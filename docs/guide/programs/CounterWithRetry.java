import java.util.concurrent.atomic.AtomicInteger;

/** The race of LostUpdate, against a counter that notices it and tries again. */
public class CounterWithRetry {
  final AtomicInteger count = new AtomicInteger();

  void increment(Runnable gap) {
    while (true) {
      int seen = count.get();
      gap.run(); // Any other thread may run here.
      boolean written = count.compareAndSet(seen, seen + 1);
      report(seen, written);
      if (written) return;
    }
  }

  static void report(int seen, boolean written) {
    String name = Thread.currentThread().getName();
    System.out.println(name + ": compareAndSet(" + seen + ", " + (seen + 1) + ") is " + written);
  }

  static void runToItsEnd(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.start();
    try {
      thread.join();
    } catch (InterruptedException unexpected) {
      throw new AssertionError(unexpected);
    }
  }

  public static void main(String[] arguments) {
    CounterWithRetry counter = new CounterWithRetry();
    Runnable letBIncrementOnce = () -> {
      if (counter.count.get() == 0) runToItsEnd("B", () -> counter.increment(() -> {}));
    };
    runToItsEnd("A", () -> counter.increment(letBIncrementOnce));
    System.out.println("after two increments the count is " + counter.count);
  }
}
