#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <utility>

#include "juc/queues/abstract_queue.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A thread-safe queue on which producers can wait for room and consumers for an element.
///
/// ```cpp
/// juc::ArrayBlockingQueue<std::string> lines(100);
/// lines.put("hello");                                 // a producer
/// std::string line = lines.take();                    // a consumer
/// std::optional<std::string> next = lines.poll(1s);
/// ```
///
/// | when it cannot | throws      | says so    | waits    | waits a while       |
/// | -------------- | ----------- | ---------- | -------- | ------------------- |
/// | insert         | `add(e)`    | `offer(e)` | `put(e)` | `offer(e, timeout)` |
/// | remove         | `remove()`  | `poll()`   | `take()` | `poll(timeout)`     |
/// | examine        | `element()` | `peek()`   |          |                     |
///
/// AbstractQueue has the rules on elements, lifetime and ordering. An insertion that times out or
/// is interrupted also leaves its argument intact. A `drainTo` target is treated like a predicate.
/// @java BlockingQueue
template <class E>
class BlockingQueue : public AbstractQueue<E> {
 public:
  /// What `remainingCapacity` gives for a queue without a bound: Java's `Integer.MAX_VALUE`.
  static constexpr std::size_t UNBOUNDED = std::numeric_limits<int>::max();

  using AbstractQueue<E>::offer;
  using AbstractQueue<E>::poll;

  /// `AbstractQueue::offer`, which Java declares again here.
  /// @java BlockingQueue#offer(E)
  bool offer(E&& element) override = 0;

  /// Inserts `element` if that is possible within `timeout`, and says whether it did.
  /// @throws InterruptedException
  /// @java BlockingQueue#offer(E,long,TimeUnit)
  virtual bool offer(E&& element, Timeout timeout) = 0;

  /// Inserts `element`, waiting for room if need be.
  /// @throws InterruptedException
  /// @java BlockingQueue#put(E)
  virtual void put(E&& element) = 0;

  /// Timed `offer` of a copy.
  bool offer(const E& element, Timeout timeout)
    requires internal::Copyable<E>
  {
    return offer(E(element), timeout);
  }

  /// `put` of a copy.
  void put(const E& element)
    requires internal::Copyable<E>
  {
    put(E(element));
  }

  /// Removes the head, waiting for one if need be.
  /// @throws InterruptedException
  /// @java BlockingQueue#take()
  virtual E take() = 0;

  /// Removes the head if that is possible within `timeout`.
  /// @throws InterruptedException
  /// @java BlockingQueue#poll(long,TimeUnit)
  virtual std::optional<E> poll(Timeout timeout) = 0;

  /// How many more elements would fit without waiting.
  /// @java BlockingQueue#remainingCapacity()
  [[nodiscard]] virtual std::size_t remainingCapacity() const = 0;

  /// Whether it can never hold an element, as with SynchronousQueue. Not in Java.
  [[nodiscard]] virtual bool isRendezvous() const noexcept { return false; }

  /// Moves up to `maxElements` available elements to `target`, a standard container or another
  /// queue, and returns how many. If the target throws, the element that it refused stays here.
  /// @throws IllegalArgumentException if `target` is this queue.
  /// @java BlockingQueue#drainTo(Collection)
  /// @java BlockingQueue#drainTo(Collection,int)
  /// @java ArrayBlockingQueue#drainTo(Collection,int)
  /// @java LinkedBlockingQueue#drainTo(Collection,int)
  /// @java LinkedBlockingDeque#drainTo(Collection,int)
  /// @java PriorityBlockingQueue#drainTo(Collection,int)
  /// @java DelayQueue#drainTo(Collection,int)
  /// @java SynchronousQueue#drainTo(Collection,int)
  /// @java LinkedTransferQueue#drainTo(Collection,int)
  /// @java ScheduledThreadPoolExecutor.DelayedWorkQueue#drainTo(Collection,int)
  /// @pairs add=sink
  /// @omits requireNonNull: A reference cannot be null.
  template <internal::Collects<E> Target>
  std::size_t drainTo(Target& target,
                      std::ptrdiff_t maxElements = std::numeric_limits<std::ptrdiff_t>::max()) {
    if (this->isSelf(target)) internal::throwSameQueue("drainTo");
    if (maxElements <= 0) return 0;
    return drain([&](E&& element) { internal::addTo<E>(target, std::move(element)); },
                 static_cast<std::size_t>(maxElements));
  }

 protected:
  using Sink = internal::FunctionRef<void(E&&)>;  ///< Is given an element.

  BlockingQueue() = default;

  /// Gives `sink` at most `maxElements` available elements, removing each once it has been taken.
  virtual std::size_t drain(Sink sink, std::size_t maxElements) = 0;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
