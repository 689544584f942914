import java.util.*;

/** Gives out turns and keeps the clock, by the rules of lab/runner/control/scheduler.h. */
final class Scheduler {
  static final long NEVER = Long.MAX_VALUE;
  private static final long SECOND = 1_000_000_000;
  private static final int MAX_DEADLINES = 10_000;
  private static final int MAX_THREADS = 1_000;

  final List<Participant> started = new ArrayList<>();

  /** Since the last report, in the order of their first turns. */
  final Set<Participant> haveRun = new LinkedHashSet<>();

  final Monitors monitors = new Monitors();
  final Signal turnEnded = new Signal();
  long now = SECOND;

  private final Queue<Participant> ready = new ArrayDeque<>();
  private int progress;

  void admit(Participant thread) {
    if (started.size() == MAX_THREADS) throw new OutOfMemoryError("too many threads for the lab");
    started.add(thread);
    resume(thread);
  }

  void wake(Participant thread) {
    if (thread.status == Participant.Status.WAITING) resume(thread);
  }

  void resume(Participant thread) {
    thread.status = Participant.Status.RUNNABLE;
    ready.add(thread);
  }

  /** Returns when nobody can go on. */
  void settle() {
    for (Participant next = nextToRun(); next != null; next = nextToRun()) {
      boolean wasSpinning = next.status == Participant.Status.SPINNING;
      next.status = Participant.Status.RUNNABLE;
      next.spins = 0;
      next.trace.beginTurn();
      haveRun.add(next);
      next.giveTurn();
      turnEnded.await();
      if (!wasSpinning || next.status != Participant.Status.SPINNING) progress++;
      next.progressSeen = progress;
    }
  }

  void advance(long span) {
    long end = now + span;
    for (int count = 0; nextDeadline() < end; count++) {
      if (count == MAX_DEADLINES) return;
      moveClockTo(nextDeadline());
    }
    moveClockTo(end);
  }

  void waitOut(long span) {
    advance(span);
    for (int count = 0; count < MAX_DEADLINES && nextDeadline() <= now + SECOND; count++) {
      moveClockTo(nextDeadline());
    }
    advance(2_000);
  }

  private Participant nextToRun() {
    if (!ready.isEmpty()) return ready.remove();
    for (Participant each : started) {
      if (each.status == Participant.Status.SPINNING && each.progressSeen != progress) return each;
    }
    return null;
  }

  private long nextDeadline() {
    long next = NEVER;
    for (Participant each : started) {
      if (each.status == Participant.Status.WAITING) next = Math.min(next, each.deadline);
    }
    return next;
  }

  private void moveClockTo(long time) {
    now = time;
    progress++;
    for (Participant each : started) {
      if (each.deadline <= time) wake(each);
    }
    settle();
  }
}
