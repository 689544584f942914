import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.lang.reflect.Field;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;
import java.util.function.Function;

/** Reads the private fields of JDK 17's classes, while every thread is parked. */
final class Inspector {
  private static final int COND = 2;
  private static final Map<Class<?>, Map<String, Field>> FIELDS = new HashMap<>();

  @SuppressWarnings("unchecked")
  static <T> T read(Object object, String name) {
    Field field = FIELDS.computeIfAbsent(object.getClass(), type -> {
      Map<String, Field> fields = new HashMap<>();
      for (Class<?> each = type; each != null; each = each.getSuperclass()) {
        for (Field declared : each.getDeclaredFields()) {
          if (declared.trySetAccessible()) fields.putIfAbsent(declared.getName(), declared);
        }
      }
      return fields;
    }).get(name);
    try {
      return (T) Objects.requireNonNull(field).get(object);
    } catch (IllegalAccessException | NullPointerException failure) {
      throw new IllegalStateException(
          object.getClass() + " has no field " + name + "; the lab needs JDK 17", failure);
    }
  }

  /** Whether a timer is about to change it, though every thread is parked. */
  static boolean isAboutToChange(Object object) {
    if (object instanceof DelayQueue<?> queue) {
      Delayed head = queue.peek();
      return head != null && head.getDelay(NANOSECONDS) <= 0
          && !waitersOf(read(queue, "available")).isEmpty();
    }
    if (!(object instanceof ThreadPoolExecutor pool)) return false;
    if (pool.getActiveCount() == pool.getPoolSize()) return false;
    Runnable head = pool.getQueue().peek();
    if (head != null) return !(head instanceof Delayed task) || task.getDelay(NANOSECONDS) <= 0;
    return (pool.allowsCoreThreadTimeOut() || pool.getPoolSize() > pool.getCorePoolSize())
        && pool.getKeepAliveTime(TimeUnit.MILLISECONDS) <= 1000;
  }

  static void report(World world, Object object) {
    if (object instanceof Condition) {
      list("waiters", waitersOf(object));
    } else if (object instanceof CyclicBarrier barrier) {
      field("count", read(barrier, "count"));
      field("broken", barrier.isBroken());
      condition(barrier, "trip");
    } else if (object instanceof BlockingQueue<?> queue) {
      reportQueue(queue);
    } else if (object instanceof ThreadPoolExecutor pool) {
      reportPool(world, pool);
    } else if (object instanceof Task task) {
      if (task.future != null) reportFuture(task.future);
    } else {
      if (object instanceof ReentrantReadWriteLock lock) field("read holds", lock.getReadLockCount());
      reportSynchronizer(read(object, "sync"),
          object instanceof Lock || object instanceof ReadWriteLock);
    }
  }

  private static void reportSynchronizer(Object sync, boolean ownable) {
    field("state", read(sync, "state"));
    if (ownable) field("owner", nameOf(read(sync, "exclusiveOwnerThread")));
    List<String> nodes = walk(read(sync, "tail"), "prev", node -> {
      if (node == read(sync, "head")) return null;
      int status = read(node, "status");
      boolean shared = node.getClass().getSimpleName().equals("SharedNode");
      return nameOf(read(node, "waiter")) + (shared ? ":shared:" : ":exclusive:")
          + (status == 0 ? "0" : status < 0 ? "CANCELLED" : "WAITING");
    });
    Collections.reverse(nodes);
    list("queue", nodes);
  }

  private static void reportQueue(BlockingQueue<?> queue) {
    list("elements", Arrays.asList(queue.toArray()));
    if (queue instanceof DelayQueue) {
      field("leader", nameOf(read(queue, "leader")));
      condition(queue, "available");
    } else if (queue instanceof LinkedTransferQueue) {
      list("nodes", walk(read(queue, "head"), "next", Inspector::describeDualNode));
    } else if (queue instanceof SynchronousQueue) {
      Object transferer = read(queue, "transferer");
      Object head = read(transferer, "head");
      list("nodes", transferer.getClass().getSimpleName().equals("TransferQueue")
          ? walk(read(head, "next"), "next", Inspector::describeDualNode)
          : walk(head, "next", node -> read(node, "match") != null ? null
              : describeNode(node, read(node, "item") != null)));
    } else {
      if (queue instanceof ArrayBlockingQueue) {
        field("takeIndex", read(queue, "takeIndex"));
        field("putIndex", read(queue, "putIndex"));
      }
      condition(queue, "notEmpty");
      if (!(queue instanceof PriorityBlockingQueue)) condition(queue, "notFull");
    }
  }

  private static String describeDualNode(Object node) {
    boolean isData = read(node, "isData");
    Object item = read(node, "item");
    return item == node || isData == (item == null) ? null : describeNode(node, isData);
  }

  private static String describeNode(Object node, boolean isData) {
    Thread waiter = read(node, "waiter");
    return (waiter == null ? "-" : waiter.getName()) + (isData ? ":data" : ":request");
  }

  private static void reportFuture(Object future) {
    String[] states =
        {"NEW", "COMPLETING", "NORMAL", "EXCEPTIONAL", "CANCELLED", "INTERRUPTING", "INTERRUPTED"};
    field("state", states[Inspector.<Integer>read(future, "state")]);
    field("runner", nameOf(read(future, "runner")));
    list("waiters", walk(read(future, "waiters"), "next", node -> nameOf(read(node, "thread"))));
  }

  private static void reportPool(World world, ThreadPoolExecutor pool) {
    String[] states = {"RUNNING", "SHUTDOWN", "STOP", "TIDYING", "TERMINATED"};
    int control = Inspector.<Number>read(pool, "ctl").intValue();
    int countBits = read(pool, "COUNT_BITS");
    field("ctl", control);
    field("runState", states[(control >> countBits) + 1]);
    field("workerCount", control & ((1 << countBits) - 1));
    field("completed", pool.getCompletedTaskCount());
    list("workers", Inspector.<Set<?>>read(pool, "workers").stream()
        .map(worker -> world.tasks.values().stream()
            .filter(task -> task.status.equals("running") && task.runner == read(worker, "thread"))
            .map(task -> task.label).findAny().orElse("-"))
        .sorted().toList());
    list("workQueue", world.labelsOf(pool.getQueue()));
  }

  private static List<String> waitersOf(Object condition) {
    return walk(read(condition, "firstWaiter"), "nextWaiter", node ->
        (Inspector.<Integer>read(node, "status") & COND) == 0 ? null : nameOf(read(node, "waiter")));
  }

  /** Describes each node of a list, leaving out those for which `describe` gives null. */
  private static List<String> walk(Object first, String link, Function<Object, String> describe) {
    List<String> nodes = new ArrayList<>();
    for (Object node = first; node != null; node = read(node, link)) nodes.add(describe.apply(node));
    nodes.removeIf(Objects::isNull);
    return nodes;
  }

  private static String nameOf(Thread thread) {
    return thread == null ? "null" : thread.getName();
  }

  private static void condition(Object owner, String name) {
    list(name, waitersOf(read(owner, name)));
  }

  private static void field(String name, Object value) {
    Runner.OUT.println("field\t" + name + "\t" + value);
  }

  private static void list(String name, List<?> items) {
    Runner.OUT.print("list\t" + name);
    items.forEach(item -> Runner.OUT.print("\t" + item));
    Runner.OUT.println();
  }
}
