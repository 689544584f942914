import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;

/** A future with callbacks, which loses one that is added at the wrong moment. */
public class LostCallback {
  volatile String result;
  final Deque<Consumer<String>> callbacks = new ConcurrentLinkedDeque<>();

  void whenDone(Consumer<String> callback, Runnable gap) {
    if (result != null) {
      callback.accept(result);
    } else {
      gap.run(); // Any other thread may run here.
      callbacks.push(callback);
    }
  }

  void complete(String value) {
    result = value;
    for (Consumer<String> each; (each = callbacks.poll()) != null; ) each.accept(value);
  }

  public static void main(String[] arguments) {
    LostCallback future = new LostCallback();
    future.whenDone(value -> System.out.println("the first callback got " + value), () -> {});
    future.whenDone(value -> System.out.println("the second callback got " + value),
        () -> future.complete("x"));
    System.out.println("callbacks that will never run: " + future.callbacks.size());
  }
}
