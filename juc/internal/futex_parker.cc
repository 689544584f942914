#include "juc/internal/futex_parker.h"

#ifdef __linux__

#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <ctime>
#include <limits>

#include "juc/internal/deadline.h"

namespace juc::internal {
namespace {

/// Makes one futex call and returns its error, or zero. The caller's `errno` is left as it was.
int futex(std::atomic<std::int32_t>& word, int operation, int value, const timespec* deadline) {
  const int saved = errno;
  const long result = syscall(SYS_futex, &word, operation | FUTEX_PRIVATE_FLAG, value, deadline,
                              nullptr, FUTEX_BITSET_MATCH_ANY);
  const int error = result < 0 ? errno : 0;
  errno = saved;
  return error;
}

timespec toTimespec(Nanos time) {
  constexpr Nanos SECOND = 1'000'000'000;
  time = std::max<Nanos>(time, 0);
  timespec result{};
  result.tv_sec = std::min<Nanos>(time / SECOND, std::numeric_limits<time_t>::max());
  result.tv_nsec = time % SECOND;
  return result;
}

}  // namespace

void FutexParker::unpark() noexcept {
  if (state_.exchange(PERMIT) == PARKED) futex(state_, FUTEX_WAKE, 1, nullptr);
}

void FutexParker::park() noexcept { wait(FOREVER, 0); }

void FutexParker::parkUntilSteady(Nanos deadline) noexcept { wait(deadline, 0); }

void FutexParker::parkUntilWall(Nanos deadline) noexcept { wait(deadline, FUTEX_CLOCK_REALTIME); }

void FutexParker::wait(Nanos deadline, int clockFlag) noexcept {
  // One step makes either move: PERMIT to EMPTY, or EMPTY to PARKED.
  if (state_.fetch_sub(1) == PERMIT) return;

  // The deadline is absolute, so going back to sleep after a signal does not move it.
  const timespec time = toTimespec(deadline);
  const timespec* limit = deadline == FOREVER ? nullptr : &time;
  while (state_.load() == PARKED) {
    if (futex(state_, FUTEX_WAIT_BITSET | clockFlag, PARKED, limit) == ETIMEDOUT) break;
  }
  // An exchange, not a store: an unpark that lands just now is taken, so its writes must be seen.
  state_.exchange(EMPTY);
}

}  // namespace juc::internal

#endif
