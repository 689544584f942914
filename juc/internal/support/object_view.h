#pragma once

/// @file
/// Every use of RTTI that the locks and queues make.
///
/// The library is compiled with RTTI, but its user's files need not be. A class whose vtable comes
/// from such a file has a null pointer in place of its `type_info`, and `typeid` or `dynamic_cast`
/// on it would crash even inside the library. That may be one of the library's own inline classes.

#include <memory>
#include <type_traits>
#include <typeinfo>

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// What stands for any type in a file without RTTI.
const std::type_info& unknownType() noexcept;

/// The one public base of type `base` in the whole object of type `type` at `object`; or null.
void* findBase(const std::type_info& type, void* object, const std::type_info& base) noexcept;

// The two versions have namespaces of their own, so that the linker keeps both.
#ifdef __cpp_rtti
inline namespace with_rtti {

template <class T>
inline constexpr bool HAS_RTTI = true;

template <class T>
const std::type_info& typeOf() noexcept {
  return typeid(T);
}

/// The object's dynamic type, or null if its vtable does not have one.
template <class T>
const std::type_info* recordedTypeOf(T& object) noexcept {
  if constexpr (std::is_polymorphic_v<T>) {
    // Volatile, or the compiler would take it that the address of a reference is not null.
    const std::type_info* const volatile type = &typeid(object);
    return type;
  } else {
    return &typeid(T);
  }
}

/// `dynamic_cast`, which takes about 100 ns across virtual bases, with a shortcut for the exact
/// type.
template <class T, class From>
T* downcast(From* object) noexcept {
  const std::type_info* type = object == nullptr ? nullptr : internal::recordedTypeOf(*object);
  if (type == nullptr) return nullptr;
  if (type != &typeid(T)) return dynamic_cast<T*>(object);
  return static_cast<T*>(const_cast<void*>(dynamic_cast<const void*>(object)));
}

}  // namespace with_rtti
#else
inline namespace without_rtti {

template <class T>
inline constexpr bool HAS_RTTI = false;

template <class T>
const std::type_info& typeOf() noexcept {
  return unknownType();
}

template <class T>
const std::type_info* recordedTypeOf(T& /*object*/) noexcept {
  return nullptr;
}

template <class T, class From>
T* downcast(From* /*object*/) noexcept {
  static_assert(HAS_RTTI<T>, "as<T>() needs RTTI: compile this file without -fno-rtti");
  return nullptr;
}

}  // namespace without_rtti
#endif

/// An object whose type has been erased, with enough left to answer Java's `instanceof`.
class ObjectView {
 public:
  ObjectView() = default;

  template <class T>
  static ObjectView of(T& object) noexcept {
    ObjectView view;
    view.type_ = internal::recordedTypeOf(object);
    if constexpr (std::is_polymorphic_v<T>) {
      view.address_ = const_cast<void*>(dynamic_cast<const void*>(std::addressof(object)));
    } else {
      view.address_ = const_cast<void*>(static_cast<const void*>(std::addressof(object)));
    }
    return view;
  }

  /// The object as a `T`, if that is its type or a public base of it; or null.
  template <class T>
  [[nodiscard]] T* as() const noexcept {
    static_assert(HAS_RTTI<T>, "as<T>() needs RTTI: compile this file without -fno-rtti");
    if (type_ == nullptr) return nullptr;
    if (*type_ == typeOf<T>()) return static_cast<T*>(address_);
    if constexpr (std::is_class_v<T>) {
      return static_cast<T*>(findBase(*type_, address_, typeOf<T>()));
    } else {
      return nullptr;
    }
  }

  /// The address of the whole object, which is its identity.
  [[nodiscard]] const void* address() const noexcept { return address_; }

  [[nodiscard]] const std::type_info& type() const noexcept {
    return type_ != nullptr ? *type_ : unknownType();
  }

 private:
  void* address_ = nullptr;
  /// Null if there is no object, or no RTTI for it.
  const std::type_info* type_ = nullptr;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
