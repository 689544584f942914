import java.lang.reflect.Field;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.function.Function;

/** Reads the private fields of JDK 17's classes, without a lock, which a paused thread may hold. */
final class Inspector {
  private static final int COND = 2;
  private static final Map<Class<?>, Map<String, Field>> FIELDS = new HashMap<>();

  @SuppressWarnings("unchecked")
  static <T> T read(Object object, String name) {
    try {
      return (T) fieldOf(object, name).get(object);
    } catch (IllegalAccessException failure) {
      throw new IllegalStateException(failure);
    }
  }

  static void write(Object object, String name, Object value) {
    try {
      fieldOf(object, name).set(object, value);
    } catch (IllegalAccessException failure) {
      throw new IllegalStateException(failure);
    }
  }

  private static Field fieldOf(Object object, String name) {
    Field field = FIELDS.computeIfAbsent(object.getClass(), type -> {
      Map<String, Field> fields = new HashMap<>();
      for (Class<?> each = type; each != null; each = each.getSuperclass()) {
        for (Field declared : each.getDeclaredFields()) {
          if (declared.trySetAccessible()) fields.putIfAbsent(declared.getName(), declared);
        }
      }
      return fields;
    }).get(name);
    if (field != null) return field;
    throw new IllegalStateException(
        object.getClass() + " has no field " + name + "; the lab needs JDK 17");
  }

  static void report(World world, Object object) {
    if (object instanceof Condition) {
      list("waiters", waitersOf(object));
    } else if (object instanceof CyclicBarrier barrier) {
      field("count", read(barrier, "count"));
      field("broken", read(read(barrier, "generation"), "broken"));
      condition(barrier, "trip");
      innerLock(barrier, "lock");
    } else if (object instanceof BlockingQueue<?> queue) {
      reportQueue(world, queue);
    } else if (object instanceof ConcurrentLinkedQueue) {
      List<String> labels = new ArrayList<>();
      String tail = "off the list";
      for (Object node = read(object, "head"); node != null; node = read(node, "next")) {
        if (node == read(object, "tail")) tail = "head + " + labels.size();
        labels.add(Objects.toString(read(node, "item"), "_"));
      }
      list("list", labels);
      field("tail", tail);
    } else if (object instanceof ThreadPoolExecutor pool) {
      reportPool(world, pool);
    } else if (object instanceof ForkJoinPool pool) {
      Forks.report(world, pool);
    } else if (object instanceof Forks.Forked task) {
      task.report();
    } else if (object instanceof Subject subject) {
      subject.report(world);
    } else if (object instanceof AtomicInteger) {
      field("value", object);
    } else if (object instanceof LongAdder) {
      field("base", read(object, "base"));
      Object[] cells = Objects.requireNonNullElse(read(object, "cells"), new Object[0]);
      list("cells", Arrays.stream(cells)
          .map(cell -> cell == null ? null : read(cell, "value")).toList());
    } else if (object instanceof Phaser phaser) {
      reportPhaser(phaser);
    } else if (object instanceof Exchanger) {
      field("slot", read(object, "slot") == null ? null : read(read(object, "slot"), "item"));
    } else if (object instanceof Task task) {
      if (task.future != null) reportFuture(task.future);
    } else {
      if (object instanceof ReentrantReadWriteLock lock)
        field("read holds", lock.getReadLockCount());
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

  private static void reportPhaser(Phaser phaser) {
    long state = read(phaser, "state");
    field("phase", (int) (state >>> 32));
    field("parties", (int) state >>> 16);
    field("unarrived", (int) state == 1 ? 0 : state & 0xffff);
    for (String name : phaser.getParent() == null ? List.of("evenQ", "oddQ") : List.<String>of()) {
      Object top = Inspector.<AtomicReference<?>>read(phaser, name).get();
      list(name, walk(top, "next", node -> nameOf(read(node, "thread"))));
    }
  }

  private static void reportQueue(World world, BlockingQueue<?> queue) {
    list("elements", contentsOf(queue));
    if (queue instanceof DelayQueue) {
      reportDelays(world, queue, "due");
      condition(queue, "available");
      innerLock(queue, "lock");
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
      if (queue instanceof LinkedBlockingQueue) field("count", queue.size());
      condition(queue, "notEmpty");
      if (!(queue instanceof PriorityBlockingQueue)) condition(queue, "notFull");
      if (queue instanceof LinkedBlockingQueue) innerLock(queue, "putLock");
      innerLock(queue, queue instanceof LinkedBlockingQueue ? "takeLock" : "lock");
    }
  }

  /** In storage order. */
  private static List<Object> contentsOf(BlockingQueue<?> queue) {
    List<Object> elements = new ArrayList<>();
    if (queue instanceof ArrayBlockingQueue) {
      Object[] items = read(queue, "items");
      int first = read(queue, "takeIndex");
      int count = read(queue, "count");
      for (int index = 0; index < count; index++)
        elements.add(items[(first + index) % items.length]);
    } else if (queue instanceof DelayQueue) {
      elements.addAll(Inspector.<Collection<?>>read(queue, "q"));
    } else if (queue instanceof LinkedBlockingQueue || queue instanceof LinkedBlockingDeque
        || queue instanceof LinkedTransferQueue) {
      Object node = read(queue, queue instanceof Deque ? "first" : "head");
      for (; node != null; node = read(node, "next")) {
        if (!(queue instanceof TransferQueue) || Inspector.<Boolean>read(node, "isData")) {
          elements.add(read(node, "item"));
        }
      }
    } else if (!(queue instanceof SynchronousQueue)) {
      int size = read(queue, "size");
      elements.addAll(Arrays.asList(Inspector.<Object[]>read(queue, "queue")).subList(0, size));
    }
    elements.removeIf(Objects::isNull);
    return elements;
  }

  private static void reportDelays(World world, BlockingQueue<?> queue, String time) {
    list("delays", contentsOf(queue).stream()
        .map(each -> Inspector.<Long>read(each, time) - world.scheduler.now).toList());
    field("leader", nameOf(read(queue, "leader")));
  }

  private static void innerLock(Object owner, String name) {
    Object sync = read(read(owner, name), "sync");
    List<String> threads = walk(read(sync, "tail"), "prev", node ->
        read(node, "waiter") == null ? null : nameOf(read(node, "waiter")) + ":queued");
    Thread holder = read(sync, "exclusiveOwnerThread");
    if (holder != null) threads.add(holder.getName() + ":owner");
    Collections.reverse(threads);
    list(name, threads);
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
    long completed = read(pool, "completedTaskCount");
    List<String> workers = new ArrayList<>();
    for (Object worker : Inspector.<Set<?>>read(pool, "workers")) {
      completed += Inspector.<Long>read(worker, "completedTasks");
      Thread thread = read(worker, "thread");
      workers.add(world.tasks.values().stream()
          .filter(task -> task.status.equals("running") && task.runner.thread == thread)
          .map(task -> task.label).findFirst().orElse("-") + ":" + thread.getName());
    }
    field("completed", completed);
    list("workers", workers);
    list("workQueue", world.labelsOf(contentsOf(pool.getQueue())));
    if (pool instanceof ScheduledThreadPoolExecutor) reportDelays(world, pool.getQueue(), "time");
    innerLock(pool, "mainLock");
  }

  private static List<String> waitersOf(Object condition) {
    return walk(read(condition, "firstWaiter"), "nextWaiter", node -> {
      int status = read(node, "status");
      return (status & COND) == 0 ? null : nameOf(read(node, "waiter"));
    });
  }

  /** Describes each node of a list, leaving out those for which `describe` gives null. */
  static List<String> walk(Object first, String link, Function<Object, String> describe) {
    List<String> nodes = new ArrayList<>();
    for (Object node = first; node != null; node = read(node, link))
      nodes.add(describe.apply(node));
    nodes.removeIf(Objects::isNull);
    return nodes;
  }

  static String nameOf(Thread thread) {
    return thread == null ? "null" : thread.getName();
  }

  private static void condition(Object owner, String name) {
    list(name, waitersOf(read(owner, name)));
  }

  static void field(String name, Object value) {
    Runner.print("field", name, value);
  }

  static void list(String name, List<?> items) {
    Runner.printList("list", name, items);
  }
}
