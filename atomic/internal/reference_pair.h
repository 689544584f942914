#pragma once

#include <memory>
#include <type_traits>
#include <utility>

#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/memory/postponed.h"

namespace juc::internal {

/// A pointer and a number that change together, without a lock.
///
/// A `shared_ptr` is two words, and copying it is a third step, so it cannot be read or replaced
/// atomically. It lives in a Pair that never changes instead, and a counted Link names the Pair.
/// Pointers are compared by address. A mark is a stamp of 0 or 1.
/// @pairs mark=stamp casPair=compareAndSet
class ReferencePair {
 public:
  using Pointer = std::shared_ptr<const volatile void>;

  /// Null, with a stamp of zero.
  constexpr ReferencePair() noexcept = default;
  /// @java AtomicStampedReference#AtomicStampedReference(V,int)
  /// @java AtomicMarkableReference#AtomicMarkableReference(V,boolean)
  ReferencePair(Pointer reference, int stamp) {
    pair_.store(Pair::of(std::move(reference), stamp));
  }

  /// @java AtomicStampedReference#get(int[])
  /// @java AtomicMarkableReference#get(boolean[])
  /// @pairs stampHolder=stamp markHolder=stamp
  template <class V>
  [[nodiscard]] std::shared_ptr<V> get(int& stamp) const noexcept {
    const Ref<Pair> current = pair_.load();
    stamp = Pair::stampOf(current);
    return Pair::referenceOf<V>(current);
  }

  /// @java AtomicStampedReference#getStamp()
  /// @java AtomicMarkableReference#isMarked()
  [[nodiscard]] int getStamp() const noexcept { return Pair::stampOf(pair_.load()); }

  /// @java AtomicStampedReference#set(V,int)
  /// @java AtomicMarkableReference#set(V,boolean)
  /// @omits *: Two pointers to one address may have different owners, so it always stores.
  void set(Pointer reference, int stamp) { pair_.store(Pair::of(std::move(reference), stamp)); }

  /// @java AtomicStampedReference#compareAndSet(V,V,int,int)
  /// @java AtomicMarkableReference#compareAndSet(V,V,boolean,boolean)
  /// @deviation It tries again if the pair was replaced by an equal one, where Java's fails.
  bool compareAndSet(const volatile void* expectedReference, Pointer newReference,
                     int expectedStamp, int newStamp);

  /// @java AtomicStampedReference#attemptStamp(V,int)
  /// @java AtomicMarkableReference#attemptMark(V,boolean)
  bool attemptStamp(const volatile void* expectedReference, int newStamp);

  /// Stores `update` if `accepts` the present address, and returns the pointer as it was.
  template <class V, class Accepts>
  std::shared_ptr<V> exchangeIf(Accepts accepts, Pointer update) {
    const Ref<Pair> made = Pair::of(std::move(update), 0);
    while (true) {
      const Ref<Pair> current = pair_.load();
      if (!accepts(Pair::addressOf(current)) || pair_.compareAndSet(current, made))
        return Pair::referenceOf<V>(current);
    }
  }

 private:
  /// @java AtomicStampedReference.Pair
  /// @java AtomicMarkableReference.Pair
  class Pair final : public Counted, public Postponed {
   public:
    /// @java AtomicStampedReference.Pair#Pair(T,int)
    /// @java AtomicMarkableReference.Pair#Pair(T,boolean)
    /// @pairs mark=stamp
    /// @omits mark: A mark is a stamp of 0 or 1.
    Pair(Pointer reference, int stamp) noexcept : reference_(std::move(reference)), stamp_(stamp) {}

    /// A null link stands for the pair of null and zero.
    /// @java AtomicStampedReference.Pair#of(T,int)
    /// @java AtomicMarkableReference.Pair#of(T,boolean)
    /// @pairs mark=stamp
    static Ref<Pair> of(Pointer reference, int stamp);

    static int stampOf(const Ref<Pair>& pair) noexcept { return pair ? pair->stamp_ : 0; }
    static const volatile void* addressOf(const Ref<Pair>& pair) noexcept {
      return pair ? pair->reference_.get() : nullptr;
    }
    template <class V>
    static std::shared_ptr<V> referenceOf(const Ref<Pair>& pair) noexcept {
      if (!pair) return nullptr;
      return {pair->reference_,
              static_cast<std::remove_extent_t<V>*>(const_cast<void*>(addressOf(pair)))};
    }

    void proceed() noexcept override;

   private:
    /// The object may hold the next reference of a long chain, so it is dropped without recursion.
    Ref<Counted> dropLinks() noexcept override;

    /// @java AtomicStampedReference.Pair#reference
    /// @java AtomicMarkableReference.Pair#reference
    Pointer reference_;
    /// @java AtomicStampedReference.Pair#stamp
    /// @java AtomicMarkableReference.Pair#mark
    const int stamp_;
  };

  /// @java AtomicStampedReference#pair
  /// @java AtomicMarkableReference#pair
  Link<Pair> pair_;
};

}  // namespace juc::internal
