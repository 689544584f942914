#pragma once

/// @file
/// What the library asks of the loader: the other copies of itself, and the size of static TLS.

#include <cstddef>
#include <cstdint>

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// What one copy may read of another's family. Every release must keep this layout.
struct FamilyBadge {
  const char* layout = nullptr;
  void* (*allocator)(std::size_t) = nullptr;
  std::uint16_t number = 0;
};

/// Returns the badge of a family with the same layout and allocator as `own`. If there is none, it
/// gives `own` a number that no other family has, and returns that.
///
/// The calling copy stays loaded from now on. Its code runs when threads end, and when the nodes
/// and records that it made are freed, and no `dlclose` could know when that is over.
FamilyBadge* joinOrFoundFamily(FamilyBadge& own) noexcept;

/// Each `dlmopen` namespace has this many family numbers. The program's own has the first.
inline constexpr int FAMILIES_PER_NAMESPACE = 1024;

/// At least the room that `thread_local` variables take from each new thread's stack.
std::size_t staticTlsSize() noexcept;

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
