#pragma once

/// @file
/// Lets a program that is built with ThreadSanitizer use a library that is not.
///
/// The sanitizer cannot see the library's atomics, and would take what they order for races. So the
/// library tells it of each release and acquire, if it is in the process. Both builds put this file
/// in front of each of the library's sources, because it must precede the standard headers:
/// `shared_ptr`'s counts order things too. A user's own files do not see it, and pay nothing.

#if defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define JUC_IS_INSTRUMENTED
#endif
#endif

#if defined(__ELF__) && !defined(__SANITIZE_THREAD__) && !defined(JUC_IS_INSTRUMENTED)
#define JUC_REPORTS_TO_TSAN

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): others' names.
extern "C" {
[[gnu::weak]] void __tsan_acquire(void* address);
[[gnu::weak]] void __tsan_release(void* address);
}

namespace juc::internal {

[[gnu::cold, gnu::noinline]] inline void callHook(void (*hook)(void*), void* address) noexcept {
  hook(address);
}

[[gnu::always_inline]] inline void reportTo(void (*hook)(void*), const volatile void* address) {
  if (hook != nullptr) callHook(hook, const_cast<void*>(address));
}

}  // namespace juc::internal

#define _GLIBCXX_SYNCHRONIZATION_HAPPENS_BEFORE(address) \
  ::juc::internal::reportTo(__tsan_release, address)
#define _GLIBCXX_SYNCHRONIZATION_HAPPENS_AFTER(address) \
  ::juc::internal::reportTo(__tsan_acquire, address)
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
#endif
