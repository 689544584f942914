#pragma once

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/internal/counted.h"
#include "juc/internal/link.h"

namespace juc::internal {

/// An engine's way into the synchronizer that it works for.
///
/// The private methods of Java's AbstractQueuedSynchronizer differ from one JDK to another, and its
/// public ones and its fields do not. So the former live in an engine, which derives from this
/// class, holds no data of its own and is made afresh for each call.
class SynchronizerAccess {
 public:
  explicit SynchronizerAccess(const AbstractQueuedSynchronizer& synchronizer) noexcept
      : sync_(const_cast<AbstractQueuedSynchronizer&>(synchronizer)) {}

  [[nodiscard]] AbstractQueuedSynchronizer& sync() const noexcept { return sync_; }
  [[nodiscard]] Link<Counted>& head() const noexcept { return sync_.head_; }
  [[nodiscard]] Link<Counted>& tail() const noexcept { return sync_.tail_; }
  [[nodiscard]] int getState() const noexcept { return sync_.getState(); }
  [[nodiscard]] bool isHeldExclusively() const { return sync_.isHeldExclusively(); }
  [[nodiscard]] bool tryAcquire(int arg) const { return sync_.tryAcquire(arg); }
  [[nodiscard]] int tryAcquireShared(int arg) const { return sync_.tryAcquireShared(arg); }

  /// Whether every thread that was queued when the call began has left. It follows no link, so it
  /// counts no reference. The tail is read first, which makes a reused address harmless: that node
  /// was queued later still, and is the head already.
  [[nodiscard]] bool isQueueEmpty() const noexcept {
    const void* last = tail().address();
    return last == nullptr || last == head().address();
  }

 private:
  AbstractQueuedSynchronizer& sync_;
};

}  // namespace juc::internal
