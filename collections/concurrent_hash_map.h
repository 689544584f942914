#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <ranges>
#include <string>
#include <type_traits>
#include <utility>

#include "juc/collections/internal/hash_map/bulk_methods.h"
#include "juc/collections/internal/hash_map/iterator.h"
#include "juc/collections/internal/hash_map/keys.h"
#include "juc/collections/internal/hash_map/map.h"
#include "juc/collections/internal/hash_map/typed.h"
#include "juc/collections/internal/hash_map/views.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A hash table that any number of threads can read without a lock, and update bin by bin.
///
/// ```cpp
/// juc::ConcurrentHashMap<std::string, int> counts;
/// counts.merge(word, 1, std::plus<int>());         // atomic
/// std::optional<int> seen = counts.get("the");     // a copy
/// for (const auto& [word, count] : counts) print(word, count);
/// ```
///
/// **Results.** Where Java returns a value or null, this returns a `std::optional<V>`. If `V`
/// cannot be copied, it returns a `std::shared_ptr<const V>` instead. `visit` reads a value in
/// place. A read writes to no cache line that other threads use, except to share a value in that
/// way, to keep an iterator's entry alive, or to count itself in a bin that has become a tree.
///
/// **Keys and values** may be any movable type, and never change while the map has them. A
/// `std::string` key can be given as a `string_view`, and any key as whatever a transparent `Hash`
/// and `KeyEqual` take. If `KeyEqual` is the default and keys have a `<`, then keys that are equal
/// must be equivalent under it: a crowded bin uses it to find a key in O(log n).
///
/// **Functions.** A mapping function runs at most once, with its bin locked, so keep it short. It
/// returns a `V`, or an optional that is empty for "no entry". It may read the map, but should not
/// update it: that throws IllegalStateException if it would change the function's own bin, or, as
/// in Java, after an insertion that makes the table grow while that bin is only reserved. If a
/// function, hash, comparison or copy throws, the call has changed nothing. There is one exception:
/// `put`, `replace` or `remove` may copy the old value afterwards, if another thread is reading it.
///
/// **Iteration** is *weakly consistent*. It meets each entry that stays in the map exactly once,
/// and may or may not meet the others. The loop's body may change the map, and may block.
///
/// **Lifetime.** The call that removes an entry destroys its key and value, once it has unlocked
/// the bin. If other threads are reading them just then, the last of those does. The map may be
/// destroyed once the last update can be seen, though that call has not returned. A call on many
/// keys, such as `putAll` or `removeIf`, must have returned.
///
/// **Ordering.** An update of a key happens before any call that sees it.
/// @java ConcurrentHashMap
/// @pairs NullPointerException=requireFunction
template <class K, class V = bool, class Hash = std::hash<K>, class KeyEqual = std::equal_to<K>>
class ConcurrentHashMap
    : public internal::hash_map::BulkMethods<ConcurrentHashMap<K, V, Hash, KeyEqual>> {
  // The algorithm is in internal/hash_map/map.h. This class only gives it the types. Nothing here
  // asks about them before a method is called, so `V` may still be incomplete.

  using Map = internal::hash_map::Map;
  using Word = internal::hash_map::Word;
  using Part = internal::hash_map::Part;
  using Keys = internal::hash_map::Keys<K, Hash, KeyEqual>;
  using Values = internal::hash_map::Stored<V>;
  using Outcome = internal::hash_map::Outcome<V>;
  using Returned = internal::hash_map::ReturnedValue<V>;

 public:
  /// What iteration gives: `first` and `second`, or `getKey()` and `getValue()`. It keeps both
  /// alive.
  using Entry = internal::hash_map::MapEntry<K, V>;
  /// What `keySet` and `newKeySet` return.
  using KeySetView = internal::hash_map::KeySetView<ConcurrentHashMap, K, V>;

  /// An empty map. It allocates nothing before the first insertion.
  /// @java ConcurrentHashMap#ConcurrentHashMap()
  constexpr ConcurrentHashMap() : map_(TYPES<>, 0) {}

  /// An empty map with room for `initialCapacity` entries. The other two numbers only size the
  /// first table too.
  /// @throws IllegalArgumentException if the first is negative, or another is not positive.
  /// @java ConcurrentHashMap#ConcurrentHashMap(int)
  /// @java ConcurrentHashMap#ConcurrentHashMap(int,float)
  explicit ConcurrentHashMap(std::ptrdiff_t initialCapacity, float loadFactor = Map::LOAD_FACTOR,
                             int concurrencyLevel = 1)
      : map_(TYPES<>, Map::capacityFor(initialCapacity, loadFactor, concurrencyLevel)) {}

  /// The same, with function objects that have a state. Several threads call them at once.
  ConcurrentHashMap(std::ptrdiff_t initialCapacity, Hash hash, KeyEqual equal = KeyEqual())
      : hash_(std::move(hash)),
        equal_(std::move(equal)),
        map_(TYPES<>, Map::capacityFor(initialCapacity, Map::LOAD_FACTOR, 1)) {}

  /// A map that starts with these pairs.
  /// @java ConcurrentHashMap#ConcurrentHashMap(Map)
  /// @pairs sizeCtl=map
  template <std::ranges::input_range Range>
    requires(!std::same_as<std::remove_cvref_t<Range>, ConcurrentHashMap>)
  explicit ConcurrentHashMap(Range&& entries) : map_(TYPES<>, Map::DEFAULT_CAPACITY) {
    putAll(std::forward<Range>(entries));
  }

  /// The same for a list.
  ConcurrentHashMap(std::initializer_list<std::pair<K, V>> entries)
      : map_(TYPES<>, Map::DEFAULT_CAPACITY) {
    putAll(entries);
  }

  /// To copy a map, construct another from its `entrySet()`.
  ConcurrentHashMap(const ConcurrentHashMap&) = delete;
  ConcurrentHashMap& operator=(const ConcurrentHashMap&) = delete;

  /// The number of entries. While other threads update the map, it is an estimate.
  /// @java ConcurrentHashMap#size()
  /// @pairs sumCount=mappingCount
  /// @omits *: The result is no `int`, so it needs no upper limit.
  [[nodiscard]] std::size_t size() const noexcept {
    return static_cast<std::size_t>(mappingCount());
  }

  /// The same as `size`.
  /// @java ConcurrentHashMap#mappingCount()
  [[nodiscard]] std::int64_t mappingCount() const noexcept {
    const std::int64_t count = map_.sumCount();
    return count < 0 ? 0 : count;  // A removal may be counted before its insertion is.
  }

  /// Whether `size` is zero.
  /// @java ConcurrentHashMap#isEmpty()
  [[nodiscard]] bool isEmpty() const noexcept { return map_.sumCount() <= 0; }

  /// The key's value, if it has one.
  template <internal::hash_map::KeyFor<K, Hash, KeyEqual> Given = K>
  [[nodiscard]] auto get(const Given& key) const {
    if constexpr (internal::hash_map::FitsInWord<V>) {
      const auto [value, isFound] = readWord(key);
      return isFound ? std::optional<V>(Values::view(value)) : std::nullopt;
    } else {
      typename Outcome::Result result;
      read(key, [&](Word value) { return Outcome::fill(result, value); });
      return result;
    }
  }

  /// Calls `visitor` with the key's value, if it has one, and says whether it did. Nothing is
  /// copied or locked. The value stays alive meanwhile, even if the visitor itself removes it.
  template <internal::hash_map::KeyFor<K, Hash, KeyEqual> Given = K, class Visitor>
  bool visit(const Given& key, Visitor&& visitor) const {  // NOLINT(modernize-use-nodiscard)
    internal::requireFunction(visitor);
    return read(key, [&](Word word) {
      const V& value = Values::view(word);
      std::invoke(visitor, value);
      return true;
    });
  }

  /// The key's value, or else `otherwise`.
  /// @java ConcurrentHashMap#getOrDefault(Object,V)
  template <internal::hash_map::KeyFor<K, Hash, KeyEqual> Given = K>
  [[nodiscard]] V getOrDefault(const Given& key, V otherwise) const {
    return get(key).value_or(std::move(otherwise));
  }

  /// Whether the key has a value.
  /// @java ConcurrentHashMap#containsKey(Object)
  template <internal::hash_map::KeyFor<K, Hash, KeyEqual> Given = K>
  [[nodiscard]] bool containsKey(const Given& key) const {
    return readWord(key).second;
  }

  /// Whether some key has this value. It walks the map.
  /// @java ConcurrentHashMap#containsValue(Object)
  /// @omits *: A range-for takes the Traverser's place.
  template <class Wanted = V>
  [[nodiscard]] bool containsValue(const Wanted& value) const {
    for (const Entry& entry : *this) {
      if (entry.second == value) return true;
    }
    return false;
  }

  /// Gives the key this value, and returns the one that it had.
  /// @java ConcurrentHashMap#put(K,V)
  template <internal::hash_map::KeyFor<K, Hash, KeyEqual> Given = K,
            std::convertible_to<V> Value = V>
  auto put(Given&& key, Value&& value) {
    auto added = toInsert(std::forward<Given>(key));
    internal::hash_map::TypedValue<V, Value> given(std::forward<Value>(value));
    // A copy is best made outside the lock. A move must wait, since the key may be part of the
    // value.
    if constexpr (std::is_lvalue_reference_v<Value>) given.ensureMade();
    return Outcome::ofLeaving(
        [&](const auto& old) { map_.putVal(added, given, /*onlyIfAbsent=*/false, old); });
  }

  /// Adds the entry unless the key has a value. If it has, that is returned, and the arguments are
  /// left as they are.
  /// @java ConcurrentHashMap#putIfAbsent(K,V)
  template <internal::hash_map::KeyFor<K, Hash, KeyEqual> Given = K,
            std::convertible_to<V> Value = V>
  auto putIfAbsent(Given&& key, Value&& value) {
    auto added = toInsert(std::forward<Given>(key));
    internal::hash_map::TypedValue<V, Value> given(std::forward<Value>(value));
    typename Outcome::Result result;
    map_.putVal(added, given, /*onlyIfAbsent=*/true,
                [&](Word old) { return Outcome::fill(result, old); });
    return result;
  }

  /// Puts each pair, one after another. It moves them if the range is a temporary container.
  /// @java ConcurrentHashMap#putAll(Map)
  /// @pairs tryPresize=presize
  /// @pairs entrySet=entries getKey=key getValue=value
  template <std::ranges::input_range Range = std::initializer_list<std::pair<K, V>>>
  void putAll(Range&& entries) {
    if constexpr (requires { entries.size(); }) map_.presize(entries.size());
    for (auto&& entry : entries) {
      auto key = toInsert(internal::forwardElement<Range>(entry).first);
      using Value = decltype((internal::forwardElement<Range>(entry).second));
      internal::hash_map::TypedValue<V, Value> value(internal::forwardElement<Range>(entry).second);
      map_.putVal(key, value, /*onlyIfAbsent=*/false, [](Word /*old*/) { return true; });
    }
  }

  /// Removes the key, and returns the value that it had.
  /// @java ConcurrentHashMap#remove(Object)
  template <internal::hash_map::KeyFor<K, Hash, KeyEqual> Given = K>
  auto remove(const Given& key) {
    return Outcome::ofLeaving(
        [&](const auto& old) { map_.replaceNode(lookUp(key), nullptr, old); });
  }

  /// Removes the key if it has this value, and says whether it did.
  /// @java ConcurrentHashMap#remove(Object,Object)
  /// @omits NullPointerException: No key is null.
  template <internal::hash_map::KeyFor<K, Hash, KeyEqual> Given = K, class Wanted = V>
  bool remove(const Given& key, const Wanted& value) {
    return map_.replaceNode(lookUp(key), nullptr,
                            [&](Word old) { return Values::view(old) == value; });
  }

  /// Gives the key this value only if it has one, which is returned.
  /// @java ConcurrentHashMap#replace(K,V)
  /// @omits NullPointerException: No argument is null.
  template <internal::hash_map::KeyFor<K, Hash, KeyEqual> Given = K,
            std::convertible_to<V> Value = V>
  auto replace(const Given& key, Value&& value) {
    const auto wanted = lookUp(key);
    internal::hash_map::TypedValue<V, Value> given(std::forward<Value>(value));
    return Outcome::ofLeaving([&](const auto& old) { map_.replaceNode(wanted, &given, old); });
  }

  /// Gives the key `newValue` only if it has `oldValue`, and says whether it did.
  /// @java ConcurrentHashMap#replace(K,V,V)
  /// @omits NullPointerException: No argument is null.
  template <internal::hash_map::KeyFor<K, Hash, KeyEqual> Given = K, class Wanted = V,
            std::convertible_to<V> Value = V>
  bool replace(const Given& key, const Wanted& oldValue, Value&& newValue) {
    const auto wanted = lookUp(key);
    internal::hash_map::TypedValue<V, Value> given(std::forward<Value>(newValue));
    return map_.replaceNode(wanted, &given,
                            [&](Word old) { return Values::view(old) == oldValue; });
  }

  /// Empties the bins, one after another.
  void clear() { map_.clear(); }

  /// The key's value. If it has none, it is first given `function(key)`.
  template <internal::hash_map::KeyFor<K, Hash, KeyEqual> Given = K,
            std::invocable<const K&> Function>
  auto computeIfAbsent(Given&& key, Function&& function) {
    internal::requireFunction(function);
    auto added = toInsert(std::forward<Given>(key));
    typename Outcome::Result result;
    Returned value(result);
    map_.computeIfAbsent(
        added, value,
        [&](Word stored, const Word* /*old*/) {
          const K& own = Keys::Form::view(stored);
          return value.accept(std::invoke(function, own));
        },
        [&](Word present) { return Outcome::fill(result, present); });
    return result;
  }

  /// If the key has a value, replaces that by `function(key, value)`, and returns the new one.
  template <internal::hash_map::KeyFor<K, Hash, KeyEqual> Given = K,
            std::invocable<const K&, const V&> Function>
  auto computeIfPresent(const Given& key, Function&& function) {
    internal::requireFunction(function);
    typename Outcome::Result result;
    Returned value(result);
    map_.computeIfPresent(lookUp(key), value, [&](Word stored, const Word* old) {
      const K& own = Keys::Form::view(stored);
      const V& present = Values::view(*old);
      return value.accept(std::invoke(function, own, present));
    });
    return result;
  }

  /// Gives the key `function(key, value)`, and returns that. The function takes the present value
  /// as a `std::optional<V>`, or as a `const V*`, which saves a copy.
  template <internal::hash_map::KeyFor<K, Hash, KeyEqual> Given = K, class Function>
  auto compute(Given&& key, Function&& function) {
    internal::requireFunction(function);
    auto added = toInsert(std::forward<Given>(key));
    typename Outcome::Result result;
    Returned value(result);
    map_.compute(added, value, [&](Word stored, const Word* old) {
      const K& own = Keys::Form::view(stored);
      if constexpr (internal::hash_map::TakesOptional<Function, K, V>) {
        const std::optional<V> present =
            old != nullptr ? std::make_optional(Values::view(*old)) : std::nullopt;
        return value.accept(std::invoke(function, own, present));
      } else {
        static_assert(std::invocable<Function&, const K&, const V*>,
                      "compute's function must take the key, and a std::optional<V> or a const V*");
        if (old == nullptr)
          return value.accept(std::invoke(function, own, static_cast<const V*>(nullptr)));
        const V& present = Values::view(*old);
        return value.accept(std::invoke(function, own, std::addressof(present)));
      }
    });
    return result;
  }

  /// Gives the key `value` if it has none, and otherwise `function(old, value)`. Returns the
  /// result.
  template <internal::hash_map::KeyFor<K, Hash, KeyEqual> Given = K,
            std::invocable<const V&, const V&> Function>
  auto merge(Given&& key, V value, Function&& function) {
    internal::requireFunction(function);
    auto added = toInsert(std::forward<Given>(key));
    typename Outcome::Result result;
    Returned given(result, std::addressof(value));
    Returned merged(result);
    map_.merge(added, given, merged, [&](Word /*key*/, const Word* old) {
      const V& present = Values::view(*old);
      const V& offered = given.source();
      result.reset();  // It is `value`, if an attempt to insert that has lost a race.
      return merged.accept(std::invoke(function, present, offered));
    });
    return result;
  }

  using internal::hash_map::BulkMethods<ConcurrentHashMap>::forEach;

  /// Calls `action(key, value)` for each entry.
  /// @java ConcurrentHashMap#forEach(BiConsumer)
  /// @pairs accept=action
  /// @omits *: A range-for takes the Traverser's place.
  template <std::invocable<const K&, const V&> Action>
  void forEach(Action&& action) const {
    internal::requireFunction(action);
    for (const Entry& entry : *this) std::invoke(action, entry.first, entry.second);
  }

  /// Replaces each value by `function(key, value)`. That runs without a lock, and is called again
  /// if another thread has changed the value meanwhile.
  /// @java ConcurrentHashMap#replaceAll(BiFunction)
  /// @pairs apply=function replaceNode=replaceIn get=reread
  /// @omits *: A range-for takes the Traverser's place, and no value is null.
  template <std::invocable<const K&, const V&> Function>
  void replaceAll(Function&& function) {
    internal::requireFunction(function);
    for (const Entry& found : *this) {
      for (std::optional<Entry> entry = found; entry; entry = entry->reread(map_)) {
        V made = std::invoke(function, entry->first, entry->second);
        internal::hash_map::TypedValue<V, V> value(std::move(made));
        if (entry->replaceIn(map_, &value)) break;
      }
    }
  }

  /// The first Entry.
  [[nodiscard]] auto begin() const { return entrySet().begin(); }
  /// The end of every walk.
  [[nodiscard]] auto end() const noexcept { return entrySet().end(); }

  /// The keys, as a live set from which they can be removed.
  /// @java ConcurrentHashMap#keySet()
  /// @omits *: A view is a small value, so none is kept.
  [[nodiscard]] KeySetView keySet() { return KeySetView(*this); }
  /// The keys, to read only.
  [[nodiscard]] auto keySet() const { return View<const ConcurrentHashMap, Part::KEY>(*this); }

  /// The keys, as a live set whose `add` gives a new key `mappedValue`.
  /// @java ConcurrentHashMap#keySet(V)
  /// @omits NullPointerException: No value is null.
  [[nodiscard]] KeySetView keySet(V mappedValue) {
    return KeySetView(*this, std::make_optional(std::move(mappedValue)));
  }

  /// The values, as a live collection from which they can be removed.
  /// @java ConcurrentHashMap#values()
  /// @pairs ValuesView=View
  /// @omits *: A view is a small value, so none is kept.
  [[nodiscard]] auto values() { return View<ConcurrentHashMap, Part::VALUE>(*this); }
  /// The values, to read only.
  [[nodiscard]] auto values() const { return View<const ConcurrentHashMap, Part::VALUE>(*this); }

  /// The entries, as a live set from which they can be removed.
  /// @java ConcurrentHashMap#entrySet()
  /// @pairs EntrySetView=View
  /// @omits *: A view is a small value, so none is kept.
  [[nodiscard]] auto entrySet() { return View<ConcurrentHashMap, Part::ENTRY>(*this); }
  /// The entries, to read only.
  [[nodiscard]] auto entrySet() const { return View<const ConcurrentHashMap, Part::ENTRY>(*this); }

  /// A concurrent set, as in `auto seen = juc::ConcurrentHashMap<std::string>::newKeySet()`. Its
  /// copies are the same set.
  /// @java ConcurrentHashMap#newKeySet()
  [[nodiscard]] static KeySetView newKeySet() {
    return KeySetView(std::make_shared<ConcurrentHashMap>(), true);
  }

  /// The same, with room for `initialCapacity` keys.
  /// @java ConcurrentHashMap#newKeySet(int)
  [[nodiscard]] static KeySetView newKeySet(std::ptrdiff_t initialCapacity) {
    return KeySetView(std::make_shared<ConcurrentHashMap>(initialCapacity), true);
  }

  /// Whether both have the same entries. While either is being updated, it may be wrong.
  /// @java ConcurrentHashMap#equals(Object)
  /// @omits *: The two loops are those of `containsAll`.
  bool operator==(const ConcurrentHashMap& other) const {
    return this == &other || (other.entrySet().containsAll(*this) && entrySet().containsAll(other));
  }

  /// `{a=1, b=2}`, using each key's and value's `toString()` or `<<`.
  /// @java ConcurrentHashMap#toString()
  /// @omits *: The loop is that of every collection.
  [[nodiscard]] std::string toString() const {
    std::string text = internal::describeElements(*this);
    text.front() = '{';
    text.back() = '}';
    return text;
  }

 private:
  template <class Owner, Part PART>
  using View = internal::hash_map::CollectionView<Owner, PART>;

  /// @cond
  template <class Owner, Part PART>
  friend class internal::hash_map::CollectionView;
  friend class internal::hash_map::BulkMethods<ConcurrentHashMap>;
  /// @endcond

  template <class Later = Keys>
  static constexpr internal::hash_map::Types TYPES = internal::hash_map::typesOf<K, V, Later>();

  template <class Given>
  [[nodiscard, gnu::always_inline]] auto lookUp(const Given& key) const {
    return internal::hash_map::TypedKey<K, Keys, const Given&, /*INSERTS=*/false>({hash_, equal_},
                                                                                  key);
  }

  template <class Given>
  [[nodiscard, gnu::always_inline]] auto toInsert(Given&& key) const {
    return internal::hash_map::TypedKey<K, Keys, Given, /*INSERTS=*/true>({hash_, equal_},
                                                                          std::forward<Given>(key));
  }

  /// Shows `receiver` the key's value, if it has one.
  template <class Given, class Receiver>
  bool read(const Given& key, const Receiver& receiver) const {  // NOLINT(*-use-nodiscard)
    if constexpr (internal::hash_map::FitsInWord<V>) {
      const auto [value, isFound] = readWord(key);
      return isFound && receiver(value);
    } else {
      const auto wanted = lookUp(key);
      internal::hash_map::Call call(map_.collector(), internal::hash_map::Call::Purpose::READ);
      const internal::hash_map::Node* node = map_.get(call, wanted);
      while (node != nullptr && !call.lend(*node, receiver)) node = map_.get(call, wanted);
      return node != nullptr;
    }
  }

  /// The word of the key's value, and whether it has one. A box may be dead by then.
  template <class Given>
  [[nodiscard]] std::pair<Word, bool> readWord(const Given& key) const {
    const auto wanted = lookUp(key);
    internal::hash_map::Call call(map_.collector(), internal::hash_map::Call::Purpose::READ);
    const internal::hash_map::Node* node = map_.get(call, wanted);
    return {node != nullptr ? node->val.load() : 0, node != nullptr};
  }

  template <class Given>
  bool removeKey(const Given& key) {
    return map_.replaceNode(lookUp(key), nullptr, [](Word /*old*/) { return true; });
  }

  [[no_unique_address]] Hash hash_{};
  [[no_unique_address]] KeyEqual equal_{};
  Map map_;
};

}  // namespace juc

/// @cond
// `size` and a walk may see different contents, so a range adaptor must not count on the former.
// NOLINTBEGIN(readability-identifier-naming): the standard library's name.
template <class... Parameters>
inline constexpr bool std::ranges::disable_sized_range<juc::ConcurrentHashMap<Parameters...>> =
    true;
template <class... Parameters>
inline constexpr bool
    std::ranges::disable_sized_range<juc::internal::hash_map::KeySetView<Parameters...>> = true;
template <class Owner, juc::internal::hash_map::Part PART>
inline constexpr bool
    std::ranges::disable_sized_range<juc::internal::hash_map::CollectionView<Owner, PART>> = true;
// NOLINTEND(readability-identifier-naming)
/// @endcond

#include "juc/internal/support/restore_macros.inc"
