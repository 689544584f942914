#include "juc/executors/internal/delayed_work_queue.h"

#include <mutex>
#include <utility>
#include <vector>

#include "juc/exceptions.h"

namespace juc::internal {

void TimerSlot::setIndex(std::ptrdiff_t index) const noexcept {
  // Relaxed: the queue's lock orders it, and outside that lock it is only a hint.
  // A slot that `drainTo` has emptied no longer keeps its task alive.
  if (own != nullptr && task) own->heapIndex.store(index, std::memory_order_relaxed);
}

DelayedWorkQueue::DelayedWorkQueue() : DelayedHeapQueue(TimerOrder()) {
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
  insert(std::move(task), *future);
  return true;
}

void DelayedWorkQueue::add(const std::shared_ptr<RunnableScheduledFuture>& task) {
  insert(task, *task);
}

void DelayedWorkQueue::insert(Runnable&& task, const RunnableScheduledFuture& future) {
  callbacks_.forbid("insert");
  TimerSlot slot{.task = nullptr, .future = &future, .own = ScheduledFutureTask::cast(future)};
  if (slot.own != nullptr) slot.rank = slot.own->rank();

  const std::lock_guard guard(lock_);
  const CallbackGuard::Scope calling(callbacks_);
  heap_.ensureRoom();
  const std::size_t place = heap_.placeFor(slot);
  slot.task = std::move(task);
  heap_.insert(place, std::move(slot));
  if (place == 0) resetLeader();
}

bool DelayedWorkQueue::findEqual(const Runnable& wanted, Predicate equals) const {
  const std::lock_guard guard(lock_);
  return indexOf(wanted, equals).has_value();
}

bool DelayedWorkQueue::removeEqual(const Runnable& unwanted, Predicate equals) {
  return removeFound([&] { return indexOf(unwanted, equals); });
}

std::optional<std::size_t> DelayedWorkQueue::indexOf(const Runnable& task, Predicate equals) const {
  const auto* own = task.as<ScheduledFutureTask>();
  if (own == nullptr) return DelayedHeapQueue::indexOf(equals);
  // The index may be one in another pool's heap.
  const auto index = static_cast<std::size_t>(own->heapIndex.load());
  if (index < heap_.size() && heap_[index].own == own) return index;
  return std::nullopt;
}

}  // namespace juc::internal
