import java.util.*;

/**
 * Stands in front of `synchronized`. A thread that blocked on a paused one's monitor would keep its
 * turn for ever, so it waits here until the monitor is free. Like the port's, it is not fair.
 */
final class Monitors {
  private static final class Hold {
    final Participant owner = Participant.current();
    final List<Participant> waiters = new ArrayList<>();
    int count;
  }

  private final Map<Object, Hold> holds = new IdentityHashMap<>();

  boolean isHeld(Object monitor) {
    return holds.containsKey(monitor);
  }

  void enter(Participant self, Object monitor) {
    for (Hold hold = holds.get(monitor); hold != null && hold.owner != self;
        hold = holds.get(monitor)) {
      hold.waiters.add(self);
      while (hold.count > 0) self.block(Scheduler.NEVER);
    }
    if (!isHeld(monitor)) holds.put(monitor, new Hold());
    holds.get(monitor).count++;
  }

  void exit(Scheduler scheduler, Object monitor) {
    if (--holds.get(monitor).count > 0) return;
    for (Participant waiter : holds.remove(monitor).waiters) scheduler.wake(waiter);
  }
}
