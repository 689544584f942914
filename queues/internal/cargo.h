#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <optional>
#include <type_traits>
#include <utility>

#include "juc/internal/memory/edge.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/support/copyable.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/support/function_ref.h"
#include "juc/queues/internal/callback_guard.h"
#include "juc/queues/internal/element_node.h"
#include "juc/queues/internal/elements.h"
#include "juc/queues/internal/item.h"
#include "juc/queues/internal/parcel.h"
#include "juc/queues/internal/taker.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// Puts elements into the nodes of a queue that has no lock, and gets them out. The `List` has the
/// algorithm, and does not know their type. All of the user's code runs outside the section.
template <class E, class List>
class Cargo {
 public:
  using Node = typename List::Node;
  struct NoBase {};
  /// What lies behind the node of a producer that waits, if the element cannot be copied instead.
  using Loan = Parcel<E, NoBase>;

  /// Whether a move cannot throw.
  static constexpr bool INFALLIBLE = Loan::INFALLIBLE;

  /// Nodes that no other thread can see yet. It destroys the elements that it still has.
  struct Chain {
    Chain() = default;
    Chain(const Chain&) = delete;
    Chain& operator=(const Chain&) = delete;
    ~Chain() {
      for (Node* node = first.get(); node != nullptr; node = node->next.load()) destroy(*node);
    }

    /// @java ConcurrentLinkedQueue#ConcurrentLinkedQueue(Collection)
    /// @java ConcurrentLinkedQueue#addAll(Collection)
    /// @java LinkedTransferQueue#LinkedTransferQueue(Collection)
    /// @pairs Node=pack
    template <class Range>
    void appendAll(Range&& elements) {
      for (auto&& each : elements) {
        E element(forwardElement<Range>(each));
        requireNonNull(element);
        Root<Node> newNode = pack(std::move(element));
        Node* const before = std::exchange(last, newNode.get());
        if (before == nullptr) {
          first = std::move(newNode);
        } else {
          before->appendRelaxed(std::move(newNode));
        }
      }
    }

    /// A list of these nodes, or of a dummy.
    Root<List> toList() {
      if (first) return Root<List>(new List(std::move(first), last));
      Root<Node> dummy = ElementNode::make<Node>();
      Node* const only = dummy.get();
      return Root<List>(new List(std::move(dummy), only));
    }

    Root<Node> first;
    Node* last = nullptr;
  };

  /// A node that owns `element`.
  template <class Made = Node, class... Arguments>
  static Root<Node> pack(E&& element, Arguments&&... arguments) {
    Root<Node> node = makeNode<Made, Item<E>>(std::forward<Arguments>(arguments)...);
    (::new (placeOf<Item<E>>(*node)) Item<E>())->fill(std::move(element));
    return node;
  }

  /// A node that borrows `element`.
  template <class Made, class... Arguments>
  static Root<Node> lend(E& element, Arguments&&... arguments) {
    Root<Node> node = makeNode<Made, Loan>(std::forward<Arguments>(arguments)...);
    ::new (placeOf<Loan>(*node)) Loan(element);
    return node;
  }

  static Loan& loanOf(Node& node) noexcept { return behind<Loan>(node); }

  static E& elementOf(Node& node) noexcept {
    return isLent(node) ? loanOf(node).element() : *behind<Item<E>>(node);
  }

  /// A filter that asks `matches` about a node's element, and says no if that has gone.
  static auto asking(ElementNode::Hold hold, const CallbackGuard& callbacks,
                     FunctionRef<bool(const E&)> matches) noexcept {
    return [hold, &callbacks, matches](Node& node) { return ask(node, hold, callbacks, matches); };
  }

  /// A filter that shows `visitor` a node's element, and says whether that was still there.
  static auto showing(const CallbackGuard& callbacks,
                      FunctionRef<void(const E&)> visitor) noexcept {
    return [&callbacks, visitor](Node& node) {
      return ask(node, ElementNode::BRIEF, callbacks, [&](const E& element) {
        visitor(element);
        return true;
      });
    };
  }

  /// `forEach` shows its action copies if it can, and the elements themselves if not.
  static constexpr ElementNode::Hold holdOfWalk() noexcept {
    return Copyable<E> ? ElementNode::BRIEF : ElementNode::LASTING;
  }

  static Taker taker() noexcept { return {COPIES_SAFELY<E>, !INFALLIBLE}; }

  /// A hand-off whose move throws goes back to the list afterwards, outside its section.
  static Root<List> keepIfFallible(List& list) noexcept {
    return INFALLIBLE ? Root<List>() : Root<List>::share(&list);
  }

  /// Ends the hold of a thread that has removed or taken the element.
  static void discard(Node& node) noexcept { endHold(node, ElementNode::BRIEF); }

  /// For the queue's destructor. Others pass over a claimed element as if it had gone, so its
  /// consumer may still be at work: it needs the list, and may yet leave the element there.
  static void destroyAll(List& list) noexcept {
    Backoff backoff;
    for (bool found = true; std::exchange(found, false);) {
      const auto all = [&](Node& /*node*/) { return found = true; };
      if (!list.bulkRemove(all, discard) && found) backoff.pause();
    }
  }

  /// For a producer whose transfer has failed. Its node is cancelled, or was never appended.
  static void withdraw(Node& node) noexcept { node.isGone() ? discard(node) : destroy(node); }

  /// Moves out the element that `taker` has got. If that throws, it stays in the queue.
  template <class Result>
  static Result unpack(List& list, Taker& taker, Node& node) {
    if constexpr (IS_PLAIN) {
      if (taker.outcome == Taker::OWNS) return moveInto<Result>(elementOf(node));
    }
    return open(list, taker, node, moveInto<Result, E>);
  }

  static std::optional<E> unpackIfAny(List& list, Taker& taker, Node* node) {
    if constexpr (IS_PLAIN) {
      // g++ stalls on each copy of a small optional, so this path makes only one.
      std::optional<E> element;
      if (node != nullptr) element.emplace(unpack<E>(list, taker, *node));
      return element;
    } else {
      if (node == nullptr) return std::nullopt;
      return unpack<std::optional<E>>(list, taker, *node);
    }
  }

  /// Gives `sink` the element that `taker` has got. If that throws, the element stays in the queue.
  static void drain(List& list, Taker& taker, Node& node, FunctionRef<void(E&&)> sink) {
    if (taker.isDraining) {
      return open(list, taker, node, [&](E& element) { sink(std::move(element)); });
    }
    Item<E> item;
    open(list, taker, node, [&](E& element) { item.fill(std::move(element)); });
    try {
      sink(std::move(*item));
    } catch (...) {
      putBack(list, std::move(item));
      throw;
    }
  }

 private:
  /// Whether moving and destroying an element runs none of the user's code.
  static constexpr bool IS_PLAIN = COPIES_SAFELY<E> && std::is_trivially_copyable_v<E>;

  /// Returns `use(element)` for the element that `taker` has got. If that throws, the element stays
  /// in its place, or is put back at the end if it has lost that.
  template <class Use>
  [[gnu::noinline]] static auto open(List& list, Taker& taker, Node& node, Use use) {
    const Pin pin(&node);
    taker.leave();
    if (taker.outcome == Taker::OWNS && isLent(node)) return loanOf(node).open(use);
    bool used = true;
    const Finally finish([&] { close(list, taker, node, used); });
    try {
      if constexpr (COPIES_SAFELY<E>) {
        if (!taker.isAlone) return useCopy(elementOf(node), use);
      }
      return use(elementOf(node));
    } catch (...) {
      used = false;
      throw;
    }
  }

  /// Appends an element that has left the queue, and that nobody has accepted.
  static void putBack(List& list, Item<E> item) noexcept {
    Root<Node> node = despiteMemoryShortage([] { return makeNode<Node, Item<E>>(); });
    ::new (placeOf<Item<E>>(*node)) Item<E>(std::move(item));
    list.putBack(std::move(node));
  }

  static bool isLent(const Node& node) noexcept { return !COPIES_SAFELY<E> && node.hasWaiter; }

  template <class Made, class Load, class... Arguments>
  static Root<Node> makeNode(Arguments&&... arguments) {
    constexpr std::size_t SLACK = alignof(Load) > alignof(Made) ? alignof(Load) : 0;
    return Root<Node>(ElementNode::make<Made, sizeof(Load) + SLACK>(
                          typename Node::WithElement(), std::forward<Arguments>(arguments)...)
                          .disown());
  }

  template <class Load>
  static void* placeOf(Node& node) noexcept {
    std::byte* end = node.end();
    if constexpr (alignof(Load) <= alignof(Node)) return end;
    return end + -reinterpret_cast<std::uintptr_t>(end) % alignof(Load);
  }

  template <class Load>
  static Load& behind(Node& node) noexcept {
    return *std::launder(static_cast<Load*>(placeOf<Load>(node)));
  }

  static bool ask(Node& node, ElementNode::Hold hold, const CallbackGuard& callbacks,
                  FunctionRef<bool(const E&)> matches) {
    if (!node.tryHold(hold)) return false;
    const Finally end([&] { endHold(node, hold); });
    const CallbackGuard::Scope calling(callbacks);
    return matches(elementOf(node));
  }

  template <class Use>
  static auto useCopy(const E& element, Use use) {
    E copy(element);
    return use(copy);
  }

  static void close(List& list, const Taker& taker, Node& node, bool used) noexcept {
    // Once the claim has ended, another thread may destroy the queue.
    const Root<List> kept =
        taker.outcome == Taker::CLAIMS ? Root<List>::share(&list) : Root<List>();
    const bool isGone = taker.outcome != Taker::CLAIMS || node.endClaim(used);
    if (isGone && !used) putBack(list, rescue(node));
    if (taker.outcome == Taker::CLAIMS && isGone) list.finishClaim(node);
    taker.outcome == Taker::OWNS ? destroy(node) : discard(node);
  }

  static Item<E> rescue(Node& node) noexcept {
    if constexpr (COPIES_SAFELY<E>) {
      Item<E> item;  // Others may still be looking at the original.
      item.fill(E(std::as_const(elementOf(node))));
      return item;
    } else {
      return std::move(behind<Item<E>>(node));
    }
  }

  static void endHold(Node& node, ElementNode::Hold hold) noexcept {
    if (node.endHold(hold)) destroy(node);
  }

  static void destroy(Node& node) noexcept {
    isLent(node) ? loanOf(node).open([](E&) {}) : std::destroy_at(&behind<Item<E>>(node));
  }
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
