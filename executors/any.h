#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <new>
#include <type_traits>
#include <typeinfo>
#include <utility>

#include "juc/executors/internal/needs_rtti.h"
#include "juc/internal/support/box.h"
#include "juc/internal/support/object_view.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A value of any movable type, or none: the `Object` to which Java erases a task's result.
///
/// ```cpp
/// juc::Any& result = future->resultNow();
/// if (const int* number = result.as<int>()) total += *number;
/// ```
///
/// A virtual function cannot be a template, so hooks such as `newTaskFor` see results in this form;
/// Future casts them back. Unlike `std::any` it holds move-only types. Small values are stored in
/// place.
class Any {
 public:
  /// No value, which is the result of a task that returns `void`.
  Any() noexcept {}  // NOLINT(modernize-use-equals-default): leaves the buffer untouched.

  /// Holds `value`.
  template <class T>
    requires(!std::same_as<std::decay_t<T>, Any>)
  explicit Any(T&& value) {
    emplace<std::decay_t<T>>(std::forward<T>(value));
  }

  /// Takes `other`'s value, and leaves it with none.
  Any(Any&& other) noexcept { takeFrom(other); }

  /// Takes `other`'s value, and leaves it with none.
  Any& operator=(Any&& other) noexcept {
    if (this != &other) {
      reset();
      takeFrom(other);
    }
    return *this;
  }

  ~Any() { reset(); }

  /// Destroys the value.
  void reset() noexcept {
    if (operations_ != nullptr) std::exchange(operations_, nullptr)->destroy(*this);
  }

  /// The value as a `T`, or null if it is none.
  template <class T>
  [[nodiscard]] T* as() noexcept {
    return view().template as<T>();
  }

  /// The value as a `T`, or null if it is none.
  template <class T>
  [[nodiscard]] const T* as() const noexcept {
    return const_cast<Any&>(*this).template as<T>();
  }

  /// The value's type, which is `void` if there is no value.
  [[nodiscard]] const std::type_info& type() const noexcept {
    return operations_ == nullptr ? typeid(void) : operations_->type;
  }

  /// Whether there is a value.
  explicit operator bool() const noexcept { return operations_ != nullptr; }

 private:
  friend class Callable;

  static constexpr std::size_t BUFFER_SIZE = 5 * sizeof(void*);

  template <class T>
  static constexpr bool FITS = sizeof(T) <= BUFFER_SIZE && alignof(T) <= alignof(void*) &&
                               std::is_nothrow_move_constructible_v<T>;

  /// What is in the buffer when the value is a `T`.
  template <class T>
  using Content = std::conditional_t<FITS<T>, T, internal::Box<T>>;

  template <class T>
  Content<T>& content() noexcept {
    return *std::launder(reinterpret_cast<Content<T>*>(buffer_.data()));
  }

  /// Makes a `T` from `source`. There must be no value yet.
  template <class T, class Source>
  void emplace(Source&& source) {
    if constexpr (FITS<T>) {
      ::new (buffer_.data()) T(std::forward<Source>(source));
    } else {
      ::new (buffer_.data()) internal::Box<T>(internal::makeBox<T>(std::forward<Source>(source)));
    }
    operations_ = operationsFor<T>();
  }

  /// The value, which must be exactly a `T`.
  template <class T>
  T& unchecked() noexcept {
    if constexpr (FITS<T>) {
      return content<T>();
    } else {
      return *content<T>();
    }
  }

  struct Operations {
    const std::type_info& type;
    void (*relocate)(Any& from, Any& to) noexcept;
    void (*destroy)(Any& any) noexcept;
    internal::ObjectView (*view)(Any& any) noexcept;
  };

  template <class T>
  static const Operations* operationsFor() noexcept {
    static constexpr Operations OPERATIONS{
        typeid(T),
        [](Any& from, Any& to) noexcept {
          ::new (to.buffer_.data()) Content<T>(std::move(from.content<T>()));
          std::destroy_at(std::addressof(from.content<T>()));
        },
        [](Any& any) noexcept { std::destroy_at(std::addressof(any.content<T>())); },
        [](Any& any) noexcept { return internal::ObjectView::of(any.unchecked<T>()); },
    };
    return &OPERATIONS;
  }

  internal::ObjectView view() noexcept {
    return operations_ == nullptr ? internal::ObjectView() : operations_->view(*this);
  }

  void takeFrom(Any& other) noexcept {
    operations_ = std::exchange(other.operations_, nullptr);
    if (operations_ != nullptr) operations_->relocate(other, *this);
  }

  const Operations* operations_ = nullptr;
  alignas(void*) std::array<std::byte, BUFFER_SIZE> buffer_;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
