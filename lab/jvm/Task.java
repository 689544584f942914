import java.util.concurrent.*;

/** Runs until the scenario says `finish` or `fail`, or until it is interrupted. */
final class Task implements Callable<String> {
  final String label;
  final Semaphore endings = new Semaphore(0);
  volatile boolean fails;
  volatile String status = "new";
  volatile Thread runner;
  volatile Future<?> future;

  /** As a pool's queue holds it. */
  volatile Runnable runnable;

  Task(String label) {
    this.label = label;
  }

  public String call() throws InterruptedException {
    runner = Thread.currentThread();
    status = "running";
    try {
      endings.acquire();
    } catch (InterruptedException interrupt) {
      status = "interrupted";
      throw interrupt;
    }
    status = fails ? "failed" : "finished";
    if (fails) throw new RuntimeException("the scenario said so");
    return label;
  }

  /** Lets an interrupt out as it is, as the C++ task does. */
  Runnable asRunnable() {
    return () -> {
      try {
        call();
      } catch (InterruptedException interrupt) {
        Task.<RuntimeException>throwUnchecked(interrupt);
      }
    };
  }

  void keep(Future<?> made) {
    future = made;
    runnable = (Runnable) made;
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void throwUnchecked(Throwable thrown) throws T {
    throw (T) thrown;
  }
}
