#pragma once

/// @file
/// `operator new` during an execution. No address is used twice, and freed memory is poisoned.

namespace juc::schedules {

void beginTracking() noexcept;

/// Fails if a block has leaked, or has been written to since it was freed.
void endTracking() noexcept;

/// While it lives, allocations are the scheduler's own.
class Untracked {
 public:
  Untracked() noexcept;
  Untracked(const Untracked&) = delete;
  Untracked& operator=(const Untracked&) = delete;
  ~Untracked();

 private:
  const bool wasTracking_;
};

}  // namespace juc::schedules
