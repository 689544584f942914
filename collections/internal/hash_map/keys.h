#pragma once

/// @file
/// What follows from a map's `K`, `Hash` and `KeyEqual`.

#include <concepts>
#include <functional>
#include <memory>
#include <type_traits>

#include "juc/collections/internal/hash_map/map.h"
#include "juc/collections/internal/hash_map/stored.h"
#include "juc/internal/threads/probe.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

/// Whether `<` really compiles. A variant claims to have one whatever it holds.
template <class T>
constexpr bool isOrdered() {
  if constexpr (requires(const T& key) {
                  { key < key } -> std::convertible_to<bool>;
                }) {
    return []<class... Each>(std::type_identity<std::tuple<Each...>> /*parts*/) {
      return (isOrdered<std::remove_cv_t<Each>>() && ...);
    }(std::type_identity<typename Parts<T>::Types>());
  } else {
    return false;
  }
}

template <class K, class Hash, class KeyEqual>
struct Keys {
  using View = typename ViewOf<K>::Type;

  static constexpr bool USES_OPERATOR =
      std::same_as<KeyEqual, std::equal_to<K>> || std::same_as<KeyEqual, std::equal_to<>>;
  static constexpr bool IS_PLAIN_STRING =
      !std::is_void_v<View> && std::same_as<Hash, std::hash<K>> && USES_OPERATOR;
  static constexpr bool IS_TRANSPARENT = requires {
    typename Hash::is_transparent;
    typename KeyEqual::is_transparent;
  };

  using Form = Stored<K, /*IS_KEY=*/true>;

  /// Whether a `Given` is compared as it is, or as a string's view, without making a `K` of it.
  template <class Given>
  static constexpr bool IS_DIRECT =
      std::same_as<std::remove_cvref_t<Given>, K> ||
      (IS_TRANSPARENT && !IS_PLAIN_STRING && std::invocable<const Hash&, const Given&>);
  template <class Given>
  static constexpr bool IS_VIEWED = IS_PLAIN_STRING && std::convertible_to<const Given&, View>;

  /// How a call keeps a key that it was given as a `Given&&`.
  template <class Given>
  using Kept =
      std::conditional_t<IS_DIRECT<Given>, Given&&, std::conditional_t<IS_VIEWED<Given>, View, K>>;

  template <class Probe>
  [[nodiscard]] int hashOf(const Probe& key) const {
    if constexpr (IS_PLAIN_STRING) {
      return spread(std::hash<View>()(key));
    } else if constexpr (std::same_as<Hash, std::hash<K>> &&
                         (std::is_pointer_v<K> || requires { typename K::element_type; })) {
      // That hash is the address, whose lowest bits are always zero.
      return spread(mixMurmur64(hash(key)));
    } else {
      return spread(static_cast<std::uint64_t>(hash(key)));
    }
  }

  template <class Probe>
  [[nodiscard]] bool areEqual(const Probe& key, const K& stored) const {
    if constexpr (IS_PLAIN_STRING) {
      return key == stored;
    } else {
      return equal(key, stored);
    }
  }

  /// `<` is trusted only beside `==`. Another KeyEqual may call keys equal that it tells apart.
  template <class Probe>
  static int compare([[maybe_unused]] const Probe& key, [[maybe_unused]] const K& stored) {
    if constexpr (USES_OPERATOR && isOrdered<K>() && requires {
                    { key < stored } -> std::convertible_to<bool>;
                    { stored < key } -> std::convertible_to<bool>;
                  }) {
      return std::less<>()(key, stored) ? -1 : std::less<>()(stored, key) ? 1 : 0;
    } else {
      return 0;
    }
  }

  static int compareWords(Word left, Word right) {
    return compare<K>(Form::view(left), Form::view(right));
  }

  const Hash& hash;
  const KeyEqual& equal;
};

template <class K, class V, class Keys>
constexpr Types typesOf() noexcept {
  static_assert(std::is_move_constructible_v<K> && std::is_move_constructible_v<V>,
                "a map's keys and values must be movable; hold any other type by a smart pointer");
  return {Keys::Form::TYPE, Stored<V>::TYPE, Keys::compareWords};
}

/// Something that such a map can look up.
template <class Given, class K, class Hash, class KeyEqual>
concept KeyFor =
    std::convertible_to<Given, K> || Keys<K, Hash, KeyEqual>::template IS_DIRECT<Given> ||
    Keys<K, Hash, KeyEqual>::template IS_VIEWED<Given>;

}  // namespace juc::internal::hash_map

#include "juc/internal/support/restore_macros.inc"
