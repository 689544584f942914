#pragma once

/// @file
/// The state that a process has once, however many copies of the library its plugins bring.
///
/// Which symbols two copies share is up to the compiler, the linker and the loader, so nothing here
/// rests on symbols. Each copy finds the others itself (copies.h), and joins the *family* of those
/// that lay their objects out as it does. A family has one of each ProcessWide object.

#include <array>
#include <cstddef>
#include <cstdint>
#include <new>

#include "juc/internal/platform/native_atomic.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// The number of this copy's family, below 2^14. It is zero for the first one on an ELF system.
std::uint16_t family() noexcept;

/// Where a ThreadId has the family's number.
inline constexpr int FAMILY_SHIFT = 48;

/// Ends the process, and says that an object has come from another family.
[[noreturn]] void failOnForeignObject() noexcept;

/// How many calls of `fork` lie between this process and the one that loaded the library.
std::uint32_t forkCount() noexcept;

/// The moments of a `fork`.
enum class Fork : std::uint8_t { BEFORE, IN_PARENT, IN_CHILD };

/// Holds `mutex` across a `fork`, so that the child finds it free and what it guards whole.
template <class Lockable>
void holdAcross(Fork moment, Lockable& mutex) noexcept {
  moment == Fork::BEFORE ? mutex.lock() : mutex.unlock();
}

/// What the family knows of a ProcessWide object.
struct ProcessWideEntry {
  const char* name;
  void* object = nullptr;
  void (*onFork)(void* object, Fork moment) noexcept = nullptr;
  ProcessWideEntry* next = nullptr;
};

/// The family's object of this name. If there is none, `construct` makes it in `storage`.
void* shareInFamily(ProcessWideEntry& entry, void* storage, void (*construct)(void*)) noexcept;

/// A global that the family shares. It is made on first use and never destroyed, so it is there for
/// static constructors and destructors, and for threads that outlive `main`. Declare it
/// `constinit`. If `T` has a mutex, give it an `onFork(Fork)`.
template <class T>
class ProcessWide {
 public:
  explicit constexpr ProcessWide(const char* name) noexcept : entry_{name} {
    if constexpr (requires(T& object) { object.onFork(Fork::BEFORE); }) {
      entry_.onFork = [](void* object, Fork moment) noexcept {
        static_cast<T*>(object)->onFork(moment);
      };
    }
  }

  T& operator*() noexcept { return *operator->(); }

  T* operator->() noexcept {
    // Acquire pairs with the store below.
    void* object = shared_.load(std::memory_order_acquire);
    if (object == nullptr) {
      object = shareInFamily(entry_, storage_.data(), [](void* storage) { ::new (storage) T(); });
      shared_.store(object, std::memory_order_release);
    }
    return static_cast<T*>(object);
  }

 private:
  /// Whole cache lines, so that writing the object does not slow down those who read `shared_`.
  alignas(64) alignas(T) std::array<std::byte, (sizeof(T) + 63) / 64 * 64> storage_{};
  NativeAtomic<void*> shared_{nullptr};
  ProcessWideEntry entry_;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
