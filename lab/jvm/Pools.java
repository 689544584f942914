import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.*;
import java.util.concurrent.*;

/** Makes pools that note which future stands for a task, since submit may be paused. */
final class Pools {
  static ThreadPoolExecutor make(World world, Map<String, String> options) {
    int core = Integer.parseInt(options.get("core"));
    ThreadPoolExecutor pool = options.containsKey("max") ? plain(core, options) : scheduled(core);
    pool.setThreadFactory(world::newWorker);
    // A HashSet may have any order, and the port's is the order of arrival.
    Inspector.write(pool, "workers", new LinkedHashSet<>());
    return pool;
  }

  private static ThreadPoolExecutor plain(int core, Map<String, String> options) {
    return new ThreadPoolExecutor(core, Integer.parseInt(options.get("max")),
        Long.parseLong(options.get("keepAlive")), NANOSECONDS, workQueue(options),
        policy(options.get("policy"))) {
      @Override
      protected <T> RunnableFuture<T> newTaskFor(Callable<T> callable) {
        return noted(super.newTaskFor(callable));
      }
    };
  }

  private static ThreadPoolExecutor scheduled(int core) {
    return new ScheduledThreadPoolExecutor(core) {
      @Override
      protected <V> RunnableScheduledFuture<V> decorateTask(
          Runnable job, RunnableScheduledFuture<V> task) {
        return super.decorateTask(job, noted(task));
      }

      @Override
      protected <V> RunnableScheduledFuture<V> decorateTask(
          Callable<V> job, RunnableScheduledFuture<V> task) {
        return super.decorateTask(job, noted(task));
      }
    };
  }

  private static <T extends Runnable> T noted(T wrapper) {
    Participant.current().submitting.wrapper = wrapper;
    return wrapper;
  }

  private static BlockingQueue<Runnable> workQueue(Map<String, String> options) {
    int capacity = Integer.parseInt(options.get("queue"));
    if (capacity == Integer.MAX_VALUE || options.containsKey("linked")) {
      return new LinkedBlockingQueue<>(capacity);
    }
    return capacity == 0 ? new SynchronousQueue<>() : new ArrayBlockingQueue<>(capacity);
  }

  private static RejectedExecutionHandler policy(String name) {
    return switch (name) {
      case "CallerRuns" -> new ThreadPoolExecutor.CallerRunsPolicy();
      case "Discard" -> new ThreadPoolExecutor.DiscardPolicy();
      case "DiscardOldest" -> new ThreadPoolExecutor.DiscardOldestPolicy();
      default -> new ThreadPoolExecutor.AbortPolicy();
    };
  }
}
