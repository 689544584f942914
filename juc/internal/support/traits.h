#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <ranges>
#include <type_traits>
#include <utility>

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

template <class T>
inline constexpr bool IS_SHARED_PTR = false;
template <class T>
inline constexpr bool IS_SHARED_PTR<std::shared_ptr<T>> = true;

/// Whether a callable stands for Java's `null`: a null function pointer, or an empty wrapper such
/// as a `std::function`.
template <class Function>
bool isNullCallable(const Function& function) {
  if constexpr (std::is_pointer_v<Function>) {
    return function == nullptr;
  } else if constexpr (!std::is_convertible_v<const Function&, bool> &&
                       requires { !static_cast<bool>(function) && function == nullptr; }) {
    return !static_cast<bool>(function);
  } else {
    return false;
  }
}

/// Whether a range owns its elements and is about to die, so that they may be moved from. A view is
/// excluded even as a temporary, since its elements are somebody else's.
template <class Range>
concept ExpiringOwner =
    !std::is_lvalue_reference_v<Range> && !std::ranges::enable_view<std::remove_cvref_t<Range>> &&
    !std::ranges::enable_borrowed_range<std::remove_cvref_t<Range>>;

/// An element of a `Range&&` parameter, to be moved from if the range allows and copied if not.
template <class Range, class Element>
decltype(auto) forwardElement(Element&& element) noexcept {
  if constexpr (ExpiringOwner<Range>) {
    return static_cast<std::remove_reference_t<Element>&&>(element);
  } else {
    return std::forward<Element>(element);
  }
}

/// Marks the library's handles, whose empty state is Java's `null`, so that queues refuse it.
template <class T>
inline constexpr bool IS_HANDLE = false;

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
