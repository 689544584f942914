#include "juc/internal/threads/monitor.h"

#include <mutex>
#include <utility>

#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/threads/thread_record.h"

namespace juc::internal {
namespace {

/// It lives on its thread's stack.
struct Sleeper {
  const void* monitor;
  Thread thread;
  Atomic<bool> isWoken{false};
  Sleeper* next = nullptr;
};

struct Sleepers {
  void onFork(Fork moment) noexcept {
    if (moment == Fork::IN_CHILD) first = nullptr;
    holdAcross(moment, mutex);
  }

  Mutex mutex;
  Sleeper* first = nullptr;  ///< The newest. Guarded by `mutex`.
};

constinit ProcessWide<Sleepers> sleepers("monitors' sleepers");

}  // namespace

void Monitor::awaitExit(FunctionRef<void()> beforePark) noexcept {
  constexpr Nanos BRIEFLY = 3'000;
  if (maySpin() && pauseUntil([&] { return state_.load() == FREE; }, BRIEFLY)) return;

  Sleeper sleeper{this, despiteMemoryShortage(Thread::currentThread)};
  {
    // Whoever finds AWAITED takes this mutex next, and so finds the sleeper.
    const std::lock_guard guard(sleepers->mutex);
    int state = HELD;
    if (!state_.compare_exchange_strong(state, AWAITED + family())) {
      if (state == FREE) return;
      if (state != AWAITED + family()) failOnForeignObject();
    }
    sleeper.next = std::exchange(sleepers->first, &sleeper);
  }
  beforePark();
  ThreadRecord::current().blockUntil(sleeper.isWoken);
}

void Monitor::wakeAll(const void* monitor, int sleepersFamily) noexcept {
  if (sleepersFamily != family()) failOnForeignObject();
  Sleeper* oldest = nullptr;
  {
    const std::lock_guard guard(sleepers->mutex);
    for (Sleeper** link = &sleepers->first; *link != nullptr;) {
      Sleeper* sleeper = *link;
      if (sleeper->monitor == monitor) {
        *link = std::exchange(sleeper->next, std::exchange(oldest, sleeper));
      } else {
        link = &sleeper->next;
      }
    }
  }
  while (oldest != nullptr) {
    const Thread thread = std::move(oldest->thread);
    std::exchange(oldest, oldest->next)->isWoken.store(true);
    ThreadRecord::of(thread).unblock();
  }
}

}  // namespace juc::internal
