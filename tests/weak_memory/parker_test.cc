// The futex parker, on a futex that orders nothing and may wake or time out at any moment. A lost
// permit shows as a deadlock.

#include <atomic>

#include "juc/internal/platform/futex_parker.h"
#include "tests/weak_memory/model/model.h"

namespace juc::weak_memory::parker {
namespace {

using internal::Atomic;
using internal::FutexParker;

const Scenario TURNS("TwoThreadsTakeTurns", [] {
  FutexParker left;
  FutexParker right;
  Plain turn(0);
  const auto play = [&](FutexParker& own, FutexParker& other, int first) {
    for (int mine = first; mine < 4; mine += 2) {
      if (mine != 0) own.park();
      expect(turn.read() == mine);
      turn.write(mine + 1);
      other.unpark();
    }
  };
  together({[&] { play(left, right, 0); }, [&] { play(right, left, 1); }});
});

// Two permits may merge into one, which must then carry what both threads did.
const Scenario MERGED("TwoUnparksOfOneThread", [] {
  FutexParker parker;
  Atomic<int> done{0};
  const auto finish = [&] {
    done.fetch_add(1, std::memory_order_relaxed);
    parker.unpark();
  };
  together({finish, finish, [&] {
              while (done.load(std::memory_order_relaxed) != 2) parker.park();
            }});
});

// The wait either takes the permit and sees the write, or leaves the permit.
const Scenario DEADLINE("AnUnparkAgainstADeadline", [] {
  FutexParker parker;
  Atomic<bool> written{false};
  bool seen = false;
  together({[&] {
              written.store(true, std::memory_order_relaxed);
              parker.unpark();
            },
            [&] {
              parker.parkUntilSteady(1);
              seen = written.load(std::memory_order_relaxed);
            }});
  expect(seen || parker.tryTakePermit());
});

const Scenario SPINNING("ASpinnerTakesThePermit", [] {
  FutexParker parker;
  Plain message;
  together({[&] {
              message.write(1);
              parker.unpark();
            },
            [&] {
              while (!parker.tryTakePermit()) giveWay();
              expect(message.read() == 1);
            }});
  expect(!parker.tryTakePermit());
});

}  // namespace
}  // namespace juc::weak_memory::parker
