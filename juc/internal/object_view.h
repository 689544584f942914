#pragma once

#include <memory>
#include <type_traits>
#include <typeinfo>

namespace juc::internal {

/// `dynamic_cast`, which takes about 100 ns across virtual bases, with a shortcut for the exact
/// type.
template <class T, class From>
T* downcast(From* object) noexcept {
  if (object == nullptr || &typeid(*object) != &typeid(T)) return dynamic_cast<T*>(object);
  return static_cast<T*>(const_cast<void*>(dynamic_cast<const void*>(object)));
}

/// An object whose type has been erased, with enough left to answer Java's `instanceof`.
class ObjectView {
 public:
  ObjectView() = default;

  template <class T>
  static ObjectView of(T& object) noexcept {
    ObjectView view;
    view.type_ = &typeid(object);
    if constexpr (std::is_polymorphic_v<T>) {
      view.address_ = const_cast<void*>(dynamic_cast<const void*>(std::addressof(object)));
    } else {
      view.address_ = const_cast<void*>(static_cast<const void*>(std::addressof(object)));
    }
    return view;
  }

  /// The object as a `T`, if that is its type or (with libstdc++) a public base of it; or null.
  template <class T>
  [[nodiscard]] T* as() const noexcept {
    if (address_ == nullptr) return nullptr;
    if (*type_ == typeid(T)) return static_cast<T*>(address_);
#ifdef __GLIBCXX__
    if constexpr (std::is_class_v<T>) {
      // The runtime's own test of whether `catch (T&)` would take this object.
      void* base = address_;
      if (typeid(T).__do_catch(type_, &base, 1)) return static_cast<T*>(base);
    }
#endif
    return nullptr;
  }

  /// The address of the whole object, which is its identity.
  [[nodiscard]] const void* address() const noexcept { return address_; }
  [[nodiscard]] const std::type_info& type() const noexcept { return *type_; }

 private:
  void* address_ = nullptr;
  const std::type_info* type_ = &typeid(void);
};

}  // namespace juc::internal
