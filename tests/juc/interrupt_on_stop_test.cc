#include "juc/interrupt_on_stop.h"

#include <thread>

#include "juc/queues/array_blocking_queue.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

TEST(InterruptOnStop, EndsATakeWhenItsJthreadIsDestroyed) {
  ArrayBlockingQueue<Thread> queue(1);
  const std::jthread consumer([&](const std::stop_token& stop) {
    const InterruptOnStop scope(stop);
    queue.put(Thread::currentThread());
    EXPECT_THROWS(ArrayBlockingQueue<int>(1).take(), InterruptedException, "");
  });
  const Thread thread = queue.take();
  AWAIT(isBlocked(thread));
}

TEST(InterruptOnStop, AnEarlierRequestCountsAndDoesNotOutlastTheScope) {
  std::stop_source source;
  source.request_stop();
  {
    const InterruptOnStop scope(source.get_token());
    EXPECT_TRUE(Thread::currentThread().isInterrupted());
  }
  EXPECT_FALSE(Thread::interrupted());
}

TEST(InterruptOnStop, LeavesOtherInterruptsAndLaterRequestsAlone) {
  std::stop_source source;
  {
    const InterruptOnStop scope(source.get_token());
    interruptSelf();
  }
  EXPECT_TRUE(Thread::interrupted());
  source.request_stop();
  EXPECT_FALSE(Thread::interrupted());
}

}  // namespace
}  // namespace juc::testing
