#pragma once

#include <concepts>
#include <functional>
#include <utility>

#include "juc/exceptions.h"
#include "juc/internal/support/traits.h"

namespace juc {
namespace internal {

/// `std::less<E>` claims to take any `E`, and fails deep inside if that has no `<`.
template <class Compare, class E>
concept LessIsDefined =
    (!std::same_as<Compare, std::less<E>> || requires(const E& element) { element < element; }) &&
    (!std::same_as<Compare, std::greater<E>> || requires(const E& element) { element > element; });

template <class Compare>
Compare requireComparator(Compare compare) {
  if (isNullCallable(compare)) throw NullPointerException("the comparator is empty");
  return compare;
}

}  // namespace internal

/// Says whether one `E` should leave a queue before another. It must be a strict weak order.
template <class Compare, class E>
concept Comparator =
    std::predicate<Compare&, const E&, const E&> && internal::LessIsDefined<Compare, E>;

}  // namespace juc
