// A ForkJoinPool and its tasks.

#include "juc/executors/fork_join_pool.h"
#include "juc/executors/internal/fork_join/adapters.h"
#include "juc/executors/internal/fork_join/pool.h"
#include "juc/executors/recursive_task.h"
#include "lab/runner/world.h"

namespace juc::lab {
namespace {

namespace fork_join = internal::fork_join;

struct Forked final : RecursiveTask<std::string> {
  explicit Forked(Task& own) : task(own) {}
  std::string compute() override { return task(); }
  Task& task;
};

struct ForkedSubject : Subject {
  explicit ForkedSubject(Task& task) : forked(makeTask<Forked>(task)) {
    on("join/", [this] { return forked->join(); });
    on("get/", [this] { return forked->get(); });
    on("get/d", [this](const Arguments& given) { return forked->get(given.time(0)); });
    on("cancel/b", [this](const Arguments& given) { return forked->cancel(given.flag(0)); });
    on("isDone/", [this] { return forked->isDone(); });
    on("isCancelled/", [this] { return forked->isCancelled(); });
  }

  void report() override {
    const Words names{"0", "DONE", "DONE|ABNORMAL|THROWN", "DONE|ABNORMAL"};
    field("status", names.at(static_cast<std::size_t>(forked->state())));
    Words waiters;
    for (auto node = forked->aux_.load(); node; node = node->next.load()) {
      if (node->thread.isPresent()) waiters.push_back(nameOf(node->thread.get()));
    }
    list("aux", waiters);
  }

  const TaskPtr<Forked> forked;
};

struct StealingWorker final : ForkJoinWorkerThread {
  StealingWorker(World& owner, ForkJoinPool& pool) : ForkJoinWorkerThread(pool), world(owner) {
    world.adoptWorker(thread());
  }
  ~StealingWorker() override { world.endWorker(thread().getName()); }

  World& world;
};

struct StealingSubject : Subject {
  StealingSubject(World& owner, int parallelism, bool asyncMode)
      : world(owner),
        pool(
            parallelism,
            [&owner](ForkJoinPool& made) { return std::make_shared<StealingWorker>(owner, made); },
            [](const Thread&, const std::exception_ptr&) {}, asyncMode) {
    on("execute/t", [this](const Arguments& given) {
      Task& task = world.task(given.text(0));
      if (!task.runnable) task.runnable = std::ref(task);
      pool.execute(task.runnable);
    });
    on("submit/k", [this](const Arguments& given) {
      pool.submit(static_cast<ForkedSubject&>(world.subject(given.text(0))).forked);
    });
    on("shutdown/", [this] { pool.shutdown(); });
    on("shutdownNow/", [this] { return Words(pool.shutdownNow().size()); });
    on("awaitTermination/d",
       [this](const Arguments& given) { return pool.awaitTermination(given.time(0)); });
    on("getPoolSize/", [this] { return pool.getPoolSize(); });
    on("getActiveThreadCount/", [this] { return pool.getActiveThreadCount(); });
    on("getQueuedTaskCount/", [this] { return pool.getQueuedTaskCount(); });
    on("getQueuedSubmissionCount/", [this] { return pool.getQueuedSubmissionCount(); });
    on("getStealCount/", [this] { return pool.getStealCount(); });
    on("isShutdown/", [this] { return pool.isShutdown(); });
    on("isTerminated/", [this] { return pool.isTerminated(); });
  }

  Executor* asExecutor() override { return &pool; }

  void report() override {
    const fork_join::Ctl control = pool.pool_->ctl.load();
    fork_join::Queues& queues = *pool.pool_->queues.load();
    field("mode", pool.isTerminated()    ? "TERMINATED"
                  : pool.isTerminating() ? "STOP"
                  : pool.isShutdown()    ? "SHUTDOWN"
                                         : "RUNNING");
    // A pool that has stopped keeps up neither the count of active workers nor the stack.
    const bool stopped = pool.isTerminated() || pool.isTerminating();
    field("active", stopped ? "-" : show(pool.getParallelism() + fork_join::releasedOf(control)));
    field("total", show(pool.getPoolSize()));
    Words idle;
    for (int phase = stopped ? 0 : static_cast<int>(control); phase != 0;) {
      const fork_join::WorkQueue& queue = *queues[phase].load();
      idle.push_back(nameOf(queue.owner.value_));
      phase = queue.stackPred.load();
    }
    list("idle", idle);
    Words sources;
    for (fork_join::Index index = 0; index < queues.length; ++index) {
      const fork_join::WorkQueue* queue = queues[index].load();
      if (queue == nullptr) continue;
      const std::string owner = queue->isShared ? "shared" : nameOf(queue->owner.value_);
      const int source = queue->source.load();
      if (!queue->isShared && source != 0)
        sources.push_back(owner + ":" + show(source & fork_join::SMASK));
      Words labels;
      for (fork_join::Index slot = queue->base.load();
           fork_join::distance(slot, queue->top.load()) > 0; ++slot) {
        labels.push_back(labelOf((*queue->array.load())[slot].load()));
      }
      list("queues[" + show(index) + "] " + owner, labels);
    }
    list("source", sources);
  }

  [[nodiscard]] std::string labelOf(const fork_join::TaskBlock* block) const {
    if (block == nullptr) return "_";
    if (const auto* forked = dynamic_cast<const Forked*>(block->task)) return forked->task.label;
    for (const auto& [name, task] : world.tasks) {
      if (task.runnable ==
          static_cast<const fork_join::RunnableExecuteAction*>(block->task)->runnable_)
        return name;
    }
    return "stage";
  }

  World& world;
  ForkJoinPool pool;
};

}  // namespace

std::unique_ptr<Subject> makeForkJoin(World& world, const std::string& type,
                                      const Options& options) {
  if (type == "ForkJoinTask")
    return std::make_unique<ForkedSubject>(world.task(options.at("task")));
  if (type != "ForkJoinPool") return nullptr;
  return std::make_unique<StealingSubject>(world, std::stoi(options.at("parallelism")),
                                           options.at("asyncMode") == "true");
}

}  // namespace juc::lab
