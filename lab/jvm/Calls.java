import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.lang.reflect.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;

/** Makes a scenario's objects, and calls their methods by name. */
final class Calls {
  private static int elementsMade;

  record Element(int rank, String label, long due, int sequence) implements Delayed {
    public long getDelay(TimeUnit unit) {
      return unit.convert(due - Hooks.nanoTime(), NANOSECONDS);
    }

    public int compareTo(Delayed other) {
      Element element = (Element) other;
      return due != element.due ? Long.compare(due, element.due) : sequence - element.sequence;
    }

    public boolean equals(Object other) {
      return other instanceof Element element && element.rank == rank;
    }

    public int hashCode() {
      return rank;
    }

    public String toString() {
      return label;
    }
  }

  static Object construct(World world, String type, Map<String, String> options) {
    boolean fair = "true".equals(options.get("fair"));
    java.util.function.ToIntFunction<String> number = name -> Integer.parseInt(options.get(name));
    return switch (type) {
      case "ReentrantLock" -> new ReentrantLock(fair);
      case "ReentrantReadWriteLock" -> new ReentrantReadWriteLock(fair);
      case "Condition" -> {
        Object lock = world.objects.get(options.get("lock"));
        yield (lock instanceof ReadWriteLock pair ? pair.writeLock() : (Lock) lock).newCondition();
      }
      case "CountDownLatch" -> new CountDownLatch(number.applyAsInt("count"));
      case "Semaphore" -> new Semaphore(number.applyAsInt("permits"), fair);
      case "CyclicBarrier" -> new CyclicBarrier(number.applyAsInt("parties"));
      case "ArrayBlockingQueue" -> new ArrayBlockingQueue<>(number.applyAsInt("capacity"), fair);
      case "LinkedBlockingQueue" -> new LinkedBlockingQueue<>(number.applyAsInt("capacity"));
      case "LinkedBlockingDeque" -> new LinkedBlockingDeque<>(number.applyAsInt("capacity"));
      case "PriorityBlockingQueue" ->
          new PriorityBlockingQueue<>(number.applyAsInt("initialCapacity"),
              Comparator.comparingInt(Element::rank));
      case "DelayQueue" -> new DelayQueue<>();
      case "LinkedTransferQueue" -> new LinkedTransferQueue<>();
      case "ConcurrentLinkedQueue" -> new ConcurrentLinkedQueue<>();
      case "SynchronousQueue" -> new SynchronousQueue<>(fair);
      case "ThreadPoolExecutor", "ScheduledThreadPoolExecutor" -> Pools.make(world, options);
      case "ForkJoinPool" -> Forks.make(world, number.applyAsInt("parallelism"),
          options.get("asyncMode").equals("true"));
      case "ForkJoinTask" -> new Forks.Forked(world.tasks.get(options.get("task")));
      case "CompletableFuture" -> new Stage(!options.containsKey("task"));
      case "ConcurrentHashMap" -> new MapSubject(options.get("initialCapacity"));
      case "CopyOnWriteArrayList" -> new ListSubject();
      case "AtomicInteger" -> new AtomicInteger(number.applyAsInt("initialValue"));
      case "LongAdder" -> new LongAdder();
      case "StampedLock" -> new StampedSubject();
      case "Phaser" ->
          new Phaser((Phaser) world.objects.get(options.get("parent")), number.applyAsInt("parties"));
      case "Exchanger" -> new Exchanger<>();
      default -> {
        Task task = world.tasks.get(options.get("task"));
        if (type.equals("FutureTask")) task.keep(new FutureTask<>(task));
        yield task;
      }
    };
  }

  static String call(World world, Object target, String name, List<String> words)
      throws Exception {
    if (target instanceof Subject subject) return subject.call(world, name, words);
    if (target instanceof Task task) target = Objects.requireNonNull(task.future);
    if (target instanceof ReadWriteLock pair && name.contains(".")) {
      target = Inspector.read(pair, name.startsWith("read") ? "readerLock" : "writerLock");
    }
    if (target instanceof ThreadPoolExecutor pool && name.contains(".")) target = pool.getQueue();
    name = name.substring(name.indexOf('.') + 1);
    if (target instanceof LongAdder adder && name.equals("add")) {
      adder.add(Subject.numberOf(words.get(0)));
      return "";
    }
    if (name.equals("drainTo")) {
      List<Object> drained = new ArrayList<>();
      ((BlockingQueue<?>) target).drainTo(drained);
      return drained.toString();
    }

    List<Class<?>> types = new ArrayList<>();
    List<Object> values = new ArrayList<>();
    Task submitted = null;
    for (String word : words) {
      String text = word.substring(2);
      Task task = world.tasks.get(text);
      if (task != null && !word.startsWith("e")) Participant.current().submitting = task;
      switch (word.charAt(0)) {
        case 'i' -> add(types, values, int.class, Integer.parseInt(text));
        case 'b' -> add(types, values, boolean.class, text.equals("true"));
        case 'e' -> {
          boolean delayed = words.size() == 2 && words.get(1).startsWith("w");
          long delay = delayed ? Long.parseLong(words.get(1).substring(2)) : 0;
          String[] parts = text.split(":");
          add(types, values, Object.class,
              new Element(Integer.parseInt(parts[0]), parts[1],
                  Participant.current().deadlineAfter(delay), ++elementsMade));
        }
        case 't' -> {
          if (task.runnable == null) task.runnable = task.asRunnable();
          add(types, values, Runnable.class, task.runnable);
        }
        case 'k' -> add(types, values, ForkJoinTask.class, world.objects.get(text));
        case 'r' -> add(types, values, Runnable.class, task.asQueued());
        case 'f' -> {
          submitted = task;
          if (words.size() == 3) add(types, values, Runnable.class, task.asRunnable());
          else add(types, values, Callable.class, task);
        }
        default -> {
          if (!name.equals("put") && !name.equals("add"))
            add(types, values, long.class, Long.parseLong(text));
        }
      }
    }
    if (types.contains(long.class) && !name.equals("awaitNanos")) {
      add(types, values, TimeUnit.class, NANOSECONDS);
    }

    Method method = target.getClass().getMethod(name, types.toArray(Class<?>[]::new));
    method.setAccessible(true);
    Object result;
    try {
      result = method.invoke(target, values.toArray());
    } catch (InvocationTargetException wrapper) {
      if (wrapper.getCause() instanceof Error error) throw error;
      throw (Exception) wrapper.getCause();
    }
    if (submitted != null) submitted.keep((Future<?>) result);
    if (result instanceof Future || method.getReturnType() == void.class) return "";
    return String.valueOf(result instanceof List<?> tasks ? world.labelsOf(tasks) : result);
  }

  private static void add(List<Class<?>> types, List<Object> values, Class<?> type, Object value) {
    types.add(type);
    values.add(value);
  }
}
