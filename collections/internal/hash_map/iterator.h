#pragma once

#include <cstddef>
#include <iterator>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>

#include "juc/collections/internal/hash_map/stored.h"
#include "juc/collections/internal/hash_map/traverser.h"
#include "juc/internal/support/ranges.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

/// A key, and the value that it had when an iterator came to it. It keeps both alive, whatever
/// happens to the map, and copying it copies neither. It reads like a `std::pair`.
/// @java ConcurrentHashMap.MapEntry
template <class K, class V>
class MapEntry {
  Held<K, /*IS_KEY=*/true> key_;
  Held<V> value_;
  int hash_;

 public:
  /// @java ConcurrentHashMap.MapEntry#MapEntry(K,V,ConcurrentHashMap)
  /// @pairs val=value
  /// @omits map: It has no `setValue`.
  explicit MapEntry(const Cursor::Found& found) noexcept
      : key_(found.key), value_(found.value), hash_(found.hash) {}
  MapEntry(const MapEntry& other) noexcept
      : key_(other.key_), value_(other.value_), hash_(other.hash_) {}
  MapEntry& operator=(const MapEntry& other) noexcept {
    if (this == &other) return *this;
    std::destroy_at(this);
    return *std::construct_at(this, other);
  }

  /// @java ConcurrentHashMap.MapEntry#getKey()
  /// @java ConcurrentHashMap.Node#getKey()
  /// @pairs key=first
  [[nodiscard]] const K& getKey() const noexcept { return first; }
  /// @java ConcurrentHashMap.MapEntry#getValue()
  /// @java ConcurrentHashMap.Node#getValue()
  /// @pairs val=second
  [[nodiscard]] const V& getValue() const noexcept { return second; }

  /// For `auto [key, value] = entry`.
  template <std::size_t INDEX>
  [[nodiscard]] const auto& get() const noexcept {
    return std::get<INDEX>(std::tie(first, second));
  }

  template <class First, class Second>
  operator std::pair<First, Second>() const {
    return {first, second};
  }

  /// Whether another entry, or a pair, has an equal key and an equal value.
  /// @java ConcurrentHashMap.MapEntry#equals(Object)
  /// @java ConcurrentHashMap.Node#equals(Object)
  /// @omits *: The compiler knows the other's type.
  template <class Pair>
    requires requires(const Pair& pair) { pair.first, pair.second; }
  bool operator==(const Pair& other) const {
    return first == other.first && second == other.second;
  }
  bool operator==(const MapEntry& other) const { return operator== <MapEntry>(other); }

  /// `key=value`.
  /// @java ConcurrentHashMap.MapEntry#toString()
  /// @java ConcurrentHashMap.Node#toString()
  /// @pairs mapEntryToString=describeElement
  /// @pairs Helpers=describeElement key=first val=second
  [[nodiscard]] std::string toString() const {
    return describeElement(first) + "=" + describeElement(second);
  }

  [[nodiscard]] bool hasKeyOf(const MapEntry& other) const noexcept {
    return key_.word() == other.key_.word();
  }

  /// Replaces or removes the entry in `map`, if it still has this very value.
  bool replaceIn(Map& map, Argument* value) const {
    const auto isUnchanged = [&](Word present) { return present == value_.word(); };
    return map.replaceNode(StoredKey(map.collector().types, hash_, key_.word()), value,
                           isUnchanged);
  }

  /// Removes the key from `map`, whatever its value.
  bool removeFrom(Map& map) const {
    const StoredKey stored(map.collector().types, hash_, key_.word());
    return map.replaceNode(stored, nullptr, [](Word /*value*/) { return true; });
  }

  /// The same key with the value that it has now, unless it has been removed.
  [[nodiscard]] std::optional<MapEntry> reread(const Map& map) const {
    Cursor::Found found{hash_, key_.word(), 0};
    Call call(map.collector(), Call::Purpose::READ);
    if (!Cursor::findValue(call, map, found)) return std::nullopt;
    Stored<K, /*IS_KEY=*/true>::tryRetain(found.key);
    return std::optional<MapEntry>(std::in_place, found);
  }

  /// @java ConcurrentHashMap.MapEntry#key
  const K& first = *key_;
  /// @java ConcurrentHashMap.MapEntry#val
  const V& second = *value_;
};

/// Which part of an entry an iterator gives.
enum class Part : std::uint8_t { KEY, VALUE, ENTRY };

template <Part PART, class Entry>
const auto& partOf(const Entry& entry) noexcept {
  if constexpr (PART == Part::KEY) {
    return entry.first;
  } else if constexpr (PART == Part::VALUE) {
    return entry.second;
  } else {
    return entry;
  }
}

/// One that is default-constructed is the end of every walk. Two that are not at the end are equal
/// if they stand on the same entry.
/// @java ConcurrentHashMap.EntryIterator
/// @java ConcurrentHashMap.KeyIterator
/// @java ConcurrentHashMap.ValueIterator
template <class Entry, Part PART>
class Iterator {
 public:
  // NOLINTBEGIN(readability-identifier-naming): the standard library's names.
  using iterator_category = std::input_iterator_tag;
  using reference = decltype(partOf<PART>(std::declval<const Entry&>()));
  using value_type = std::remove_cvref_t<reference>;
  using difference_type = std::ptrdiff_t;
  using pointer = const value_type*;
  // NOLINTEND(readability-identifier-naming)

  Iterator() = default;
  explicit Iterator(Cursor cursor) : cursor_(std::move(cursor)) { ++*this; }

  /// Valid until this iterator moves or is destroyed.
  reference operator*() const noexcept { return partOf<PART>(*entry_); }
  pointer operator->() const noexcept { return std::addressof(**this); }

  Iterator& operator++() {
    if (Cursor::Found found{}; cursor_.next(found)) {
      entry_.emplace(found);
    } else {
      entry_.reset();
    }
    return *this;
  }
  Iterator operator++(int) {
    Iterator before = *this;
    ++*this;
    return before;
  }

  bool operator==(const Iterator& other) const noexcept {
    return entry_ && other.entry_ ? entry_->hasKeyOf(*other.entry_) : !entry_ && !other.entry_;
  }

 private:
  Cursor cursor_;
  std::optional<Entry> entry_;
};

}  // namespace juc::internal::hash_map

/// @cond
template <class K, class V>
struct std::tuple_size<juc::internal::hash_map::MapEntry<K, V>>
    : std::integral_constant<std::size_t, 2> {};

template <std::size_t INDEX, class K, class V>
struct std::tuple_element<INDEX, juc::internal::hash_map::MapEntry<K, V>>
    : std::tuple_element<INDEX, std::tuple<const K, const V>> {};
/// @endcond

#include "juc/internal/support/restore_macros.inc"
