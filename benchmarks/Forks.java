import java.util.Arrays;
import java.util.concurrent.*;
import java.util.function.Supplier;

/** The workloads of forks.h, and those of port.cc that use CompletableFuture. */
final class Forks {
  static void require(boolean condition) {
    if (!condition) throw new IllegalStateException("a workload has the wrong result");
  }

  static double timeInvoke(
      int workers, int operations, long expected, Supplier<RecursiveTask<Long>> root) {
    ForkJoinPool pool = new ForkJoinPool(workers);
    require(pool.invoke(root.get()) == expected);
    long begin = System.nanoTime();
    require(pool.invoke(root.get()) == expected);
    double time = (double) (System.nanoTime() - begin) / operations;
    pool.shutdown();
    return time;
  }

  static final class Fib extends RecursiveTask<Long> {
    final int index;

    Fib(int index) {
      this.index = index;
    }

    protected Long compute() {
      return of(index);
    }

    static long of(int index) {
      if (index < 2) return index;
      Fib left = new Fib(index - 1);
      left.fork();
      return of(index - 2) + left.join();
    }
  }

  static double fib(int operations, int workers) {
    int index = 1;
    long value = 1;
    for (long next = 1; value + next - 1 <= operations; index++) {
      next += value;
      value = next - value;
    }
    int chosen = index;
    return timeInvoke(workers, operations, value, () -> new Fib(chosen));
  }

  static final class Queens extends RecursiveTask<Long> {
    final int all, columns, rising, falling;

    Queens(int all, int columns, int rising, int falling) {
      this.all = all;
      this.columns = columns;
      this.rising = rising;
      this.falling = falling;
    }

    protected Long compute() {
      return columns == all ? 1 : of(all & ~(columns | rising | falling));
    }

    long of(int squares) {
      if (squares == 0) return 0;
      int square = squares & -squares;
      Queens placed =
          new Queens(all, columns | square, (rising | square) << 1, (falling | square) >> 1);
      placed.fork();
      return of(squares ^ square) + placed.join();
    }
  }

  static double queens(int operations, int workers) {
    boolean isFull = operations >= 856_188;
    return timeInvoke(workers, operations, isFull ? 14_200 : 92,
        () -> new Queens(isFull ? 0xfff : 0xff, 0, 0, 0));
  }

  static final class Sum extends RecursiveTask<Long> {
    final int[] numbers;
    final int from, to;

    Sum(int[] numbers, int from, int to) {
      this.numbers = numbers;
      this.from = from;
      this.to = to;
    }

    protected Long compute() {
      return of(numbers, from, to);
    }

    static long of(int[] numbers, int from, int to) {
      if (to - from <= 1000) {
        long total = 0;
        for (int index = from; index < to; index++) total += numbers[index];
        return total;
      }
      int middle = (from + to) >>> 1;
      Sum left = new Sum(numbers, from, middle);
      left.fork();
      return of(numbers, middle, to) + left.join();
    }
  }

  static double sum(int operations, int workers) {
    int[] numbers = new int[operations];
    Arrays.fill(numbers, 3);
    return timeInvoke(workers, operations, 3L * operations, () -> new Sum(numbers, 0, operations));
  }

  static double chainStages(int operations, int threads) throws Exception {
    return Bench.timeThreads(threads, index -> {
      for (int left = operations / threads / 100; left > 0; left--) {
        CompletableFuture<Integer> first = new CompletableFuture<>();
        CompletableFuture<Integer> last = first;
        for (int count = 0; count < 100; count++) last = last.thenApply(value -> value + 1);
        first.complete(left);
        require(last.join() == left + 100);
      }
    });
  }

  static double supplyThenJoin(int operations, int workers) throws Exception {
    ForkJoinPool pool = new ForkJoinPool(workers);
    double time = Bench.timeThreads(1, index -> {
      for (int left = operations; left > 0; left--) {
        int given = left;
        require(CompletableFuture.supplyAsync(() -> given, pool).thenApply(value -> value + 1).join()
            == left + 1);
      }
    });
    pool.shutdown();
    return time;
  }
}
