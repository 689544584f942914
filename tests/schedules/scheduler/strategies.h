#pragma once

/// @file
/// Ways to choose schedules.

#include <array>
#include <cstdint>
#include <random>
#include <vector>

#include "tests/schedules/scheduler/scheduler.h"

namespace juc::schedules {

/// Takes the deviations of a given schedule, and the first option everywhere else.
class Follower {
 public:
  explicit Follower(const Schedule& schedule) : schedule_(schedule) {}
  int choose(const Decision& decision);

 private:
  const Schedule& schedule_;
  std::size_t next_ = 0;
};

/// Runs every schedule with at most so many preemptions, by depth-first search (Musuvathi and
/// Qadeer's CHESS). An early timeout or a spurious wake-up counts as one.
class Exhaustive {
 public:
  explicit Exhaustive(internal::FunctionRef<void()> scenario) : scenario_(scenario) {}

  /// Returns false if it ran out of `stepBudget` first.
  bool search(int bound, std::int64_t stepBudget);

  std::int64_t executions = 0;
  std::int64_t steps = 0;
  /// How many schedules lay one preemption beyond the last search.
  std::int64_t frontier = 0;

 private:
  bool visit(Schedule& prefix, int preemptionsLeft, std::int64_t stepBudget);

  internal::FunctionRef<void()> scenario_;
};

/// Chooses one execution at random, in one of two ways.
///
/// - By PCT (Burckhardt and others): the thread with the highest of some random priorities runs,
///   and at random moments it drops to the lowest. That finds bugs that need a long stall.
/// - By a random walk, which switches often, and finds those that need many short ones.
class Randomized {
 public:
  /// `length` is about how many decisions an execution has.
  Randomized(std::uint64_t seed, int length);
  int choose(const Decision& decision);

 private:
  int below(int limit) { return static_cast<int>(random_() % limit); }
  int chooseByPriority(const Decision& decision);

  std::minstd_rand random_;
  /// The walk switches at one decision in so many. Zero for PCT.
  int switchOdds_ = 0;
  std::array<int, MAX_THREADS> priorities_{};
  int lowest_ = 0;
  std::vector<int> changePoints_;
  int spuriousPoint_ = 0;
  /// Whether a sleeper competes by its priority, or only wakes when nobody else can run.
  bool eagerTimeouts_ = false;
  /// Whether a thread keeps its priority while it spins or yields, as under SCHED_FIFO on one core.
  /// A loop that waits for another thread without ever sleeping is then a livelock.
  bool realTime_ = false;
};

}  // namespace juc::schedules
