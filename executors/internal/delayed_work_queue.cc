#include "juc/executors/internal/delayed_work_queue.h"

#include <chrono>
#include <mutex>
#include <utility>
#include <vector>

#include "juc/exceptions.h"
#include "juc/internal/support/finally.h"
#include "juc/queues/internal/locking.h"

namespace juc::internal {

void TimerSlot::setIndex(std::ptrdiff_t index) const noexcept {
  // Relaxed: the queue's lock orders it, and outside that lock it is only a hint.
  // A slot that `drainTo` has emptied no longer keeps its task alive.
  if (task && own() != nullptr) own()->heapIndex.store(index, std::memory_order_relaxed);
}

DelayedWorkQueue::DelayedWorkQueue() {
  std::vector<TimerSlot> room;
  room.reserve(INITIAL_CAPACITY);
  heap_.moveTo(std::move(room));
}

bool DelayedWorkQueue::offer(Runnable&& task) {
  requireNonNull(task);
  const auto* future = task.as<RunnableScheduledFuture>();
  if (future == nullptr) {
    throw ClassCastException(task.toString() + " is no RunnableScheduledFuture; use schedule()");
  }
  return offer(std::move(task), *future);
}

bool DelayedWorkQueue::offer(Runnable&& task, const RunnableScheduledFuture& future) {
  callbacks_.forbid("insert");
  TimerSlot slot{.task = nullptr, .future = &future};
  if (const auto* own = ScheduledFutureTask::cast(future)) slot.time = own->time();

  const std::lock_guard guard(lock_);
  const CallbackGuard::Scope calling(callbacks_);
  const std::size_t index = heap_.size();
  if (index >= heap_.capacity()) heap_.grow();
  const std::size_t place = heap_.siftUp(index, slot);
  slot.task = std::move(task);
  heap_.putIn(place, std::move(slot));
  if (heap_[0].future == &future) {
    leader_ = NO_THREAD;
    available_.signal();
  }
  return true;
}

bool DelayedWorkQueue::add(const std::shared_ptr<RunnableScheduledFuture>& task) {
  return offer(task, *task);
}

void DelayedWorkQueue::put(Runnable&& task) { offer(std::move(task)); }

bool DelayedWorkQueue::offer(Runnable&& task, Timeout /*timeout*/) {
  return offer(std::move(task));
}

Runnable DelayedWorkQueue::finishPoll(TimerSlot& first) {
  const std::size_t last = heap_.size() - 1;
  const TimerSlot& moved = heap_[last];
  std::size_t place = 0;
  if (last != 0) place = heap_.siftDown(0, moved, last);
  first.setIndex(-1);
  Runnable task = std::move(first.task);
  heap_.takeOut(0, place);
  return task;
}

std::optional<Runnable> DelayedWorkQueue::poll() {
  callbacks_.forbid("remove");
  const std::lock_guard guard(lock_);
  const CallbackGuard::Scope calling(callbacks_);
  TimerSlot* first = heap_.peek();
  return first == nullptr || first->getDelay() > 0 ? std::nullopt
                                                   : std::optional(finishPoll(*first));
}

Runnable DelayedWorkQueue::take() {
  callbacks_.forbid("remove");
  const auto guard = lockInterruptibly(lock_);
  const CallbackGuard::Scope calling(callbacks_);
  // However this consumer leaves, somebody must be left to watch the head.
  const Finally handOver([this] {
    if (leader_ == NO_THREAD && heap_.peek() != nullptr) available_.signal();
  });
  while (true) {
    TimerSlot* first = heap_.peek();
    if (first == nullptr) {
      available_.await();
    } else {
      const Nanos delay = first->getDelay();
      if (delay <= 0) return finishPoll(*first);
      first = nullptr;  // A wait lets go of the lock, and the head may then move.
      if (leader_ != NO_THREAD) {
        available_.await();
      } else {
        const ThreadId thisThread = currentThreadId();
        leader_ = thisThread;
        const Finally resign([&] {
          if (leader_ == thisThread) leader_ = NO_THREAD;
        });
        available_.awaitNanos(std::chrono::nanoseconds(delay));
      }
    }
  }
}

std::optional<Runnable> DelayedWorkQueue::poll(Timeout timeout) {
  callbacks_.forbid("remove");
  Nanos nanos = timeout.toNanos();
  const auto guard = lockInterruptibly(lock_);
  const CallbackGuard::Scope calling(callbacks_);
  const Finally handOver([this] {
    if (leader_ == NO_THREAD && heap_.peek() != nullptr) available_.signal();
  });
  while (true) {
    TimerSlot* first = heap_.peek();
    if (first == nullptr) {
      if (nanos <= 0) return std::nullopt;
      nanos = available_.awaitNanos(std::chrono::nanoseconds(nanos)).count();
    } else {
      const Nanos delay = first->getDelay();
      if (delay <= 0) return finishPoll(*first);
      if (nanos <= 0) return std::nullopt;
      first = nullptr;
      // A thread that will be gone before the head is due would make a useless leader.
      if (nanos < delay || leader_ != NO_THREAD) {
        nanos = available_.awaitNanos(std::chrono::nanoseconds(nanos)).count();
      } else {
        const ThreadId thisThread = currentThreadId();
        leader_ = thisThread;
        const Finally resign([&] {
          if (leader_ == thisThread) leader_ = NO_THREAD;
        });
        const Nanos timeLeft = available_.awaitNanos(std::chrono::nanoseconds(delay)).count();
        nanos -= delay - timeLeft;  // That is the time spent waiting, so it cannot overflow.
      }
    }
  }
}

std::optional<std::size_t> DelayedWorkQueue::indexOf(const Runnable& task, Predicate equals) const {
  const auto* own = task.as<ScheduledFutureTask>();
  if (own != nullptr) {
    const auto index = static_cast<std::size_t>(own->heapIndex.load());
    // The index may be one in another pool's heap.
    if (index < heap_.size() && heap_[index].own() == own) return index;
  } else {
    for (std::size_t index = 0; index < heap_.size(); ++index) {
      if (equals(heap_[index].task)) return index;
    }
  }
  return std::nullopt;
}

bool DelayedWorkQueue::findEqual(const Runnable& wanted, Predicate equals) const {
  const std::lock_guard guard(lock_);
  return indexOf(wanted, equals).has_value();
}

bool DelayedWorkQueue::removeEqual(const Runnable& unwanted, Predicate equals) {
  callbacks_.forbid("remove");
  TimerSlot removed;  // Declared before the guard, so destroyed after the unlock.
  const std::lock_guard guard(lock_);
  const CallbackGuard::Scope calling(callbacks_);
  const std::optional<std::size_t> index = indexOf(unwanted, equals);
  if (!index) return false;
  const std::size_t last = heap_.size() - 1;
  const TimerSlot& replacement = heap_[last];
  std::size_t place = *index;
  if (last != *index) {
    place = heap_.siftDown(*index, replacement, last);
    if (place == *index) place = heap_.siftUp(*index, replacement);
  }
  removed = heap_.takeOut(*index, place);
  return true;
}

// With no task to look for, `indexOf` asks about each in turn.
bool DelayedWorkQueue::removeMatch(Predicate matches) { return removeEqual(nullptr, matches); }

bool DelayedWorkQueue::bulkRemove(Predicate matches) {
  callbacks_.forbid("remove");
  std::vector<TimerSlot> removed;
  const std::lock_guard guard(lock_);
  const CallbackGuard::Scope calling(callbacks_);
  removed = heap_.removeIf([&](std::size_t index) { return matches(heap_[index].task); });
  return !removed.empty();
}

std::size_t DelayedWorkQueue::size() const {
  const std::lock_guard guard(lock_);
  return heap_.size();
}

void DelayedWorkQueue::visitHead(Visitor visitor) const {
  const std::lock_guard guard(lock_);
  const CallbackGuard::Scope calling(callbacks_);
  if (!heap_.isEmpty()) visitor(heap_[0].task);
}

bool DelayedWorkQueue::findMatch(Predicate matches) const {
  const std::lock_guard guard(lock_);
  const CallbackGuard::Scope calling(callbacks_);
  return heap_.indexOf(matches).has_value();
}

void DelayedWorkQueue::clear() {
  callbacks_.forbid("clear");
  std::vector<TimerSlot> removed;
  const std::lock_guard guard(lock_);
  for (std::size_t index = 0; index < heap_.size(); ++index) {
    const TimerSlot& slot = heap_[index];
    slot.setIndex(-1);
  }
  removed = heap_.clear();
}

std::size_t DelayedWorkQueue::drain(Sink sink, std::size_t maxElements) {
  callbacks_.forbid("drain");
  const std::lock_guard guard(lock_);
  const CallbackGuard::Scope calling(callbacks_);
  std::size_t drained = 0;
  while (drained < maxElements && heap_.peek() != nullptr && heap_[0].getDelay() <= 0) {
    const std::size_t place = heap_.placeAfterPoll();
    TimerSlot& first = heap_[0];
    first.setIndex(-1);  // Now, since the target may destroy the task.
    try {
      sink(std::move(first.task));
    } catch (...) {
      first.setIndex(0);
      throw;
    }
    heap_.takeOut(0, place);
    ++drained;
  }
  return drained;
}

}  // namespace juc::internal
