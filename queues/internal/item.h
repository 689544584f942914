#pragma once

#include <optional>
#include <type_traits>
#include <utility>

#include "juc/internal/support/box.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// Whether a copy can stand in for a move. Unlike Copyable, it is false for a type whose copy would
/// not compile, so a virtual function may rely on it.
template <class E>
inline constexpr bool COPIES_SAFELY =
    std::is_nothrow_copy_constructible_v<E> && std::is_nothrow_move_constructible_v<E>;

/// Holds one element or none, like a Java reference: handing it on never throws.
///
/// A queue shifts and sifts its elements, and could not recover from a move that threw half-way
/// through. So an element whose move may throw is kept on the heap, and is itself moved only twice:
/// in and out. Any other element is stored in place.
template <class E>
class Item {
  static constexpr bool IN_PLACE = std::is_nothrow_move_constructible_v<E>;

 public:
  Item() = default;
  Item(Item&& other) noexcept { takeFrom(other); }
  Item& operator=(Item&& other) noexcept {
    takeFrom(other);
    return *this;
  }
  ~Item() = default;

  /// Moves `element` in. If that throws, this is still empty.
  void fill(E&& element) {
    if constexpr (IN_PLACE) {
      storage_.emplace(std::move(element));
    } else {
      storage_ = makeBox<E>(std::move(element));
    }
  }

  void reset() noexcept { storage_.reset(); }

  explicit operator bool() const noexcept { return static_cast<bool>(storage_); }
  E& operator*() noexcept { return *storage_; }
  const E& operator*() const noexcept { return *storage_; }

 private:
  /// Leaves `other` empty. It needs no assignment operator of `E`.
  void takeFrom(Item& other) noexcept {
    if constexpr (IN_PLACE) {
      storage_.reset();
      if (other) storage_.emplace(std::move(*other));
      other.reset();
    } else {
      storage_ = std::move(other.storage_);
    }
  }

  std::conditional_t<IN_PLACE, std::optional<E>, Box<E>> storage_;
};

/// Moves `element` into a `Result`, which is `E` for `take` and `std::optional<E>` for `poll`.
/// Building the result in place leaves no later move that could throw and lose the element.
template <class Result, class E>
Result moveInto(E& element) {
  if constexpr (std::is_same_v<Result, E>) {
    return E(std::move(element));
  } else {
    return Result(std::in_place, std::move(element));
  }
}

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
