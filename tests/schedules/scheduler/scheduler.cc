#include "tests/schedules/scheduler/scheduler.h"

#include <algorithm>
#include <array>
#include <cstdio>

#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/probe.h"
#include "tests/schedules/scheduler/fiber.h"
#include "tests/schedules/scheduler/heap.h"
#include "tests/schedules/scheduler/trace.h"

namespace juc::schedules {
namespace {

using internal::FOREVER;
using internal::Nanos;

/// No scenario comes near this unless its threads are going round in circles.
constexpr std::int64_t LIVELOCK_STEPS = 300'000;
/// A thread that takes this many steps in a row gives way, so every schedule is fair in the end.
constexpr int TIME_SLICE = 2'000;
/// Time stands still unless threads sleep, or spin this often and so may be watching the clock.
constexpr int FREE_SPINS = 500;
/// So that a periodic task cannot make an execution endless.
constexpr int MAX_EARLY_TIMEOUTS = 12;
constexpr int MAX_SPURIOUS_WAKE_UPS = 1;

struct Actor : Fiber {
  enum State : std::uint8_t { FINISHED, RUNNABLE, BLOCKED, AWAITING_QUIESCENCE };
  State state = FINISHED;
  const void* reason = nullptr;
  Nanos deadline = FOREVER;
  bool mayWakeSpuriously = false;
  bool isPolling = false;
  void* (*entry)(void*) = nullptr;
  void* argument = nullptr;
  void (*atExit)(void*) = nullptr;
};

struct Execution {
  const Chooser* chooser = nullptr;
  int running = 0;
  int threads = 0;
  int decisions = 0;
  int sliceUsed = 0;
  int spins = 0;
  int earlyTimeouts = 0;
  int spuriousWakeUps = 0;
  std::int64_t steps = 0;
  Nanos clock = 0;
};

Fiber outside;
std::array<Actor, MAX_THREADS> actors;
Execution execution;
Schedule chosen;

std::span<Actor> started() { return std::span(actors).first(execution.threads); }
Actor& running() { return actors[execution.running]; }

void advanceClock(Nanos time) {
  execution.clock = std::max(execution.clock, time);
  for (Actor& actor : started()) {
    if (actor.state == Actor::BLOCKED && actor.deadline <= execution.clock)
      actor.state = Actor::RUNNABLE;
  }
}

/// When nobody can run: lets time pass, or else ends a wait for quiescence.
void letTimePass() {
  Nanos earliest = FOREVER;
  for (const Actor& actor : started()) {
    if (actor.state == Actor::RUNNABLE) return;
    if (actor.state == Actor::BLOCKED) earliest = std::min(earliest, actor.deadline);
  }
  if (earliest != FOREVER) return advanceClock(earliest);
  for (Actor& actor : started()) {
    if (actor.state == Actor::AWAITING_QUIESCENCE) actor.state = Actor::RUNNABLE;
  }
}

const Option& choose(std::span<const Option> options, bool givesWay) {
  if (options.size() == 1) return options.front();
  const Untracked untracked;
  const int number = execution.decisions++;
  const int index = (*execution.chooser)(
      {number, execution.running, givesWay, givesWay && running().isPolling, options});
  if (index != 0) chosen.push_back({number, index});
  return options[index];
}

/// Lists the options, takes one, and returns when the calling thread is next to run.
void reschedule(bool givesWay) {
  const bool canGoOn = running().state == Actor::RUNNABLE;
  if (!canGoOn) letTimePass();

  std::array<Option, 3 * std::size_t{MAX_THREADS}> options;
  std::size_t count = 0;
  for (int turn = 0, thread = execution.running + (givesWay ? 1 : 0); turn < execution.threads;
       ++turn, ++thread) {
    if (thread == execution.threads) thread = 0;
    if (actors[thread].state != Actor::RUNNABLE) continue;
    options[count] = {Option::RUN, static_cast<std::uint8_t>(thread), canGoOn && count > 0};
    ++count;
  }
  if (count == 0) {
    if (std::ranges::any_of(started(),
                            [](const Actor& actor) { return actor.state != Actor::FINISHED; }))
      fail("deadlock");
    return running().switchTo(outside);
  }
  for (int index = 0; index < execution.threads; ++index) {
    const Actor& actor = actors[index];
    const auto thread = static_cast<std::uint8_t>(index);
    if (actor.state != Actor::BLOCKED) continue;
    if (actor.deadline != FOREVER && execution.earlyTimeouts < MAX_EARLY_TIMEOUTS) {
      options[count++] = {Option::TIME_OUT, thread, true};
    }
    if (actor.mayWakeSpuriously && execution.spuriousWakeUps < MAX_SPURIOUS_WAKE_UPS) {
      options[count++] = {Option::WAKE_SPURIOUSLY, thread, true};
    }
  }

  const Option option = choose(std::span(options).first(count), givesWay);
  Actor& next = actors[option.thread];
  if (option.kind == Option::TIME_OUT) {
    ++execution.earlyTimeouts;
    advanceClock(next.deadline);
    trace(option.thread, "its time runs out");
  } else if (option.kind == Option::WAKE_SPURIOUSLY) {
    ++execution.spuriousWakeUps;
    next.state = Actor::RUNNABLE;
    trace(option.thread, "it wakes for no reason");
  }
  if (givesWay || &next != &running()) execution.sliceUsed = 0;
  Actor& previous = running();
  execution.running = option.thread;
  previous.switchTo(next);
}

void takeStep(const char* operation, bool givesWay) {
  if (execution.chooser == nullptr) return;
  if (++execution.steps > LIVELOCK_STEPS) fail("livelock");
  reschedule(givesWay || ++execution.sliceUsed > TIME_SLICE);
  traceHere(execution.running, operation);
}

/// A fiber is used for one thread after another.
void fiberMain() {
  while (true) {
    Actor& self = running();
    self.entry(self.argument);
    while (self.atExit != nullptr) std::exchange(self.atExit, nullptr)(nullptr);
    internal::threadLocals() = {};
    internal::threadShortcut.id = internal::NO_THREAD;
    self.state = Actor::FINISHED;
    reschedule(/*givesWay=*/false);
  }
}

}  // namespace

void step(const char* operation) noexcept { takeStep(operation, /*givesWay=*/false); }

void giveWay(const char* operation) noexcept {
  if (++execution.spins > FREE_SPINS) advanceClock(execution.clock + 100);
  takeStep(operation, /*givesWay=*/true);
}

void letOthersRun() noexcept {
  Actor& self = running();
  self.isPolling = true;
  giveWay("poll");
  self.isPolling = false;
}

std::int64_t execute(internal::FunctionRef<void()> scenario, Chooser chooser) {
  if (actors.front().stack.empty()) {
    for (Actor& actor : actors) actor.create(fiberMain);
  }
  // The probes decide which queues and cells there are, and a replay must get the same ones.
  internal::Probes::instance().probeGenerator.store(0);
  chosen.clear();
  execution = {.chooser = &chooser};
  spawn(
      [](void* body) -> void* {
        (*static_cast<decltype(scenario)*>(body))();
        return nullptr;
      },
      &scenario);
  beginTracking();
  outside.switchTo(actors.front());
  execution.chooser = nullptr;
  endTracking();
  return execution.steps;
}

const Schedule& scheduleSoFar() { return chosen; }

void printThreads() {
  constexpr std::array NAMES{"finished", "runnable", "blocked", "waiting for the others to block"};
  for (int thread = 0; thread < execution.threads; ++thread) {
    std::printf("  T%d is %s\n", thread, NAMES.at(actors[thread].state));
  }
}

void block(const void* reason, Nanos deadline, bool mayWakeSpuriously) noexcept {
  if (deadline <= execution.clock) return;
  Actor& self = running();
  self.state = Actor::BLOCKED;
  self.reason = reason;
  self.deadline = deadline;
  self.mayWakeSpuriously = mayWakeSpuriously;
  traceHere(execution.running, "blocks");
  reschedule(/*givesWay=*/false);
}

void wakeAll(const void* reason) noexcept {
  for (Actor& actor : started()) {
    if (actor.state == Actor::BLOCKED && actor.reason == reason) actor.state = Actor::RUNNABLE;
  }
}

bool spawn(void* (*entry)(void*), void* argument) noexcept {
  if (execution.threads == MAX_THREADS) return false;
  Actor& actor = actors[execution.threads++];
  actor.state = Actor::RUNNABLE;
  actor.entry = entry;
  actor.argument = argument;
  return true;
}

void setExitCallback(void (*callback)(void*)) noexcept {
  if (execution.chooser != nullptr) running().atExit = callback;
}

Nanos now() noexcept { return execution.clock; }

void awaitQuiescence() noexcept {
  running().state = Actor::AWAITING_QUIESCENCE;
  reschedule(/*givesWay=*/false);
}

int pick(int count) noexcept {
  std::array<Option, 64> options{};
  for (int index = 0; index < count; ++index)
    options.at(index) = {Option::PICK, static_cast<std::uint8_t>(index), false};
  return choose(std::span(options).first(count), /*givesWay=*/false).thread;
}

}  // namespace juc::schedules
