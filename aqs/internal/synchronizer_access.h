#pragma once

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/in_flight.h"
#include "juc/internal/memory/link.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// An engine's way into the synchronizer that it works for.
///
/// The private methods of Java's AbstractQueuedSynchronizer differ from one JDK to another, and its
/// public ones and its fields do not. So the former live in an engine, which derives from this
/// class, holds no data of its own and is made afresh for each call.
class SynchronizerAccess {
 public:
  explicit constexpr SynchronizerAccess(const AbstractQueuedSynchronizer& synchronizer) noexcept
      : sync_(const_cast<AbstractQueuedSynchronizer&>(synchronizer)) {}

  [[nodiscard]] AbstractQueuedSynchronizer& sync() const noexcept { return sync_; }
  [[nodiscard]] Link<Counted>& head() const noexcept { return sync_.head_; }
  [[nodiscard]] Link<Counted>& tail() const noexcept { return sync_.tail_; }
  [[nodiscard]] int getState() const noexcept { return sync_.getState(); }
  [[nodiscard]] Thread getExclusiveOwnerThread() const { return sync_.getExclusiveOwnerThread(); }
  [[nodiscard]] bool isHeldExclusively() const { return sync_.isHeldExclusively(); }
  [[nodiscard]] bool tryAcquire(int arg) const { return sync_.tryAcquire(arg); }
  [[nodiscard]] int tryAcquireShared(int arg) const { return sync_.tryAcquireShared(arg); }

  [[nodiscard]] bool apparentlyFirstQueuedIsExclusive() const noexcept {
    return sync_.apparentlyFirstQueuedIsExclusive();
  }

  /// Makes the next exclusive release look at the queue.
  void alertReleasers() const noexcept { sync_.wakeUpWanted_.store(true); }

  /// Spins in place of a park, and says whether that was enough.
  [[nodiscard]] bool spinsInstead(bool shared) const noexcept {
    return spinInsteadOfParking(shared || sync_.handsOver_ ? Expecting::HAND_OFF
                                                           : Expecting::BUSY_LOCK);
  }

  /// Gives the owner a moment to release, before a thread that may overtake has to queue.
  void hesitate(bool shared) const noexcept {
    if (!shared && !sync_.handsOver_) spinBeforeQueueing(sync_.releasers_.pulse(), sync_.state_);
  }

  /// Marks a fair lock, which stays idle until its first waiter runs.
  constexpr void expectHandOffs() const noexcept { sync_.handsOver_ = true; }

  /// Where a queued thread is counted from taking its share until it has moved the head. Having a
  /// share does not keep others out, so one of them could destroy the synchronizer in between.
  [[nodiscard]] InFlight& sharedAcquirers() const noexcept { return sync_.releasers_.others(); }

  /// Comes before a thread queues. The owner, and the threads ahead, must be able to wake it.
  /// @throws IllegalStateException if one of them exists only in the parent of this process.
  void requireWakeable() const;

 protected:
  /// For an engine. Two plugins may bring different ones, and neither could read the other's nodes,
  /// so the first to touch a synchronizer's queue signs it, and any other ends the process.
  SynchronizerAccess(const AbstractQueuedSynchronizer& synchronizer, bool isJdk8) noexcept;

 private:
  AbstractQueuedSynchronizer& sync_;
};

/// A lock's check of the condition that it is asked about.
/// @throws NullPointerException if the handle is empty.
/// @throws IllegalArgumentException if it does not belong to any synchronizer.
void requireConditionObject(const Condition& condition);

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
