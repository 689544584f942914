#pragma once

/// @file
/// Nodes that are read with plain loads, and that retire themselves when nothing points to them.
///
/// Java's lock-free lists never know whether a node is really unlinked: `tail` may still name it,
/// and a slow thread may even link it in again. So a node counts the fields that point to it. Local
/// variables are not counted, since a Section protects them. Only a write pays.

#include <cstdint>
#include <utility>

#include "juc/internal/memory/epochs.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// The base of such a node. It is *alive* until its last Edge or Root has gone, and that is final.
class Collected : public Retirable {
 public:
  /// If so, it and all that it leads to stay readable for the rest of the caller's section.
  [[nodiscard]] bool isAlive() const noexcept { return holders_.load() != 0; }

  /// Counts one more field that points here. Fails if the node is dead.
  [[nodiscard]] bool tryRetain() noexcept {
    std::uint32_t holders = holders_.load();
    while (holders != 0 && !holders_.compare_exchange_weak(holders, holders + 1)) {
    }
    return holders != 0;
  }

  /// Counts one less, and retires each node that this leaves unreachable.
  [[gnu::always_inline]] void release() noexcept {
    if (holders_.fetch_sub(1) == 1) die();
  }

 protected:
  /// The first holder is the Root that adopts it.
  explicit Collected(bool alive = true) noexcept : holders_(alive ? 1 : 0) {}
  ~Collected() = default;

  /// Freezes every Edge, and releases what they held. The one along which long chains form is
  /// returned instead, so that a chain dies in a loop and not by recursion.
  virtual Collected* freezeEdges() noexcept = 0;

 private:
  void die() noexcept;

  Atomic<std::uint32_t> holders_;
};

/// Keeps a node alive from outside the nodes. It needs no section.
template <class T>
class Root {
 public:
  Root() = default;
  /// Takes over a node that has been counted already, such as a new one.
  explicit Root(T* node) noexcept : node_(node) {}
  Root(Root&& other) noexcept : node_(other.disown()) {}
  Root& operator=(Root other) noexcept {
    std::swap(node_, other.node_);
    return *this;
  }
  ~Root() {
    if (node_ != nullptr) node_->release();
  }

  /// Another holder of `node`, or an empty one if that is dead.
  static Root share(T* node) noexcept { return Root(node->tryRetain() ? node : nullptr); }

  /// Gives the node up without releasing it.
  T* disown() noexcept { return std::exchange(node_, nullptr); }

  [[nodiscard]] T* get() const noexcept { return node_; }
  T* operator->() const noexcept { return node_; }
  T& operator*() const noexcept { return *node_; }
  explicit operator bool() const noexcept { return node_ != nullptr; }

 private:
  T* node_ = nullptr;
};

/// Java's `volatile Node`. Use it inside a Section.
///
/// The edges of a dead node are *frozen*. They can still be followed, so a thread that stands on
/// the node goes on as it would in Java. But they keep nothing alive, and cannot be changed.
template <class T>
class Edge {
 public:
  Edge() = default;
  Edge(const Edge&) = delete;
  Edge& operator=(const Edge&) = delete;

  [[nodiscard]] T* load() const noexcept { return nodeOf(word_.load()); }

  /// For a null edge that no other thread can see yet.
  void initialize(Root<T> node) noexcept {
    // Relaxed: the compare-and-set that publishes the edge's owner orders this.
    word_.store(wordOf(node.disown()), std::memory_order_relaxed);
  }

  /// Changes null to `node`, which is then given up.
  bool tryAppend(Root<T>& node) noexcept {
    Word expected = 0;
    if (!word_.compare_exchange_strong(expected, wordOf(node.get()))) {
      stepAside();
      return false;
    }
    node.disown();
    return true;
  }

  /// Neither may be null. Unlike Java's, it also fails if the edge is frozen or `update` is dead.
  bool compareAndSet(T* expected, T* update) noexcept {
    Word word = wordOf(expected);
    const bool mayBeSet = word_.load() == word && update->tryRetain();
    const bool isSet = mayBeSet && word_.compare_exchange_strong(word, wordOf(update));
    if (mayBeSet) (isSet ? expected : update)->release();
    if (!isSet) stepAside();
    return isSet;
  }

  /// Points the edge at the node that has it, for good.
  void pointAtOwner(T* owner) noexcept {
    const Word self = wordOf(owner) | FROZEN;
    // Release, as in Java: who reads this then sees the head that has moved past the owner.
    if ((word_.load() & FROZEN) != 0) return word_.store(self, std::memory_order_release);
    T* held = heldBy(word_.exchange(self));
    if (held != nullptr) held->release();
  }

  /// Returns the node that the caller must now release, if any.
  [[nodiscard]] T* freeze() noexcept { return heldBy(word_.fetch_or(FROZEN)); }

 private:
  using Word = std::uintptr_t;
  static constexpr Word FROZEN = 1;

  static Word wordOf(T* node) noexcept { return reinterpret_cast<Word>(node); }
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the flag must change together with the pointer.
  static T* nodeOf(Word word) noexcept { return reinterpret_cast<T*>(word & ~FROZEN); }
  static T* heldBy(Word word) noexcept { return (word & FROZEN) == 0 ? nodeOf(word) : nullptr; }

  Atomic<Word> word_{0};
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
