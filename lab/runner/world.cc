#include "lab/runner/world.h"

#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <iostream>
#include <thread>

#include "juc/internal/support/describe.h"
#include "juc/lock_support.h"

namespace juc::lab {
namespace {

using namespace std::chrono_literals;

std::string outcomeOf(const std::function<std::string()>& action) {
  try {
    return "returned\t" + action();
  } catch (const std::exception& thrown) {
    const std::string type = internal::typeName(typeid(thrown));
    return "threw\t" + type.substr(type.rfind(':') + 1);
  }
}

/// How often the kernel has switched a thread out, if it is asleep now.
std::optional<std::string> switchesIfAsleep(int kernelId) {
  std::ifstream status("/proc/self/task/" + std::to_string(kernelId) + "/status");
  std::string switches;
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with("State:") && !line.starts_with("State:\tS")) return std::nullopt;
    if (line.find("ctxt_switches") != std::string::npos) switches += line;
  }
  return switches.empty() ? std::nullopt : std::optional(switches);
}

}  // namespace

std::string Task::operator()() {
  runner = Thread::currentThread();
  status = "running";
  try {
    endings.acquire();
  } catch (const InterruptedException&) {
    status = "interrupted";
    throw;
  }
  status = fails ? "failed" : "finished";
  if (fails) throw RuntimeException("the scenario said so");
  return label;
}

void World::declare(const std::string& name, const std::string& type, const Options& options) {
  std::unique_ptr<Subject> made = makeSynchronizer(*this, type, options);
  if (!made) made = makeQueue(type, options);
  if (!made) made = makeExecutor(*this, type, options);
  subjects_.emplace_back(name, std::move(made));
}

Subject& World::subject(const std::string& name) {
  return *std::ranges::find(subjects_, name, &decltype(subjects_)::value_type::first)->second;
}

Task& World::task(const std::string& name) { return tasks.at(name); }

Participant& World::enlist(const std::string& name, const std::function<void(Participant&)>& body) {
  const std::lock_guard guard(mutex_);
  Participant& participant = participants_.emplace_back();
  participant.thread = Thread(
      [&participant, body] {
        participant.kernelId = gettid();
        body(participant);
      },
      name);
  participant.thread.setUncaughtExceptionHandler([](const Thread&, const std::exception_ptr&) {});
  return participant;
}

Thread World::newWorker(const Runnable& body) {
  return enlist("worker", [body](Participant&) { body.run(); }).thread;
}

Participant& World::named(const std::string& name) {
  Participant*& participant = named_[name];
  if (participant != nullptr) return *participant;
  participant = &enlist(name, [](Participant& self) {
    for (self.go.acquire(); self.action; self.go.acquire()) {
      self.result = outcomeOf(self.action);
      self.busy = false;
    }
  });
  participant->busy = false;
  participant->thread.start();
  return *participant;
}

std::function<std::string()> World::command(const std::string& name, const Arguments& arguments) {
  if (name == "interrupted") return [] { return show(Thread::interrupted()); };
  const Thread other = arguments.kinds() == "h" ? named(arguments.text(0)).thread : Thread();
  return [=, this] {
    if (name == "interrupt") other.interrupt();
    if (name == "unpark") LockSupport::unpark(other);
    if (name == "park") LockSupport::park();
    if (name == "sleep") Thread::sleep(arguments.time(0));
    if (name == "fail") task(arguments.text(0)).fails = true;
    if (name == "fail" || name == "finish") task(arguments.text(0)).endings.release();
    return "";
  };
}

void World::step(const std::string& thread, std::chrono::nanoseconds wait,
                 const std::string& target, const std::string& method, const Arguments& arguments) {
  Participant& actor = named(thread);
  actor.action = target == "-" ? command(method, arguments) : [=, &object = subject(target)] {
    return object.call(method, arguments);
  };
  actor.brief = wait > 0s;
  actor.busy = true;
  actor.go.release();
  settle();
  if (wait == 0s) return;
  std::this_thread::sleep_for(wait);
  settle();
}

// A thread that has been unparked still says WAITING until it runs, so the kernel is asked as well.
std::optional<Words> World::stillness() {
  const std::lock_guard guard(mutex_);
  Words marks;
  for (const Participant& each : participants_) {
    const Thread::State state = each.thread.getState();
    if (!each.busy || state == Thread::State::NEW || state == Thread::State::TERMINATED) {
      marks.emplace_back();
      continue;
    }
    if (state == Thread::State::RUNNABLE || (state == Thread::State::TIMED_WAITING && each.brief))
      return std::nullopt;
    const std::optional<std::string> switches = switchesIfAsleep(each.kernelId);
    if (!switches) return std::nullopt;
    marks.push_back(*switches);
  }
  return marks;
}

// One look proves nothing: a thread seen late may have woken one seen early. Two equal looks do.
void World::settle() {
  const auto giveUp = std::chrono::steady_clock::now() + 60s;
  while (std::chrono::steady_clock::now() < giveUp) {
    std::this_thread::yield();
    const std::optional<Words> first = stillness();
    const auto isAboutToChange = [](const auto& entry) { return entry.second->isAboutToChange(); };
    if (first && std::ranges::none_of(subjects_, isAboutToChange) && stillness() == first) return;
  }
  throw IllegalStateException("the threads have not come to rest after a minute");
}

void World::report() {
  for (const auto& [name, participant] : named_) {
    std::cout << "thread\t" << name << "\t"
              << (participant->busy ? toString(participant->thread.getState()) : "idle") << "\n";
    if (participant->result) std::cout << "event\t" << name << "\t" << *participant->result << "\n";
    participant->result.reset();
  }
  for (const auto& [name, each] : tasks)
    std::cout << "task\t" << name << "\t" << each.status << "\n";
  for (const auto& [name, object] : subjects_) {
    std::cout << "object\t" << name << "\n";
    object->report();
  }
}

void World::abandon() {
  for (const auto& cleanUp : cleanUps) cleanUp();
  settle();
  for (const auto& [name, participant] : named_) participant->thread.interrupt();
  settle();
  for (const auto& [name, participant] : named_) {
    if (participant->busy) continue;
    participant->action = nullptr;
    participant->go.release();
  }
}

}  // namespace juc::lab
