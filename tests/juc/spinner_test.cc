#include "juc/internal/current_thread.h"
#include "juc/lock_support.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

using internal::Expecting;
using internal::spinInsteadOfParking;

TEST(Spinner, TakesAPermitThatIsThereAndGivesUpOnOneThatIsNot) {
  for (const Expecting expecting : {Expecting::HAND_OFF, Expecting::STREAM, Expecting::BUSY_LOCK}) {
    TestThread([&] {
      LockSupport::unpark(Thread::currentThread());
      EXPECT_TRUE(spinInsteadOfParking(expecting));
      EXPECT_FALSE(spinInsteadOfParking(expecting));
    }).finish();
  }
}

TEST(Spinner, AfterAFailureTheNextWaitGoesWithoutASpinAndLeavesThePermitToPark) {
  TestThread([] {
    EXPECT_FALSE(spinInsteadOfParking());
    LockSupport::unpark(Thread::currentThread());
    EXPECT_FALSE(spinInsteadOfParking());
    EXPECT_TRUE(spinInsteadOfParking());
  }).finish();
}

}  // namespace
}  // namespace juc::testing
