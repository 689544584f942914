#include <cerrno>

#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/futex_parker.h"
#include "juc/internal/platform/portable_parker.h"
#include "tests/support/process.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

using internal::deadlineAfter;

constexpr internal::Nanos TEN_MS = 10'000'000;

template <class Parker>
class ParkerTest : public ::testing::Test {
 protected:
  /// Checks that `park` sleeps in the kernel, through a signal too, until it is unparked.
  template <class Park>
  void expectSleepsUntilUnparked(Park park) {
    std::atomic<int> kernelThread{0};
    pthread_t nativeThread{};
    bool unparked = false;
    TestThread sleeper([&] {
      nativeThread = pthread_self();
      kernelThread = kernelThreadId();
      park();
      EXPECT_TRUE(unparked);
    });
    const auto asleep = [&] { return threadStatus(kernelThread, "State").starts_with('S'); };
    AWAIT(kernelThread != 0 && asleep());
    const std::int64_t switches = contextSwitches(kernelThread);
    sendSignal(nativeThread);
    AWAIT(contextSwitches(kernelThread) > switches && asleep());
    unparked = true;
    parker_.unpark();
  }

  Parker parker_;
};

#ifdef __linux__
using Parkers = ::testing::Types<internal::FutexParker, internal::PortableParker>;
#else
using Parkers = ::testing::Types<internal::PortableParker>;

TEST(FutexParker, IsLeftOut) { GTEST_SKIP() << "needs Linux's futex"; }
#endif
TYPED_TEST_SUITE(ParkerTest, Parkers);

TYPED_TEST(ParkerTest, KeepsOnePermitButNotTwo) {
  this->parker_.unpark();
  this->parker_.unpark();
  this->parker_.park();
  EXPECT_TRUE(takesAtLeast(10ms, [&] { this->parker_.parkUntilSteady(deadlineAfter(TEN_MS)); }));
}

TYPED_TEST(ParkerTest, FollowsTheWallClockWhenAsked) {
  const internal::Nanos deadline = internal::wallTime() + TEN_MS;
  this->parker_.parkUntilWall(deadline);
  EXPECT_GE(internal::wallTime(), deadline);
}

TYPED_TEST(ParkerTest, ADeadlineLongAgoReturnsAndLeavesErrnoAlone) {
  errno = EDOM;
  this->parker_.parkUntilSteady(internal::LONG_AGO);
  this->parker_.parkUntilWall(internal::LONG_AGO);
  EXPECT_EQ(errno, EDOM);
}

TYPED_TEST(ParkerTest, NeitherASignalNorAHugeDeadlineCutsAWaitShort) {
  SKIP_IF(lacks::PROC);
  this->expectSleepsUntilUnparked([&] { this->parker_.park(); });
  this->expectSleepsUntilUnparked([&] { this->parker_.parkUntilSteady(internal::FOREVER - 1); });
  this->expectSleepsUntilUnparked([&] { this->parker_.parkUntilWall(internal::FOREVER - 1); });
}

TYPED_TEST(ParkerTest, LosesNoWakeUpAndOrdersPlainMemory) {
  constexpr int ROUNDS = 5'000;
  TypeParam other;
  int ball = 0;
  TestThread partner([&] {
    for (int round = 0; round < ROUNDS; ++round) {
      other.park();
      ++ball;
      this->parker_.unpark();
    }
  });
  for (int round = 1; round <= ROUNDS; ++round) {
    other.unpark();
    this->parker_.park();
    EXPECT_EQ(ball, round);
  }
}

}  // namespace
}  // namespace juc::testing
