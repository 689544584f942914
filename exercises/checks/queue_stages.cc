#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "exercises/checks/stage.h"
#include "exercises/interfaces.h"

namespace workshop {
namespace {

/// The reader's queue, and what has come out of it.
class WatchedQueue {
 public:
  explicit WatchedQueue(int capacity) : queue_(newQueue(capacity)), capacity_(capacity) {}

  bool offer(int item) {
    note("calls offer(" + std::to_string(item) + ")");
    const bool accepted = queue_->offer(item);
    if (accepted) added();
    return accepted;
  }

  void put(int item) {
    note("calls put(" + std::to_string(item) + ")");
    queue_->put(item);
    added();
  }

  std::optional<int> poll() {
    note("calls poll");
    const std::optional<int> item = queue_->poll();
    if (item) received_.push_back(*item);
    return item;
  }

  int take() {
    note("calls take");
    const int item = queue_->take();
    received_.push_back(item);
    return item;
  }

  void requireReceived(const std::vector<int>& items) const {
    require(std::ranges::is_permutation(received_, items), "Each item must come out exactly once.");
  }

 private:
  /// No other thread runs between a method's `unlock` and its return, so the counts are exact.
  void added() {
    require(++added_ - std::ssize(received_) <= capacity_, me() + " adds an item to a full queue.");
  }

  std::unique_ptr<Queue> queue_;
  int capacity_;
  int added_ = 0;
  std::vector<int> received_;
};

TEST(Queue, Stage1OfferAndPollKeepTheOrderAndTheBound) {
  check([] {
    WatchedQueue queue(2);
    start("A", [&] {
      require(!queue.poll(), "poll must return std::nullopt from an empty queue.");
      require(queue.offer(1) && queue.offer(2), "offer must return true while there is room.");
      queue.offer(3);
      require(queue.poll() == 1, "poll must return the oldest item.");
      require(queue.offer(4), "offer must return true when poll has made room.");
      require(queue.poll() == 2 && queue.poll() == 4, "poll must return the oldest item.");
    });
    finish("Neither offer nor poll may wait.");
  });
  check([] {
    WatchedQueue queue(1);
    start("A", [&] { queue.offer(1); });
    start("B", [&] { queue.offer(2); });
    finish("Does offer always unlock?");
    for (const char* name : {"C", "D"}) start(name, [&] { queue.poll(); });
    finish("Do both offer and poll unlock at every return?");
  });
}

TEST(Queue, Stage2PutAndTakeWaitAndAreWoken) {
  for (const bool blocking : {true, false}) {
    check([&] {
      WatchedQueue queue(1);
      start("A", [&] { queue.take(); });
      start("B", [&] { blocking ? queue.put(1) : static_cast<void>(queue.offer(1)); });
      finish("There is an item, and nobody has signalled that.");
      queue.requireReceived({1});
    });
    check([&] {
      WatchedQueue queue(1);
      start("A", [&] {
        queue.put(1);
        queue.put(2);
      });
      settle();
      start("B", [&] {
        require((blocking ? queue.take() : queue.poll()) == 1, "The oldest item must come first.");
      });
      finish("There is room, and nobody has signalled that.");
    });
  }
}

TEST(Queue, Stage3AWokenThreadMayComeTooLate) {
  check([] {
    WatchedQueue queue(1);
    start("A", [&] { queue.take(); });
    start("B", [&] {
      queue.put(1);
      if (queue.poll()) queue.put(2);
    });
    finish("There is an item, and nobody has signalled that.");
  });
  check([] {
    WatchedQueue queue(1);
    start("A", [&] {
      queue.put(1);
      queue.put(2);
    });
    start("B", [&] {
      queue.take();
      if (queue.offer(3)) queue.take();
    });
    settle();
    start("C", [&] { queue.poll(); });
    finish("There is room, and nobody has signalled that.");
  });
}

TEST(Queue, Stage4NoThreadIsStrandedAmongMany) {
  for (const int capacity : {1, 2}) {
    check([&] {
      WatchedQueue queue(capacity);
      for (const char* name : {"A", "B"}) start(name, [&] { queue.take(); });
      start("C", [&] {
        queue.put(1);
        queue.put(2);
      });
      finish("A signal is missing, or went to the wrong thread.");
      queue.requireReceived({1, 2});
    });
  }
  check([] {
    WatchedQueue queue(2);
    start("A", [&] {
      for (const int item : {1, 2, 3}) queue.put(item);
    });
    settle();
    start("B", [&] { queue.put(4); });
    start("C", [&] {
      require(queue.take() == 1 && queue.take() == 2, "The oldest item must come first.");
    });
    finish("A signal is missing, or went to the wrong thread.");
  });
}

}  // namespace
}  // namespace workshop
