#pragma once

#include <pthread.h>

namespace juc::internal {

/// Keeps `pthread_cancel` pending for the length of a scope. The library's waits are no
/// cancellation points, and one that happened to sleep in such a point would end the process.
class Uncancellable {
 public:
  Uncancellable() noexcept { pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &previous_); }
  Uncancellable(const Uncancellable&) = delete;
  Uncancellable& operator=(const Uncancellable&) = delete;
  ~Uncancellable() { pthread_setcancelstate(previous_, &previous_); }

 private:
  int previous_ = PTHREAD_CANCEL_ENABLE;
};

}  // namespace juc::internal
