// The workshop of docs/guide/10-10-workshop-pool.md. Run `bazel test //exercises:pool_test`.

#include "exercises/interfaces.h"
#include "exercises/pieces.h"

namespace workshop {

constexpr int RUNNING = 0;
[[maybe_unused]] constexpr int SHUTDOWN = 1;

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
  void execute([[maybe_unused]] Runnable task) override {
    // Your code goes here.
    notWrittenYet("execute");
  }

  /// Refuses new tasks from now on. It neither waits for a task nor interrupts one.
  void shutdown() override {
    // Your code goes here.
    notWrittenYet("shutdown");
  }

  /// Waits until the pool has been shut down and every worker has ended.
  void awaitTermination() override {
    // Your code goes here.
    notWrittenYet("awaitTermination");
  }

 private:
  /// All that a worker's thread does.
  void runWorker([[maybe_unused]] Worker& worker) {
    // Your code goes here.
    notWrittenYet("runWorker");
  }

  AtomicInteger state_{"state", RUNNING};
  TaskQueue queue_{"queue"};
  std::vector<Worker> workers_;
};

std::unique_ptr<Pool> newPool(int threads) { return std::make_unique<MyPool>(threads); }

}  // namespace workshop
