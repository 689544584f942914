#pragma once

#include <concepts>
#include <mutex>
#include <type_traits>
#include <utility>

#include "juc/queues/blocking_queue.h"
#include "juc/queues/comparator.h"
#include "juc/queues/delayed.h"
#include "juc/queues/internal/delayed_heap_queue.h"

namespace juc {

/// A queue with no bound, from which an element can be taken only once its delay has run out.
///
/// ```cpp
/// struct Retry {
///   std::chrono::steady_clock::time_point due;
///   auto getDelay() const { return due - std::chrono::steady_clock::now(); }
/// };
/// juc::DelayQueue<Retry> retries;
/// Retry next = retries.take();  // sleeps until the earliest is due
/// ```
///
/// `take`, `poll`, `remove()` and `drainTo` give only elements that are due. The other members,
/// such as `size` and `peek`, see them all. `Compare` must agree with the delays. BlockingQueue has
/// the rules on elements, lifetime and ordering, and internal/delayed_heap_queue.h has the waiting.
/// @java DelayQueue
template <class E, class Compare = DelayOrder>
class DelayQueue
    : public internal::DelayedHeapQueue<E, internal::Item<E>, internal::ItemOrder<E, Compare>> {
  using Base = internal::DelayedHeapQueue<E, internal::Item<E>, internal::ItemOrder<E, Compare>>;

#ifndef __clang__
  // As in BlockingQueue, this keeps g++'s message short.
  static_assert(internal::mayBeDelayed<E>(), "a Delayed element has a getDelay()");
#endif

 public:
  /// An empty queue.
  /// @java DelayQueue#DelayQueue()
  template <Delayed Element = E, Comparator<Element> = Compare>
    requires QueueElement<Element>
  DelayQueue() : DelayQueue(Compare()) {}

  /// An empty queue in the order that `compare` gives.
  /// @throws NullPointerException if that is a null pointer or an empty `std::function`.
  explicit DelayQueue(Compare compare)
    requires Delayed<E> && QueueElement<E> && Comparator<Compare, E>
      : Base({internal::requireComparator(std::move(compare))}) {}

  /// A queue that starts with `elements`.
  /// @java DelayQueue#DelayQueue(Collection)
  template <internal::RangeOf<E> Range>
    requires(!std::same_as<std::remove_cvref_t<Range>, DelayQueue> && Delayed<E> &&
             QueueElement<E> && Comparator<Compare, E>)
  explicit DelayQueue(Range&& elements) : DelayQueue() {
    this->addAll(std::forward<Range>(elements));
  }

  using Base::offer;

  /// Always returns true.
  /// @throws NullPointerException for a null pointer, which has no delay.
  /// @java DelayQueue#offer(E)
  bool offer(E&& element) override {
    internal::requireNonNull(element);
    if constexpr (!internal::HasDelay<E>) {
      if (!element) internal::throwNullElement();
    }
    this->callbacks_.forbid("insert");
    const std::lock_guard guard(this->lock_);
    this->heap_.ensureRoom();
    const bool isNewHead = this->enqueue(std::move(element));
    if (isNewHead) this->resetLeader();
    return true;
  }

 private:
  [[nodiscard]] internal::Nanos delayOfHead() const override {
    return internal::delayOf(*this->heap_[0]);
  }
};

}  // namespace juc
