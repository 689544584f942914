// Exact times, on the scheduler's clock.

#include <vector>

#include "juc/aqs/count_down_latch.h"
#include "juc/executors/scheduled_thread_pool_executor.h"
#include "juc/queues/delay_queue.h"
#include "juc/queues/synchronous_queue.h"
#include "tests/schedules/scenarios.h"

namespace juc::schedules {
namespace {

using Times = std::vector<std::chrono::nanoseconds>;

/// When the runs start, with an initial delay of 5 s and a period of 2 s, if they take `durations`.
void expectStarts(bool fixedRate, const Times& durations, const Times& expected) {
  for (const int workers : {0, 1, 3}) {
    runUndisturbed([&] {
      Times starts;
      CountDownLatch runs(static_cast<int>(durations.size()));
      ScheduledThreadPoolExecutor timer(workers);
      const auto task = [&] {
        starts.push_back(elapsed());
        Thread::sleep(durations.at(starts.size() - 1));
        if (starts.size() == durations.size()) timer.shutdown();
        runs.countDown();
      };
      timer.setKeepAliveTime(700ms);
      fixedRate ? timer.scheduleAtFixedRate(task, 5s, 2s)
                : timer.scheduleWithFixedDelay(task, 5s, 2s);
      runs.await();
      EXPECT_EQ(starts, expected);
    });
  }
}

TEST(Timeline, AFixedRateCountsFromStartToStart) { expectStarts(true, {1s, 1s, 1s}, {5s, 7s, 9s}); }

TEST(Timeline, AFixedDelayCountsFromEndToStart) {
  expectStarts(false, {1s, 1s, 1s}, {5s, 8s, 11s});
}

TEST(Timeline, AFixedRateCatchesUpAfterALongRunWithoutOverlapping) {
  expectStarts(true, {5s, 0s, 0s, 0s}, {5s, 10s, 10s, 11s});
}

TEST(Timeline, TasksThatAreDueTogetherStartInTheOrderOfScheduling) {
  runUndisturbed([] {
    std::vector<int> order;
    ScheduledThreadPoolExecutor timer(1);
    for (int task = 0; task < 6; ++task)
      timer.schedule([&, task] { order.push_back(task); }, task == 2 ? 1s : 2s);
    timer.close();
    EXPECT_EQ(order, (std::vector{2, 0, 1, 3, 4, 5}));
    EXPECT_EQ(elapsed(), 2s);
  });
}

TEST(Timeline, ADelayQueueGivesEachElementAtItsTimeAndATimedPollEndsAtItsOwn) {
  runUndisturbed([] {
    DelayQueue<Element> queue;
    for (const int second : {3, 1, 9}) queue.put(Element(second, 1s * second));
    for (const auto expected : {1s, 3s, 7s, 9s}) {
      EXPECT_EQ(queue.poll(4s).has_value(), expected != 7s);
      EXPECT_EQ(elapsed(), expected);
    }
  });
}

TEST(Timeline, ASurplusWorkerLeavesAfterExactlyTheKeepAliveTime) {
  runUndisturbed([] {
    ThreadPoolExecutor pool(0, 1, 60s, std::make_shared<SynchronousQueue<Runnable>>());
    pool.submit(Thread::currentThread).get().join();
    EXPECT_EQ(elapsed(), 60s);
  });
}

}  // namespace
}  // namespace juc::schedules
