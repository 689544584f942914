// The workshop of docs/guide/06-2-workshop-queue.md. Run `bazel test //exercises:queue_test`.

#include "exercises/interfaces.h"
#include "exercises/pieces.h"

namespace workshop {

class MyQueue : public Queue {
 public:
  explicit MyQueue(int capacity) { capacity_ = capacity; }

  /// Adds the item if there is room, and says whether it did.
  bool offer([[maybe_unused]] int item) override {
    // Your code goes here.
    notWrittenYet("offer");
  }

  /// Removes and returns the oldest item, or returns std::nullopt if there is none.
  std::optional<int> poll() override {
    // Your code goes here.
    notWrittenYet("poll");
  }

  /// Waits for room, and adds the item.
  void put([[maybe_unused]] int item) override {
    // Your code goes here.
    notWrittenYet("put");
  }

  /// Waits for an item, and removes and returns the oldest.
  int take() override {
    // Your code goes here.
    notWrittenYet("take");
  }

 private:
  int capacity_;
  ReentrantLock lock_;
  Condition notEmpty_ = lock_.newCondition("notEmpty");
  Condition notFull_ = lock_.newCondition("notFull");
  ArrayDeque items_{"items", lock_};
};

std::unique_ptr<Queue> newQueue(int capacity) { return std::make_unique<MyQueue>(capacity); }

}  // namespace workshop
