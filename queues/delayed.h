#pragma once

#include <concepts>

#include "juc/internal/platform/platform.h"
#include "juc/timeout.h"

namespace juc {
namespace internal {

template <class T>
concept HasDelay = requires(const T& object) {
  { object.getDelay() } -> std::convertible_to<Timeout>;
};

template <class Pointer>
concept PointsToDelayed = requires(const Pointer& pointer) {
  { (*pointer).getDelay() } -> std::convertible_to<Timeout>;
  static_cast<bool>(pointer);
};

}  // namespace internal

/// Something that becomes due: its `getDelay()` returns the time left, as any `std::chrono`
/// duration, and zero or less once it is due. A pointer or smart pointer to such a thing is one
/// too.
/// @java Delayed
/// @java Delayed#getDelay(TimeUnit)
template <class E>
concept Delayed = internal::HasDelay<E> || internal::PointsToDelayed<E>;

namespace internal {

/// False only for a type that is no Delayed however it, or what it points to, is completed.
template <class E>
constexpr bool mayBeDelayed() {
  // NOLINTNEXTLINE(bugprone-sizeof-expression): it only asks whether the type is complete.
  if constexpr (requires { sizeof(E); } && !requires(const E& pointer) { *pointer; }) {
    return HasDelay<E>;
  } else {
    return true;
  }
}

/// The object that has the `getDelay()`.
template <Delayed E>
const auto& delayedObject(const E& element) {
  if constexpr (HasDelay<E>) {
    return element;
  } else {
    return *element;
  }
}

template <Delayed E>
Nanos delayOf(const E& element) {
  return Timeout(delayedObject(element).getDelay()).toNanos();
}

}  // namespace internal

/// DelayQueue's default order: by the objects' own `<` if they have one, and otherwise by their
/// delays. Give them one that compares deadlines, if you can. It is cheaper than reading the clock
/// twice, and exact.
struct DelayOrder {
  /// Whether `left` is due before `right`. Pointers are followed, not compared.
  template <Delayed E>
  bool operator()(const E& left, const E& right) const {
    using internal::delayedObject;
    if constexpr (requires { delayedObject(left) < delayedObject(right); }) {
      return delayedObject(left) < delayedObject(right);
    } else {
      return internal::delayOf(left) < internal::delayOf(right);
    }
  }
};

}  // namespace juc
