#pragma once

/// @file
/// What the workshops are built from. Each piece behaves like its namesake in Java, and most only
/// pass the call on to the library's class. They add two things for the tests: another thread may
/// run before each call, and the call becomes a row of the trace.
///
/// Never pass a `Line`. The compiler fills in the number of the caller's line.

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "juc/aqs/reentrant_lock.h"
#include "juc/exceptions.h"
#include "juc/queues/blocking_queue.h"
#include "juc/runnable.h"
#include "juc/thread.h"

namespace workshop {

using juc::InterruptedException;
using juc::RejectedExecutionException;
using juc::Runnable;

struct Line {
  Line(int line = __builtin_LINE()) : number(line) {}
  int number;
};

/// Fails the test. It stands where your code is to go.
[[noreturn]] void notWrittenYet(const char* method, Line line = {});

class AtomicInteger {
 public:
  /// The trace calls it `name`.
  AtomicInteger(const char* name, int value) : name_(name), value_(value) {}

  [[nodiscard]] int get(Line line = {}) const;
  void set(int value, Line line = {});
  bool compareAndSet(int expected, int update, Line line = {});

 private:
  const char* name_;
  int value_;
};

/// A copy names the same thread, like a reference in Java. `if (thread)` tests for null.
class Thread {
 public:
  Thread() = default;
  Thread(std::nullptr_t) {}
  explicit Thread(Runnable body);

  static Thread currentThread();
  /// Returns the calling thread's interrupt flag, and clears it.
  static bool interrupted(Line line = {});

  void start() const;
  void interrupt(Line line = {}) const;
  void join(Line line = {}) const;

  explicit operator bool() const { return static_cast<bool>(real_); }
  bool operator==(const Thread& other) const = default;

 private:
  friend class LockSupport;
  friend class ThreadQueue;

  juc::Thread real_;
};

class LockSupport {
 public:
  static void park(Line line = {});
  /// Does nothing if `thread` is null.
  static void unpark(const Thread& thread, Line line = {});
};

/// Thread-safe and never blocking, like a `ConcurrentLinkedQueue<Thread>`.
class ThreadQueue {
 public:
  explicit ThreadQueue(const char* name) : name_(name) {}

  void add(const Thread& thread, Line line = {});
  bool remove(const Thread& thread, Line line = {});
  /// The first thread, which stays in the queue, or null.
  [[nodiscard]] Thread peek(Line line = {}) const;
  /// The first thread, which leaves the queue, or null.
  Thread poll(Line line = {});
  [[nodiscard]] bool isEmpty(Line line = {}) const;

 private:
  const char* name_;
  std::deque<Thread> threads_;
};

class Condition {
 public:
  void await(Line line = {}) const;
  void signal(Line line = {}) const;
  void signalAll(Line line = {}) const;

 private:
  friend class ReentrantLock;

  const char* name_ = nullptr;
  juc::Condition real_;
};

class ReentrantLock {
 public:
  void lock(Line line = {});
  bool tryLock(Line line = {});
  void unlock(Line line = {});
  [[nodiscard]] bool isHeldByCurrentThread() const { return real_.isHeldByCurrentThread(); }
  Condition newCondition(const char* name);

 private:
  juc::ReentrantLock real_;
};

/// Locks now, and unlocks at the end of the block, as Java's `try` and `finally` would.
class LockGuard {
 public:
  explicit LockGuard(ReentrantLock& lock, Line line = {}) : lock_(lock), line_(line) {
    lock.lock(line);
  }
  LockGuard(const LockGuard&) = delete;
  LockGuard& operator=(const LockGuard&) = delete;
  ~LockGuard() { lock_.unlock(line_); }

 private:
  ReentrantLock& lock_;
  Line line_;
};

/// Holds `int`s, and is not thread-safe. A call without `lock` fails the test.
class ArrayDeque {
 public:
  ArrayDeque(const char* name, const ReentrantLock& lock) : name_(name), lock_(lock) {}

  void addLast(int item, Line line = {});
  /// Fails the test if it is empty.
  int removeFirst(Line line = {});
  [[nodiscard]] int size(Line line = {}) const;
  [[nodiscard]] bool isEmpty(Line line = {}) const;

 private:
  const char* name_;
  const ReentrantLock& lock_;
  std::deque<int> items_;
};

/// A `LinkedBlockingQueue<Runnable>` with no bound.
class TaskQueue {
 public:
  explicit TaskQueue(const char* name);

  bool offer(const Runnable& task, Line line = {});
  /// Waits for a task. Throws InterruptedException.
  Runnable take(Line line = {});
  /// A task, or null. `if (task)` tests for null.
  Runnable poll(Line line = {});
  bool remove(const Runnable& task, Line line = {});
  [[nodiscard]] bool isEmpty(Line line = {}) const;

 private:
  const char* name_;
  std::unique_ptr<juc::BlockingQueue<Runnable>> real_;
};

}  // namespace workshop
