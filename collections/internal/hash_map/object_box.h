#pragma once

/// @file
/// How a node holds a key or a value. Java's holds a reference, which can be copied into another
/// node and replaced in one step. A Word does the same for any C++ type: it is the object itself if
/// that is small and plain, such as an integer, and otherwise the address of a box.

#include <cstddef>
#include <cstdint>

#include "juc/collections/internal/hash_map/retired.h"
#include "juc/internal/memory/hazards.h"
#include "juc/internal/platform/platform.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

using Word = std::uint64_t;

/// What the map must know of a type that it boxes. For one that it does not, the pointer is null.
struct BoxType {
  /// Of the whole box.
  std::size_t size;
  std::size_t alignment;
  void (*destroy)(Word box) noexcept;
  /// Nobody can tell when such a key is destroyed. So it lives until no reader can reach it, and
  /// readers need not guard it.
  bool lingers;
};

/// The head of a box. The object follows, and never changes while the map has it.
///
/// The object is *alive* while it has a holder: the map, an iterator, or a result. A mere reader is
/// no holder. It *guards* the box with its Hazard, and then checks that the object is alive. The
/// last holder looks for such a guard, and if there is one, leaves the destruction to that reader.
/// The box's memory is freed later still, once no reader can find its address either.
class ObjectBox : public Retired {
 public:
  /// Added to a guard's mark: whoever lifts the guard must call `finish`.
  static constexpr Hazard::Mark DUTY = 1;

  /// A box with one holder, and no object yet.
  static ObjectBox& allocate(const BoxType& type);
  /// Frees a box whose object could not be made.
  void deallocate(const BoxType& type) noexcept;

  static ObjectBox& at(Word word) noexcept {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): that is what a Word is.
    return *reinterpret_cast<ObjectBox*>(static_cast<std::uintptr_t>(word));
  }
  [[nodiscard]] Word word() const noexcept { return reinterpret_cast<std::uintptr_t>(this); }

  [[nodiscard]] bool isAlive() const noexcept { return holders_.load() != 0; }

  /// Adds a holder, unless the object is dead.
  [[nodiscard]] bool tryRetain() noexcept {
    std::uint32_t holders = holders_.load();
    while (holders != 0 && !holders_.compare_exchange_weak(holders, holders + 1)) {
    }
    return holders != 0;
  }

  /// Takes a holder away. If that was the last, it returns true and the caller must `finish`.
  [[nodiscard]] bool letGo() noexcept { return holders_.fetch_sub(1) == 1; }
  /// `letGo`, but only if the caller is the last holder.
  [[nodiscard]] bool letGoIfLast() noexcept {
    std::uint32_t holders = 1;
    return holders_.compare_exchange_strong(holders, 0);
  }
  void release(const BoxType& type) noexcept {
    if (letGo()) finish(type);
  }

  /// Destroys a dead object, or leaves that to a reader that still guards it.
  void finish(const BoxType& type) noexcept;
  [[nodiscard]] bool isGuarded() const noexcept;
  /// For a dead object that nobody guards.
  void destroy(const BoxType& type) noexcept;

  /// Says that no reader can find the box any more.
  void unpin(const BoxType& type) noexcept;

  /// For a call's list of those that it must `finish`.
  ObjectBox* nextDead = nullptr;

 private:
  ObjectBox() = default;

  Atomic<std::uint32_t> holders_{1};
  /// One for the object until it is destroyed, and one for the readers.
  Atomic<std::uint32_t> pins_{2};
};

}  // namespace juc::internal::hash_map

#include "juc/internal/support/restore_macros.inc"
