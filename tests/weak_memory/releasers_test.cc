// The release flag and InFlight. A synchronizer is destroyed as soon as `awaitNone` returns, and
// Relacy fails a run in which a releaser's access does not happen before that.

#include "juc/aqs/internal/releasers.h"

#include "tests/weak_memory/model/model.h"

namespace juc::weak_memory::releasers {
namespace {

using internal::Releasers;

struct Synchronizer {
  explicit Synchronizer(int initialState) : state(initialState) {}
  ~Synchronizer() { releasers.awaitNone(); }

  void acquire() {
    for (int expected = 0; !state.compare_exchange_strong(expected, 1); expected = 0) giveWay();
  }

  /// Like the real one, it publishes the state and only then looks at the queue.
  void release(bool isOwner) {
    const Releasers::Scope inside(releasers, isOwner);
    state.fetch_sub(1);
    expect(queue.load() == 0);
  }

  internal::Atomic<int> state;
  internal::Atomic<int> queue{0};
  Releasers releasers;
};

// An owner that finds the flag still raised uses the counter, so this meets both.
const Scenario OWNERS("TheLastOwnerDestroys", [] {
  auto* lock = new Synchronizer(0);
  Plain users(3);
  const auto use = [&] {
    lock->acquire();
    const int left = users.read() - 1;
    users.write(left);
    lock->release(/*isOwner=*/true);
    if (left == 0) delete lock;
  };
  together({use, use, use});
});

const Scenario OTHERS("AWaiterDestroysALatch", [] {
  auto* latch = new Synchronizer(2);
  const auto countDown = [&] { latch->release(/*isOwner=*/false); };
  together({countDown, countDown, [&] {
              while (latch->state.load() != 0) giveWay();
              delete latch;
            }});
});

}  // namespace
}  // namespace juc::weak_memory::releasers
