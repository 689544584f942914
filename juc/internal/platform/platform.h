#pragma once

/// @file
/// The seam between the library and the machine. Atomics, spinning, the clocks and thread start
/// are reached through this header, and parking through parker.h, so that a test
/// build can put a scheduler of its own behind them. It replaces platform.cc, and has
/// JUC_PLATFORM_HEADER name its stand-in for primitives.h and the parker.

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>

#ifdef JUC_PLATFORM_HEADER
#include JUC_PLATFORM_HEADER
#else
#include "juc/internal/platform/primitives.h"
#include "juc/internal/platform/thread_locals.h"
#endif

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// A span of time, or a reading of one of the two clocks.
using Nanos = std::int64_t;

/// Offers the processor to another thread.
void yieldThread() noexcept;

/// False on one core, where the thread that is being waited for cannot run meanwhile.
bool maySpin() noexcept;

/// True if that is why `maySpin` is false. A yield then lets that thread run.
bool hasOneCore() noexcept;

/// Java's `NCPU`: `availableProcessors` as it was when this was first called.
int processorCount() noexcept;

/// False if a tool must see every allocation and every free.
bool mayRecycleMemory() noexcept;

/// Not null if LeakSanitizer is in the process.
extern const void* const LEAK_CHECKER;

/// Whether this is the thread that runs `main`.
bool isMainThread() noexcept;

/// Sleeps without a parker, which a thread may lack when memory has run out.
void sleepThread(Nanos duration) noexcept;

/// The steady clock. Never negative.
Nanos nanoTime() noexcept;

/// The wall clock, counted from 1970.
Nanos wallTime() noexcept;

/// Starts a detached thread, which gives its stack back by itself when it ends. A `stackSize` of
/// zero means the system's default, and any other is raised to what the thread needs. Returns zero,
/// or the `errno` value that explains the failure.
int startThread(void* (*entry)(void*), void* argument, std::size_t stackSize) noexcept;

/// Has `callback` called when this thread ends, after its `thread_local` destructors. The callback
/// must be the same function in every call, and may ask to be called again. Returns false when
/// memory has run out.
bool callAtThreadExit(void (*callback)(void*)) noexcept;

/// Shows `name` for the calling thread in debuggers and in `top`.
void setNativeThreadName(const std::string& name) noexcept;

/// Starts fetching a cache line that the caller will write. `memory` need not be valid.
inline void prefetchForWriting(const void* memory) noexcept {
#if defined(__x86_64__) && !defined(__PRFCHW__)
  // The builtin would only fetch it for reading. Every x86-64 in use has this, or ignores it.
  asm("prefetchw (%0)" : : "r"(memory));
#else
  __builtin_prefetch(memory, /*write=*/1);
#endif
}

/// Keeps the fields before it and those after it on different cache lines.
using CacheLineGap = std::array<std::byte, 64>;

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
