#pragma once

/// @file
/// Exchanger's algorithm, which knows nothing of the items' type.
///
/// The first thread puts its node into a slot and waits. The second takes the node out with a
/// compare-and-set, swaps the two items, and says so in the node.
///
///     slot: null --first thread--> its node --second thread, or the first giving up--> null
///
/// One slot serves two threads. When a third loses a compare-and-set there, all move to the
/// *arena*: a row of slots, of which more are used while threads collide, and fewer while they wait
/// in vain.

#include <cstdint>

#include "juc/internal/platform/platform.h"
#include "juc/thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// One call's offer. A subclass has the item.
/// @java Exchanger.Node
/// @deviation It lives on the caller's stack, where Java keeps one per thread and exchanger.
class ExchangeNode {
 public:
  ///     NONE <--> PARKED          NONE, PARKED --the partner--> MATCHED
  enum class Match : std::uint8_t { NONE, PARKED, MATCHED };

  ExchangeNode() = default;
  ExchangeNode(const ExchangeNode&) = delete;
  ExchangeNode& operator=(const ExchangeNode&) = delete;

  /// Swaps items with `waiting`, which the caller has taken out of a slot, and lets it go.
  void release(ExchangeNode& waiting) noexcept;

  /// Parks the node's own thread, unless it has been matched. It may return for no reason.
  void park(const void* exchanger, bool timed, Nanos nanos);

  [[nodiscard]] bool isMatched() const noexcept { return match.load() == Match::MATCHED; }

  /// Once it is MATCHED, the node may be gone.
  /// @java Exchanger.Node#match
  Atomic<Match> match{Match::NONE};
  /// Set before the first PARKED, and left alone from then on.
  /// @java Exchanger.Node#parked
  Thread parked;

 protected:
  ~ExchangeNode() = default;

  /// @java Exchanger.Node#item
  virtual void swapItems(ExchangeNode& other) noexcept = 0;
};

/// @pairs SLOT=slot BOUND=bound AA=slot MATCH=match NCPU=processorCount
class Exchange {
 public:
  constexpr Exchange() noexcept = default;
  Exchange(const Exchange&) = delete;
  Exchange& operator=(const Exchange&) = delete;
  ~Exchange();

  /// Returns once `node` has its partner's item.
  /// @throws InterruptedException, TimeoutException
  /// @java Exchanger#exchange(V)
  /// @java Exchanger#exchange(V,long,TimeUnit)
  /// @pairs TIMED_OUT=outcome
  /// @omits NULL_ITEM: No item is null, and the result is in the node.
  void exchange(ExchangeNode& node, bool timed, Nanos nanos);

 private:
  enum class Outcome : std::uint8_t {
    EXCHANGED,
    /// Java's null: the thread is interrupted, or must go to the arena.
    NOTHING,
    /// @java Exchanger#TIMED_OUT
    TIMED_OUT,
  };

  /// @java Exchanger#ASHIFT
  struct Slot {
    Atomic<ExchangeNode*> node{nullptr};
    [[maybe_unused]] std::array<CacheLineGap, 2> gap{};
  };

  /// The bits of `bound_` that are the highest slot in use.
  /// @java Exchanger#MMASK
  static constexpr unsigned MMASK = 0xff;
  /// The bits above count the changes.
  /// @java Exchanger#SEQ
  static constexpr unsigned SEQ = MMASK + 1;
  /// @java Exchanger#SPINS
  static constexpr int SPINS = 1 << 10;

  /// The highest slot that is ever worth using: each takes two processors.
  /// @java Exchanger#FULL
  static int fullIndex() noexcept;

  /// @java Exchanger#slotExchange(Object,boolean,long)
  /// @pairs match=isMatched parked=park unpark=release yield=spin
  /// @omits *: `release`, `park` and `spin` have the steps that both exchanges share, and a node is
  /// used once.
  Outcome slotExchange(ExchangeNode& node, bool timed, Nanos deadline);

  /// @java Exchanger#arenaExchange(Object,boolean,long)
  /// @pairs match=isMatched parked=park unpark=release yield=spin FULL=fullIndex
  /// @omits *: `release`, `park` and `spin` have the steps that both exchanges share, and a node is
  /// used once.
  Outcome arenaExchange(ExchangeNode& node, bool timed, Nanos deadline);

  /// One look's pause. Two in a full wait are yields.
  /// @deviation Java pauses by drawing random numbers.
  static void spin(int spinsLeft) noexcept;
  void makeArena() noexcept;
  [[nodiscard]] bool hasWaiter() const noexcept;

  /// Null until there has been contention.
  /// @java Exchanger#arena
  Atomic<Slot*> arena_{nullptr};
  /// @java Exchanger#bound
  Atomic<unsigned> bound_{0};
  /// @java Exchanger#slot
  Atomic<ExchangeNode*> slot_{nullptr};
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
