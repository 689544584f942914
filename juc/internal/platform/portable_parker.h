#pragma once

#include <condition_variable>
#include <mutex>

#include "juc/internal/platform/platform.h"

namespace juc::internal {

/// The parker for systems without a futex. parker.h has the contract.
class PortableParker {
 public:
  void unpark() noexcept;
  bool tryTakePermit() noexcept;
  void park() noexcept;
  void parkUntilSteady(Nanos deadline) noexcept;
  void parkUntilWall(Nanos deadline) noexcept;

  void recoverFromFork() noexcept;

 private:
  template <class Clock>
  void parkUntil(Nanos deadline) noexcept;

  std::mutex mutex_;
  std::condition_variable permitGiven_;
  bool permit_ = false;  ///< Guarded by `mutex_`.
};

}  // namespace juc::internal
