#pragma once

/// @file
/// What the workshops build. `virtual ... = 0` is a method of an interface. The tests get your
/// class from the function below each one.

#include <memory>
#include <optional>

#include "juc/runnable.h"

namespace workshop {

class Lock {
 public:
  virtual ~Lock() = default;
  virtual bool tryLock() = 0;
  virtual void lock() = 0;
  virtual void unlock() = 0;
};

std::unique_ptr<Lock> newLock();

class Queue {
 public:
  virtual ~Queue() = default;
  virtual bool offer(int item) = 0;
  virtual std::optional<int> poll() = 0;
  virtual void put(int item) = 0;
  virtual int take() = 0;
};

std::unique_ptr<Queue> newQueue(int capacity);

class Pool {
 public:
  virtual ~Pool() = default;
  virtual void execute(juc::Runnable task) = 0;
  virtual void shutdown() = 0;
  virtual void awaitTermination() = 0;
};

std::unique_ptr<Pool> newPool(int threads);

}  // namespace workshop
