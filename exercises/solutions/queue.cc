// A solution to exercises/queue.cc.

#include "exercises/interfaces.h"
#include "exercises/pieces.h"

namespace workshop {

class MyQueue : public Queue {
 public:
  explicit MyQueue(int capacity) { capacity_ = capacity; }

  /// Adds the item if there is room, and says whether it did.
  bool offer(int item) override {
    LockGuard guard(lock_);
    if (items_.size() == capacity_) return false;
    enqueue(item);
    return true;
  }

  /// Removes and returns the oldest item, or returns std::nullopt if there is none.
  std::optional<int> poll() override {
    LockGuard guard(lock_);
    if (items_.isEmpty()) return std::nullopt;
    return dequeue();
  }

  /// Waits for room, and adds the item.
  void put(int item) override {
    LockGuard guard(lock_);
    while (items_.size() == capacity_) notFull_.await();
    enqueue(item);
  }

  /// Waits for an item, and removes and returns the oldest.
  int take() override {
    LockGuard guard(lock_);
    while (items_.isEmpty()) notEmpty_.await();
    return dequeue();
  }

 private:
  void enqueue(int item) {
    items_.addLast(item);
    notEmpty_.signal();
  }

  int dequeue() {
    int item = items_.removeFirst();
    notFull_.signal();
    return item;
  }

  int capacity_;
  ReentrantLock lock_;
  Condition notEmpty_ = lock_.newCondition("notEmpty");
  Condition notFull_ = lock_.newCondition("notFull");
  ArrayDeque items_{"items", lock_};
};

std::unique_ptr<Queue> newQueue(int capacity) { return std::make_unique<MyQueue>(capacity); }

}  // namespace workshop
