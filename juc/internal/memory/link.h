#pragma once

#include <cstdint>

#include "juc/internal/memory/counted.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// A counted reference that threads share: Java's `volatile Node`, without a lock or a collector.
///
/// The hard part of counting is the read. Between loading a pointer and raising its node's count,
/// another thread can replace the link and free the node. So a link pays in advance: storing a node
/// adds CREDIT units to its count. A reader takes one of those units by raising a tally that lives
/// in the link's own word, and so gets the pointer and the unit in one atomic step.
///
///      63          48 47                       0
///     +--------------+--------------------------+
///     | units taken  |  address of the node     |     the link owns CREDIT - taken units
///     +--------------+--------------------------+
///
/// Whoever replaces the node gives back the units that nobody took.
///
/// Where Java points a node at itself to say "finished", which would be a cycle, a link is
/// *sealed*. That is final. A sealed link loads as null, but is not equal to null.
template <class T, Strength S = Strength::STRONG>
class Link {
 public:
  Link() = default;
  Link(const Link&) = delete;
  Link& operator=(const Link&) = delete;
  // Relaxed: nobody else may use a link that is being destroyed.
  ~Link() { refund(word_.load(std::memory_order_relaxed)); }

  /// Reads the link. The result stays valid whatever happens to the link afterwards.
  template <class Node = T>
  [[nodiscard]] Ref<Node, S> load() const noexcept {
    Word word = word_.load();
    for (Backoff backoff; nodeOf(word) != nullptr;) {
      if (takenOf(word) == CREDIT - 1) {
        // The last unit is the link's own. Thousands of readers are topping up at this moment.
        backoff.pause();
        word = word_.load();
      } else if (word_.compare_exchange_weak(word, word + ONE_TAKEN)) {
        // A word with a tally is no pointer to LeakSanitizer, so each reader then pays at once.
        if (LEAK_CHECKER != nullptr) {
          topUp(nodeOf(word), 1);
        } else if (takenOf(word) >= TOP_UP) {
          topUp(nodeOf(word), TOP_UP);
        }
        return Ref<Node, S>::adopt(static_cast<Node*>(nodeOf(word)));
      }
    }
    return nullptr;
  }

  /// The node's address, for comparing only: it may be freed at any moment.
  [[nodiscard]] const void* address() const noexcept { return nodeOf(word_.load()); }

  [[nodiscard]] bool isNull() const noexcept { return word_.load() == 0; }
  [[nodiscard]] bool isSealed() const noexcept { return word_.load() == SEALED; }

  template <class Node, Strength Held>
  bool operator==(const Ref<Node, Held>& node) const noexcept {
    return names(word_.load(), node.get());
  }

  template <class Node, Strength Held>
  void store(const Ref<Node, Held>& node) noexcept {
    refund(word_.exchange(prepay(node)));
  }

  void clear() noexcept {
    if (!isNull()) refund(word_.exchange(0));
  }

  void seal() noexcept { refund(word_.exchange(SEALED)); }

  /// Clears the link and returns what it held.
  [[nodiscard]] Ref<T, S> take() noexcept {
    if (isNull()) return nullptr;
    const Word word = word_.exchange(0);
    refund(word, /*kept=*/1);
    return Ref<T, S>::adopt(static_cast<T*>(nodeOf(word)));
  }

  /// Stores `update` if the link names `expected`. Fails only when it names another node.
  template <class Old, Strength OldHeld, class New, Strength NewHeld>
  bool compareAndSet(const Ref<Old, OldHeld>& expected, const Ref<New, NewHeld>& update) noexcept {
    const Word word = word_.load();
    return names(word, expected.get()) && replace(word, prepay(update));
  }

  /// Seals the link if it names `expected`.
  bool compareAndSeal(const Ref<T, S>& expected) noexcept {
    const Word word = word_.load();
    return names(word, expected.get()) && replace(word, SEALED);
  }

 private:
  using Word = std::uint64_t;

  static constexpr int ADDRESS_BITS = 48;
  static constexpr Word ONE_TAKEN = Word{1} << ADDRESS_BITS;
  static constexpr Word SEALED = ONE_TAKEN;
  static constexpr std::int64_t CREDIT = std::int64_t{1} << (64 - ADDRESS_BITS);
  /// A reader that finds this many units taken buys as many again for the link.
  static constexpr std::int64_t TOP_UP = 1024;

  static Counted* nodeOf(Word word) noexcept {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the packed word is the point of this class.
    return reinterpret_cast<Counted*>(static_cast<std::uintptr_t>(word % ONE_TAKEN));
  }

  static bool names(Word word, const Counted* node) noexcept {
    return nodeOf(word) == node && word != SEALED;
  }

  /// Stores `replacement` if the link still names the node in `word`, whatever readers have taken.
  bool replace(Word word, Word replacement) noexcept {
    for (const Counted* expected = nodeOf(word); names(word, expected);) {
      if (word_.compare_exchange_weak(word, replacement)) {
        refund(word);
        return true;
      }
    }
    refund(replacement);
    return false;
  }

  static std::int64_t takenOf(Word word) noexcept {
    return static_cast<std::int64_t>(word / ONE_TAKEN);
  }

  template <class Node, Strength Held>
  static Word prepay(const Ref<Node, Held>& ref) noexcept {
    static_assert(S == Strength::WEAK || Held == Strength::STRONG,
                  "a weak reference cannot bring a retired node back to life");
    Counted* node = ref.get();
    if (node != nullptr) node->retain<S>(CREDIT);
    const Word word = reinterpret_cast<std::uintptr_t>(node);
    if (word >= ONE_TAKEN) failOnWideAddress();
    return word;
  }

  /// Gives back the units that `word` still owns, apart from `kept`.
  static void refund(Word word, std::int64_t kept = 0) noexcept {
    const std::int64_t units = CREDIT - takenOf(word) - kept;
    if (nodeOf(word) != nullptr && units > 0) nodeOf(word)->template release<S>(units);
  }

  /// The caller holds a unit of `node`. It does no harm if the link has meanwhile been changed and
  /// changed back, since one unit of a node is as good as another.
  void topUp(Counted* node, std::int64_t units) const noexcept {
    node->retain<S>(units);
    Word word = word_.load();
    while (nodeOf(word) == node && takenOf(word) >= units) {
      if (word_.compare_exchange_weak(word, word - static_cast<Word>(units) * ONE_TAKEN)) return;
    }
    node->release<S>(units);
  }

  mutable Atomic<Word> word_{0};
};

template <class T>
using WeakLink = Link<T, Strength::WEAK>;

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
