#pragma once

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// An extension, not in Java. Specialise it to say that a `T` cannot be copied, though
/// `std::is_copy_constructible` says that it can.
///
/// ```cpp
/// class Tree { std::vector<std::unique_ptr<Tree>> children_; };
/// template <>
/// inline constexpr bool juc::IS_MOVE_ONLY<Tree> = true;
/// ```
///
/// Futures and queues then treat it as they do a `std::unique_ptr`. They find that out themselves
/// for containers and plain structs, but cannot look into a class that has constructors or private
/// members. If the class is yours, declaring its move constructor has the same effect.
template <class T>
inline constexpr bool IS_MOVE_ONLY = false;

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
