#pragma once

/// @file
/// What the queues need to do with elements, and with ranges of them, of any type.

#include <algorithm>
#include <concepts>
#include <iterator>
#include <sstream>
#include <string>
#include <type_traits>
#include <utility>

#include "juc/internal/support/describe.h"
#include "juc/internal/support/traits.h"
#include "juc/queues/internal/errors.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// Refuses the library's own empty handles. Other types have no "null" that the queues know of.
template <class E>
void requireNonNull(const E& element) {
  if constexpr (IS_HANDLE<E>) {
    if (!element) throwNullElement();
  }
}

/// A range from whose elements an `E` can be made.
template <class Range, class E>
concept RangeOf = std::ranges::input_range<Range> &&
                  std::constructible_from<E, decltype(forwardElement<Range>(
                                                 *std::ranges::begin(std::declval<Range&>())))>;

/// Asks a container that knows how, such as a set or a queue, and searches any other range.
template <class Range, class E>
bool rangeContains(const Range& range, const E& element) {
  if constexpr (requires { range.contains(element); }) {
    return range.contains(element);
  } else {
    return std::find(std::ranges::begin(range), std::ranges::end(range), element) !=
           std::ranges::end(range);
  }
}

/// Something that `drainTo` can add to: a standard container or another queue.
template <class Target, class E>
concept Collects =
    requires(Target& target, E&& element) { target.add(std::move(element)); } ||
    requires(Target& target, E&& element) { target.push_back(std::move(element)); } ||
    requires(Target& target, E&& element) { target.insert(std::move(element)); };

template <class E, Collects<E> Target>
void addTo(Target& target, std::type_identity_t<E>&& element) {
  if constexpr (requires { target.add(std::move(element)); }) {
    target.add(std::move(element));
  } else if constexpr (requires { target.push_back(std::move(element)); }) {
    target.push_back(std::move(element));
  } else {
    target.insert(std::move(element));
  }
}

template <class E>
std::string describeElement(const E& element) {
  if constexpr (requires { std::string(element.toString()); }) {
    return std::string(element.toString());
  } else if constexpr (requires(std::ostream& out) { out << element; }) {
    std::ostringstream out;
    out << element;
    return out.str();
  } else {
    return describeObject(std::addressof(element));
  }
}

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
