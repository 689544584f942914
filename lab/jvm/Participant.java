/** A real thread of the scenario, or a pool's worker, which runs only while it has the turn. */
final class Participant {
  enum Status { RUNNABLE, IDLE, WAITING, PAUSED, SPINNING, TERMINATED }

  /** A Thread that leaves its start and its interrupts to a Participant. */
  interface Carrier {
    Participant participant();
  }

  /** Carries any participant but a ForkJoinPool's worker. */
  final class Plain extends Thread implements Carrier {
    private final Runnable body;

    Plain(Runnable body) {
      super(name);
      this.body = body;
    }

    public Participant participant() {
      return Participant.this;
    }

    @Override
    public void start() {
      participant().start(super::start);
    }

    @Override
    public void run() {
      participant().run(body);
    }

    @Override
    public void interrupt() {
      participant().interrupt();
    }

    @Override
    public boolean isInterrupted() {
      return interrupted;
    }
  }

  final Trace trace = new Trace(this);
  Thread thread;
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

  final Scheduler scheduler;
  private final String name;
  private final Signal turn = new Signal();

  Participant(Scheduler scheduler, String name) {
    this.scheduler = scheduler;
    this.name = name;
  }

  /** Null for a thread that is none of the scenario's. */
  static Participant of(Object thread) {
    return thread instanceof Carrier carrier ? carrier.participant() : null;
  }

  static Participant current() {
    return of(Thread.currentThread());
  }

  String getName() {
    return name;
  }

  void start(Runnable startThread) {
    Hooks.around("Thread#start", () -> {
      scheduler.admit(this);
      startThread.run();
    });
  }

  void run(Runnable body) {
    turn.await();
    try {
      body.run();
    } catch (Throwable uncaught) {
      // The task's status shows it.
    }
    status = Status.TERMINATED;
    scheduler.turnEnded.raise();
  }

  void interrupt() {
    Hooks.around("Thread#interrupt", () -> {
      interrupted = true;
      permit = true;
      scheduler.wake(this);
    });
  }

  boolean isInterrupted() {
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

  void block(long until) {
    deadline = until;
    if (until > now()) suspend(Status.WAITING);
  }
}
