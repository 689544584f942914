#pragma once

/// @file
/// Lets a call say what it is using, by writing only to a cache line of its own thread.
///
/// A count would do the same, but every caller would then write to the line that holds it. Here
/// the cost falls on the rare side: whoever wants to free something reads every thread's Hazard.

#include <cstddef>
#include <cstdint>

#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/thread_locals.h"
#include "juc/internal/support/function_ref.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// What one call is using. A thread owns as many as it has ever had calls inside one another.
/// They are never freed, so any thread may read any of them.
class Hazard {
 public:
  /// An object's address. The two lowest bits are the user's.
  using Mark = std::uintptr_t;
  static constexpr Mark TAG_BITS = 3;

  static Mark markOf(const void* object) noexcept { return reinterpret_cast<Mark>(object); }

  /// One that no thread owns. It allocates only if more than 32 are owned.
  [[gnu::cold]] static Hazard& claim() noexcept;
  /// Lets another thread claim it. Both marks must be zero.
  [[gnu::cold]] void disown() noexcept;
  /// Disowns the calling thread's spare ones.
  static void detach() noexcept;

  /// Asks about each one that is owned, until the answer is true.
  static bool any(FunctionRef<bool(Hazard&)> test) noexcept;
  /// Whether some call is inside `object`.
  static bool isAnyInside(const void* object) noexcept;
  /// The same, but for the calling thread's own.
  static bool isAnotherInside(const void* object) noexcept;
  /// Returns once no call is inside.
  static void awaitNoneInside(const void* object) noexcept;

  /// Unique in the process, and small.
  [[nodiscard]] std::size_t number() const noexcept { return number_; }

  /// One more than the number of the family whose searches see it.
  [[nodiscard]] int family() const noexcept { return family_; }

  /// The object that the call is inside, or zero.
  Atomic<Mark> inside{0};
  /// The element that it is reading, or zero.
  Atomic<Mark> guarded{0};
  /// The owner's list of those that it is not using.
  Hazard* nextSpare = nullptr;

 private:
  friend class HazardBlock;

  [[nodiscard]] bool isOwn() const noexcept;

  class HazardBlock* block_ = nullptr;
  std::size_t number_ = 0;
  int family_ = 0;
  /// Null if the thread had no memory for a record.
  Atomic<const ThreadRecord*> owner_{nullptr};
  /// Two lines, since a processor fetches lines in pairs.
  [[maybe_unused]] std::array<CacheLineGap, 2> gap_{};
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
