#pragma once

#include <functional>

#include "juc/aqs/count_down_latch.h"
#include "tests/support/support.h"

namespace juc::testing {

/// A thread that runs `body`, and stays in the first call of `stall` until this is destroyed.
class Stalled {
 public:
  explicit Stalled(const std::function<void(const std::function<void()>& stall)>& body)
      : thread_([this, body] {
          body([this] {
            arrived_.countDown();
            released_.await();
          });
        }) {
    arrived_.await();
  }
  Stalled(const Stalled&) = delete;
  Stalled& operator=(const Stalled&) = delete;
  ~Stalled() { released_.countDown(); }

 private:
  CountDownLatch arrived_{1};
  CountDownLatch released_{1};
  TestThread thread_;
};

/// A `drainTo` target that stalls, and then throws.
struct RefusingTarget {
  template <class E>
  void add(E&& /*element*/) const {
    stall();
    throw Boom();
  }

  std::function<void()> stall;
};

}  // namespace juc::testing
