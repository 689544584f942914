/** A real thread of the scenario, or a pool's worker, which runs only while it has the turn. */
final class Participant extends Thread {
  enum Status { RUNNABLE, IDLE, WAITING, PAUSED, SPINNING, TERMINATED }

  final Trace trace = new Trace(this);
  Status status = Status.RUNNABLE;
  long deadline;
  int spins;
  int progressSeen;
  boolean permit;
  boolean sleeping;

  /** The task that it is giving to a pool. */
  Task submitting;

  /** In place of the JVM's flag, which would end the wait for a turn. */
  private boolean interrupted;

  private final Scheduler scheduler;
  private final Runnable body;
  private final Signal turn = new Signal();

  Participant(Scheduler scheduler, String name, Runnable body) {
    super(name);
    this.scheduler = scheduler;
    this.body = body;
  }

  static Participant current() {
    return currentThread() instanceof Participant participant ? participant : null;
  }

  @Override
  public void start() {
    Hooks.around("Thread#start", () -> {
      scheduler.admit(this);
      super.start();
    });
  }

  @Override
  public void run() {
    turn.await();
    try {
      body.run();
    } catch (Throwable uncaught) {
      // The task's status shows it.
    }
    status = Status.TERMINATED;
    scheduler.turnEnded.raise();
  }

  @Override
  public void interrupt() {
    Hooks.around("Thread#interrupt", () -> {
      interrupted = true;
      permit = true;
      scheduler.wake(this);
    });
  }

  @Override
  public boolean isInterrupted() {
    return interrupted;
  }

  boolean takeInterrupt() {
    boolean was = interrupted;
    interrupted = false;
    return was;
  }

  long now() {
    return scheduler.now;
  }

  long deadlineAfter(long nanos) {
    return nanos > Scheduler.NEVER - now() ? Scheduler.NEVER : now() + nanos;
  }

  void giveTurn() {
    turn.raise();
  }

  void suspend(Status reason) {
    status = reason;
    scheduler.turnEnded.raise();
    turn.await();
  }

  /** What HotSpot's park does. */
  void park(long until) {
    if (!permit && !interrupted) block(until);
    permit = false;
  }

  void unpark() {
    permit = true;
    if (!sleeping) scheduler.wake(this);
  }

  void sleepUntil(long until) throws InterruptedException {
    while (!takeInterrupt()) {
      if (now() >= until) return;
      sleeping = true;
      block(until);
      sleeping = false;
    }
    throw new InterruptedException();
  }

  private void block(long until) {
    deadline = until;
    if (until > now()) suspend(Status.WAITING);
  }
}
