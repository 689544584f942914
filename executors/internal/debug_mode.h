#pragma once

/// @file
/// An executor and its user hand each other standard containers, whose layout `_GLIBCXX_DEBUG`
/// changes. So each file refers to a function that only a library built in the same mode has, and a
/// mismatch is a link error that names its cause.

namespace juc::internal {

// NOLINTBEGIN(readability-identifier-naming): the names are the messages.
#ifdef _GLIBCXX_DEBUG
bool needs_juc_built_with_GLIBCXX_DEBUG() noexcept;
/// A call, since `--gc-sections` would drop a mere reference.
inline const bool LIBRARY_IS_IN_DEBUG_MODE = needs_juc_built_with_GLIBCXX_DEBUG();
#else
bool needs_juc_built_without_GLIBCXX_DEBUG() noexcept;
/// Not a call, so that an ordinary program runs nothing before `main`.
[[gnu::used]] inline constexpr auto LIBRARY_IS_IN_PLAIN_MODE =
    &needs_juc_built_without_GLIBCXX_DEBUG;
#endif
// NOLINTEND(readability-identifier-naming)

}  // namespace juc::internal
