import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.concurrent.*;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.*;

/**
 * The workloads of port.cc on the JDK. Takes NAME OPERATIONS THREADS. For each line of input it runs
 * once, and prints the nanoseconds per operation and the process's CPU time.
 */
public final class Bench {
  interface Body {
    void run(int index) throws Exception;
  }

  /** Made beforehand, since the C++ side allocates no elements either. */
  record Ticket(int value) implements Delayed {
    public long getDelay(TimeUnit unit) {
      return 0;
    }

    public int compareTo(Delayed other) {
      return Integer.compare(value, ((Ticket) other).value);
    }
  }

  static int operations;
  static int threads;
  static Ticket[] tickets;

  static double timeThreads(int count, Body body) throws Exception {
    CountDownLatch start = new CountDownLatch(1);
    Thread[] running = new Thread[count];
    for (int each = 0; each < count; each++) {
      int index = each;
      running[index] = new Thread(() -> {
        try {
          start.await();
          body.run(index);
        } catch (Exception failure) {
          failure.printStackTrace();
          System.exit(1);
        }
      });
      running[index].start();
    }
    long begin = System.nanoTime();
    start.countDown();
    for (Thread thread : running) thread.join();
    return (System.nanoTime() - begin) / (double) operations;
  }

  static double lockAndUnlock(boolean fair) throws Exception {
    ReentrantLock lock = new ReentrantLock(fair);
    int[] count = {0};
    return timeThreads(threads, index -> {
      if (fair) {
        lock.lock();
        Thread.sleep(1);
        lock.unlock();
      }
      for (int left = operations / threads; left > 0; left--) {
        lock.lock();
        try {
          count[0]++;
        } finally {
          lock.unlock();
        }
      }
    });
  }

  static double putAndTake(BlockingQueue<Ticket> queue) throws Exception {
    if (tickets == null) {
      tickets = new Ticket[operations / threads];
      Arrays.setAll(tickets, Ticket::new);
    }
    return timeThreads(2 * threads, index -> {
      for (Ticket ticket : tickets) {
        if (index < threads) queue.put(ticket);
        else queue.take();
      }
    });
  }

  static double offerAndPoll() throws Exception {
    var queue = new ConcurrentLinkedQueue<Ticket>();
    Ticket ticket = new Ticket(0);
    return timeThreads(threads, index -> {
      for (int left = operations / threads; left > 0; left--) {
        queue.offer(ticket);
        while (queue.poll() == null) Thread.yield();
      }
    });
  }

  static double wakeThroughLatches() throws Exception {
    CountDownLatch[] latches = new CountDownLatch[operations];
    Arrays.setAll(latches, index -> new CountDownLatch(1));
    int each = operations / threads;
    return timeThreads(2 * threads, index -> {
      for (int turn = 0; turn < each; turn++) {
        CountDownLatch latch = latches[index / 2 * each + turn];
        if (turn % 2 == index % 2) latch.countDown();
        else latch.await();
      }
    });
  }

  static ExecutorService startedPool() {
    var pool = (ThreadPoolExecutor) Executors.newFixedThreadPool(Math.max(threads, 2));
    pool.prestartAllCoreThreads();
    return pool;
  }

  static double executeEmptyTasks() throws Exception {
    ExecutorService pool = startedPool();
    CyclicBarrier submitted = new CyclicBarrier(threads, pool::shutdown);
    return timeThreads(threads, index -> {
      for (int left = operations / threads; left > 0; left--) pool.execute(() -> {});
      submitted.await();
      pool.awaitTermination(1, TimeUnit.HOURS);
    });
  }

  static long churn(long value, long steps) {
    for (; steps > 0; steps--) value = (value ^ (value >>> 29)) * 0x2545F4914F6CDD1DL + 1;
    return value;
  }

  static double runTasks(int taskNanos, int nanosBetween) throws Exception {
    long perMicrosecond = Long.getLong("steps");
    long steps = taskNanos * perMicrosecond / 1000;
    long between = nanosBetween * perMicrosecond / 1000;
    int each = operations / threads;
    long[] results = new long[operations];
    ExecutorService pool = startedPool();
    CyclicBarrier submitted = new CyclicBarrier(threads, pool::shutdown);
    return timeThreads(threads, index -> {
      for (int count = index * each; count < (index + 1) * each; count++) {
        int place = count;
        long seed = churn(count, between);
        pool.execute(() -> results[place] = churn(seed, steps) | 1);
      }
      submitted.await();
      pool.awaitTermination(1, TimeUnit.HOURS);
    });
  }

  static double trickle() throws Exception {
    int each = operations / threads;
    long[] waits = new long[each * threads];
    ExecutorService pool = startedPool();
    timeThreads(threads, index -> {
      for (int count = index * each; count < (index + 1) * each; count++) {
        LockSupport.parkNanos(200_000);
        int place = count;
        long submitted = System.nanoTime();
        pool.execute(() -> waits[place] = System.nanoTime() - submitted);
      }
    });
    pool.shutdown();
    pool.awaitTermination(1, TimeUnit.HOURS);
    Arrays.sort(waits);
    return waits[waits.length / 2];
  }

  static double scheduleAndFire() throws Exception {
    var timer = new ScheduledThreadPoolExecutor(1);
    CountDownLatch fired = new CountDownLatch(operations / threads * threads);
    double time = timeThreads(threads, thread -> {
      for (int index = 0; index < operations / threads; index++) {
        timer.schedule(fired::countDown, index * 7919L % 1009, TimeUnit.MICROSECONDS);
      }
      fired.await();
    });
    timer.shutdown();
    return time;
  }

  static double submitThenGet() throws Exception {
    ExecutorService pool = startedPool();
    double time = timeThreads(threads, index -> {
      for (int left = operations / threads; left > 0; left--) pool.submit(() -> 1).get();
    });
    pool.shutdown();
    return time;
  }

  static double scheduleAndCancel() throws Exception {
    var timer = new ScheduledThreadPoolExecutor(1);
    timer.setRemoveOnCancelPolicy(true);
    double time = timeThreads(threads, thread -> {
      Future<?>[] futures = new Future<?>[operations / threads];
      for (int index = 0; index < futures.length; index++) {
        long millis = 3_600_000 + index * 7919L % 100_003;
        futures[index] = timer.schedule(() -> {}, millis, TimeUnit.MILLISECONDS);
      }
      for (Future<?> future : futures) future.cancel(false);
    });
    timer.shutdown();
    return time;
  }

  static double lateness(int percentile) throws Exception {
    int each = operations / threads;
    long[] late = new long[each * threads];
    CountDownLatch done = new CountDownLatch(threads);
    var timer = new ScheduledThreadPoolExecutor(threads);
    timer.prestartAllCoreThreads();
    for (int task = 0; task < threads; task++) {
      int offset = task * each;
      int[] run = {0};
      long first = System.nanoTime() + 1_000_000;
      timer.scheduleAtFixedRate(() -> {
        if (run[0] == each) return;
        late[offset + run[0]] = System.nanoTime() - first - run[0] * 1_000_000L;
        if (++run[0] == each) done.countDown();
      }, 1, 1, TimeUnit.MILLISECONDS);
    }
    done.await();
    timer.shutdown();
    Arrays.sort(late);
    return late[late.length * percentile / 100];
  }

  static double addToAdder() throws Exception {
    LongAdder adder = new LongAdder();
    double time = timeThreads(threads, index -> {
      for (int left = operations / threads; left > 0; left--) adder.increment();
    });
    Forks.require(adder.sum() == operations / threads * threads);
    return time;
  }

  static double readUnderStamp(boolean optimistic) throws Exception {
    StampedLock lock = new StampedLock();
    int[] guarded = {1};
    return timeThreads(threads, index -> {
      int sum = 0;
      for (int left = operations / threads; left > 0; left--) {
        long stamp = optimistic ? lock.tryOptimisticRead() : lock.readLock();
        sum += guarded[0];
        if (optimistic) Forks.require(lock.validate(stamp));
        else lock.unlockRead(stamp);
      }
      Forks.require(sum == operations / threads);
    });
  }

  static double passPhases() throws Exception {
    Phaser phaser = new Phaser(threads);
    return timeThreads(threads, index -> {
      for (int left = operations; left > 0; left--) phaser.arriveAndAwaitAdvance();
    });
  }

  static double exchange() throws Exception {
    var exchanger = new Exchanger<Ticket>();
    return timeThreads(2, index -> {
      Ticket ticket = new Ticket(index);
      for (int left = operations; left > 0; left--) ticket = exchanger.exchange(ticket);
      Forks.require(ticket.value == (index + operations) % 2);
    });
  }

  static double run(String name) throws Exception {
    return switch (name) {
      case "lock" -> lockAndUnlock(false);
      case "fair_lock" -> lockAndUnlock(true);
      case "array" -> putAndTake(new ArrayBlockingQueue<>(1024));
      case "linked" -> putAndTake(new LinkedBlockingQueue<>(1024));
      case "synchronous" -> putAndTake(new SynchronousQueue<>());
      case "priority" -> putAndTake(new PriorityBlockingQueue<>());
      case "delay" -> putAndTake(new DelayQueue<>());
      case "transfer" -> putAndTake(new LinkedTransferQueue<>());
      case "concurrent" -> offerAndPoll();
      case "work_300ns" -> runTasks(300, 0);
      case "work_1us" -> runTasks(1_000, 0);
      case "work_10us" -> runTasks(10_000, 0);
      case "busy_submitter" -> runTasks(1_000, 2_000);
      case "trickle" -> trickle();
      case "timers_fire" -> scheduleAndFire();
      case "latch" -> wakeThroughLatches();
      case "execute" -> executeEmptyTasks();
      case "submit_get" -> submitThenGet();
      case "fib" -> Forks.fib(operations, threads);
      case "queens" -> Forks.queens(operations, threads);
      case "sum" -> Forks.sum(operations, threads);
      case "chain" -> Forks.chainStages(operations, threads);
      case "supply_join" -> Forks.supplyThenJoin(operations, threads);
      case "map_read", "map_write10", "map_write50", "text_read", "text_write10", "text_write50",
          "large_read", "large_write10", "large_write50" ->
          Maps.readAndWrite(name, operations, threads);
      case "map_grow" -> Maps.grow(operations, threads);
      case "adder" -> addToAdder();
      case "read_lock" -> readUnderStamp(false);
      case "optimistic" -> readUnderStamp(true);
      case "phaser" -> passPhases();
      case "exchanger" -> exchange();
      case "timers" -> scheduleAndCancel();
      case "lateness_median" -> lateness(50);
      case "lateness_p99" -> lateness(99);
      default -> throw new IllegalArgumentException("no workload named " + name);
    };
  }

  public static void main(String[] arguments) throws Exception {
    operations = Integer.parseInt(arguments[1]);
    threads = Integer.parseInt(arguments[2]);
    var system = (com.sun.management.OperatingSystemMXBean)
        ManagementFactory.getOperatingSystemMXBean();
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    while (input.readLine() != null) {
      long cpu = system.getProcessCpuTime();
      System.out.println(run(arguments[0]) + " " + (system.getProcessCpuTime() - cpu));
    }
  }
}
