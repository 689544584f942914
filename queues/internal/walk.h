#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>

#include "juc/internal/memory/edge.h"
#include "juc/internal/memory/epochs.h"
#include "juc/internal/support/function_ref.h"
#include "juc/internal/threads/current_thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// The section of a method that walks a list and calls the user's code on its way.
///
/// That code may block, so it runs outside the section, and only the nodes in the method's local
/// variables are pinned. If one of them dies meanwhile, what followed it may have been freed. The
/// variable then gets a dummy that points at itself, and Java's own steps start again from the
/// head. The walk remembers how far it had come, so no element is asked about twice.
template <class Node>
class Walk : Section {
 public:
  /// Is asked about a node's element, and says no if that has gone meanwhile.
  using Filter = FunctionRef<bool(Node&)>;
  /// Ends the hold that `tryRemove` gave.
  using Discard = void (*)(Node&);

  Walk(Collected& queue, const Edge<Node>& head, Discard discard = nullptr) noexcept
      : Section(currentReader()),
        queue_(Root<Collected>::share(&queue)),
        head_(head),
        discard_(discard),
        offList_(/*alive=*/false) {
    offList_.next.pointAtOwner(&offList_);
  }
  Walk(const Walk&) = delete;
  Walk& operator=(const Walk&) = delete;
  ~Walk() {
    leave();
    discardAwaited();
    discardRemoved();
  }

  /// Returns `filter(*node)`. `others` are all the caller's other variables that point to nodes.
  template <class... Others>
  bool ask(Filter filter, Node*& node, Others*&... others) {
    if (node->position < nextPosition_ || node->position > lastPosition_) return false;
    nextPosition_ = node->position + 1;
    const bool isFull = removedCount_ == removed_.size();
    if (isFull && lastPosition_ == NO_LIMIT) lastPosition_ = positionOfLast();

    const std::array pins{Pin(node), Pin(others)...};
    leave();
    discardAwaited();
    if (isFull) discardRemoved();
    const bool answer = filter(*node);
    enter();
    for (Node** variable : {&node, &others...}) {
      if (*variable != nullptr && !(*variable)->isAlive()) *variable = &offList_;
    }
    return answer;
  }

  /// Has the element of a node that has just been asked about and removed destroyed, outside the
  /// section. That waits, since the walk would find and remove what the destructor adds.
  void discard(Node* node) noexcept {
    (node->hasWaiter ? awaited_ : removed_[removedCount_++]) = Pin(node);
  }

 private:
  static constexpr std::uint64_t NO_LIMIT = std::numeric_limits<std::uint64_t>::max();

  void discardAwaited() noexcept {
    if (awaited_.get() != nullptr) discard_(*std::exchange(awaited_, {}));
  }

  void discardRemoved() noexcept {
    for (std::size_t index = 0; index < removedCount_; ++index) {
      discard_(*std::exchange(removed_[index], {}));
    }
    removedCount_ = 0;
  }

  [[nodiscard]] std::uint64_t positionOfLast() const noexcept {
    for (const Node* node = head_.load();;) {
      const Node* next = node->next.load();
      if (next == nullptr) return node->position;
      node = next == node ? head_.load() : next;
    }
  }

  /// Another thread may destroy the queue as soon as it sees a removal.
  const Root<Collected> queue_;
  const Edge<Node>& head_;
  const Discard discard_;
  Node offList_;
  std::uint64_t nextPosition_ = 0;
  /// Set before the first destructor runs in mid-walk.
  std::uint64_t lastPosition_ = NO_LIMIT;
  /// Its producer cannot return until the hold has ended, so that may not wait for other filters.
  Pin<Node> awaited_;
  std::array<Pin<Node>, 32> removed_;
  std::size_t removedCount_ = 0;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
