#pragma once

#include <typeinfo>

#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/support/object_view.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// What a thread is parked on. In Java anyone may follow that reference. Here the object may be
/// destroyed as soon as the thread goes on, so an observer *pins* the thread first.
class Blocker {
 public:
  /// Keeps the thread from leaving the blocker that it has now, if it has one.
  class Pin {
   public:
    explicit Pin(Blocker& blocker) noexcept : blocker_(blocker) {
      blocker.pins_.fetch_add(1);
      type_ = blocker.type_.load();
      address_ = blocker.address();
    }
    Pin(const Pin&) = delete;
    Pin& operator=(const Pin&) = delete;
    ~Pin() { blocker_.pins_.fetch_sub(1); }

    /// The blocker's static type, or null if there is no blocker.
    [[nodiscard]] const std::type_info* type() const noexcept { return type_; }
    [[nodiscard]] const void* address() const noexcept { return address_; }

    template <class T>
    [[nodiscard]] const T* as() const noexcept {
      return type_ != nullptr && *type_ == typeOf<T>() ? static_cast<const T*>(address_) : nullptr;
    }

   private:
    Blocker& blocker_;
    const std::type_info* type_;
    const void* address_;
  };

  // The address is relaxed, like Java's opaque accesses. The type is stored after it, and so is the
  // thread's state, so whoever has seen either also sees the address.

  [[nodiscard]] const void* address() const noexcept {
    return address_.load(std::memory_order_relaxed);
  }

  /// Only for the thread itself.
  void set(const void* address, const std::type_info& type) noexcept {
    if (this->address() != nullptr) {
      // Each side writes and then reads, so a new pin either is seen here or finds no blocker.
      type_.store(nullptr);
      for (Backoff backoff; pins_.load() != 0;) backoff.pause();
    }
    address_.store(address, std::memory_order_relaxed);
    // Release pairs with the load in Pin.
    if (address != nullptr) type_.store(&type, std::memory_order_release);
  }

  /// In a child of `fork`, where the observers are gone.
  void forgetPins() noexcept { pins_.store(0); }

 private:
  Atomic<const void*> address_{nullptr};
  Atomic<const std::type_info*> type_{nullptr};
  Atomic<int> pins_{0};
};

/// A pointer of any type as a blocker. It converts from whatever converts to `const void*`.
struct BlockerArgument {
  BlockerArgument(const void* object) noexcept : address(object), type(typeOf<void>()) {}

  template <class T>
    requires HAS_RTTI<T> && requires { sizeof(T); }
  BlockerArgument(const T* object) noexcept : address(object), type(typeOf<T>()) {}

  const void* address;
  const std::type_info& type;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
