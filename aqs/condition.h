#pragma once

#include <chrono>
#include <concepts>
#include <memory>
#include <utility>

#include "juc/internal/support/object_view.h"
#include "juc/timeout.h"

namespace juc {

/// Lets the holder of a lock wait, without the lock, until another thread says that things changed.
///
/// ```cpp
/// juc::ReentrantLock lock;
/// juc::Condition notEmpty = lock.newCondition();
///
/// std::lock_guard guard(lock);
/// while (items.empty()) notEmpty.await();  // always in a loop
/// ```
///
/// Every member needs the lock, and throws IllegalMonitorStateException without it. A wait gives up
/// all of the caller's holds and has them all back when it returns or throws. It may return with no
/// signal. An interrupt that comes before the signal throws InterruptedException; one that comes
/// after it only leaves the flag set, so that the signal is not lost.
///
/// **Lifetime.** This is a copyable handle. It may be destroyed while signalled threads are still
/// waking, and must not be used once its lock is gone.
/// @java Condition
class Condition {
 public:
  /// What a lock of your own implements, if it is not built on AbstractQueuedSynchronizer. Each
  /// member has the contract of its namesake in Condition.
  class Implementation {
   public:
    virtual ~Implementation() = default;
    virtual void await() = 0;                                          ///< See Condition.
    virtual bool await(Timeout timeout) = 0;                           ///< See Condition.
    virtual void awaitUninterruptibly() = 0;                           ///< See Condition.
    virtual std::chrono::nanoseconds awaitNanos(Timeout timeout) = 0;  ///< See Condition.
    virtual bool awaitUntil(WallTime deadline) = 0;                    ///< See Condition.
    virtual void signal() = 0;                                         ///< See Condition.
    virtual void signalAll() = 0;                                      ///< See Condition.
  };

  /// An empty handle, whose members throw NullPointerException.
  Condition() = default;

  /// A handle to `implementation`.
  explicit Condition(std::shared_ptr<Implementation> implementation) noexcept
      : implementation_(std::move(implementation)) {}

  /// Waits until signalled.
  /// @java Condition#await()
  void await() const;

  /// Waits until signalled, for at most `timeout`. Returns false if the time ran out first.
  /// @java Condition#await(long,TimeUnit)
  bool await(Timeout timeout) const;  // NOLINT(modernize-use-nodiscard)

  /// Waits until signalled. An interrupt does not end the wait, and leaves the flag set.
  /// @java Condition#awaitUninterruptibly()
  void awaitUninterruptibly() const;

  /// Waits until signalled, for at most `timeout`. Returns the time left, which is zero or less if
  /// it ran out; pass that to the next round of the loop.
  /// @java Condition#awaitNanos(long)
  std::chrono::nanoseconds awaitNanos(Timeout timeout) const;  // NOLINT(modernize-use-nodiscard)

  /// Waits until signalled, or until the wall clock reaches `deadline`, and then returns false.
  /// @java Condition#awaitUntil(Date)
  bool awaitUntil(WallTime deadline) const;  // NOLINT(modernize-use-nodiscard)

  /// Wakes one waiting thread, which continues once it has the lock again.
  /// @java Condition#signal()
  void signal() const { checked()->signal(); }

  /// Wakes every waiting thread.
  /// @java Condition#signalAll()
  void signalAll() const { checked()->signalAll(); }

  /// The implementation as a `T`, or null if it is none.
  template <std::derived_from<Implementation> T>
  [[nodiscard]] T* as() const noexcept {
    return internal::downcast<T>(implementation_.get());
  }

  /// Whether there is a condition.
  explicit operator bool() const noexcept { return implementation_ != nullptr; }

  /// Whether both name the same condition.
  bool operator==(const Condition& other) const noexcept = default;

 private:
  [[nodiscard]] const std::shared_ptr<Implementation>& checked() const {
    if (!implementation_) throwEmpty();
    return implementation_;
  }

  /// A copy for the length of a wait, during which the signaller may destroy this handle.
  [[nodiscard]] std::shared_ptr<Implementation> pinned() const { return checked(); }

  [[noreturn]] static void throwEmpty();

  std::shared_ptr<Implementation> implementation_;
};

}  // namespace juc
