// A whole ReentrantLock on JDK 17's engine, down to the futex. A release that misses
// `wakeUpWanted_` shows as a deadlock.

#include <array>
#include <cstddef>

#include "juc/aqs/reentrant_lock.h"
#include "juc/thread.h"
#include "tests/weak_memory/model/model.h"

namespace juc::weak_memory::lock {
namespace {

/// Three threads take the lock once each, and the last destroys it.
void contend(bool fair) {
  // Relacy does not see the counts of a `std::shared_ptr`, so the records must end in this thread.
  std::array<Thread, 3> threads;
  auto* lock = new ReentrantLock(fair);
  Plain users(3);
  const auto use = [&](std::size_t index) {
    threads[index] = Thread::currentThread();
    lock->lock();
    const int left = users.read() - 1;
    users.write(left);
    lock->unlock();
    if (left == 0) delete lock;
  };
  together({[&] { use(0); }, [&] { use(1); }, [&] { use(2); }});
  expect(users.read() == 0);
}

const Scenario UNFAIR("AnUnfairLock", [] { contend(/*fair=*/false); });
const Scenario FAIR("AFairLock", [] { contend(/*fair=*/true); });

}  // namespace
}  // namespace juc::weak_memory::lock
