#pragma once

#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace juc::internal {

/// Ends the process with `juc: message` on stderr. It is for what no caller could handle, and what
/// would otherwise be a hang or a corrupted object. A nonzero `error` is an `errno` value.
[[noreturn]] inline void fatal(const char* message, int error = 0) noexcept {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): the text of a known error is a constant.
  const char* cause = error != 0 ? std::strerror(error) : "";
  std::fprintf(stderr, "juc: %s%s%s\n", message, error != 0 ? ": " : "", cause);
  std::abort();
}

}  // namespace juc::internal
