#include "juc/aqs/internal/semaphore_sync.h"

#include <limits>
#include <string>

#include "juc/exceptions.h"

namespace juc::internal::semaphore {

int Sync::nonfairTryAcquireShared(int acquires) noexcept {
  while (true) {
    const int available = getState();
    const int remaining = available < acquires ? -1 : available - acquires;
    if (remaining < 0 || compareAndSetState(available, remaining)) return remaining;
  }
}

int FairSync::tryAcquireShared(int acquires) {
  while (true) {
    if (hasQueuedPredecessors()) return -1;
    const int available = getState();
    const int remaining = available < acquires ? -1 : available - acquires;
    if (remaining < 0 || compareAndSetState(available, remaining)) return remaining;
  }
}

bool Sync::tryReleaseShared(int releases) {
  while (true) {
    const int available = getState();
    if (available > std::numeric_limits<int>::max() - releases) {
      throw Error("Maximum permit count exceeded: " + std::to_string(available) + " + " +
                  std::to_string(releases));
    }
    if (compareAndSetState(available, available + releases)) return true;
  }
}

void Sync::reducePermits(int reductions) {
  while (true) {
    const int available = getState();
    if (available < std::numeric_limits<int>::min() + reductions) {
      throw Error("Permit count underflow: " + std::to_string(available) + " - " +
                  std::to_string(reductions));
    }
    if (compareAndSetState(available, available - reductions)) return;
  }
}

int Sync::drainPermits() noexcept {
  while (true) {
    const int available = getState();
    if (available == 0 || compareAndSetState(available, 0)) return available;
  }
}

}  // namespace juc::internal::semaphore
