#pragma once

#include <atomic>
#include <list>
#include <mutex>
#include <semaphore>

#include "juc/aqs/semaphore.h"
#include "juc/executors/future.h"
#include "juc/thread.h"
#include "lab/runner/subject.h"

namespace juc::lab {

/// A named thread of the scenario, or a pool's worker.
struct Participant {
  Thread thread;
  std::atomic<int> kernelId{0};
  /// False only for a named thread between its steps.
  std::atomic<bool> busy{true};
  /// Whether its step has a timeout that the runner waits out.
  bool brief = false;
  /// Not one of the library's, so that waiting for a step uses no permit and no interrupt.
  std::binary_semaphore go{0};
  std::function<std::string()> action;
  std::optional<std::string> result;
};

/// Runs until the scenario says `finish` or `fail`, or until it is interrupted.
struct Task {
  std::string operator()();

  std::string label;
  Semaphore endings{0};
  std::atomic<bool> fails{false};
  std::string status = "new";
  Thread runner;
  /// As a pool's queue holds it.
  Runnable runnable;
  Future<std::string> future;
};

/// One scenario's threads, tasks and objects. It is never destroyed, since a deadlock cannot be
/// undone.
class World {
 public:
  void declare(const std::string& name, const std::string& type, const Options& options);

  /// Has a thread take a step, and returns when all have finished or parked.
  void step(const std::string& thread, std::chrono::nanoseconds wait, const std::string& target,
            const std::string& method, const Arguments& arguments);

  void report();

  /// Lets go of the threads that can be let go of.
  void abandon();

  Subject& subject(const std::string& name);
  Task& task(const std::string& name);
  Thread newWorker(const Runnable& body);

  std::map<std::string, Task> tasks;
  std::vector<std::function<void()>> cleanUps;

 private:
  Participant& named(const std::string& name);
  Participant& enlist(const std::string& name, const std::function<void(Participant&)>& body);
  std::function<std::string()> command(const std::string& name, const Arguments& arguments);
  void settle();
  std::optional<Words> stillness();

  std::vector<std::pair<std::string, std::unique_ptr<Subject>>> subjects_;
  std::map<std::string, Participant*> named_;
  std::mutex mutex_;  ///< Guards `participants_`, to which pools add.
  std::list<Participant> participants_;
};

}  // namespace juc::lab
