#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>

#include "juc/internal/memory/block_cache.h"
#include "juc/internal/memory/edge.h"
#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

class Taker;

/// A node of a queue that has no lock. Its element lies right behind it, in the same block.
///
/// In Java any number of threads can look at an element while another takes it. Here taking moves
/// it away, so the node has a status in place of Java's `item`:
///
///     present --take, remove----------------------------------> GONE
///        |  ^                                                    ^
///        v  | the move or the target has thrown                  | it has not
///     MOVING or DRAINING ----------------------------------------+
///
/// The status also counts the threads that *hold* the element. Once it is GONE nobody can get a new
/// hold, and the last holder destroys it. So the element never outlives the calls that are using
/// it, though the node's memory does.
class ElementNode : public Collected {
 public:
  /// Why a thread holds the element.
  enum Hold : std::uint16_t {
    /// To move, copy or compare it. Another thread may wait for that.
    BRIEF = 1,
    /// To show it to a predicate or an action, which may take any time.
    LASTING = 1U << 14,
  };

  /// Makes a `Node` with `ROOM` bytes behind it. Their type stays out of the node's, so that
  /// freeing it needs no code of the plugin that put the element in.
  template <class Node, std::size_t ROOM = 0, class... Arguments>
  static Root<Node> make(Arguments&&... arguments) {
    constexpr std::size_t SIZE = sizeof(Node) + ROOM;
    Node* node = ::new (BlockCache::allocate(SIZE)) Node(std::forward<Arguments>(arguments)...);
    node->words_ = static_cast<std::uint8_t>(std::min<std::size_t>((SIZE + 7) / 8, 255));
    return Root<Node>(node);
  }

  [[nodiscard]] bool isGone() const noexcept { return (status_.load() & GONE) != 0; }

  /// Returns false if the element has gone. Otherwise `taker` says what the caller has got.
  bool tryTake(Taker& taker) noexcept;

  /// Makes the element GONE, with a brief hold for the caller. Fails if another is taking it.
  bool tryRemove() noexcept { return tryAdd(GONE + BRIEF); }

  /// Keeps the element where it is. Fails if another thread is taking it.
  bool tryHold(Hold hold) noexcept { return tryAdd(hold); }

  /// Returns whether the caller must now destroy the element.
  [[nodiscard]] bool endHold(Hold hold) noexcept { return status_.fetch_sub(hold) == GONE + hold; }

  /// Ends MOVING or DRAINING, but not the caller's hold. Returns whether the element is GONE.
  bool endClaim(bool taken) noexcept;

  /// Ends MOVING and the caller's hold, and leaves the element where it is.
  void abandonMove() noexcept { status_.fetch_sub(MOVING + BRIEF); }

  /// The sum of the holds.
  [[nodiscard]] std::uint32_t holds() const noexcept { return status_.load() & HOLDS; }

  /// For a node that is about to be appended.
  void numberAfter(const ElementNode& last) noexcept { position = last.position + 1; }

  /// It grows from the head to the tail, and is set before the node is appended.
  std::uint64_t position = 0;

 protected:
  ElementNode(bool hasElement, bool alive) noexcept
      : Collected(alive), status_(hasElement ? 0 : GONE) {}
  virtual ~ElementNode() = default;

 private:
  static constexpr std::uint32_t GONE = 1U << 31;
  /// A consumer is waiting to move it, or trying a move that may throw. Other consumers wait for
  /// it.
  static constexpr std::uint32_t MOVING = 1U << 30;
  /// A `drainTo` target has the element. Other consumers overtake it, by making it GONE.
  static constexpr std::uint32_t DRAINING = 1U << 29;
  static constexpr std::uint32_t HOLDS = DRAINING - 1;

  bool tryAdd(std::uint32_t amount) noexcept;
  bool tryTakeSlowly(Taker& taker) noexcept;
  void dispose() noexcept final;

  Atomic<std::uint32_t> status_;
  /// The block's size. The cache treats all the large ones alike.
  std::uint8_t words_ = 0;
};

/// Numbers a chain that is about to be appended after `last`. It leaves room for what others append
/// meanwhile, so that a long chain is not numbered anew for each attempt.
template <class Node>
void numberChainAfter(const Node& last, Node& first) noexcept {
  if (first.position > last.position) return;
  std::uint64_t position = last.position;
  for (const Node* node = first.next.load(); node != nullptr; node = node->next.load()) ++position;
  for (Node* node = &first; node != nullptr; node = node->next.load()) node->position = ++position;
}

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
