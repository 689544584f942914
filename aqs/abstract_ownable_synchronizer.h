#pragma once

#include "juc/internal/platform/platform.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

namespace internal {
class SynchronizerAccess;
}

/// Remembers which thread owns a synchronizer. The subclass keeps that up to date.
///
/// ```cpp
/// bool tryAcquire(int) override {
///   if (!compareAndSetState(0, 1)) return false;
///   setOwnedByCurrentThread();  // or setExclusiveOwnerThread(juc::Thread::currentThread())
///   return true;
/// }
/// ```
///
/// Set the owner after taking the synchronizer and clear it before letting go. These members order
/// nothing by themselves: the accesses to the state around them do.
/// @java AbstractOwnableSynchronizer
class AbstractOwnableSynchronizer {
 public:
  AbstractOwnableSynchronizer(const AbstractOwnableSynchronizer&) = delete;
  AbstractOwnableSynchronizer& operator=(const AbstractOwnableSynchronizer&) = delete;

 protected:
  /// @java AbstractOwnableSynchronizer#AbstractOwnableSynchronizer()
  AbstractOwnableSynchronizer() = default;
  ~AbstractOwnableSynchronizer() = default;

  /// Records the owner. An empty handle means that there is none.
  /// @java AbstractOwnableSynchronizer#setExclusiveOwnerThread(Thread)
  /// @pairs exclusiveOwnerThread=setOwner
  void setExclusiveOwnerThread(const Thread& thread) {
    setOwner(thread ? static_cast<internal::ThreadId>(thread.getId()) : internal::NO_THREAD);
  }

  /// The owner, or an empty handle.
  /// @java AbstractOwnableSynchronizer#getExclusiveOwnerThread()
  /// @pairs exclusiveOwnerThread=owner
  /// @deviation Being an owner does not keep a thread's record alive, so the handle is also empty
  /// if the owner has finished and its last handle is gone.
  [[nodiscard]] Thread getExclusiveOwnerThread() const;

  /// `setExclusiveOwnerThread(Thread::currentThread())` without the cost of a handle.
  void setOwnedByCurrentThread() noexcept { setOwner(internal::currentThreadId()); }

  /// `setExclusiveOwnerThread({})` without the cost of a handle.
  void clearExclusiveOwnerThread() noexcept { setOwner(internal::NO_THREAD); }

  /// `getExclusiveOwnerThread() == Thread::currentThread()` without the cost of a handle.
  [[nodiscard]] bool isOwnedByCurrentThread() const noexcept {
    return owner() == internal::currentThreadId();
  }

 private:
  friend class internal::SynchronizerAccess;

  // Relaxed, since Java's field is a plain one. Its partner is the synchronizer's state, which
  // orders one owner's store before the next one's; and a thread always sees its own last store.
  [[nodiscard]] internal::ThreadId owner() const noexcept {
    return exclusiveOwnerThread_.load(std::memory_order_relaxed);
  }
  void setOwner(internal::ThreadId id) noexcept {
    exclusiveOwnerThread_.store(id, std::memory_order_relaxed);
  }

  /// @java AbstractOwnableSynchronizer#exclusiveOwnerThread
  internal::Atomic<internal::ThreadId> exclusiveOwnerThread_{internal::NO_THREAD};
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
