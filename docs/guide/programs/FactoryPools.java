import java.util.concurrent.*;

/** Prints the settings that the factories of Executors choose. */
public class FactoryPools {
  static void describe(String name, ExecutorService service) {
    if (service instanceof ThreadPoolExecutor pool) {
      System.out.println(name + ": core " + pool.getCorePoolSize() + ", maximum " + pool.getMaximumPoolSize()
          + ", " + pool.getQueue().getClass().getSimpleName()
          + " with room for " + pool.getQueue().remainingCapacity());
    } else {
      System.out.println(name + ": not a ThreadPoolExecutor");
    }
    service.shutdown();
  }

  public static void main(String[] arguments) {
    describe("fixed", Executors.newFixedThreadPool(4));
    describe("single", Executors.newSingleThreadExecutor());
    describe("cached", Executors.newCachedThreadPool());
    describe("scheduled", Executors.newScheduledThreadPool(4));
  }
}
