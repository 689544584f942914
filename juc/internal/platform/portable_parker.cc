#include "juc/internal/platform/portable_parker.h"

#include <algorithm>
#include <chrono>
#include <memory>
#include <utility>

#include "juc/internal/platform/uncancellable.h"

namespace juc::internal {

void PortableParker::unpark() noexcept {
  const std::lock_guard guard(mutex_);
  permit_ = true;
  permitGiven_.notify_one();
}

bool PortableParker::tryTakePermit() noexcept {
  const std::lock_guard guard(mutex_);
  return std::exchange(permit_, false);
}

void PortableParker::recoverFromFork() noexcept {
  std::construct_at(&mutex_);
  std::construct_at(&permitGiven_);
}

void PortableParker::park() noexcept {
  const Uncancellable uncancellable;
  std::unique_lock guard(mutex_);
  permitGiven_.wait(guard, [this] { return permit_; });
  permit_ = false;
}

template <class Clock>
void PortableParker::parkUntil(Nanos deadline) noexcept {
  const std::chrono::time_point<Clock, std::chrono::nanoseconds> end{
      std::chrono::nanoseconds(deadline)};
  const Uncancellable uncancellable;
  std::unique_lock guard(mutex_);
  while (!permit_ && Clock::now() < end) {
    // Some standard libraries overflow on a far deadline, so they are given a year at most.
    permitGiven_.wait_until(guard,
                            std::min<decltype(end)>(end, Clock::now() + std::chrono::years(1)));
  }
  permit_ = false;
}

void PortableParker::parkUntilSteady(Nanos deadline) noexcept {
  parkUntil<std::chrono::steady_clock>(deadline);
}

void PortableParker::parkUntilWall(Nanos deadline) noexcept {
  parkUntil<std::chrono::system_clock>(deadline);
}

}  // namespace juc::internal
