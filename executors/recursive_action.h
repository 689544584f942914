#pragma once

#include "juc/executors/fork_join_task.h"

namespace juc {

/// A ForkJoinTask that has no result.
///
/// ```cpp
/// void compute() override {
///   if (numbers.size() < 1000) return std::ranges::sort(numbers);
///   invokeAll(juc::makeTask<Sort>(lowerHalf()), juc::makeTask<Sort>(upperHalf()));
///   merge();
/// }
/// ```
/// @java RecursiveAction
class RecursiveAction : public ForkJoinTask<void> {
 protected:
  /// @java RecursiveAction#RecursiveAction()
  RecursiveAction() = default;

  /// The work.
  /// @java RecursiveAction#compute()
  virtual void compute() = 0;

  /// @java RecursiveAction#exec()
  bool exec() final {
    compute();
    return true;
  }
};

}  // namespace juc
