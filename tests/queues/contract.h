#pragma once

/// @file
/// BlockingQueue's contract, as three typed suites, each in a header of its own:
/// - HandOff, which every queue meets;
/// - Storage, for those that can hold elements;
/// - Bounded, for those that can be full.
///
/// A suite's type is a *kind*: a struct whose `make<E>(capacity)` returns a new queue.

#include <memory>

#include "juc/queues/blocking_queue.h"
#include "tests/queues/elements.h"
#include "tests/support/support.h"

namespace juc::testing {

template <class Kind>
class QueueContract : public ::testing::Test {
 protected:
  template <class E>
  static std::unique_ptr<BlockingQueue<E>> make(int capacity = 8) {
    return Kind::template make<E>(capacity);
  }

  static std::unique_ptr<BlockingQueue<Number>> holding(const Numbers& numbers, int capacity = 8) {
    auto queue = make<Number>(capacity);
    queue->addAll(numbers);
    return queue;
  }

  void TearDown() override { Fragile::mend(); }
};

}  // namespace juc::testing
