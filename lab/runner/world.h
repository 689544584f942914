#pragma once

#include "juc/executors/future.h"
#include "juc/thread.h"
#include "lab/runner/control/scheduler.h"
#include "lab/runner/subject.h"

namespace juc::lab {

class World;

/// One that takes steps: a named thread, or a task.
struct Caller {
  /// The step that it has been given, until that ends.
  std::function<std::string()> action;
  std::optional<std::string> result;
};

/// Runs until the scenario says `finish` or `fail`, until it is interrupted, or for its duration.
/// Meanwhile it makes the calls that it is given.
struct Task : Caller {
  std::string operator()();

  /// Something that no queue holds, if no pool has seen it yet.
  [[nodiscard]] Runnable asQueued() const {
    return wrapper ? wrapper : runnable ? runnable : Runnable([] {});
  }

  World* world = nullptr;
  std::string label;
  /// Negative for none.
  Nanos duration = -1;
  int endings = 0;
  bool fails = false;
  std::string status = "new";
  /// When each run started, and when it ended.
  std::vector<Nanos> times;
  Thread runner;
  /// As a pool's queue holds it.
  Runnable runnable;
  /// What a pool has put round it.
  Runnable wrapper;
  Future<std::string> future;
};

/// One scenario's threads, tasks and objects. It is never destroyed, since a deadlock cannot be
/// undone.
class World {
 public:
  void declare(const std::string& name, const std::string& type, const Options& options);

  /// Gives a thread or a running task its next step.
  void step(const std::string& caller, bool isTask, const std::string& target,
            const std::string& method, const Arguments& arguments);

  /// Runs the step that `caller` has been given, and keeps the outcome. Returns what it threw.
  std::exception_ptr perform(Caller& caller);

  void report();

  Subject& subject(const std::string& name);
  Task& task(const std::string& name);
  Thread newWorker(const Runnable& body);
  /// Names a worker that has been made elsewhere. Its last step must be `endWorker`.
  void adoptWorker(const Thread& worker);
  void endWorker(const std::string& name);

  std::map<std::string, Task> tasks;
  std::vector<std::pair<std::string, std::unique_ptr<Subject>>> subjects;

 private:
  Thread thread(const std::string& name);
  Thread enlist(const std::string& name, const Runnable& body);
  std::function<std::string()> command(const std::string& name, const Arguments& arguments);
  void join(const std::string& name);
  void wakeJoiners(const std::string& name);

  std::map<std::string, Thread> threads_;
  std::map<std::string, Caller> callers_;
  std::multimap<std::string, Thread> joiners_;
  std::map<std::string, bool> workerHasEnded_;
};

}  // namespace juc::lab
