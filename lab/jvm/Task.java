import java.util.*;
import java.util.concurrent.*;

/** The same as the Task of lab/runner/world.h. */
final class Task extends Caller implements Callable<String> {
  final String label;
  final List<Long> times = new ArrayList<>();
  int endings;
  boolean fails;
  String status = "new";
  Participant runner;
  Future<?> future;

  /** As a pool's queue holds it. */
  Runnable runnable;

  /** What a pool has put round it. */
  Runnable wrapper;

  private final long duration;

  Task(String label, long duration) {
    this.label = label;
    this.duration = duration;
  }

  public String call() throws InterruptedException {
    Participant self = Participant.current();
    runner = self;
    status = "running";
    times.add(self.now());
    long deadline = duration < 0 ? Scheduler.NEVER : self.deadlineAfter(duration);
    try {
      while (true) {
        if (action != null) {
          Throwable thrown = perform();
          if (thrown != null) Task.<InterruptedException>throwUnchecked(thrown);
        } else if (self.takeInterrupt()) {
          throw new InterruptedException();
        } else if (endings > 0 || self.now() >= deadline) {
          break;
        } else {
          self.park(deadline);
        }
      }
      if (endings > 0) endings--;
      if (fails) throw new RuntimeException("the scenario said so");
      status = "finished";
      return label;
    } catch (InterruptedException interrupt) {
      status = "interrupted";
      throw interrupt;
    } finally {
      times.add(self.now());
      if (status.equals("running")) status = "failed";
    }
  }

  /** Lets an interrupt out as it is, as the C++ task does. */
  String callUnchecked() {
    try {
      return call();
    } catch (InterruptedException interrupt) {
      Task.<RuntimeException>throwUnchecked(interrupt);
      return null;
    }
  }

  Runnable asRunnable() {
    return this::callUnchecked;
  }

  /** Something that no queue holds, if no pool has seen it yet. */
  Runnable asQueued() {
    return wrapper != null ? wrapper : runnable != null ? runnable : () -> {};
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
