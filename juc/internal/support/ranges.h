#pragma once

/// @file
/// What any collection needs to do with ranges of elements.

#include <algorithm>
#include <concepts>
#include <iterator>
#include <memory>
#include <sstream>
#include <string>
#include <utility>

#include "juc/internal/support/describe.h"
#include "juc/internal/support/traits.h"

namespace juc::internal {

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

/// `[a, b, c]`.
template <class Range>
std::string describeElements(const Range& elements) {
  std::string text = "[";
  const char* separator = "";
  for (const auto& element : elements)
    text.append(std::exchange(separator, ", ")).append(describeElement(element));
  return text + "]";
}

}  // namespace juc::internal
