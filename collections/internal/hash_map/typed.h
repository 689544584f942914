#pragma once

/// @file
/// The arguments of one call, with their types. Each outlives its Call, so what the map has not
/// taken is destroyed outside the bin's lock.

#include <functional>
#include <optional>
#include <type_traits>
#include <utility>

#include "juc/collections/internal/hash_map/argument.h"
#include "juc/collections/internal/hash_map/keys.h"
#include "juc/collections/internal/hash_map/stored.h"
#include "juc/collections/internal/require_function.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

/// Destroys a word that the map has not taken. If it was moved from a `T`, it is moved back first.
template <class T, class Form, class Source>
void giveBack(const Argument& argument, std::remove_reference_t<Source>& source) noexcept {
  if constexpr (!FitsInWord<T>) {
    if (!argument.isMade() || argument.isGiven) return;
    if constexpr (std::is_same_v<Source, T&&> && std::is_nothrow_move_assignable_v<T>)
      source = std::move(Form::object(argument.word()));
    Form::discard(argument.word());
  }
}

/// A key that was given as a `Given&&`. It is never copied or moved unless `INSERTS`.
template <class K, class Keys, class Given, bool INSERTS>
class TypedKey final : public Key {
  using Form = typename Keys::Form;
  using Kept = typename Keys::template Kept<Given>;

 public:
  [[gnu::always_inline]] TypedKey(Keys keys, Given&& given)
      : keys_(keys), key_(static_cast<Kept>(std::forward<Given>(given))) {
    hash = keys.hashOf(key_);
    if constexpr (FitsInWord<K> && std::is_same_v<std::remove_cvref_t<Kept>, K>)
      adopt(Form::pack(std::as_const(key_)));
  }
  [[gnu::always_inline]] ~TypedKey() {
    if constexpr (INSERTS) giveBack<K, Form, Kept>(*this, key_);
  }

  [[nodiscard]] bool equals(Word stored) const override {
    if (INSERTS && isMade())
      return keys_.template areEqual<K>(Form::view(word()), Form::view(stored));
    return keys_.areEqual(key_, Form::view(stored));
  }

  [[nodiscard]] int compareTo(Word stored) const override {
    if (INSERTS && isMade()) return Keys::compareWords(word(), stored);
    return Keys::compare(key_, Form::view(stored));
  }

 private:
  Word make() override {
    if constexpr (INSERTS) return Form::pack(std::forward<Kept>(key_));
    return 0;
  }

  const Keys keys_;
  Kept key_;
};

/// A value that was given as a `Given&&`.
template <class V, class Given>
class TypedValue final : public Argument {
 public:
  explicit TypedValue(Given&& given) : given_(std::forward<Given>(given)) {
    if constexpr (FitsInWord<V>) ensureMade();
  }
  ~TypedValue() { giveBack<V, Stored<V>, Given&&>(*this, given_); }

 private:
  Word make() override { return Stored<V>::pack(std::forward<Given>(given_)); }

  Given&& given_;
};

template <class T>
inline constexpr bool IS_OPTIONAL = false;
template <class T>
inline constexpr bool IS_OPTIONAL<std::optional<T>> = true;

/// A value that the call also returns. That result is made before the map has the value, so a copy
/// that throws changes nothing.
template <class V>
class ReturnedValue final : public Argument {
 public:
  using Result = typename Outcome<V>::Result;

  /// `source`, if there is one, is moved from when the value is needed.
  explicit ReturnedValue(Result& result, V* source = nullptr) : result_(result), source_(source) {}
  ~ReturnedValue() {
    if (isMade() && !isGiven) Stored<V>::discard(word());
  }

  /// Takes what a mapping function has returned. False for an empty optional, which is Java's null.
  template <class Returned>
  bool accept(Returned&& returned) {
    using Plain = std::remove_cvref_t<Returned>;
    if constexpr (std::is_same_v<Plain, std::nullopt_t>) {
      return false;
    } else if constexpr (IS_OPTIONAL<Plain> && !std::is_same_v<Plain, V>) {
      return returned.has_value() && accept(*std::forward<Returned>(returned));
    } else {
      static_assert(std::is_convertible_v<Returned, V>,
                    "a mapping function must return the map's type of value, or an optional of it");
      adopt(Stored<V>::pack(std::forward<Returned>(returned)));
      return Outcome<V>::fill(result_, word());
    }
  }

  /// The source, wherever it is by now.
  [[nodiscard]] decltype(Stored<V>::view(0)) source() const noexcept {
    return isMade() ? Stored<V>::view(word()) : std::as_const(*source_);
  }

 private:
  Word make() override {
    accept(std::move(*source_));
    return word();
  }

  Result& result_;
  V* const source_;
};

/// Whether `compute` gives this function the old value as an optional. A generic lambda gets one.
template <class Function, class K, class V>
concept TakesOptional = Copyable<V> && std::invocable<Function&, const K&, const std::optional<V>&>;

}  // namespace juc::internal::hash_map

#include "juc/internal/support/restore_macros.inc"
