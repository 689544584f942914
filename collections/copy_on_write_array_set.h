#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <ranges>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "juc/collections/copy_on_write_array_list.h"

namespace juc {

/// A CopyOnWriteArrayList that refuses an element which equals one that it has. Its order is that
/// of insertion. Elements need only `==`, and every search takes O(n).
///
/// ```cpp
/// juc::CopyOnWriteArraySet<std::shared_ptr<Listener>> listeners;
/// bool isNew = listeners.add(listener);
/// for (const auto& each : listeners) each->onEvent();
/// ```
///
/// The list has the rules on elements, lifetime and ordering.
/// @java CopyOnWriteArraySet
/// @pairs al=list
template <class E>
class CopyOnWriteArraySet {
 public:
  /// An empty set.
  /// @java CopyOnWriteArraySet#CopyOnWriteArraySet()
  /// @omits al: The list is a member.
  constexpr CopyOnWriteArraySet() noexcept = default;

  /// A set that starts with `elements`, each once.
  /// @java CopyOnWriteArraySet#CopyOnWriteArraySet(Collection)
  /// @omits *: The list is a member, and the copy constructor shares its array.
  template <class Range>
    requires(!std::same_as<std::remove_cvref_t<Range>, CopyOnWriteArraySet> &&
             internal::RangeOf<Range, E>)
  explicit CopyOnWriteArraySet(Range&& elements) {
    list_.addAllAbsent(std::forward<Range>(elements));
  }

  /// The same for a braced list.
  CopyOnWriteArraySet(std::initializer_list<E> elements) { list_.addAllAbsent(elements); }

  /// The number of elements.
  /// @java CopyOnWriteArraySet#size()
  [[nodiscard]] std::size_t size() const noexcept { return list_.size(); }

  /// Whether there are none.
  /// @java CopyOnWriteArraySet#isEmpty()
  [[nodiscard]] bool isEmpty() const noexcept { return list_.isEmpty(); }

  /// Whether an element equals `wanted`.
  /// @java CopyOnWriteArraySet#contains(Object)
  template <class Wanted = E>
  [[nodiscard]] bool contains(const Wanted& wanted) const {
    return list_.contains(wanted);
  }

  /// Whether one version of the set has all of `elements`.
  /// @java CopyOnWriteArraySet#containsAll(Collection)
  /// @omits compareSets: A range has no class to ask, so the list searches for each element.
  template <class Range = std::initializer_list<E>>
  [[nodiscard]] bool containsAll(const Range& elements) const {
    return list_.containsAll(elements);
  }

  /// Adds `element` unless an equal one is there, and says whether it did.
  /// @java CopyOnWriteArraySet#add(E)
  template <std::convertible_to<E> Given = E>
  bool add(Given&& element) {
    return list_.addIfAbsent(std::forward<Given>(element));
  }

  /// Adds the new ones in one step, and says whether there was any.
  /// @java CopyOnWriteArraySet#addAll(Collection)
  template <internal::RangeOf<E> Range = std::initializer_list<E>>
  bool addAll(Range&& elements) {
    return list_.addAllAbsent(std::forward<Range>(elements)) > 0;
  }

  /// Removes the element that equals `wanted`, and says whether there was one.
  /// @java CopyOnWriteArraySet#remove(Object)
  template <class Wanted = E>
  bool remove(const Wanted& wanted) {
    return list_.remove(wanted);
  }

  /// Removes in one step each element that `filter` accepts, and says whether there was any.
  /// @java CopyOnWriteArraySet#removeIf(Predicate)
  template <std::predicate<const E&> Filter>
  bool removeIf(Filter&& filter) {
    return list_.removeIf(filter);
  }

  /// Removes each element that `elements` has.
  /// @java CopyOnWriteArraySet#removeAll(Collection)
  template <class Range = std::initializer_list<E>>
  bool removeAll(const Range& elements) {
    return list_.removeAll(elements);
  }

  /// Removes each element that `elements` does not have.
  /// @java CopyOnWriteArraySet#retainAll(Collection)
  template <class Range = std::initializer_list<E>>
  bool retainAll(const Range& elements) {
    return list_.retainAll(elements);
  }

  /// Removes all elements.
  /// @java CopyOnWriteArraySet#clear()
  void clear() { list_.clear(); }

  /// Calls `action` for each element.
  /// @java CopyOnWriteArraySet#forEach(Consumer)
  template <std::invocable<const E&> Action>
  void forEach(Action&& action) const {
    list_.forEach(action);
  }

  /// The first element of the set as it is now.
  /// @java CopyOnWriteArraySet#iterator()
  /// @pairs iterator=begin
  [[nodiscard]] internal::CowIterator<E> begin() const noexcept { return list_.begin(); }

  /// The end of every walk.
  [[nodiscard]] internal::CowIterator<E> end() const noexcept { return {}; }

  /// Copies of the elements.
  /// @java CopyOnWriteArraySet#toArray()
  [[nodiscard]] std::vector<E> toArray() const { return list_.toArray(); }

  /// Whether both have equal elements, in any order.
  /// @java CopyOnWriteArraySet#equals(Object)
  /// @java CopyOnWriteArraySet#compareSets(Object[],Set)
  /// @pairs compareSets=is_permutation
  /// @omits *: The standard library has the loops.
  bool operator==(const CopyOnWriteArraySet& other) const {
    return this == &other || std::is_permutation(begin(), end(), other.begin(), other.end());
  }

  /// `[a, b, c]`, using each element's `toString()` or `<<`.
  [[nodiscard]] std::string toString() const { return list_.toString(); }

 private:
  /// @java CopyOnWriteArraySet#al
  CopyOnWriteArrayList<E> list_;
};

}  // namespace juc

/// @cond
// `size` and a walk may see different contents, so a range adaptor must not count on the former.
// NOLINTBEGIN(readability-identifier-naming): the standard library's name.
template <class E>
inline constexpr bool std::ranges::disable_sized_range<juc::CopyOnWriteArraySet<E>> = true;
// NOLINTEND(readability-identifier-naming)
/// @endcond
