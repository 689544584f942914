import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.LockSupport;

/** What the JDK's classes call once Agent has been at them. Other threads pass straight through. */
public final class Hooks {
  /** More than AQS ever spins before it parks. */
  private static final int MAX_SPINS = 300;

  private Hooks() {}

  private static Object self() {
    return Participant.current();
  }

  public static void enter(int method) {
    if (self() instanceof Participant self) self.trace.enter(method);
  }

  public static void exit() {
    if (self() instanceof Participant self) self.trace.exit();
  }

  public static void loop() {
    if (self() instanceof Participant self) self.trace.work();
  }

  public static void spin() {
    if (self() instanceof Participant self && ++self.spins > MAX_SPINS) {
      self.suspend(Participant.Status.SPINNING);
    }
  }

  public static void monitorEnter(Object monitor) {
    if (self() instanceof Participant self) self.scheduler.monitors.enter(self, monitor);
  }

  public static void monitorExit(Object monitor) {
    if (self() instanceof Participant self) self.scheduler.monitors.exit(self.scheduler, monitor);
  }

  public static long nanoTime() {
    return self() instanceof Participant self ? self.now() : System.nanoTime();
  }

  public static long currentTimeMillis() {
    return self() instanceof Participant self ? self.now() / 1_000_000 : System.currentTimeMillis();
  }

  public static void parkUntil(long millis) {
    if (self() instanceof Participant self) LockSupport.parkNanos(millis * 1_000_000 - self.now());
    else LockSupport.parkUntil(millis);
  }

  public static boolean interrupted() {
    return self() instanceof Participant self ? self.takeInterrupt()
        : Thread.interrupted();
  }

  /** Comes before Unsafe.park, and returns the time for it. With -1 that returns at once. */
  public static long park(long nanos) {
    if (!(self() instanceof Participant self)) return nanos;
    self.park(nanos == 0 ? Scheduler.NEVER : self.deadlineAfter(nanos));
    return -1;
  }

  /** Comes before Unsafe.unpark, and returns the thread for it. */
  public static Object unpark(Object thread) {
    Participant other = Participant.of(thread);
    if (other == null) return thread;
    around("LockSupport#unpark", other::unpark);
    return null;
  }

  public static void makeHead(Object sync) throws ReflectiveOperationException {
    if (Participant.current() == null || Inspector.read(sync, "head") != null) return;
    var method = AbstractQueuedSynchronizer.class.getDeclaredMethod("tryInitializeHead");
    method.setAccessible(true);
    method.invoke(sync);
  }

  static void around(String method, Runnable body) {
    enter(Agent.METHODS.get(method));
    try {
      body.run();
    } finally {
      exit();
    }
  }
}
