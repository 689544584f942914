/** Two threads add one to a counter, and the counter grows by one. */
public class LostUpdate {
  volatile int count = 0;

  void increment(Runnable gap) {
    int seen = count;
    gap.run(); // Any other thread may run here.
    count = seen + 1;
    System.out.println(Thread.currentThread().getName() + " read " + seen + " and wrote " + (seen + 1));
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
    LostUpdate counter = new LostUpdate();
    Runnable letBIncrement = () -> runToItsEnd("B", () -> counter.increment(() -> {}));
    runToItsEnd("A", () -> counter.increment(letBIncrement));
    System.out.println("after two increments the count is " + counter.count);
  }
}
