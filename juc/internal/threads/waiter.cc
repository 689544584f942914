#include "juc/internal/threads/waiter.h"

#include "juc/internal/platform/thread_locals.h"
#include "juc/internal/threads/thread_record.h"

namespace juc::internal {

bool Waiter::isCurrentThread() const noexcept {
  return thread_ && &ThreadRecord::of(thread_) == threadLocals().record;
}

void Waiter::unpark() const noexcept {
  if (isPresent()) ThreadRecord::of(thread_).unpark();
}

void Waiter::clearAndUnpark() noexcept {
  if (present_.exchange(false)) ThreadRecord::of(thread_).unpark();
}

}  // namespace juc::internal
