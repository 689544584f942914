import java.util.concurrent.Callable;

/** One that takes steps: a named thread, or a task. */
class Caller {
  /** The step that it has been given, until that ends. */
  Callable<String> action;

  private String result;

  /** Runs that step, and keeps the outcome. Returns what it threw. */
  Throwable perform() {
    try {
      result = "returned\t" + action.call();
      return null;
    } catch (Throwable thrown) {
      result = "threw\t" + thrown.getClass().getSimpleName();
      return thrown;
    } finally {
      action = null;
    }
  }

  void reportResult(String name) {
    if (result != null) Runner.print("event", name, result);
    result = null;
  }
}
