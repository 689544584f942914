#include <algorithm>

#include "juc/executors/future_task.h"
#include "juc/executors/internal/future_task_wait_node.h"
#include "juc/executors/internal/worker.h"
#include "juc/executors/scheduled_thread_pool_executor.h"
#include "juc/internal/threads/thread_record.h"
#include "juc/queues/array_blocking_queue.h"
#include "juc/queues/linked_blocking_queue.h"
#include "juc/queues/synchronous_queue.h"
#include "lab/runner/world.h"

namespace juc::lab {
namespace {

using namespace std::chrono_literals;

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
    world.cleanUps.emplace_back([this] { pool->shutdownNow(); });
    on("execute/t", [this](const Arguments& given) {
      Task& task = taskIn(given);
      if (!task.runnable) task.runnable = std::ref(task);
      pool->execute(task.runnable);
    });
    on("submit/f", [this](const Arguments& given) {
      keep(taskIn(given), pool->submit(std::ref(taskIn(given))));
    });
    on("remove/r", [this](const Arguments& given) { return pool->remove(taskIn(given).runnable); });
    on("purge/", [this] { pool->purge(); });
    on("shutdown/", [this] { pool->shutdown(); });
    on("shutdownNow/", [this] { return labelsOf(pool->shutdownNow()); });
    on("awaitTermination/d",
       [this](const Arguments& given) { return pool->awaitTermination(given.time(0)); });
    on("prestartCoreThread/", [this] { return pool->prestartCoreThread(); });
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
    field("completed", show(pool->getCompletedTaskCount()));
    Words workers;
    for (const auto& worker : pool->workers_) {
      workers.emplace_back("-");
      for (const auto& [name, task] : world.tasks) {
        if (task.status == "running" && task.runner == worker->thread) workers.back() = name;
      }
    }
    std::ranges::sort(workers);
    list("workers", workers);
    list("workQueue", labelsOf(pool->getQueue().toArray()));
  }

  bool isAboutToChange() override {
    if (pool->getActiveCount() == pool->getPoolSize()) return false;
    const bool mayLeave =
        pool->allowsCoreThreadTimeOut() || pool->getPoolSize() > pool->getCorePoolSize();
    const std::optional<Runnable> head = pool->getQueue().peek();
    return head ? head->getDelay() <= 0s : mayLeave && pool->getKeepAliveTime() <= 1s;
  }

  Task& taskIn(const Arguments& given) { return world.task(given.text(0)); }

  template <class V>
  static void keep(Task& task, const Future<V>& future) {
    task.future = future.task_;
    task.runnable = future.asRunnable();
  }

  [[nodiscard]] Words labelsOf(const std::vector<Runnable>& runnables) const {
    Words labels;
    for (const Runnable& runnable : runnables) {
      for (const auto& [name, task] : world.tasks) {
        if (task.runnable == runnable) labels.push_back(name);
      }
    }
    return labels;
  }

  World& world;
  std::unique_ptr<ThreadPoolExecutor> pool;
};

std::unique_ptr<Subject> makePool(World& world, const Options& options) {
  using Pool = ThreadPoolExecutor;
  const std::map<std::string, RejectedExecutionHandler> policies{
      {"Abort", Pool::AbortPolicy()},
      {"CallerRuns", Pool::CallerRunsPolicy()},
      {"Discard", Pool::DiscardPolicy()},
      {"DiscardOldest", Pool::DiscardOldestPolicy()}};
  const int capacity = std::stoi(options.at("queue"));
  std::shared_ptr<BlockingQueue<Runnable>> queue = std::make_shared<SynchronousQueue<Runnable>>();
  if (capacity == INT32_MAX) {
    queue = std::make_shared<LinkedBlockingQueue<Runnable>>();
  } else if (capacity > 0) {
    queue = std::make_shared<ArrayBlockingQueue<Runnable>>(capacity);
  }
  return std::make_unique<PoolSubject>(
      world, std::make_unique<Pool>(std::stoi(options.at("core")), std::stoi(options.at("max")),
                                    std::chrono::nanoseconds(std::stoll(options.at("keepAlive"))),
                                    queue, policies.at(options.at("policy"))));
}

std::unique_ptr<Subject> makeTimer(World& world, const Options& options) {
  auto made = std::make_unique<ScheduledThreadPoolExecutor>(std::stoi(options.at("core")));
  ScheduledThreadPoolExecutor& timer = *made;
  auto subject = std::make_unique<PoolSubject>(world, std::move(made));
  const auto schedules = [&](const char* signature, auto start) {
    subject->on(signature, [&world, start](const Arguments& given) {
      Task& task = world.task(given.text(0));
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
