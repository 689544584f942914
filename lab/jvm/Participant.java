import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.*;
import java.util.Arrays;
import java.util.concurrent.Callable;

/** A named thread of the scenario, or a pool's worker. */
final class Participant extends Thread {
  /** False only for a named thread between its steps. */
  volatile boolean busy;

  /** Whether its step has a timeout that the runner waits out. */
  volatile boolean brief;

  volatile String result;

  private final Runnable workerBody;
  private final Object mailbox = new Object();
  private Callable<String> action;
  private boolean dismissed;
  private volatile Path status;

  Participant(String name, Runnable workerBody) {
    super(name);
    this.workerBody = workerBody;
    busy = workerBody != null;
    setUncaughtExceptionHandler((thread, thrown) -> {});
  }

  /** Gives it a step, or ends it if that is null. */
  void give(Callable<String> next) {
    synchronized (mailbox) {
      busy = true;
      action = next;
      dismissed = next == null;
      mailbox.notify();
    }
  }

  @Override
  public void run() {
    try {
      status = Path.of("/proc/thread-self/status").toRealPath();
    } catch (IOException failure) {
      throw new IllegalStateException(failure);
    }
    if (workerBody != null) {
      workerBody.run();
      return;
    }
    for (Callable<String> next = awaitStep(); next != null; next = awaitStep()) {
      try {
        result = "returned\t" + next.call();
      } catch (Throwable thrown) {
        result = "threw\t" + thrown.getClass().getSimpleName();
      }
      busy = false;
    }
  }

  /** Waits on a monitor, which leaves the LockSupport permit alone, and keeps any interrupt. */
  private Callable<String> awaitStep() {
    boolean interrupted = false;
    synchronized (mailbox) {
      while (action == null && !dismissed) {
        try {
          mailbox.wait();
        } catch (InterruptedException interrupt) {
          interrupted = true;
        }
      }
      if (interrupted) interrupt();
      Callable<String> next = action;
      action = null;
      return next;
    }
  }

  /** JDK 17's fair SynchronousQueue can spin in clean() for as long as nobody else uses it. */
  private boolean isLivelocked() {
    return ManagementFactory.getThreadMXBean().getThreadCpuTime(getId()) > 1_000_000_000
        && Arrays.stream(getStackTrace()).anyMatch(frame -> frame.getMethodName().equals("clean")
            && frame.getClassName().endsWith("SynchronousQueue$TransferQueue"));
  }

  /**
   * Null if it may be running, and otherwise a mark that changes whenever it has run. A thread that
   * has been unparked still says WAITING until it runs, so the kernel is asked as well.
   */
  String stillness() {
    State state = getState();
    if (!busy || state == State.NEW || state == State.TERMINATED) return "";
    synchronized (mailbox) {
      if (action != null || status == null) return null;
    }
    if (state == State.RUNNABLE && isLivelocked()) return "";
    if (state != State.WAITING && (state != State.TIMED_WAITING || brief)) return null;
    try {
      String text = Files.readString(status, java.nio.charset.StandardCharsets.ISO_8859_1);
      return text.contains("State:\tS") ? text.substring(text.indexOf("voluntary_ctxt")) : null;
    } catch (IOException gone) {
      return null;
    }
  }
}
