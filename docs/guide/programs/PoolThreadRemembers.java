import java.util.concurrent.*;

/** One task leaves a value in a ThreadLocal, and a later task looks for it. */
public class PoolThreadRemembers {
  static final ThreadLocal<String> user = new ThreadLocal<>();

  public static void main(String[] arguments) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(1);
    pool.execute(() -> user.set("Alice"));
    pool.execute(() -> System.out.println("the user is " + user.get()));
    pool.shutdown();
  }
}
