#pragma once

#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <type_traits>
#include <utility>

#include "juc/internal/memory/edge.h"
#include "juc/queues/abstract_queue.h"
#include "juc/queues/internal/callback_guard.h"
#include "juc/queues/internal/cargo.h"
#include "juc/queues/internal/concurrent_list.h"
#include "juc/queues/internal/own_list.h"
#include "juc/queues/internal/taker.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A first-in, first-out queue with no bound and no lock, on which nobody can wait.
///
/// ```cpp
/// juc::ConcurrentLinkedQueue<Event> events;
/// events.offer(Event{"started"});                            // any thread
/// while (std::optional<Event> event = events.poll()) handle(*event);
/// ```
///
/// `size` walks the queue; `isEmpty` does not. Walks and bulk removals are not atomic, but `addAll`
/// is. AbstractQueue has the rules on elements, lifetime and ordering.
///
/// **Beside a predicate.** If `removeIf` or `forEach` is looking at the first element, `poll` takes
/// a copy of it, provided that copying cannot throw. For any other type it waits for about 30 ms at
/// most, and then gives nothing. It waits without limit only for another thread's move, copy or
/// `==` of such an element.
/// @java ConcurrentLinkedQueue
template <class E>
class ConcurrentLinkedQueue : public AbstractQueue<E> {
  // The algorithm is in internal/concurrent_list.h. internal/cargo.h moves the values in and out.

  using Base = AbstractQueue<E>;
  using List = internal::concurrent_linked::List;
  using Node = List::Node;
  using Cargo = internal::Cargo<E, List>;

 public:
  /// An empty queue.
  template <QueueElement = E>
  ConcurrentLinkedQueue() : list_(Chain().toList()) {}

  /// A queue that starts with `elements`.
  /// @java ConcurrentLinkedQueue#ConcurrentLinkedQueue(Collection)
  /// @omits *: `toList` makes the dummy if there is no element.
  template <internal::RangeOf<E> Range>
    requires(!std::same_as<std::remove_cvref_t<Range>, ConcurrentLinkedQueue> && QueueElement<E>)
  explicit ConcurrentLinkedQueue(Range&& elements) {
    Chain chain;
    chain.appendAll(std::forward<Range>(elements));
    list_ = chain.toList();
  }

  /// Destroys the elements. The nodes are freed once no call can still be returning.
  ~ConcurrentLinkedQueue() override { Cargo::destroyAll(*list_); }

  using Base::offer;

  /// Always returns true.
  /// @java ConcurrentLinkedQueue#offer(E)
  /// @pairs Node=pack
  bool offer(E&& element) override {
    internal::requireNonNull(element);
    callbacks_.forbid("insert");
    return list_->offer(Cargo::pack(std::move(element)));
  }

  /// Appends the elements in one step, so that no other comes between them. It moves them if the
  /// range is a temporary container. Returns whether there was any. After a failure none has been
  /// added.
  /// @throws IllegalArgumentException if `elements` is this queue.
  /// @java ConcurrentLinkedQueue#addAll(Collection)
  /// @pairs this=isSelf
  /// @omits beginningOfTheEnd: It is the Chain's `first`.
  template <internal::RangeOf<E> Range = std::initializer_list<E>>
  bool addAll(Range&& elements) {
    if (this->isSelf(elements)) internal::throwSameQueue("addAll");
    callbacks_.forbid("insert");
    Chain chain;
    chain.appendAll(std::forward<Range>(elements));
    if (!chain.first) return false;
    return list_->addAll(std::move(chain.first), chain.last);
  }

  /// Removes the head, if there is one.
  std::optional<E> poll() override {
    callbacks_.forbid("remove");
    List& list = *list_;
    internal::Taker taker = Cargo::taker();
    return Cargo::unpackIfAny(list, taker, taker.insist(0, [&] { return list.poll(taker); }));
  }

  /// @java ConcurrentLinkedQueue#isEmpty()
  [[nodiscard]] bool isEmpty() const override { return list_->first() == nullptr; }

  /// Counts the elements, one by one.
  [[nodiscard]] std::size_t size() const override { return list_->size(); }

  /// @java ConcurrentLinkedQueue#clear()
  void clear() override {
    callbacks_.forbid("clear");
    list_->bulkRemove([](Node& /*node*/) { return true; }, Cargo::discard);
  }

 protected:
  void visitHead(typename Base::Visitor visitor) const override {
    list_->peek(Cargo::showing(callbacks_, visitor));
  }

  [[nodiscard]] bool findEqual(const E& /*wanted*/,
                               typename Base::Predicate equals) const override {
    return list_->contains(Cargo::asking(Node::BRIEF, callbacks_, equals));
  }

  /// @java ConcurrentLinkedQueue#toArray()
  /// @pairs toArrayInternal=forEach
  [[nodiscard]] bool findMatch(typename Base::Predicate matches) const override {
    return list_->forEach(Cargo::asking(Cargo::holdOfWalk(), callbacks_, matches));
  }

  bool removeMatch(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    return list_->remove(Cargo::asking(Node::BRIEF, callbacks_, matches), Cargo::discard);
  }

  bool bulkRemove(typename Base::Predicate matches) override {
    callbacks_.forbid("remove");
    return list_->bulkRemove(Cargo::asking(Node::LASTING, callbacks_, matches), Cargo::discard);
  }

 private:
  using Chain = typename Cargo::Chain;

  /// Set once, by the constructor.
  internal::OwnList<List> list_;
  internal::CallbackGuard callbacks_;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
