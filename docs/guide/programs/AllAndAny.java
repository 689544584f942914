import java.util.List;
import java.util.concurrent.*;

/** Gives invokeAll and invokeAny tasks that return, throw or hang. */
public class AllAndAny {
  static Callable<String> returns(String value) {
    return () -> value;
  }

  static Callable<String> fails(String message) {
    return () -> {
      throw new IllegalStateException(message);
    };
  }

  static final Semaphore programEnds = new Semaphore(0);

  static Callable<String> hangs() {
    return () -> {
      programEnds.acquireUninterruptibly();
      return "late";
    };
  }

  static String outcome(Callable<String> call) throws Exception {
    try {
      return call.call();
    } catch (ExecutionException failure) {
      return "ExecutionException(" + failure.getCause().getMessage() + ")";
    } catch (CancellationException cancelled) {
      return "CancellationException";
    }
  }

  static void print(List<Future<String>> futures) throws Exception {
    for (Future<String> future : futures) System.out.println(outcome(future::get));
  }

  public static void main(String[] arguments) throws Exception {
    ExecutorService one = Executors.newFixedThreadPool(1);
    ExecutorService three = Executors.newFixedThreadPool(3);

    System.out.println("1. invokeAll");
    print(three.invokeAll(List.of(returns("a"), fails("b"), returns("c"))));

    System.out.println("2. invokeAny");
    System.out.println(three.invokeAny(List.of(fails("a"), hangs(), returns("c"))));

    System.out.println("3. invokeAny, one thread");
    System.out.println(outcome(() -> one.invokeAny(List.of(fails("a"), fails("b")))));

    System.out.println("4. timed invokeAll, one thread");
    print(one.invokeAll(List.of(hangs(), returns("b")), 50, TimeUnit.MILLISECONDS));

    programEnds.release(2);
    one.shutdown();
    three.shutdown();
  }
}
