#pragma once

/// @file
/// Watches and sabotages `operator new`, which linking this library replaces.

#include <cstddef>
#include <cstdint>

namespace juc::testing {

/// How many allocations the calling thread has asked for.
std::int64_t allocationsByThisThread();

/// The size in this thread's latest call of `operator new`.
std::size_t lastSizeAskedByThisThread();

/// How many allocations, by any thread, have not been freed.
std::int64_t liveAllocations();

/// While it lives, the calling thread's allocations fail: after `successes` of them, the next
/// `failures`.
class FailingAllocations {
 public:
  explicit FailingAllocations(std::int64_t successes = 0, std::int64_t failures = INT32_MAX);
  FailingAllocations(const FailingAllocations&) = delete;
  FailingAllocations& operator=(const FailingAllocations&) = delete;
  ~FailingAllocations();

  /// Whether any has failed so far.
  [[nodiscard]] bool struck() const { return allocationsByThisThread() > firstFailure_; }

 private:
  std::int64_t firstFailure_;
};

}  // namespace juc::testing
