// StampedLock, Phaser and Exchanger, and the atomics that are more than one word.

#include <algorithm>
#include <array>
#include <list>
#include <memory>

#include "juc/atomic/atomic_reference.h"
#include "juc/atomic/long_adder.h"
#include "juc/synchronizers/exchanger.h"
#include "juc/synchronizers/phaser.h"
#include "juc/synchronizers/stamped_lock.h"
#include "tests/schedules/scenarios.h"

namespace juc::schedules {
namespace {

/// Two numbers that a StampedLock keeps equal.
struct Guarded {
  void write(StampedLock::Stamp stamp) {
    if (stamp == 0) return;
    EXPECT_EQ(readers, 0);
    ++left;
    step("write");
    EXPECT_EQ(++right, left);
    lock.unlockWrite(stamp);
  }

  void read(StampedLock::Stamp stamp) {
    if (stamp == 0) return;
    ++readers;
    step("read");
    EXPECT_EQ(left, right);
    --readers;
    lock.unlockRead(stamp);
  }

  void readOptimistically() {
    const StampedLock::Stamp stamp = lock.tryOptimisticRead();
    const int first = left;
    step("read");
    const int second = right;
    EXPECT_TRUE(first == second || !lock.validate(stamp));
  }

  StampedLock lock;
  int left = 0;
  int right = 0;
  int readers = 0;
};

TEST(StampedLock, AValidOptimisticReadSawNoHalfOfAWrite) {
  explore([] {
    Guarded guarded;
    const Party writer([&] { guarded.write(guarded.lock.writeLock()); });
    const Party reader([&] { guarded.read(guarded.lock.readLock()); });
    guarded.readOptimistically();
  });
}

// The leader may give up with a cowaiter on it, or the cowaiter under a leader that stays.
TEST(StampedLock, NoReaderIsStrandedByOneThatGivesUp) {
  explore([] {
    Guarded guarded;
    const StampedLock::Stamp stamp = guarded.lock.writeLock();
    const Party hasty([&] { guarded.read(guarded.lock.tryReadLock(1ms)); });
    const Party patient([&] { guarded.read(guarded.lock.readLock()); });
    Thread::sleep(1ms);
    guarded.write(stamp);
  });
}

TEST(StampedLock, RandomPrograms) {
  exploreRandomly([] {
    Guarded guarded;
    StampedLock& lock = guarded.lock;
    const auto act = [&](int way) {
      if (way == 0) guarded.write(lock.writeLock());
      if (way == 1) guarded.write(lock.tryWriteLock(1ms));
      if (way == 2) guarded.read(lock.readLock());
      if (way == 3) guarded.read(lock.tryReadLock(1ms));
      if (way == 4) guarded.read(lock.readLockInterruptibly());
      if (way == 5) guarded.read(lock.tryConvertToReadLock(lock.writeLockInterruptibly()));
      if (way == 6) guarded.write(lock.tryConvertToWriteLock(lock.tryOptimisticRead()));
      if (way == 7) guarded.readOptimistically();
    };
    {
      const StampedLock::Stamp stamp = lock.writeLock();
      std::list<Party> parties;
      for (int count = 0; count < 4; ++count) {
        parties.emplace_back([&] {
          for (int left = 1 + pick(2); left > 0; --left) uninterrupted([&] { act(pick(8)); });
        });
      }
      Thread::sleep(1ms * pick(3));
      if (pick(2) == 0) parties.front().interrupt();
      guarded.write(stamp);
    }
    EXPECT_NE(lock.tryWriteLock(), 0);
  });
}

TEST(StampedLock, ReadersComeAndGoAtTheLimitOfTheWord) {
  exploreRandomly([] {
    Guarded guarded;
    for (int count = 0; count < 125; ++count) EXPECT_NE(guarded.lock.tryReadLock(), 0);
    {
      const auto read = [&] { guarded.read(guarded.lock.readLock()); };
      const std::array parties{Party(read), Party(read), Party(read)};
    }
    EXPECT_EQ(guarded.lock.getReadLockCount(), 125);
  });
}

TEST(StampedLock, DestructionAgainstAnUnlock) {
  explore([] {
    auto lock = std::make_unique<StampedLock>();
    const StampedLock::Stamp stamp = pick(2) == 0 ? lock->readLock() : lock->writeLock();
    const Party holder([stamp, &inside = *lock] { inside.unlock(stamp); });
    lock->unlockWrite(lock->writeLock());
    lock.reset();
  });
}

/// No party may leave a phase before all have done its work.
void passPhases(Phaser& phaser, std::array<int, 2>& work, int parties) {
  for (int phase = 0; phase < 2; ++phase) {
    ++work.at(phase);
    EXPECT_EQ(phaser.arriveAndAwaitAdvance(), phase + 1);
    EXPECT_EQ(work.at(phase), parties);
  }
}

TEST(Phaser, NoPartyRunsAheadOrIsLeftBehind) {
  explore([] {
    Phaser phaser(2);
    std::array<int, 2> work{};
    const Party other([&] { passPhases(phaser, work, 2); });
    passPhases(phaser, work, 2);
  });
}

TEST(Phaser, ATreeAdvancesAsOne) {
  exploreRandomly([] {
    Phaser root;
    Phaser left(&root, 2);
    Phaser right(&root, 1);
    std::array<int, 2> work{};
    const Party first([&] { passPhases(left, work, 3); });
    const Party second([&] { passPhases(left, work, 3); });
    const Party watcher([&] {
      failsWith<TimeoutException>([&] { EXPECT_GT(right.awaitAdvanceInterruptibly(0, 1ms), 0); });
    });
    passPhases(right, work, 3);
  });
}

TEST(Phaser, TwoFirstPartiesOfAChildCountOnceInItsParent) {
  explore([] {
    Phaser root(1);
    Phaser child(&root);
    {
      const Party first([&] { child.registerParty(); });
      const Party second([&] { child.registerParty(); });
    }
    EXPECT_TRUE(root.getRegisteredParties() == 2 && child.getRegisteredParties() == 2);
  });
}

TEST(Phaser, ARegistrationAgainstTheLastArrivalJoinsOnePhase) {
  explore([] {
    Phaser phaser(1);
    int joined = -1;
    {
      const Party newcomer([&] { joined = phaser.registerParty(); });
      phaser.arrive();
    }
    EXPECT_EQ(phaser.getPhase(), joined);
    EXPECT_EQ(phaser.getUnarrivedParties(), joined + 1);
  });
}

TEST(Phaser, DestructionAgainstThePartiesThatHaveNotReturned) {
  explore([] {
    auto phaser = std::make_unique<Phaser>(2);
    const Party other([&inside = *phaser] {
      EXPECT_EQ(pick(2) == 0 ? inside.arriveAndAwaitAdvance() : inside.arrive() + 1, 1);
    });
    phaser->arriveAndAwaitAdvance();
    phaser.reset();
  });
}

/// Each thread ends up with its own number if it gave up, and otherwise with its partner's.
void exchangeInPairs(int threads, int hasty) {
  Exchanger<Element> exchanger;
  std::array<int, 5> got{};
  {
    std::list<Party> parties;
    for (int own = 1; own <= threads; ++own) {
      parties.emplace_back([&, own] {
        Element item(own);
        const bool gaveUp = failsWith<TimeoutException>([&] {
          got.at(own) = own <= hasty ? exchanger.exchange(std::move(item), 1ms).value
                                     : exchanger.exchange(std::move(item)).value;
        });
        if (gaveUp) got.at(own) = item.value;
      });
    }
  }
  for (int own = 1; own <= threads; ++own) EXPECT_EQ(got.at(got.at(own)), own);
}

TEST(Exchanger, GivingUpAgainstAPartner) {
  explore([] { exchangeInPairs(2, 2); });
}

TEST(Exchanger, CollisionsLeadToTheArenaAndStrandNobody) {
  exploreRandomly([] { exchangeInPairs(4, 4 * pick(2)); });
}

TEST(Exchanger, DestructionAgainstThePartner) {
  explore([] {
    auto exchanger = std::make_unique<Exchanger<int>>();
    const Party partner([&inside = *exchanger] { EXPECT_EQ(inside.exchange(1), 2); });
    EXPECT_EQ(exchanger->exchange(2), 1);
    exchanger.reset();
  });
}

TEST(LongAdder, NoAdditionIsLostWhileCellsAreMadeAndEmptied) {
  const auto addAndDrain = [](int threads) {
    LongAdder adder;
    std::int64_t drained = 0;
    {
      std::list<Party> parties;
      for (int count = 0; count < threads; ++count)
        parties.emplace_back([&] { adder.add(1), adder.add(10); });
      drained = adder.sumThenReset();
    }
    EXPECT_EQ(drained + adder.sum(), 11 * threads);
  };
  explore([&] { addAndDrain(2); });
  exploreRandomly([&] { addAndDrain(5); });
}

TEST(LongAdder, DestructionOnceTheSumIsComplete) {
  explore([] {
    auto adder = std::make_unique<LongAdder>();
    const Party other([&inside = *adder] { inside.increment(); });
    adder->increment();
    while (adder->sum() < 2) letOthersRun();
    adder.reset();
  });
}

TEST(AtomicReference, NoUpdateIsLostAndNoObjectIsReadAfterItsEnd) {
  explore([] {
    AtomicReference<int> number(std::make_shared<int>(0));
    const auto increment = [&] {
      number.updateAndGet([](const auto& old) { return std::make_shared<int>(*old + 1); });
    };
    {
      const Party other(increment);
      increment();
    }
    EXPECT_EQ(*number.get(), 2);
  });
}

TEST(NoMemory, AWaitThatFailsChangesNothingAndAnAdditionNeverFails) {
  exploreFaults(Fault::ALLOCATION, [] {
    Guarded guarded;
    Phaser phaser(2);
    Exchanger<int> exchanger;
    LongAdder adder;
    const auto body = [&] {
      adder.increment();
      insist([&] { guarded.write(guarded.lock.writeLock()); });
      insist([&] { guarded.read(guarded.lock.readLock()); });
      EXPECT_EQ(phaser.arriveAndAwaitAdvance(), 1);
      insist([&] { adder.add(exchanger.exchange(10)); });
    };
    underFaults(body, body);
    EXPECT_TRUE(adder.sum() == 22 && guarded.left == 2);
  });
}

}  // namespace
}  // namespace juc::schedules
