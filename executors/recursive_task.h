#pragma once

#include <type_traits>

#include "juc/executors/fork_join_task.h"

namespace juc {

/// A ForkJoinTask that computes a result, usually by splitting its work.
///
/// ```cpp
/// struct Fib : juc::RecursiveTask<long> {
///   explicit Fib(int n) : n(n) {}
///   long compute() override {
///     if (n < 2) return n;
///     auto left = juc::makeTask<Fib>(n - 1);
///     left->fork();
///     const long right = Fib(n - 2).compute();
///     return right + left->join();
///   }
///   int n;
/// };
/// ```
/// @java RecursiveTask
template <class V>
class RecursiveTask : public internal::fork_join::ResultTask<V> {
  static_assert(std::is_object_v<V>,
                "a RecursiveTask returns a value; for void, use RecursiveAction");

 public:
  /// `join`, but it moves the result out even if that could be copied. One thread may do that once.
  /// Not in Java.
  V take() {
    this->quietlyJoin();
    if (this->isCompletedAbnormally()) std::rethrow_exception(this->getException());
    return this->result_.take();
  }

 protected:
  /// @java RecursiveTask#RecursiveTask()
  RecursiveTask() = default;

  /// The work.
  /// @java RecursiveTask#compute()
  virtual V compute() = 0;

  /// @java RecursiveTask#exec()
  bool exec() final {
    this->result_.computeBy([this] { return compute(); });
    return true;
  }
};

}  // namespace juc
