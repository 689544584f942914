#include "tests/support/allocations.h"

#include <atomic>
#include <cstdlib>
#include <new>

#include "juc/internal/memory/block_cache.h"

namespace juc::testing {
namespace {

// Relaxed throughout, so that counting orders nothing and hides no race from ThreadSanitizer.
std::atomic<std::int64_t> live{0};

thread_local std::int64_t requested = 0;
thread_local std::size_t lastSize = 0;
thread_local std::int64_t failFrom = 0;
thread_local std::int64_t failUntil = 0;

void* allocate(std::size_t size) noexcept {
  const std::int64_t index = requested++;
  lastSize = size;
  if (index >= failFrom && index < failUntil) return nullptr;
  live.fetch_add(1, std::memory_order_relaxed);
  return std::malloc(size == 0 ? 1 : size);
}

void deallocate(void* memory) noexcept {
  if (memory != nullptr) live.fetch_sub(1, std::memory_order_relaxed);
  std::free(memory);
}

}  // namespace

std::int64_t allocationsByThisThread() { return requested; }

std::size_t lastSizeAskedByThisThread() { return lastSize; }

std::int64_t liveAllocations() {
  internal::BlockCache::trim();
  return live.load(std::memory_order_relaxed);
}

FailingAllocations::FailingAllocations(std::int64_t successes, std::int64_t failures)
    : firstFailure_(requested + successes) {
  internal::BlockCache::trim();
  failFrom = firstFailure_;
  failUntil = firstFailure_ + failures;
}

FailingAllocations::~FailingAllocations() { failUntil = 0; }

}  // namespace juc::testing

void* operator new(std::size_t size) {
  void* memory = juc::testing::allocate(size);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return juc::testing::allocate(size);
}

void operator delete(void* memory) noexcept { juc::testing::deallocate(memory); }

void operator delete(void* memory, std::size_t /*size*/) noexcept {
  juc::testing::deallocate(memory);
}
