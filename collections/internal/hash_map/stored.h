#pragma once

/// @file
/// Between an object of a type `T` and its Word.

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "juc/collections/internal/hash_map/object_box.h"
#include "juc/internal/support/copyable.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/support/needs_exceptions.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

template <class T>
concept FitsInWord = std::is_trivially_copyable_v<T> && std::is_trivially_copy_constructible_v<T> &&
                     sizeof(T) <= sizeof(Word);

/// The view of a standard string, and `void` for any other type.
template <class T>
struct ViewOf {
  using Type = void;
};
template <class Char>
struct ViewOf<std::basic_string<Char>> {
  using Type = std::basic_string_view<Char>;
};

/// A boxed type.
template <class T, bool IS_KEY = false>
struct Stored {
  static constexpr std::size_t ALIGNMENT = std::max(alignof(T), alignof(ObjectBox));
  static constexpr std::size_t OFFSET = (sizeof(ObjectBox) + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;

  static void* placeIn(ObjectBox& box) noexcept {
    return reinterpret_cast<std::byte*>(&box) + OFFSET;
  }
  static T& object(Word word) noexcept {
    return *std::launder(static_cast<T*>(placeIn(ObjectBox::at(word))));
  }
  static const T& view(Word word) noexcept { return object(word); }
  static void destroy(Word word) noexcept { std::destroy_at(std::addressof(object(word))); }

  static constexpr bool LINGERS =
      IS_KEY && (!std::is_void_v<typename ViewOf<T>::Type> || std::is_trivially_destructible_v<T>);
  static constexpr BoxType BOX{OFFSET + (sizeof(T) + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT,
                               ALIGNMENT, destroy, LINGERS};
  static constexpr const BoxType* TYPE = &BOX;

  template <class Source>
  static Word pack(Source&& source) {
    ObjectBox& box = ObjectBox::allocate(BOX);
    try {
      ::new (placeIn(box)) T(std::forward<Source>(source));
    } catch (...) {
      box.deallocate(BOX);
      throw;
    }
    return box.word();
  }

  static bool tryRetain(Word word) noexcept { return ObjectBox::at(word).tryRetain(); }
  static void release(Word word) noexcept { ObjectBox::at(word).release(BOX); }

  /// For a word that the map has never had.
  static void discard(Word word) noexcept {
    ObjectBox::at(word).unpin(BOX);
    release(word);
  }
};

template <FitsInWord T, bool IS_KEY>
struct Stored<T, IS_KEY> {
  static constexpr const BoxType* TYPE = nullptr;

  static T view(Word word) noexcept {
    std::array<std::byte, sizeof(T)> bytes{};
    std::memcpy(bytes.data(), &word, sizeof(T));
    return std::bit_cast<T>(bytes);
  }

  template <class Source>
  static Word pack(Source&& source) {
    const T object = static_cast<T>(std::forward<Source>(source));
    Word word = 0;
    if constexpr (!std::is_empty_v<T>) std::memcpy(&word, std::addressof(object), sizeof(T));
    return word;
  }

  static bool tryRetain(Word /*word*/) noexcept { return true; }
  static void release(Word /*word*/) noexcept {}
  static void discard(Word /*word*/) noexcept {}
};

/// A holder of a key or a value, which it keeps alive whatever the map does.
template <class T, bool IS_KEY = false>
class Held {
  using Form = Stored<T, IS_KEY>;

 public:
  /// Takes over a holder that has been counted already.
  explicit Held(Word word) noexcept : word_(word), object_(Form::view(word)) {}
  Held(const Held& other) noexcept : Held(other.word_) { Form::tryRetain(word_); }
  Held& operator=(const Held&) = delete;
  ~Held() { Form::release(word_); }

  [[nodiscard]] Word word() const noexcept { return word_; }
  const T& operator*() const noexcept { return object_; }

 private:
  const Word word_;
  decltype(Form::view(0)) object_;
};

/// What a call gives its caller for a value: a copy, or a share in it if it cannot be copied.
template <class V>
class Outcome {
  using Form = Stored<V>;
  static constexpr bool COPIES = FitsInWord<V> || Copyable<V>;

 public:
  using Result = std::conditional_t<COPIES, std::optional<V>, std::shared_ptr<const V>>;

  /// Returns false if the value has died, and can no longer be shared.
  static bool fill(Result& result, Word word) {
    if constexpr (COPIES) {
      result.emplace(Form::view(word));
    } else {
      if (!Form::tryRetain(word)) return false;
      result = Result(std::addressof(Form::view(word)), [word](const V*) { Form::release(word); });
    }
    return true;
  }

  /// Calls `update` with a Receiver for a value that it is about to take out of the map, and
  /// returns that value. If nobody else is using it by then, it is moved and not copied.
  template <class Update>
  static Result ofLeaving(Update update) {
    Result result;
    if constexpr (FitsInWord<V> || !COPIES || !std::is_nothrow_move_constructible_v<V>) {
      update([&](Word word) { return fill(result, word); });
    } else {
      ObjectBox* box = nullptr;
      const Finally release([&] {
        if (box != nullptr) box->release(Form::BOX);
      });
      update([&](Word word) { return (box = &ObjectBox::at(word))->tryRetain(); });
      if (box != nullptr && box->letGoIfLast()) {
        takeFromDead(result, *std::exchange(box, nullptr));
      } else if (box != nullptr) {
        fill(result, box->word());
      }
    }
    return result;
  }

 private:
  static void takeFromDead(Result& result, ObjectBox& box) {
    if (box.isGuarded()) {
      const Finally finish([&] { box.finish(Form::BOX); });
      fill(result, box.word());
    } else {
      result.emplace(std::move(Form::object(box.word())));
      box.destroy(Form::BOX);
    }
  }
};

}  // namespace juc::internal::hash_map

#include "juc/internal/support/restore_macros.inc"
