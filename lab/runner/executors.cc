#include <algorithm>

#include "juc/executors/future_task.h"
#include "juc/executors/internal/delayed_work_queue.h"
#include "juc/executors/internal/future_task_wait_node.h"
#include "juc/executors/internal/worker.h"
#include "juc/executors/scheduled_thread_pool_executor.h"
#include "juc/internal/threads/thread_record.h"
#include "lab/runner/contents.h"
#include "lab/runner/world.h"

namespace juc::lab {
namespace {

template <class Queue>
const Queue* as(const BlockingQueue<Runnable>& queue) {
  return dynamic_cast<const Queue*>(&queue);
}

std::vector<Runnable> tasksIn(const BlockingQueue<Runnable>& queue) {
  std::vector<Runnable> tasks;
  const auto readIf = [&](const auto* concrete) {
    if (concrete == nullptr) return;
    for (const Runnable* task : contentsOf(*concrete)) tasks.push_back(*task);
  };
  readIf(as<ArrayBlockingQueue<Runnable>>(queue));
  readIf(as<LinkedBlockingQueue<Runnable>>(queue));
  readIf(as<internal::DelayedWorkQueue>(queue));
  return tasks;
}

/// The task that this thread is giving to a pool.
thread_local Task* submitting = nullptr;

// These two note which future stands for a task, since `submit` may be paused before it returns.

struct Pool final : ThreadPoolExecutor {
  using ThreadPoolExecutor::ThreadPoolExecutor;

  std::shared_ptr<RunnableFuture> newTaskFor(Callable callable) override {
    auto made = ThreadPoolExecutor::newTaskFor(std::move(callable));
    submitting->wrapper = made;
    return made;
  }
};

struct Timer final : ScheduledThreadPoolExecutor {
  using ScheduledThreadPoolExecutor::ScheduledThreadPoolExecutor;

  std::shared_ptr<RunnableScheduledFuture> decorateTask(
      Callable& callable, std::shared_ptr<RunnableScheduledFuture> task) override {
    submitting->wrapper = task;
    return ScheduledThreadPoolExecutor::decorateTask(callable, task);
  }
};

/// A task's future: a FutureTask of its own, or the one that a pool will return for it.
struct FutureSubject : Subject {
  explicit FutureSubject(Task& own) : task(own) {
    on("run/", [this] { task.runnable.run(); });
    on("get/", [this] { return task.future.get(); });
    on("get/d", [this](const Arguments& given) { return task.future.get(given.time(0)); });
    on("cancel/b", [this](const Arguments& given) { return task.future.cancel(given.flag(0)); });
    on("isDone/", [this] { return task.future.isDone(); });
    on("isCancelled/", [this] { return task.future.isCancelled(); });
  }

  void report() override {
    const auto* future = task.future.as<internal::FutureTaskBase>();
    if (future == nullptr) return;
    const Words states{"NEW",       "COMPLETING",   "NORMAL",     "EXCEPTIONAL",
                       "CANCELLED", "INTERRUPTING", "INTERRUPTED"};
    field("state", states.at(future->state_.load()));
    // Once the callable has been released, the field holds the task's own address for good.
    const internal::ThreadRecord* runner = future->runner_.load();
    const bool running = runner != nullptr && static_cast<const void*>(runner) != future;
    field("runner", running ? runner->name.load() : "null");
    Words waiters;
    for (auto node = future->waiters_.load(); node; node = node->next.load())
      waiters.push_back(nameOf(node->thread.get()));
    list("waiters", waiters);
  }

  Task& task;
};

struct PoolSubject : Subject {
  PoolSubject(World& owner, std::unique_ptr<ThreadPoolExecutor> made)
      : world(owner), pool(std::move(made)) {
    pool->setThreadFactory([this](const Runnable& body) { return world.newWorker(body); });
    on("execute/t", [this](const Arguments& given) {
      Task& task = taskIn(given);
      if (!task.runnable) task.runnable = std::ref(task);
      pool->execute(task.runnable);
    });
    on("submit/f", [this](const Arguments& given) {
      keep(taskIn(given), pool->submit(std::ref(taskIn(given))));
    });
    on("remove/r",
       [this](const Arguments& given) { return pool->remove(taskIn(given).asQueued()); });
    on("purge/", [this] { pool->purge(); });
    on("shutdown/", [this] { pool->shutdown(); });
    on("shutdownNow/", [this] { return labelsOf(pool->shutdownNow()); });
    on("awaitTermination/d",
       [this](const Arguments& given) { return pool->awaitTermination(given.time(0)); });
    on("prestartCoreThread/", [this] { return pool->prestartCoreThread(); });
    on("prestartAllCoreThreads/", [this] { return pool->prestartAllCoreThreads(); });
    on("allowsCoreThreadTimeOut/", [this] { return pool->allowsCoreThreadTimeOut(); });
    on("getActiveCount/", [this] { return pool->getActiveCount(); });
    on("getCompletedTaskCount/", [this] { return pool->getCompletedTaskCount(); });
    on("getCorePoolSize/", [this] { return pool->getCorePoolSize(); });
    on("getLargestPoolSize/", [this] { return pool->getLargestPoolSize(); });
    on("getMaximumPoolSize/", [this] { return pool->getMaximumPoolSize(); });
    on("getPoolSize/", [this] { return pool->getPoolSize(); });
    on("getTaskCount/", [this] { return pool->getTaskCount(); });
    on("getQueue.size/", [this] { return pool->getQueue().size(); });
    on("getQueue.isEmpty/", [this] { return pool->getQueue().isEmpty(); });
    on("getQueue.remainingCapacity/", [this] { return remainingCapacityOf(pool->getQueue()); });
    on("isShutdown/", [this] { return pool->isShutdown(); });
    on("isTerminating/", [this] { return pool->isTerminating(); });
    on("isTerminated/", [this] { return pool->isTerminated(); });
    on("setCorePoolSize/i",
       [this](const Arguments& given) { pool->setCorePoolSize(given.number(0)); });
    on("setMaximumPoolSize/i",
       [this](const Arguments& given) { pool->setMaximumPoolSize(given.number(0)); });
    on("setKeepAliveTime/w",
       [this](const Arguments& given) { pool->setKeepAliveTime(given.time(0)); });
    on("allowCoreThreadTimeOut/b",
       [this](const Arguments& given) { pool->allowCoreThreadTimeOut(given.flag(0)); });
  }

  void report() override {
    const Words states{"RUNNING", "SHUTDOWN", "STOP", "TIDYING", "TERMINATED"};
    const int control = pool->ctl_.load();
    field("ctl", show(control));
    field("runState", states.at((control >> internal::pool_control::COUNT_BITS) + 1));
    field("workerCount", show(internal::pool_control::workerCountOf(control)));
    std::int64_t completed = pool->completedTaskCount_;
    for (const auto& worker : pool->workers_) completed += worker->completedTasks.load();
    field("completed", show(completed));
    Words workers;
    for (const auto& worker : pool->workers_) {
      const auto running = std::ranges::find_if(world.tasks, [&](const auto& each) {
        return each.second.status == "running" && each.second.runner == worker->thread;
      });
      workers.push_back((running != world.tasks.end() ? running->first : "-") + ":" +
                        nameOf(worker->thread));
    }
    list("workers", workers);
    const std::vector<Runnable> queued = tasksIn(pool->getQueue());
    list("workQueue", labelsOf(queued));
    if (const auto* timers = as<internal::DelayedWorkQueue>(pool->getQueue())) {
      Words delays;
      for (const Runnable& task : queued)
        delays.push_back(show(task.as<RunnableScheduledFuture>()->getDelay().count()));
      list("delays", delays);
      field("leader", nameOf(internal::ThreadRecord::find(timers->leader_)));
    }
    reportInnerLock("mainLock", pool->mainLock_);
  }

  Executor* asExecutor() override { return pool.get(); }

  Task& taskIn(const Arguments& given) { return *(submitting = &world.task(given.text(0))); }

  template <class V>
  static void keep(Task& task, const Future<V>& future) {
    task.future = future.task_;
    task.runnable = future.asRunnable();
  }

  [[nodiscard]] Words labelsOf(const std::vector<Runnable>& runnables) const {
    Words labels;
    for (const Runnable& runnable : runnables) {
      for (const auto& [name, task] : world.tasks) {
        if (task.runnable == runnable || task.wrapper == runnable) labels.push_back(name);
      }
    }
    return labels;
  }

  World& world;
  std::unique_ptr<ThreadPoolExecutor> pool;
};

std::unique_ptr<Subject> makePool(World& world, const Options& options) {
  const std::map<std::string, RejectedExecutionHandler> policies{
      {"Abort", Pool::AbortPolicy()},
      {"CallerRuns", Pool::CallerRunsPolicy()},
      {"Discard", Pool::DiscardPolicy()},
      {"DiscardOldest", Pool::DiscardOldestPolicy()}};
  const int capacity = std::stoi(options.at("queue"));
  std::shared_ptr<BlockingQueue<Runnable>> queue = std::make_shared<SynchronousQueue<Runnable>>();
  if (capacity == INT32_MAX || options.contains("linked")) {
    queue = std::make_shared<LinkedBlockingQueue<Runnable>>(capacity);
  } else if (capacity > 0) {
    queue = std::make_shared<ArrayBlockingQueue<Runnable>>(capacity);
  }
  return std::make_unique<PoolSubject>(
      world, std::make_unique<Pool>(std::stoi(options.at("core")), std::stoi(options.at("max")),
                                    std::chrono::nanoseconds(std::stoll(options.at("keepAlive"))),
                                    queue, policies.at(options.at("policy"))));
}

std::unique_ptr<Subject> makeTimer(World& world, const Options& options) {
  auto made = std::make_unique<Timer>(std::stoi(options.at("core")));
  ScheduledThreadPoolExecutor& timer = *made;
  auto subject = std::make_unique<PoolSubject>(world, std::move(made));
  const auto schedules = [&](const char* signature, auto start) {
    subject->on(signature, [&world, start](const Arguments& given) {
      Task& task = world.task(given.text(0));
      submitting = &task;
      PoolSubject::keep(task, start(std::ref(task), given));
    });
  };
  schedules("schedule/fw",
            [&](auto task, const Arguments& given) { return timer.schedule(task, given.time(1)); });
  schedules("scheduleAtFixedRate/fwp", [&](auto task, const Arguments& given) {
    return timer.scheduleAtFixedRate(task, given.time(1), given.time(2));
  });
  schedules("scheduleWithFixedDelay/fwp", [&](auto task, const Arguments& given) {
    return timer.scheduleWithFixedDelay(task, given.time(1), given.time(2));
  });
  subject->on("setRemoveOnCancelPolicy/b",
              [&](const Arguments& given) { timer.setRemoveOnCancelPolicy(given.flag(0)); });
  subject->on("setContinueExistingPeriodicTasksAfterShutdownPolicy/b", [&](const Arguments& given) {
    timer.setContinueExistingPeriodicTasksAfterShutdownPolicy(given.flag(0));
  });
  subject->on("setExecuteExistingDelayedTasksAfterShutdownPolicy/b", [&](const Arguments& given) {
    timer.setExecuteExistingDelayedTasksAfterShutdownPolicy(given.flag(0));
  });
  return subject;
}

}  // namespace

std::unique_ptr<Subject> makeExecutor(World& world, const std::string& type,
                                      const Options& options) {
  if (type == "ThreadPoolExecutor") return makePool(world, options);
  if (type == "ScheduledThreadPoolExecutor") return makeTimer(world, options);
  Task& task = world.task(options.at("task"));
  if (type == "FutureTask")
    PoolSubject::keep(task,
                      Future<void>(std::make_shared<FutureTask<std::string>>(std::ref(task))));
  return std::make_unique<FutureSubject>(task);
}

}  // namespace juc::lab
