#pragma once

#include "juc/internal/support/hide_macros.inc"

/// @file
/// An executor or a collection and its user hand each other standard containers, whose layout
/// `_GLIBCXX_DEBUG` changes. So a file in that mode calls a function that only a library in that
/// mode has, and a mismatch is a link error that names its cause.

#ifdef _GLIBCXX_DEBUG
namespace juc::internal {

// NOLINTNEXTLINE(readability-identifier-naming): the name is the message.
bool needs_juc_built_with_GLIBCXX_DEBUG() noexcept;

/// A call, since `--gc-sections` would drop a mere reference.
inline const bool LIBRARY_IS_IN_DEBUG_MODE = needs_juc_built_with_GLIBCXX_DEBUG();

}  // namespace juc::internal
#endif

#include "juc/internal/support/restore_macros.inc"
