// A solution to exercises/pool.cc.

#include "exercises/interfaces.h"
#include "exercises/pieces.h"

namespace workshop {

constexpr int RUNNING = 0;
constexpr int SHUTDOWN = 1;

struct Worker {
  Thread thread;
  ReentrantLock lock;
};

class MyPool : public Pool {
 public:
  explicit MyPool(int threads) : workers_(threads) {
    for (Worker& worker : workers_) {
      worker.thread = Thread([this, &worker] { runWorker(worker); });
      worker.thread.start();
    }
  }

  /// Has the task run exactly once, or throws RejectedExecutionException.
  void execute(Runnable task) override {
    if (state_.get() == SHUTDOWN) throw RejectedExecutionException("shut down");
    queue_.offer(task);
    if (state_.get() == SHUTDOWN && queue_.remove(task)) {
      throw RejectedExecutionException("shut down");
    }
  }

  /// Refuses new tasks from now on. It neither waits for a task nor interrupts one.
  void shutdown() override {
    state_.set(SHUTDOWN);
    for (Worker& worker : workers_) {
      if (worker.lock.isHeldByCurrentThread()) continue;  // Its own task is the caller.
      if (worker.lock.tryLock()) {
        worker.thread.interrupt();
        worker.lock.unlock();
      }
    }
  }

  /// Waits until the pool has been shut down and every worker has ended.
  void awaitTermination() override {
    for (Worker& worker : workers_) worker.thread.join();
  }

 private:
  /// All that a worker's thread does.
  void runWorker(Worker& worker) {
    while (true) {
      Runnable task = getTask();
      if (!task) return;
      LockGuard guard(worker.lock);
      Thread::interrupted();  // An interrupt until now was meant for an idle worker.
      task.run();
    }
  }

  /// The next task, or null if the worker must end.
  Runnable getTask() {
    while (true) {
      if (state_.get() == SHUTDOWN) return queue_.poll();
      try {
        return queue_.take();
      } catch (const InterruptedException&) {
        continue;  // Read the state again.
      }
    }
  }

  AtomicInteger state_{"state", RUNNING};
  TaskQueue queue_{"queue"};
  std::vector<Worker> workers_;
};

std::unique_ptr<Pool> newPool(int threads) { return std::make_unique<MyPool>(threads); }

}  // namespace workshop
