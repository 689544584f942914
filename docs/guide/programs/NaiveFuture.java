import java.util.concurrent.locks.LockSupport;

/** A future whose waiter reads the flag before it signs up, and so can miss its wake-up. */
public class NaiveFuture {
  volatile boolean done;
  volatile Thread waiter;
  String result;

  void set(String value) {
    result = value;
    done = true;
    if (waiter != null) LockSupport.unpark(waiter);
  }

  String get() {
    while (!done) {
      gap.run(); // Any other thread may run here.
      waiter = Thread.currentThread();
      LockSupport.park(this);
    }
    return result;
  }

  final Runnable gap = () -> {
    Thread runner = new Thread(() -> set("42"));
    runner.start();
    while (runner.isAlive()) Thread.yield();
  };

  public static void main(String[] arguments) {
    NaiveFuture future = new NaiveFuture();
    Thread reader = new Thread(() -> System.out.println("get returned " + future.get()));
    reader.setDaemon(true);
    reader.start();
    while (reader.isAlive() && reader.getState() != Thread.State.WAITING) Thread.yield();
    System.out.println("done: " + future.done);
    System.out.println("the waiter is " + reader.getState());
  }
}
