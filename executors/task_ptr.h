#pragma once

#include <concepts>
#include <cstddef>
#include <new>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/future.h"
#include "juc/executors/internal/fork_join/task_block.h"
#include "juc/internal/support/traits.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

template <class T = ForkJoinTaskBase>
class TaskPtr;

namespace internal::fork_join {

/// What the library's own code may do with any task.
struct Access;

template <class T>
class TaskFuture;

[[noreturn]] void throwNullTask();

}  // namespace internal::fork_join

/// A counted pointer to a ForkJoinTask: what a variable is in Java. `makeTask` makes one.
///
/// ```cpp
/// juc::TaskPtr<Sum> left = juc::makeTask<Sum>(numbers.first(half));
/// left->fork();
/// juc::TaskPtr<> any = left;        // Java's ForkJoinTask<?>
/// juc::Future<long> future = left;  // its `get` helps, as the task's own does
/// ```
///
/// **Lifetime.** The last pointer destroys the task. A pool has one from `fork` until the task has
/// run, so dropping yours neither waits nor cancels. A chain of any length is destroyed without
/// deep recursion, but a cycle is never destroyed.
template <class T>
class TaskPtr {
 public:
  /// Null.
  TaskPtr() = default;
  /// Null.
  TaskPtr(std::nullptr_t) noexcept {}

  /// Another pointer to `task`, such as `this`.
  /// @throws IllegalStateException if `makeTask` has not made it, or has not finished.
  explicit TaskPtr(T* task) : task_(task) {
    if (task != nullptr) baseOf(task)->checkedBlock().retain();
  }

  /// Shares the task.
  TaskPtr(const TaskPtr& other) noexcept : task_(other.task_) {
    if (task_ != nullptr) baseOf(task_)->block_->retain();
  }
  /// Leaves `other` null.
  TaskPtr(TaskPtr&& other) noexcept : task_(std::exchange(other.task_, nullptr)) {}
  /// Converts to a base.
  template <class Derived>
    requires(!std::same_as<Derived, T> && std::convertible_to<Derived*, T*>)
  TaskPtr(TaskPtr<Derived> other) noexcept : task_(std::exchange(other.task_, nullptr)) {}
  /// Lets go of the task that it had.
  TaskPtr& operator=(TaskPtr other) noexcept {
    std::swap(task_, other.task_);
    return *this;
  }
  ~TaskPtr() {
    if (task_ != nullptr) baseOf(task_)->block_->release();
  }

  /// The task, or null.
  [[nodiscard]] T* get() const noexcept { return task_; }
  /// @throws NullPointerException
  T& operator*() const {
    if (task_ == nullptr) internal::fork_join::throwNullTask();
    return *task_;
  }
  /// @throws NullPointerException
  T* operator->() const { return &**this; }
  /// Whether there is a task.
  explicit operator bool() const noexcept { return task_ != nullptr; }
  /// Whether both name the same task.
  bool operator==(const TaskPtr& other) const noexcept = default;

  /// A Future for the task. Each conversion gives one that equals only its own copies.
  template <class V>
  operator Future<V>() const {
    if (task_ == nullptr) return {};
    return internal::makeShared<internal::fork_join::TaskFuture<T>>(*this);
  }

 private:
  template <class Other>
  friend class TaskPtr;
  /// @cond
  template <class Made, class... Arguments>
  friend TaskPtr<Made> makeTask(Arguments&&... arguments);
  /// @endcond
  friend struct internal::fork_join::Access;

  /// So that no member of a subclass hides the base's.
  template <class Base = ForkJoinTaskBase>
  static Base* baseOf(T* task) noexcept {
    return task;
  }

  T* task_ = nullptr;
};

/// Java's `new T(arguments...)`, for a ForkJoinTask. The memory comes from a cache of the thread's.
template <class T, class... Arguments>
[[nodiscard]] TaskPtr<T> makeTask(Arguments&&... arguments) {
  static_assert(std::derived_from<T, ForkJoinTaskBase>,
                "makeTask makes a ForkJoinTask, such as a subclass of RecursiveTask");
  auto* block = internal::fork_join::TaskBlock::make<T>();
  TaskPtr<T> made;
  try {
    made.task_ = ::new (block->template placeFor<T>()) T(std::forward<Arguments>(arguments)...);
  } catch (...) {
    block->dispose();
    throw;
  }
  block->task = made.task_;
  TaskPtr<T>::baseOf(made.task_)->block_ = block;
  return made;
}

template <class T>
inline constexpr bool internal::IS_HANDLE<TaskPtr<T>> = true;

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
