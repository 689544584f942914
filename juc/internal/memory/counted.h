#pragma once

/// @file
/// Counted nodes, and the references that local variables hold to them. link.h has the references
/// that threads share; docs/lifetime.md has the argument that the scheme is sound.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "juc/internal/memory/block_cache.h"
#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// What a reference keeps alive.
enum class Strength : std::uint8_t {
  /// The node and every link that it holds, as a Java reference does.
  STRONG,
  /// The node's memory, but not its links, which read as null once no strong reference is left.
  /// Unlike a `std::weak_ptr` it can always be followed. It is for links that would close a cycle.
  WEAK,
};

template <class T, Strength S = Strength::STRONG>
class Ref;

/// The base of every node that one thread may read after another has unlinked it.
class Counted : public Recycled {
 public:
  Counted(const Counted&) = delete;
  Counted& operator=(const Counted&) = delete;

  /// Adds to a count. The caller holds a reference already, so the count cannot be zero.
  template <Strength S>
  void retain(std::int64_t units) noexcept {
    // Relaxed: whichever store hands the new reference to another thread orders this before that
    // thread's `release`.
    count<S>().fetch_add(units, std::memory_order_relaxed);
  }

  /// Subtracts from a count, and reclaims what that leaves unreferenced.
  template <Strength S>
  void release(std::int64_t units) noexcept {
    if (!reachesZero<S>(units)) return;
    if constexpr (S == Strength::STRONG) {
      retire(this);
    } else {
      destroy();
    }
  }

 protected:
  Counted() = default;
  virtual ~Counted() = default;

  /// Clears every link, once no strong reference is left. The link along which long chains form is
  /// returned instead of dropped, so that a chain is freed by a loop and not by recursion.
  virtual Ref<Counted> dropLinks() noexcept = 0;

 private:
  template <Strength S>
  Atomic<std::int64_t>& count() noexcept {
    return S == Strength::STRONG ? strong_ : weak_;
  }

  template <Strength S>
  bool reachesZero(std::int64_t units) noexcept {
    // Pairs with the subtraction in other threads: the one that reaches zero has seen their writes.
    // A caller that owns every unit need not even write, since nobody else could add one.
    return count<S>().load(std::memory_order_acquire) == units ||
           count<S>().fetch_sub(units, std::memory_order_acq_rel) == units;
  }

  static void retire(Counted* node) noexcept;
  void destroy() noexcept;

  /// Starts at one, for the Ref that `makeNode` returns. It never rises from zero.
  Atomic<std::int64_t> strong_{1};
  /// The strong references together hold one unit of this count.
  Atomic<std::int64_t> weak_{1};
};

/// One unit of a node's count, held by one thread: what a local variable is to Java's collector.
/// A node's address cannot be reused while a Ref names it, so comparing with one is free of ABA.
template <class T, Strength S>
class Ref {
 public:
  Ref() = default;
  Ref(std::nullptr_t) noexcept {}
  Ref(const Ref& other) noexcept : node_(other.node_) {
    if (node_ != nullptr) node_->template retain<S>(1);
  }
  Ref(Ref&& other) noexcept : node_(other.disown()) {}
  template <std::derived_from<T> Derived>
  Ref(Ref<Derived, S> other) noexcept : node_(other.disown()) {}
  template <Strength Held>
    requires(S == Strength::WEAK && Held == Strength::STRONG)
  Ref(const Ref<T, Held>& other) noexcept : node_(other.get()) {
    if (node_ != nullptr) node_->template retain<S>(1);
  }
  Ref& operator=(Ref other) noexcept {
    std::swap(node_, other.node_);
    return *this;
  }
  ~Ref() {
    if (node_ != nullptr) node_->template release<S>(1);
  }

  /// Takes over one unit that has been counted already.
  static Ref adopt(T* node) noexcept {
    Ref ref;
    ref.node_ = node;
    return ref;
  }

  /// Gives up the unit without subtracting it.
  [[nodiscard]] T* disown() noexcept { return std::exchange(node_, nullptr); }

  [[nodiscard]] T* get() const noexcept { return node_; }
  T* operator->() const noexcept { return node_; }
  T& operator*() const noexcept { return *node_; }
  explicit operator bool() const noexcept { return node_ != nullptr; }

  template <class Other, Strength OtherStrength>
  bool operator==(const Ref<Other, OtherStrength>& other) const noexcept {
    return node_ == other.get();
  }

 private:
  T* node_ = nullptr;
};

template <class T>
using WeakRef = Ref<T, Strength::WEAK>;

/// Java's `new Node(...)`.
template <std::derived_from<Counted> T, class... Arguments>
Ref<T> makeNode(Arguments&&... arguments) {
  return Ref<T>::adopt(new T(std::forward<Arguments>(arguments)...));
}

/// Ends the process with a message: a node's address does not fit in a Link.
[[noreturn]] void failOnWideAddress() noexcept;

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
