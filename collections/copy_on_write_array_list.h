#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <ranges>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "juc/collections/internal/copy_on_write.h"
#include "juc/collections/internal/copy_on_write_iterator.h"
#include "juc/collections/internal/require_function.h"
#include "juc/internal/support/copyable.h"
#include "juc/internal/support/ranges.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A list whose every change makes a new array, so that a reader never waits and never sees a
/// change. It suits a short list that is walked far more often than it is changed.
///
/// ```cpp
/// juc::CopyOnWriteArrayList<std::shared_ptr<Listener>> listeners;
/// listeners.add(listener);                              // rarely: O(n), under a lock
/// for (const auto& each : listeners) each->onEvent();  // often; the body may add and remove
/// ```
///
/// An iteration shows the list as it was at `begin()`. Two other calls may see two different lists,
/// so an index from one can be out of bounds in the next, which throws IndexOutOfBoundsException.
///
/// **Elements** may be any movable type, and never change while the list has them. A method that
/// returns one gives a copy, or a `std::shared_ptr<const E>` if `E` cannot be copied. If your code
/// throws, the call has changed nothing, unless it is the move of the result that throws. If it
/// changes the list from inside a call that changes it too, the outer call throws
/// ConcurrentModificationException.
///
/// **Lifetime.** An element that has been removed is destroyed, outside the lock, with the last
/// iterator that can still show it. An iterator may outlive the list. The list may be destroyed
/// once the last change can be seen, though that call has not returned.
///
/// **Ordering.** Adding an element happens before any call that sees it.
/// @java CopyOnWriteArrayList
/// @pairs requireNonNull=requireFunction
template <class E>
class CopyOnWriteArrayList {
  // The algorithm is in internal/copy_on_write.h.

  using List = internal::CopyOnWriteList;
  using Index = std::ptrdiff_t;

 public:
  /// An empty list.
  /// @java CopyOnWriteArrayList#CopyOnWriteArrayList()
  /// @omits setArray: A null array stands for an empty one.
  constexpr CopyOnWriteArrayList() noexcept = default;

  /// A list that starts with `elements`. It moves them if the range is a temporary container.
  /// @java CopyOnWriteArrayList#CopyOnWriteArrayList(Collection)
  /// @java CopyOnWriteArrayList#CopyOnWriteArrayList(E[])
  /// @omits *: `addAll` makes the array, and the copy constructor shares one.
  template <class Range>
    requires(!std::same_as<std::remove_cvref_t<Range>, CopyOnWriteArrayList> &&
             internal::RangeOf<Range, E>)
  explicit CopyOnWriteArrayList(Range&& elements) {
    addAll(std::forward<Range>(elements));
  }

  /// The same for a braced list.
  CopyOnWriteArrayList(std::initializer_list<E> elements) { addAll(elements); }

  /// Java's `clone`. It takes O(1), since both share the array until one changes.
  CopyOnWriteArrayList(const CopyOnWriteArrayList& other) noexcept {
    list_.share(other.list_.getArray());
  }
  CopyOnWriteArrayList& operator=(const CopyOnWriteArrayList&) = delete;

  /// The number of elements.
  /// @java CopyOnWriteArrayList#size()
  [[nodiscard]] std::size_t size() const noexcept { return list_.getArray().elements().size(); }

  /// Whether there are none.
  /// @java CopyOnWriteArrayList#isEmpty()
  [[nodiscard]] bool isEmpty() const noexcept { return size() == 0; }

  /// The element at `index`.
  /// @java CopyOnWriteArrayList#get(int)
  [[nodiscard]] auto get(Index index) const {
    return resultOf(List::elementAt(list_.getArray(), index));
  }

  /// Whether an element equals `wanted`.
  /// @java CopyOnWriteArrayList#contains(Object)
  template <class Wanted = E>
  [[nodiscard]] bool contains(const Wanted& wanted) const {
    return indexOf(wanted) >= 0;
  }

  /// The index of the first element from `from` on that equals `wanted`, or -1.
  /// @java CopyOnWriteArrayList#indexOf(Object)
  /// @java CopyOnWriteArrayList#indexOf(E,int)
  template <class Wanted = E>
  [[nodiscard]] Index indexOf(const Wanted& wanted, Index from = 0) const {
    const List::Snapshot snapshot = list_.getArray();
    return List::indexOfRange(equalTo(wanted), snapshot.elements(), from, snapshot.length());
  }

  /// The index of the last element that equals `wanted`, or -1.
  /// @java CopyOnWriteArrayList#lastIndexOf(Object)
  template <class Wanted = E>
  [[nodiscard]] Index lastIndexOf(const Wanted& wanted) const {
    const List::Snapshot snapshot = list_.getArray();
    return List::lastIndexOfRange(equalTo(wanted), snapshot.elements(), 0, snapshot.length());
  }

  /// The same, looking no further than `index`.
  /// @java CopyOnWriteArrayList#lastIndexOf(E,int)
  template <class Wanted = E>
  [[nodiscard]] Index lastIndexOf(const Wanted& wanted, Index index) const {
    const List::Snapshot snapshot = list_.getArray();
    if (index >= 0) List::elementAt(snapshot, index);
    return List::lastIndexOfRange(equalTo(wanted), snapshot.elements(), 0,
                                  std::max<Index>(index, -1) + 1);
  }

  /// Whether one version of the list has all of `elements`.
  /// @java CopyOnWriteArrayList#containsAll(Collection)
  template <class Range = std::initializer_list<E>>
  [[nodiscard]] bool containsAll(const Range& elements) const {
    const List::Snapshot snapshot = list_.getArray();
    const Index length = snapshot.length();
    for (const auto& element : elements) {
      if (List::indexOfRange(equalTo(element), snapshot.elements(), 0, length) < 0) return false;
    }
    return true;
  }

  /// Replaces the element at `index`, and returns the old one.
  auto set(Index index, E element) {
    std::optional<decltype(get(0))> old;
    list_.set(index, pack(std::move(element)),
              [&](const List::Element& found) { old.emplace(resultOf(found)); });
    return std::move(*old);
  }

  /// Appends `element`. Always returns true.
  bool add(E element) {
    list_.add(pack(std::move(element)));
    return true;
  }

  /// Inserts `element` before `index`, which may also be the size.
  void add(Index index, E element) {
    const List::Element added = pack(std::move(element));
    list_.addAll(index, {&added, 1});
  }

  /// Appends `element` unless an equal one is there, and says whether it did. If not, the argument
  /// is left as it is, unless it had to be moved to make an `E`.
  /// @java CopyOnWriteArrayList#addIfAbsent(E)
  template <std::convertible_to<E> Given = E>
  bool addIfAbsent(Given&& element) {
    if constexpr (!std::same_as<std::remove_cvref_t<Given>, E> && std::convertible_to<Given&, E>) {
      return addIfAbsent(static_cast<E>(element));
    } else if constexpr (!std::same_as<std::remove_cvref_t<Given>, E>) {
      return addIfAbsent(static_cast<E>(std::forward<Given>(element)));
    } else {
      const List::Snapshot snapshot = list_.getArray();
      const auto make = [&] { return pack(std::forward<Given>(element)); };
      return List::indexOfRange(equalTo(element), snapshot.elements(), 0, snapshot.length()) < 0 &&
             list_.addIfAbsent(equalTo(element), make, snapshot);
    }
  }

  /// Appends the elements in one step, and says whether there was any.
  template <internal::RangeOf<E> Range = std::initializer_list<E>>
  bool addAll(Range&& elements) {
    return list_.addAll(packAll(std::forward<Range>(elements)));
  }

  /// Inserts the elements before `index` in one step, and says whether there was any.
  template <internal::RangeOf<E> Range = std::initializer_list<E>>
  bool addAll(Index index, Range&& elements) {
    return list_.addAll(index, packAll(std::forward<Range>(elements)));
  }

  /// Appends in one step those that equal no element before them, and returns their number.
  template <internal::RangeOf<E> Range = std::initializer_list<E>>
  std::size_t addAllAbsent(Range&& elements) {
    return list_.addAllAbsent(
        packAll(std::forward<Range>(elements)),
        [](const void* left, const void* right) { return view(left) == view(right); });
  }

  /// Removes the element at `index`, and returns it.
  /// @deviation It is Java's `remove(int)`. In a list of numbers the two would be confused.
  auto removeAt(Index index) {
    std::optional<decltype(get(0))> old;
    list_.removeAt(index, [&](const List::Element& found) { old.emplace(resultOf(found)); });
    return std::move(*old);
  }

  /// Removes the first element that equals `wanted`, and says whether there was one.
  /// @java CopyOnWriteArrayList#remove(Object)
  template <class Wanted = E>
  bool remove(const Wanted& wanted) {
    const List::Snapshot snapshot = list_.getArray();
    const Index index =
        List::indexOfRange(equalTo(wanted), snapshot.elements(), 0, snapshot.length());
    return index >= 0 && list_.remove(equalTo(wanted), snapshot, index);
  }

  /// Removes in one step each element that `filter` accepts, and says whether there was any.
  /// @java CopyOnWriteArrayList#removeIf(Predicate)
  template <std::predicate<const E&> Filter>
  bool removeIf(Filter&& filter) {
    internal::requireFunction(filter);
    return list_.bulkRemove(
        [&](const void* element) { return std::invoke(filter, view(element)); });
  }

  /// Removes each element that `elements` has.
  /// @java CopyOnWriteArrayList#removeAll(Collection)
  /// @pairs bulkRemove=removeIf contains=rangeContains
  /// @omits requireNonNull: A range is never null.
  template <class Range = std::initializer_list<E>>
  bool removeAll(const Range& elements) {
    return removeIf([&](const E& element) { return internal::rangeContains(elements, element); });
  }

  /// Removes each element that `elements` does not have.
  /// @java CopyOnWriteArrayList#retainAll(Collection)
  /// @pairs bulkRemove=removeIf contains=rangeContains
  /// @omits requireNonNull: A range is never null.
  template <class Range = std::initializer_list<E>>
  bool retainAll(const Range& elements) {
    return removeIf([&](const E& element) { return !internal::rangeContains(elements, element); });
  }

  /// Removes all elements.
  void clear() { list_.clear(); }

  /// Replaces each element by `function(element)`, in one step.
  /// @java CopyOnWriteArrayList#replaceAll(UnaryOperator)
  /// @pairs replaceAllRange=replaceAll
  /// @omits lock: The list's own method takes it.
  template <std::invocable<const E&> Function>
  void replaceAll(Function&& function) {
    internal::requireFunction(function);
    list_.replaceAll(
        [&](const void* element) { return pack(std::invoke(function, view(element))); });
  }

  /// Sorts in one step. Equal elements keep their order.
  /// @java CopyOnWriteArrayList#sort(Comparator)
  /// @pairs sortRange=sort
  /// @omits lock: The list's own method takes it.
  template <class Less = std::less<>>
  void sort(Less&& isLess = Less()) {
    internal::requireFunction(isLess);
    list_.sort([&](const void* left, const void* right) {
      return std::invoke(isLess, view(left), view(right));
    });
  }

  /// Calls `action` for each element.
  /// @java CopyOnWriteArrayList#forEach(Consumer)
  /// @pairs accept=action getArray=this
  template <std::invocable<const E&> Action>
  void forEach(Action&& action) const {
    internal::requireFunction(action);
    for (const E& element : *this) std::invoke(action, element);
  }

  /// The first element of the list as it is now.
  /// @java CopyOnWriteArrayList#iterator()
  /// @pairs COWIterator=CowIterator
  [[nodiscard]] internal::CowIterator<E> begin() const noexcept {
    return internal::CowIterator<E>(list_.getArray());
  }

  /// The end of every walk.
  [[nodiscard]] internal::CowIterator<E> end() const noexcept { return {}; }

  /// Copies of the elements.
  /// @java CopyOnWriteArrayList#toArray()
  /// @pairs getArray=begin
  [[nodiscard]] std::vector<E> toArray() const { return std::vector<E>(begin(), end()); }

  /// Whether both have equal elements in the same order.
  /// @java CopyOnWriteArrayList#equals(Object)
  /// @omits *: The standard library has the loop.
  bool operator==(const CopyOnWriteArrayList& other) const {
    return this == &other || std::equal(begin(), end(), other.begin(), other.end());
  }

  /// `[a, b, c]`, using each element's `toString()` or `<<`.
  /// @java CopyOnWriteArrayList#toString()
  /// @pairs toString=describeElements
  [[nodiscard]] std::string toString() const { return internal::describeElements(*this); }

 private:
  static const E& view(const void* element) noexcept { return *static_cast<const E*>(element); }

  template <class Source>
  static List::Element pack(Source&& source) {
    return std::make_shared<E>(std::forward<Source>(source));
  }

  template <class Range>
  static List::Elements packAll(Range&& elements) {
    List::Elements packed;
    for (auto&& element : elements)
      packed.push_back(pack(internal::forwardElement<Range>(element)));
    return packed;
  }

  static auto resultOf(const List::Element& element) {
    if constexpr (internal::Copyable<E>) {
      return view(element.get());
    } else {
      return std::static_pointer_cast<const E>(element);
    }
  }

  template <class Wanted>
  static auto equalTo(const Wanted& wanted) noexcept {
    return [&wanted](const void* element) { return view(element) == wanted; };
  }

  List list_;
};

}  // namespace juc

/// @cond
// `size` and a walk may see different contents, so a range adaptor must not count on the former.
// NOLINTBEGIN(readability-identifier-naming): the standard library's name.
template <class E>
inline constexpr bool std::ranges::disable_sized_range<juc::CopyOnWriteArrayList<E>> = true;
// NOLINTEND(readability-identifier-naming)
/// @endcond

#include "juc/internal/support/restore_macros.inc"
