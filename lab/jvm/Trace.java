import java.util.*;
import java.util.function.Supplier;

/** One thread's way through the JDK's methods. lab/runner/control/tracer.h is the port's side. */
final class Trace {
  /** For a caller's and a callee's number, what is not compared. */
  static final Map<Integer, Integer> MARKS = new HashMap<>();

  /** The JVM itself has maps, which it uses on whichever thread links a lambda or reflects. */
  static final BitSet MAP_METHODS = new BitSet();

  private static final int ANY = -1;
  private static final int EXIT = 1;
  private static final int LOOSE = 2;
  private static final int CALL_IS_LOOSE = 1;
  private static final int INSIDE_IS_LOOSE = 2;
  private static final int MAX_WORK_IN_TURN = 100_000;
  private static final int MAX_EVENTS_KEPT = 20_000;
  private static final int MAX_RECURSION = 50;

  private record Call(int number, boolean isMethod, boolean isLoose, boolean isLooseInside) {}

  private final Participant thread;
  private final List<Call> calls = new ArrayList<>();
  private final StringBuilder events = new StringBuilder();
  private boolean expectsMap;
  private int eventCount;
  private int firmEvents;
  private int workInTurn;
  private int pausedAt;
  private int stop = ANY;
  private int firmEventsAtStop;

  Trace(Participant thread) {
    this.thread = thread;
  }

  static int key(int caller, int callee) {
    return caller << 16 | callee;
  }

  /** Pauses it, in this step, where the port's thread has paused. */
  void follow(int event, int firmEventsBefore) {
    stop = event & ~LOOSE;
    firmEventsAtStop = firmEventsBefore;
  }

  void beginTurn() {
    workInTurn = 0;
  }

  /** Runs `call`, in which a map's methods are the scenario's own, or else are not. */
  Object inMap(boolean isOwn, Supplier<Object> call) {
    boolean before = expectsMap;
    expectsMap = isOwn;
    try {
      return call.get();
    } finally {
      expectsMap = before;
    }
  }

  void enter(int number) {
    Call caller =
        calls.isEmpty() ? new Call(ANY, false, false, false) : calls.get(calls.size() - 1);
    if (caller.number == number || MAP_METHODS.get(number) && !expectsMap) {
      calls.add(new Call(caller.number, false, caller.isLoose, caller.isLooseInside));
      return;
    }
    // The real stack would overflow at a random place, such as inside the scheduler.
    if (calls.size() > MAX_RECURSION
        && calls.stream().filter(call -> call.number == number).count() > MAX_RECURSION) {
      throw new StackOverflowError();
    }
    int mark =
        MARKS.getOrDefault(key(ANY, number), 0) | MARKS.getOrDefault(key(caller.number, number), 0);
    calls.add(new Call(number, true, caller.isLooseInside || (mark & CALL_IS_LOOSE) != 0,
        caller.isLooseInside || (mark & INSIDE_IS_LOOSE) != 0));
    pass(0);
  }

  void exit() {
    if (calls.get(calls.size() - 1).isMethod) pass(EXIT);
    calls.remove(calls.size() - 1);
  }

  /** A call, or a round of a loop. A turn with too many is a livelock. */
  void work() {
    if (++workInTurn > MAX_WORK_IN_TURN) thread.suspend(Participant.Status.SPINNING);
  }

  private void pass(int phase) {
    Call call = calls.get(calls.size() - 1);
    int event = 4 * call.number + phase + (call.isLoose ? LOOSE : 0);
    if (eventCount++ < MAX_EVENTS_KEPT) events.append('\t').append(event);
    if (!call.isLoose) firmEvents++;
    if (stop == (event & ~LOOSE)
        && (firmEvents == firmEventsAtStop || firmEventsAtStop == ANY)) {
      stop = ANY;
      pausedAt = event;
      thread.suspend(Participant.Status.PAUSED);
    } else {
      work();
    }
  }

  void reportCalls() {
    Runner.print("calls", thread.getName() + events);
    events.setLength(0);
    eventCount = 0;
    firmEvents = 0;
  }

  void reportStand() {
    stop = ANY;
    if (thread.status == Participant.Status.PAUSED)
      Runner.print("paused", thread.getName(), pausedAt);
    StringBuilder stack = new StringBuilder(thread.getName());
    for (Call call : calls) {
      if (call.isMethod) stack.append('\t').append(call.number);
    }
    Runner.print("stack", stack);
  }
}
