#pragma once

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "juc/collections/internal/hash_map/iterator.h"
#include "juc/collections/internal/hash_map/typed.h"
#include "juc/exceptions.h"
#include "juc/internal/support/ranges.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

/// A map's keys, values or entries as a live collection. It must not outlive the map. `Owner` is
/// the map's type, and is const for a view that cannot change it.
/// @java ConcurrentHashMap.CollectionView
/// @java ConcurrentHashMap.ValuesView
/// @java ConcurrentHashMap.EntrySetView
template <class Owner, Part PART>
class CollectionView {
  using Walker = Iterator<typename Owner::Entry, PART>;
  using Element = typename Walker::value_type;

 public:
  /// @java ConcurrentHashMap.CollectionView#CollectionView(ConcurrentHashMap)
  explicit CollectionView(Owner& map) noexcept : map_(&map) {}

  /// @java ConcurrentHashMap.CollectionView#getMap()
  [[nodiscard]] Owner& getMap() const noexcept { return *map_; }
  /// @java ConcurrentHashMap.CollectionView#size()
  [[nodiscard]] std::size_t size() const noexcept { return map_->size(); }
  /// @java ConcurrentHashMap.CollectionView#isEmpty()
  [[nodiscard]] bool isEmpty() const noexcept { return map_->isEmpty(); }
  /// @java ConcurrentHashMap.CollectionView#clear()
  void clear() const { map_->clear(); }

  /// @java ConcurrentHashMap.CollectionView#iterator()
  /// @java ConcurrentHashMap.KeySetView#iterator()
  /// @java ConcurrentHashMap.ValuesView#iterator()
  /// @java ConcurrentHashMap.EntrySetView#iterator()
  /// @omits *: The Cursor reads the table.
  [[nodiscard]] Walker begin() const { return Walker(Cursor(map_->map_)); }
  [[nodiscard]] Walker end() const noexcept { return {}; }

  /// Whether it has `element`: a key, a value, or a pair of both.
  /// @java ConcurrentHashMap.CollectionView#contains(Object)
  /// @java ConcurrentHashMap.KeySetView#contains(Object)
  /// @java ConcurrentHashMap.ValuesView#contains(Object)
  /// @java ConcurrentHashMap.EntrySetView#contains(Object)
  /// @pairs get=visit
  /// @omits Entry: The compiler knows that it is a pair.
  template <class Wanted>
  [[nodiscard]] bool contains(const Wanted& element) const {
    if constexpr (PART == Part::KEY) {
      return map_->containsKey(element);
    } else if constexpr (PART == Part::VALUE) {
      return map_->containsValue(element);
    } else {
      bool isEqual = false;
      return map_->visit(element.first, [&](const auto& value) {
        isEqual = value == element.second;
      }) && isEqual;
    }
  }

  /// Removes one entry that has `element`, and says whether there was one.
  /// @java ConcurrentHashMap.CollectionView#remove(Object)
  /// @java ConcurrentHashMap.KeySetView#remove(Object)
  /// @java ConcurrentHashMap.ValuesView#remove(Object)
  /// @java ConcurrentHashMap.EntrySetView#remove(Object)
  /// @pairs remove=removeKey
  /// @omits *: A range-for takes the iterator's place.
  template <class Wanted>
  bool remove(const Wanted& element) const {  // NOLINT(modernize-use-nodiscard)
    if constexpr (PART == Part::KEY) {
      return map_->removeKey(element);
    } else if constexpr (PART == Part::VALUE) {
      for (const auto& entry : *map_) {
        if (entry.second == element && entry.replaceIn(map_->map_, nullptr)) return true;
      }
      return false;
    } else {
      return map_->remove(element.first, element.second);
    }
  }

  /// Removes each element that `filter` accepts, and says whether there was any. A value or an
  /// entry stays if the key has been given another value since it was shown.
  /// @java ConcurrentHashMap#removeEntryIf(Predicate)
  /// @java ConcurrentHashMap#removeValueIf(Predicate)
  /// @java ConcurrentHashMap.ValuesView#removeIf(Predicate)
  /// @java ConcurrentHashMap.EntrySetView#removeIf(Predicate)
  /// @pairs test=filter replaceNode=replaceIn NullPointerException=requireFunction
  /// @omits *: A range-for takes the Traverser's place.
  template <class Filter>
  bool removeIf(Filter&& filter) const {  // NOLINT(modernize-use-nodiscard)
    requireFunction(filter);
    bool removed = false;
    for (const auto& entry : *map_) {
      if (!std::invoke(filter, partOf<PART>(entry))) continue;
      if (PART == Part::KEY ? entry.removeFrom(map_->map_) : entry.replaceIn(map_->map_, nullptr))
        removed = true;
    }
    return removed;
  }

  /// @java ConcurrentHashMap.CollectionView#containsAll(Collection)
  /// @omits this: It gives the same answer for itself.
  template <class Range = std::initializer_list<Element>>
  [[nodiscard]] bool containsAll(const Range& elements) const {
    for (const auto& element : elements) {
      if (!contains(element)) return false;
    }
    return true;
  }

  /// @java ConcurrentHashMap.CollectionView#removeAll(Collection)
  /// @java ConcurrentHashMap.ValuesView#removeAll(Collection)
  /// @omits *: It goes through `elements` unless they are values, however many they are.
  template <class Range = std::initializer_list<Element>>
  bool removeAll(const Range& elements) const {  // NOLINT(modernize-use-nodiscard)
    if constexpr (PART == Part::VALUE) {
      return removeIf([&](const Element& value) { return rangeContains(elements, value); });
    } else {
      bool modified = false;
      for (const auto& element : elements) modified |= remove(element);
      return modified;
    }
  }

  /// @java ConcurrentHashMap.CollectionView#retainAll(Collection)
  /// @omits *: The loop is that of `removeIf`.
  template <class Range = std::initializer_list<Element>>
  bool retainAll(const Range& elements) const {  // NOLINT(modernize-use-nodiscard)
    return removeIf([&](const Element& element) { return !rangeContains(elements, element); });
  }

  /// @java ConcurrentHashMap.KeySetView#forEach(Consumer)
  /// @java ConcurrentHashMap.ValuesView#forEach(Consumer)
  /// @java ConcurrentHashMap.EntrySetView#forEach(Consumer)
  /// @pairs accept=action NullPointerException=requireFunction
  /// @omits *: A range-for takes the Traverser's place.
  template <class Action>
  void forEach(Action&& action) const {
    requireFunction(action);
    for (const Element& element : *this) std::invoke(action, element);
  }

  /// @java ConcurrentHashMap.CollectionView#toArray()
  /// @omits *: A vector grows by itself.
  [[nodiscard]] std::vector<Element> toArray() const {
    return std::vector<Element>(begin(), end());
  }

  /// @java ConcurrentHashMap.CollectionView#toString()
  /// @omits *: The loop is that of every collection.
  [[nodiscard]] std::string toString() const { return describeElements(*this); }

 private:
  /// @java ConcurrentHashMap.CollectionView#map
  Owner* map_;
};

/// A map's keys as a set. One from `newKeySet` owns its map, and its copies share that.
/// @java ConcurrentHashMap.KeySetView
template <class Owner, class K, class V>
class KeySetView : public CollectionView<Owner, Part::KEY> {
 public:
  /// @java ConcurrentHashMap.KeySetView#KeySetView(ConcurrentHashMap,V)
  /// @pairs super=CollectionView
  explicit KeySetView(Owner& map, std::optional<V> value = std::nullopt)
      : CollectionView<Owner, Part::KEY>(map), value_(std::move(value)) {}
  KeySetView(std::shared_ptr<Owner> map, V value)
      : CollectionView<Owner, Part::KEY>(*map), value_(std::move(value)), owned_(std::move(map)) {}

  /// The value that `add` gives a key, if the view has one.
  /// @java ConcurrentHashMap.KeySetView#getMappedValue()
  [[nodiscard]] const std::optional<V>& getMappedValue() const noexcept { return value_; }

  /// Adds `key` unless it is there, and says whether it did.
  /// @throws UnsupportedOperationException if the view has no value for it.
  /// @java ConcurrentHashMap.KeySetView#add(K)
  /// @pairs putVal=putIfAbsent
  /// @pairs map=getMap
  template <class Given = K>
  bool add(Given&& key) const {  // NOLINT(modernize-use-nodiscard)
    if (!value_) throw UnsupportedOperationException("only a view from keySet(value) can add keys");
    return !this->getMap().putIfAbsent(std::forward<Given>(key), *value_);
  }

  /// Adds each key, and says whether any was new.
  /// @java ConcurrentHashMap.KeySetView#addAll(Collection)
  /// @pairs putVal=add
  /// @omits value: `add` checks it.
  template <class Range = std::initializer_list<K>>
  bool addAll(Range&& keys) const {  // NOLINT(modernize-use-nodiscard)
    bool added = false;
    for (auto&& key : keys) {
      if (add(forwardElement<Range>(key))) added = true;
    }
    return added;
  }

 private:
  /// @java ConcurrentHashMap.KeySetView#value
  std::optional<V> value_;
  std::shared_ptr<Owner> owned_;
};

}  // namespace juc::internal::hash_map

#include "juc/internal/support/restore_macros.inc"
