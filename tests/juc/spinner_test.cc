#include "juc/internal/threads/current_thread.h"
#include "juc/lock_support.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

using internal::Expecting;
using internal::spinInsteadOfParking;

TEST(Spinner, TakesAPermitThatIsThereAndGivesUpOnOneThatIsNot) {
  for (const Expecting expecting : {Expecting::HAND_OFF, Expecting::STREAM}) {
    TestThread([&] {
      LockSupport::unpark(Thread::currentThread());
      EXPECT_EQ(spinInsteadOfParking(expecting),
                internal::maySpin() || expecting == Expecting::STREAM);
      EXPECT_FALSE(spinInsteadOfParking(expecting));
    }).finish();
  }
}

TEST(Spinner, ALocksWaiterOnlyTakesAPermitAndDoesNotWaitForAReleaseThatNeverComes) {
  TestThread([] {
    const internal::Pulse pulse(0);
    const internal::Atomic<int> held(1);
    for (int collision = 0; collision < 2; ++collision) internal::spinBeforeQueueing(pulse, held);
    LockSupport::unpark(Thread::currentThread());
    EXPECT_EQ(spinInsteadOfParking(Expecting::BUSY_LOCK), internal::maySpin());
    EXPECT_FALSE(spinInsteadOfParking(Expecting::BUSY_LOCK));
  }).finish();
}

TEST(Spinner, AfterAFailureTheNextWaitGoesWithoutASpinAndLeavesThePermitToPark) {
  TestThread([] {
    EXPECT_FALSE(spinInsteadOfParking());
    LockSupport::unpark(Thread::currentThread());
    EXPECT_FALSE(spinInsteadOfParking());
    EXPECT_EQ(spinInsteadOfParking(), internal::maySpin());
  }).finish();
}

}  // namespace
}  // namespace juc::testing
