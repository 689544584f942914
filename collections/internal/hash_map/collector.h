#pragma once

/// @file
/// Frees what one map has let go of, when no call can be reading it.
///
/// A call writes the map's address into its Hazard, with the map's *epoch*, which is 0 or 1. The
/// epoch may flip only while every call has announced the present one. What was retired before two
/// flips is freed: a call that could reach it would have stopped one of them.
///
/// Each map has epochs of its own, unlike the queues. It runs the user's key comparisons inside
/// them, and its destructor can free everything at once. docs/lifetime.md has the whole argument.

#include <array>
#include <cstddef>

#include "juc/collections/internal/hash_map/argument.h"
#include "juc/collections/internal/hash_map/node_pool.h"
#include "juc/collections/internal/hash_map/retired.h"
#include "juc/internal/memory/hazards.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

class Collector {
 public:
  /// In place of an epoch: the call reads nothing now, but the map's destructor must wait for it.
  static constexpr Hazard::Mark AWAY = 2;
  /// In place of an epoch: the call is running the user's code, and has changed nothing yet.
  static constexpr Hazard::Mark IN_CALLBACK = 3;

  /// Free nodes and retired blocks that belong to whoever owns one Hazard, and so need no lock. A
  /// small map has none until its mutex is contended.
  struct Lane {
    std::size_t hazard = 0;
    Lane* next = nullptr;
    [[maybe_unused]] CacheLineGap before{};
    NodePool::Free* free = nullptr;
    RetiredList retired;
    [[maybe_unused]] CacheLineGap after{};
  };

  /// A template, so that it is `constexpr` only where a mutex allows that. MinGW's does not.
  template <class = void>
  explicit constexpr Collector(const Types& known) noexcept : types(known) {}
  Collector(const Collector&) = delete;
  Collector& operator=(const Collector&) = delete;

  /// What a call that is about to read puts into its Hazard.
  [[nodiscard]] Hazard::Mark announcement() const noexcept {
    // Relaxed: either value is safe, and a stale one only puts a flip off.
    return Hazard::markOf(this) | epoch_.load(std::memory_order_relaxed);
  }

  /// Ends the process if the map has been used by a copy of the library with other hazards.
  void requireFamilyOf(const Hazard& hazard) noexcept {
    // Relaxed: it is set once, and a stale zero only leads to the compare-and-set.
    if (family_.load(std::memory_order_relaxed) != hazard.family()) [[unlikely]]
      adopt(hazard.family());
  }

  /// Null if the map has no lanes yet, or there is no memory for one.
  Lane* laneFor(std::size_t hazard) noexcept {
    for (Lane* lane = lanes_[hazard % lanes_.size()].first.load(); lane != nullptr;
         lane = lane->next) {
      if (lane->hazard == hazard) return lane;
    }
    return addLane(hazard);
  }

  /// Takes all of `blocks`, which no call that begins from now on can reach. Returns whether it is
  /// time to `collect`.
  bool retire(RetiredList& blocks, Lane* lane) noexcept;

  /// Has every update try to `collect`, until all that has been retired so far is freed.
  void hurry(Lane* lane) noexcept;
  [[nodiscard]] bool isInAHurry() const noexcept { return flipsOwed_.load() != 0; }

  /// Flips the epoch if it can, and frees what that allows. The caller is AWAY.
  void collect(Lane* lane) noexcept;

  /// For the map's destructor, since a writer goes on to count, and perhaps to resize, after its
  /// entry can be seen. Returns false if a mapping function is still running. That is how a static
  /// map ends when the function calls `exit`, or blocks while `main` returns, and it must not hang.
  [[nodiscard]] bool awaitCalls() const noexcept;
  /// Frees all that is left, when no call is.
  void disposeAll() noexcept;

  const Types& types;

 private:
  struct LaneList {
    Atomic<Lane*> first{nullptr};
  };

  [[gnu::cold]] void adopt(int family) noexcept;
  void dispose(RetiredList& blocks) noexcept;
  Lane* addLane(std::size_t hazard) noexcept;
  [[nodiscard]] bool mayFlip() const noexcept;

  Atomic<int> family_{0};
  Atomic<Hazard::Mark> epoch_{0};
  Atomic<int> flipsOwed_{0};
  Atomic<bool> isContended_{false};
  std::array<LaneList, 8> lanes_{};

  Mutex mutex_;  ///< Guards the two lists, and every change of the epoch, its debt and the lanes.
  /// Retired since the last flip, and between the last two.
  RetiredList young_;
  RetiredList old_;

 public:
  NodePool nodes;
};

}  // namespace juc::internal::hash_map

#include "juc/internal/support/restore_macros.inc"
