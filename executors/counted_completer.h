#pragma once

#include <exception>
#include <utility>

#include "juc/executors/fork_join_task.h"
#include "juc/executors/task_ptr.h"
#include "juc/internal/platform/platform.h"

namespace juc {

/// A CountedCompleter, whatever the type of its result: Java's `CountedCompleter<?>`.
/// @java CountedCompleter
/// @pairs ForkJoinWorkerThread=currentWorker currentThread=currentWorker
class CountedCompleterBase : public ForkJoinTaskBase {
 public:
  /// The work. It usually ends with `tryComplete`, since returning does not complete the task.
  /// @java CountedCompleter#compute()
  virtual void compute() = 0;

  /// Called when `tryComplete` finds nothing pending, and by `complete`. `caller` is the subtask
  /// that finished last, or this task.
  /// @java CountedCompleter#onCompletion(CountedCompleter)
  virtual void onCompletion([[maybe_unused]] CountedCompleterBase& caller) {}

  /// Called when this task or `caller`, a subtask, has failed. Returns whether this task's
  /// completer is to fail too.
  /// @java CountedCompleter#onExceptionalCompletion(Throwable,CountedCompleter)
  virtual bool onExceptionalCompletion([[maybe_unused]] std::exception_ptr thrown,
                                       [[maybe_unused]] CountedCompleterBase& caller) {
    return true;
  }

  /// The task that waits for this one, or null. It lives at least as long as this one.
  /// @java CountedCompleter#getCompleter()
  [[nodiscard]] CountedCompleterBase* getCompleter() const noexcept { return completer_.get(); }

  /// The farthest completer, or this task if it has none.
  /// @java CountedCompleter#getRoot()
  [[nodiscard]] CountedCompleterBase* getRoot() noexcept;

  /// How many more calls of `tryComplete` this task absorbs. The one after those completes it.
  /// @java CountedCompleter#getPendingCount()
  [[nodiscard]] int getPendingCount() const noexcept { return pending_.load(); }

  /// Sets that count.
  /// @java CountedCompleter#setPendingCount(int)
  void setPendingCount(int count) noexcept { pending_.store(count); }

  /// Adds to it.
  /// @java CountedCompleter#addToPendingCount(int)
  void addToPendingCount(int delta) noexcept { pending_.fetch_add(delta); }

  /// Sets it if it is `expected`.
  /// @java CountedCompleter#compareAndSetPendingCount(int,int)
  bool compareAndSetPendingCount(int expected, int count) noexcept {
    return pending_.compare_exchange_strong(expected, count);
  }

  /// Lowers it unless it is zero, and returns what it was.
  /// @java CountedCompleter#decrementPendingCountUnlessZero()
  int decrementPendingCountUnlessZero() noexcept;

  /// Lowers the count. If it is zero already, this calls `onCompletion` and does the same to the
  /// completer. Only the root is marked as done.
  /// @java CountedCompleter#tryComplete()
  void tryComplete();

  /// `tryComplete` without the calls of `onCompletion`.
  /// @java CountedCompleter#propagateCompletion()
  void propagateCompletion() noexcept;

  /// Returns this task if its count is zero, and otherwise lowers that and returns null.
  /// @java CountedCompleter#firstComplete()
  CountedCompleterBase* firstComplete() noexcept;

  /// The completer's `firstComplete`. The root has none, so it is marked as done and gives null.
  /// @java CountedCompleter#nextComplete()
  CountedCompleterBase* nextComplete() noexcept;

  /// Marks the root as done, whatever is pending.
  /// @java CountedCompleter#quietlyCompleteRoot()
  void quietlyCompleteRoot() noexcept;

  /// Runs up to `maxTasks` of this task's descendants from the calling thread's queue.
  /// @java CountedCompleter#helpComplete(int)
  void helpComplete(int maxTasks);

 protected:
  /// @throws IllegalStateException unless `completer` is null, or `makeTask` has made it.
  /// @java CountedCompleter#CountedCompleter(CountedCompleter,int)
  /// @java CountedCompleter#CountedCompleter(CountedCompleter)
  /// @java CountedCompleter#CountedCompleter()
  explicit CountedCompleterBase(CountedCompleterBase* completer = nullptr,
                                int initialPendingCount = 0)
      : completer_(completer), pending_(initialPendingCount) {}

  /// @java CountedCompleter#exec()
  bool exec() final {
    compute();
    return false;
  }

 private:
  /// @java CountedCompleter#weakCompareAndSetPendingCount(int,int)
  bool weakCompareAndSetPendingCount(int expected, int count) noexcept {
    return pending_.compare_exchange_weak(expected, count);
  }

  /// Fails this task, and then its completers for as long as each agrees.
  /// @java CountedCompleter#trySetException(Throwable)
  int trySetException(const std::exception_ptr& thrown) final;

  CountedCompleterBase* asCompleter() noexcept final { return this; }

  /// @java CountedCompleter#completer
  const TaskPtr<CountedCompleterBase> completer_;
  /// @java CountedCompleter#pending
  internal::Atomic<int> pending_;
};

/// A ForkJoinTask that never waits for its subtasks. It counts them, and the last one to finish
/// does what is left to do.
///
/// ```cpp
/// struct Visit : juc::CountedCompleter<> {
///   Visit(Visit* parent, Node& node) : CountedCompleter(parent), node(node) {}
///   void compute() override {
///     addToPendingCount(node.children.size());
///     for (Node& child : node.children) juc::makeTask<Visit>(this, child)->fork();
///     tryComplete();
///   }
///   Node& node;
/// };
/// ```
///
/// It keeps no result. For one, override `getRawResult` and `setRawResult`.
///
/// **Lifetime.** A task keeps its completer alive. So a completer that also has a TaskPtr to a
/// subtask makes a cycle, and must drop that in both `onCompletion` and `onExceptionalCompletion`.
/// It is simpler to have each subtask store its result in its completer.
///
/// **Ordering.** What a task did before `tryComplete` happens before its completer's
/// `onCompletion`.
/// @java CountedCompleter
/// @deviation It derives from `ForkJoinTask<V, CountedCompleterBase>`, so a
/// `TaskPtr<ForkJoinTask<V>>` cannot point to it. A `TaskPtr<>` and a `Future<V>` can.
template <class V = void>
class CountedCompleter : public ForkJoinTask<V, CountedCompleterBase> {
 public:
  /// Sets the result, calls `onCompletion`, marks this task as done whatever is pending, and calls
  /// the completer's `tryComplete`.
  /// @java CountedCompleter#complete(T)
  /// @omits completer: It is read first, since this task may be gone by then.
  void complete(internal::fork_join::ValueOf<V> rawResult) override {
    const TaskPtr<CountedCompleterBase> completer(this->getCompleter());
    this->setRawResult(std::move(rawResult));
    this->onCompletion(*this);
    this->quietlyComplete();
    if (completer) completer->tryComplete();
  }

 protected:
  /// See CountedCompleterBase's.
  explicit CountedCompleter(CountedCompleterBase* completer = nullptr, int initialPendingCount = 0)
      : ForkJoinTask<V, CountedCompleterBase>(completer, initialPendingCount) {}
};

}  // namespace juc
