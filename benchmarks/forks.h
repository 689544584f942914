#pragma once

/// @file
/// Divide and conquer, on any `Forks` that can `invoke` a body and run `both` of two. Forks.java
/// has the same workloads. Each runs once untimed, to start the workers.

#include <numeric>
#include <span>
#include <vector>

#include "benchmarks/harness.h"

namespace juc::benchmarks {

template <class Forks, class Body>
double timeInvoke(int workers, int operations, long expected, Body body) {
  Forks forks(workers);
  require(forks.invoke(body) == expected);
  const Clock::time_point begin = Clock::now();
  require(forks.invoke(body) == expected);
  return std::chrono::duration<double, std::nano>(Clock::now() - begin).count() / operations;
}

template <class Forks>
long fibOf(int index) {
  if (index < 2) return index;
  return Forks::both([index] { return fibOf<Forks>(index - 1); },
                     [index] { return fibOf<Forks>(index - 2); });
}

/// The largest Fibonacci number that takes at most `operations` forks, with no cut-off.
template <class Forks>
double fib(int operations, int workers) {
  int index = 1;
  long value = 1;
  long next = 1;
  for (; value + next - 1 <= operations; ++index) value = std::exchange(next, value + next);
  return timeInvoke<Forks>(workers, operations, value, [index] { return fibOf<Forks>(index); });
}

/// Counts the solutions, given the columns and diagonals that are taken and the squares left to try
/// in this row. Each queen that is placed is a task.
template <class Forks>
long queensOf(int all, int columns, int rising, int falling, int squares) {
  if (columns == all) return 1;
  if (squares == 0) return 0;
  const int square = squares & -squares;
  const int taken = columns | square;
  const int up = (rising | square) << 1;
  const int down = (falling | square) >> 1;
  return Forks::both(
      [=] { return queensOf<Forks>(all, taken, up, down, all & ~(taken | up | down)); },
      [=] { return queensOf<Forks>(all, columns, rising, falling, squares ^ square); });
}

/// Twelve queens take 856,188 forks. For fewer operations there are eight.
template <class Forks>
double queens(int operations, int workers) {
  const bool isFull = operations >= 856'188;
  const int all = isFull ? 0xfff : 0xff;
  return timeInvoke<Forks>(workers, operations, isFull ? 14'200 : 92,
                           [all] { return queensOf<Forks>(all, 0, 0, 0, all); });
}

template <class Forks>
long sumOf(std::span<const int> numbers) {
  if (numbers.size() <= 1000) return std::accumulate(numbers.begin(), numbers.end(), 0L);
  const std::size_t half = numbers.size() / 2;
  return Forks::both([=] { return sumOf<Forks>(numbers.first(half)); },
                     [=] { return sumOf<Forks>(numbers.subspan(half)); });
}

template <class Forks>
double sum(int operations, int workers) {
  const std::vector<int> numbers(operations, 3);
  return timeInvoke<Forks>(workers, operations, 3L * operations,
                           [&] { return sumOf<Forks>(numbers); });
}

}  // namespace juc::benchmarks
