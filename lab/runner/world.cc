#include "lab/runner/world.h"

#include <algorithm>
#include <iostream>

#include "juc/internal/platform/deadline.h"
#include "juc/internal/support/describe.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/thread_record.h"
#include "juc/lock_support.h"

namespace juc::lab {
namespace {

std::string describeStatus(const Actor& actor) {
  if (actor.status == Actor::Status::PARKED && actor.deadline != internal::FOREVER)
    return "TIMED_WAITING\t" + show(actor.deadline - now());
  const Words names{"RUNNABLE", "idle", "WAITING", "PAUSED", "SPINNING", "TERMINATED"};
  return names.at(static_cast<std::size_t>(actor.status));
}

void reportResult(const std::string& name, Caller& caller) {
  if (caller.result) std::cout << "event\t" << name << "\t" << *caller.result << "\n";
  caller.result.reset();
}

void parkUnseen(Nanos deadline) {
  const Muted muted;
  LockSupport::parkNanos(std::chrono::nanoseconds(
      deadline == internal::FOREVER ? internal::FOREVER : deadline - now()));
}

void unparkUnseen(const Thread& thread) {
  if (currentActor == nullptr) return LockSupport::unpark(thread);
  const Muted muted;
  LockSupport::unpark(thread);
}

}  // namespace

std::string Task::operator()() {
  runner = Thread::currentThread();
  status = "running";
  times.push_back(now());
  const internal::Finally end([this] {
    times.push_back(now());
    if (status == "running") status = "failed";
  });
  const Nanos deadline = duration < 0 ? internal::FOREVER : internal::deadlineAfter(duration);
  try {
    while (true) {
      if (action) {
        if (const std::exception_ptr thrown = world->perform(*this)) std::rethrow_exception(thrown);
      } else if (Thread::interrupted()) {
        throw InterruptedException();
      } else if (endings > 0 || now() >= deadline) {
        break;
      } else {
        parkUnseen(deadline);
      }
    }
  } catch (const InterruptedException&) {
    status = "interrupted";
    throw;
  }
  if (endings > 0) --endings;
  if (fails) throw RuntimeException("the scenario said so");
  status = "finished";
  return label;
}

void World::declare(const std::string& name, const std::string& type, const Options& options) {
  std::unique_ptr<Subject> made = makeSynchronizer(*this, type, options);
  if (!made) made = makeQueue(type, options);
  if (!made) made = makeForkJoin(*this, type, options);
  if (!made) made = makeStage(*this, type, options);
  if (!made) made = makeCollection(*this, type, options);
  if (!made) made = makeWithoutAqs(*this, type, options);
  if (!made) made = makeExecutor(*this, type, options);
  subjects.emplace_back(name, std::move(made));
}

Subject& World::subject(const std::string& name) {
  return *std::ranges::find(subjects, name, &decltype(subjects)::value_type::first)->second;
}

Task& World::task(const std::string& name) { return tasks.at(name); }

Thread World::enlist(const std::string& name, const Runnable& body) {
  const Thread made(body, name);
  made.setUncaughtExceptionHandler([](const Thread&, const std::exception_ptr&) {});
  return threads_[name] = made;
}

Thread World::newWorker(const Runnable& body) {
  const std::string name = "worker-" + show(workerHasEnded_.size() + 1);
  workerHasEnded_[name] = false;
  return enlist(name, [this, name, body] {
    const internal::Finally end([&] { endWorker(name); });
    body.run();
  });
}

void World::adoptWorker(const Thread& worker) {
  const std::string name = "worker-" + show(workerHasEnded_.size() + 1);
  workerHasEnded_[name] = false;
  worker.setName(name);
  threads_[name] = worker;
}

void World::endWorker(const std::string& name) {
  workerHasEnded_[name] = true;
  wakeJoiners(name);
}

Thread World::thread(const std::string& name) {
  if (threads_.contains(name)) return threads_[name];
  enlist(name, [this, name, &caller = callers_[name]] {
    while (true) {
      suspend(Actor::Status::IDLE);
      perform(caller);
      wakeJoiners(name);
    }
  }).start();
  settle();
  return threads_[name];
}

std::exception_ptr World::perform(Caller& caller) {
  const internal::Finally end([&] {
    caller.action = nullptr;
    setStops(currentActor->name, {});
  });
  try {
    caller.result = "returned\t" + caller.action();
    return nullptr;
  } catch (const std::exception& thrown) {
    const std::string type = internal::typeName(typeid(thrown));
    caller.result = "threw\t" + type.substr(type.rfind(':') + 1);
    return std::current_exception();
  }
}

void World::join(const std::string& name) {
  while (callers_.contains(name) ? bool(callers_[name].action) : !workerHasEnded_[name]) {
    if (Thread::interrupted()) throw InterruptedException();
    const auto entry = joiners_.emplace(name, Thread::currentThread());
    parkUnseen(internal::FOREVER);
    joiners_.erase(entry);
  }
}

void World::wakeJoiners(const std::string& name) {
  for (const auto& [joined, joiner] : joiners_) {
    if (joined == name) unparkUnseen(joiner);
  }
}

std::function<std::string()> World::command(const std::string& name, const Arguments& arguments) {
  if (name == "interrupted") return [] { return show(Thread::interrupted()); };
  const Thread other = arguments.kinds() == "h" ? thread(arguments.text(0)) : Thread();
  if (name == "isInterrupted") return [=] { return show(other.isInterrupted()); };
  return [=, this] {
    if (name == "interrupt") other.interrupt();
    if (name == "join") join(arguments.text(0));
    if (name == "unpark") LockSupport::unpark(other);
    if (name == "park") LockSupport::park();
    if (name == "parkNanos") LockSupport::parkNanos(arguments.time(0));
    if (name == "sleep") Thread::sleep(arguments.time(0));
    if (name == "fail" || name == "finish") {
      Task& ended = task(arguments.text(0));
      ended.fails |= name == "fail";
      ++ended.endings;
      if (ended.status == "running" && !ended.action) unparkUnseen(ended.runner);
    }
    return "";
  };
}

void World::step(const std::string& caller, bool isTask, const std::string& target,
                 const std::string& method, const Arguments& arguments) {
  if (!isTask) thread(caller);
  const std::function<std::string()> action =
      target == "-" ? command(method, arguments)
                    : [=, &object = subject(target)] { return object.call(method, arguments); };
  if (isTask) {
    task(caller).action = action;
    wake(*findActor(task(caller).runner.getName()));
  } else {
    callers_[caller].action = action;
    resume(*findActor(caller));
  }
}

void World::report() {
  std::cout << "now\t-\t" << now() << "\n";
  for (const Actor& actor : actors())
    std::cout << "thread\t" << actor.name << "\t" << describeStatus(actor) << "\n";
  for (const auto& [name, each] : threads_) {
    if (internal::ThreadRecord::of(each).parker_.permit_)
      std::cout << "permit\t" << name << "\t1\n";
    if (each.isInterrupted()) std::cout << "flag\t" << name << "\t1\n";
  }
  reportTraces();
  for (auto& [name, caller] : callers_) reportResult(name, caller);
  for (auto& [name, each] : tasks) {
    reportResult(name, each);
    std::cout << "task\t" << name << "\t" << each.status << "\n";
    if (each.status == "running")
      std::cout << "runner\t" << name << "\t" << nameOf(each.runner) << "\t" << bool(each.action)
                << "\n";
    std::cout << "times\t" << name;
    for (const Nanos time : each.times) std::cout << "\t" << time;
    std::cout << "\n";
  }
  for (const auto& [name, object] : subjects) {
    std::cout << "object\t" << name << "\n";
    object->report();
  }
}

}  // namespace juc::lab
