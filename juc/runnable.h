#pragma once

#include <chrono>
#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>

#include "juc/internal/memory/block_cache.h"
#include "juc/internal/support/object_view.h"
#include "juc/internal/support/one_shot.h"
#include "juc/internal/support/task.h"
#include "juc/internal/support/traits.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

class Runnable;

namespace internal {

/// The task behind a handle as a `T`, which is one of the library's task classes; or null.
template <class T>
std::shared_ptr<T> sharedTaskOf(const Runnable& runnable) noexcept;

}  // namespace internal

/// A task: a copyable handle to something that can be run.
///
/// ```cpp
/// juc::Runnable task = [file = std::make_unique<File>()] { file->flush(); };
/// pool.execute(task);
/// bool neverRan = pool.remove(task);  // copies are the same task
/// juc::Runnable job = std::make_shared<Job>();  // any object with run()
/// Job* same = job.as<Job>();
/// ```
///
/// The callable is destroyed with the last handle. An empty handle is Java's `null`.
/// @java Runnable
class Runnable {
 public:
  /// An empty handle.
  Runnable() = default;

  /// An empty handle.
  Runnable(std::nullptr_t) noexcept {}

  /// Wraps a callable, which may be move-only. Its result is ignored. A null function pointer or an
  /// empty `std::function` gives an empty handle. If it is callable only as an rvalue, it runs
  /// once, and a later `run` throws IllegalStateException.
  template <class Function>
    requires(!std::same_as<std::decay_t<Function>, Runnable> &&
             internal::Invocable<std::decay_t<Function>>)
  Runnable(Function&& function) {
    if (internal::isNullCallable<std::decay_t<Function>>(function)) return;
    task_ = internal::makeShared<Holder<internal::StoredTask<std::decay_t<Function>>>>(
        std::forward<Function>(function));
  }

  /// Shares an object that has a `run()` member. Handles made from the same object are equal.
  template <class Object>
    requires requires(Object& object) { object.run(); }
  Runnable(std::shared_ptr<Object> object) {
    if constexpr (std::derived_from<Object, internal::Task>) {
      task_ = std::move(object);
    } else if (object) {
      task_ = internal::makeShared<Holder<std::shared_ptr<Object>>>(std::move(object));
    }
  }

  /// Runs the task on the calling thread.
  /// @throws NullPointerException if the handle is empty.
  /// @java Runnable#run()
  void run() const {
    if (!task_) throwEmpty();
    task_->run();
  }

  /// The same as `run()`.
  void operator()() const { run(); }

  /// The callable or object as a `T`, or null if it is none: Java's `instanceof` and cast in one.
  template <class T>
  [[nodiscard]] T* as() const noexcept {
    if (!task_) return nullptr;
    if constexpr (std::derived_from<T, internal::Task>) {
      return internal::downcast<T>(task_.get());
    } else {
      return task_->view().as<T>();
    }
  }

  /// The task's own `getDelay()` if it has one, or else zero. So a DelayQueue can be a pool's
  /// queue.
  [[nodiscard]] std::chrono::nanoseconds getDelay() const {
    return task_ ? task_->getDelay() : std::chrono::nanoseconds();
  }

  /// The task's own `toString()` if it has one, or else its type and address.
  [[nodiscard]] std::string toString() const;

  /// Whether there is a task.
  explicit operator bool() const noexcept { return task_ != nullptr; }

  /// Whether both name the same task.
  bool operator==(const Runnable& other) const noexcept;

 private:
  template <class T>
  friend std::shared_ptr<T> internal::sharedTaskOf(const Runnable& runnable) noexcept;

  /// Holds a callable, or a `shared_ptr` to an object with `run()`.
  template <class Stored>
  class Holder final : public internal::Task {
   public:
    template <class Source>
      requires std::constructible_from<Stored, Source>
    explicit Holder(Source&& source) : stored_(std::forward<Source>(source)) {}

    void run() override {
      if constexpr (internal::IS_SHARED_PTR<Stored>) {
        stored_->run();
      } else {
        static_cast<void>(std::invoke(stored_));
      }
    }

    [[nodiscard]] std::string toString() const override {
      if constexpr (requires { std::string(object().toString()); }) {
        return std::string(object().toString());
      } else {
        return Task::toString();
      }
    }

    [[nodiscard]] std::chrono::nanoseconds getDelay() const override {
      if constexpr (requires { Timeout(object().getDelay()); }) {
        return std::chrono::nanoseconds(Timeout(object().getDelay()).toNanos());
      } else {
        return Task::getDelay();
      }
    }

    [[nodiscard]] internal::ObjectView view() const noexcept override {
      return internal::ObjectView::of(object());
    }

   private:
    [[nodiscard]] const auto& object() const noexcept {
      if constexpr (internal::IS_SHARED_PTR<Stored>) {
        return *stored_;
      } else {
        return internal::unwrapped(stored_);
      }
    }

    Stored stored_;
  };

  [[noreturn]] static void throwEmpty();

  std::shared_ptr<internal::Task> task_;
};

template <class T>
std::shared_ptr<T> internal::sharedTaskOf(const Runnable& runnable) noexcept {
  T* task = runnable.as<T>();
  return task == nullptr ? nullptr : std::shared_ptr<T>(runnable.task_, task);
}

template <>
inline constexpr bool internal::IS_HANDLE<Runnable> = true;

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
