import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.*;
import java.util.concurrent.locks.StampedLock;

/** A StampedLock of the scenario, as in lab/runner/without_aqs.cc. */
final class StampedSubject implements Subject {
  private final StampedLock lock = new StampedLock();

  /** Each thread's latest. */
  private final Map<Participant, Long> stamps = new HashMap<>();

  public String call(World world, String name, List<String> words) throws Exception {
    Participant self = Participant.current();
    boolean isGiven = !words.isEmpty();
    long number = isGiven ? Subject.numberOf(words.get(0)) : stamps.getOrDefault(self, 0L);
    Object result = switch (name) {
      case "writeLock" -> lock.writeLock();
      case "readLock" -> lock.readLock();
      case "writeLockInterruptibly" -> lock.writeLockInterruptibly();
      case "readLockInterruptibly" -> lock.readLockInterruptibly();
      case "tryWriteLock" -> isGiven ? lock.tryWriteLock(number, NANOSECONDS) : lock.tryWriteLock();
      case "tryReadLock" -> isGiven ? lock.tryReadLock(number, NANOSECONDS) : lock.tryReadLock();
      case "tryOptimisticRead" -> lock.tryOptimisticRead();
      case "tryConvertToWriteLock" -> lock.tryConvertToWriteLock(number);
      case "tryConvertToReadLock" -> lock.tryConvertToReadLock(number);
      case "validate" -> lock.validate(number);
      case "getReadLockCount" -> lock.getReadLockCount();
      case "isWriteLocked" -> lock.isWriteLocked();
      default -> {
        if (name.equals("unlockWrite")) lock.unlockWrite(number);
        else if (name.equals("unlockRead")) lock.unlockRead(number);
        else lock.unlock(number);
        yield "";
      }
    };
    if (result instanceof Long stamp && (stamp != 0 || !name.startsWith("tryConvert")))
      stamps.put(self, stamp);
    return String.valueOf(result);
  }

  public void report(World world) {
    long state = Inspector.read(lock, "state");
    Inspector.field("state", state);
    Inspector.field("version", state >> 8);
    Inspector.field("WBIT", state >> 7 & 1);
    Inspector.field("readers", lock.getReadLockCount());
    List<String> nodes = new ArrayList<>();
    Object node = Inspector.read(lock, "tail");
    for (; node != null && Inspector.read(node, "prev") != null; node = Inspector.read(node, "prev"))
      nodes.addAll(0, placeOf(node));
    Inspector.list("nodes", nodes);
  }

  private static List<String> placeOf(Object node) {
    boolean isReader = node.getClass().getSimpleName().equals("ReaderNode");
    List<String> place = new ArrayList<>();
    for (Object each = node; each != null; ) {
      String role = each != node ? ":cowaiter" : isReader ? ":reader" : ":writer";
      if (Inspector.<Integer>read(each, "status") >= 0)
        place.add(Inspector.nameOf(Inspector.read(each, "waiter")) + role);
      each = isReader ? Inspector.read(each, "cowaiters") : null;
    }
    return place;
  }
}
