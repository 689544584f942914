#include "juc/internal/platform/futex_parker.h"

#ifdef __linux__

#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <limits>

#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/fatal.h"

namespace juc::internal {
namespace {

/// The kernel's `timespec`, which is not the C library's where `time_t` has been widened.
template <class Integer>
struct KernelTime {
  explicit KernelTime(Nanos time) noexcept {
    constexpr Nanos SECOND = 1'000'000'000;
    time = std::max<Nanos>(time, 0);
    seconds =
        static_cast<Integer>(std::min<Nanos>(time / SECOND, std::numeric_limits<Integer>::max()));
    nanos = static_cast<Integer>(time % SECOND);
  }

  Integer seconds;
  Integer nanos;
};

template <class Integer>
int callFutex(long number, void* word, int operation, int value, Nanos deadline) noexcept {
  const KernelTime<Integer> time(deadline);
  const long result =
      syscall(number, word, operation | FUTEX_PRIVATE_FLAG, value,
              deadline == FOREVER ? nullptr : &time, nullptr, FUTEX_BITSET_MATCH_ANY);
  return result < 0 ? errno : 0;
}

/// Makes one futex call, and says whether its deadline passed. It leaves `errno` as it was.
bool futex(void* word, int operation, int value, Nanos deadline = FOREVER) noexcept {
  const int saved = errno;
  int error = ENOSYS;
#ifdef SYS_futex_time64
  // A 32-bit system has this call from Linux 5.1 on. Old sandboxes refuse it with EPERM.
  error = callFutex<std::int64_t>(SYS_futex_time64, word, operation, value, deadline);
  if (error == EPERM) error = ENOSYS;
#endif
#ifdef SYS_futex
  if (error == ENOSYS)
    error = callFutex<__kernel_long_t>(SYS_futex, word, operation, value, deadline);
#endif
  errno = saved;
  if (error != 0 && error != ETIMEDOUT && error != EINTR && error != EAGAIN) {
    fatal("the futex system call failed, so threads can neither sleep nor be woken", error);
  }
  return error == ETIMEDOUT;
}

}  // namespace

void FutexParker::unpark() noexcept {
  if (state_.exchange(PERMIT) == PARKED) futex(&state_, FUTEX_WAKE, 1);
}

void FutexParker::park() noexcept { wait(FOREVER, 0); }

void FutexParker::parkUntilSteady(Nanos deadline) noexcept { wait(deadline, 0); }

void FutexParker::parkUntilWall(Nanos deadline) noexcept { wait(deadline, FUTEX_CLOCK_REALTIME); }

void FutexParker::wait(Nanos deadline, int clockFlag) noexcept {
  // One step makes either move: PERMIT to EMPTY, or EMPTY to PARKED.
  if (state_.fetch_sub(1) == PERMIT) return;

  // The deadline is absolute, so going back to sleep after a signal does not move it.
  while (state_.load() == PARKED) {
    if (futex(&state_, FUTEX_WAIT_BITSET | clockFlag, PARKED, deadline)) break;
  }

  // An exchange, not a store: an unpark that lands just now is taken, so its writes must be seen.
  state_.exchange(EMPTY);
}

}  // namespace juc::internal

#endif
