#include "exercises/checks/stage.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <utility>
#include <vector>

#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/support/describe.h"
#include "tests/schedules/scheduler/explore.h"
#include "tests/schedules/scheduler/heap.h"
#include "tests/schedules/scheduler/strategies.h"

namespace workshop {
namespace {

namespace schedules = juc::schedules;
using schedules::Option;

constexpr int MAX_PREEMPTIONS = 3;
/// For each script. It is not counted in seconds, so that every machine runs the same schedules.
constexpr int MAX_EXECUTIONS = 10'000;
/// No script comes near this unless a thread goes round in circles.
constexpr std::size_t MAX_ROWS = 500;
constexpr std::size_t MAX_PRINTED_ROWS = 100;

struct Row {
  std::string thread;
  std::string text;
  int line;
  bool operator==(const Row& other) const = default;
};

/// One execution of a script.
struct Run {
  std::vector<juc::Thread> actors;
  std::vector<juc::Thread> workers;
  bool dismissed = false;
};

Run* run = nullptr;
std::vector<Row> rows;
juc::internal::Atomic<int> anyAtomic{0};
bool isBeforePiece = false;
bool lastWakeUpWasSpurious = false;

juc::Thread newThread(const std::string& name, juc::Runnable body) {
  const auto guarded = [body = std::move(body)] {
    try {
      body.run();
    } catch (const Dismissed&) {
      return;
    } catch (const std::exception*) {  // NOLINT(misc-throw-by-value-catch-by-reference)
      fail(me() + " threw a pointer to an exception. In C++, write `throw` without `new`.");
    } catch (...) {
      fail(me() + " threw " + juc::internal::describeException(std::current_exception()));
    }
    note("ends");
  };
  return {guarded, name};
}

void printRow(const std::string& line, std::size_t indent, const std::string& text) {
  std::printf("%4s  %s%s\n", line.c_str(), std::string(indent, ' ').c_str(), text.c_str());
}

void printRows() {
  std::vector<Row> shown;
  for (const Row& row : rows) {
    if (shown.size() < 3 || std::count(shown.end() - 3, shown.end(), row) < 3) shown.push_back(row);
    if (shown.size() == MAX_PRINTED_ROWS) break;
  }
  std::vector<std::string> threads;
  for (const Row& row : shown) {
    if (std::ranges::count(threads, row.thread) == 0) threads.push_back(row.thread);
  }
  std::ranges::sort(threads);
  std::string heading;
  std::vector<std::size_t> indents;
  std::size_t indent = 0;
  for (const std::string& thread : threads) {
    indents.push_back(indent);
    heading.resize(indent, ' ');
    heading += thread;
    std::size_t width = thread.size();
    for (const Row& row : shown) {
      if (row.thread == thread) width = std::max(width, row.text.size());
    }
    indent += width + 2;
  }
  printRow("line", 0, heading);
  for (const Row& row : shown) {
    printRow(row.line != 0 ? std::to_string(row.line) : "",
             indents[std::ranges::find(threads, row.thread) - threads.begin()], row.text);
  }
  if (shown.size() < rows.size()) printRow("", 0, "and so on");
}

struct Search {
  /// Runs `prefix`, and then each schedule that deviates from it later on.
  void visit(schedules::Schedule& prefix, int preemptionsLeft) {
    if (executions == MAX_EXECUTIONS) return;
    ++executions;
    std::vector<std::pair<schedules::Deviation, int>> branches;
    schedules::Follower follower(prefix);
    schedules::execute(scenario, [&](const schedules::Decision& decision) {
      const bool mayPreempt = std::exchange(isBeforePiece, false) && preemptionsLeft > 0;
      if (!prefix.empty() && decision.number <= prefix.back().decision) {
        const int index = follower.choose(decision);
        if (decision.options[index].kind == Option::WAKE_SPURIOUSLY) lastWakeUpWasSpurious = true;
        return index;
      }
      for (int index = 1; index < std::ssize(decision.options); ++index) {
        const Option& option = decision.options[index];
        if (option.kind == Option::WAKE_SPURIOUSLY && wakeUps == WakeUps::ONLY_REAL) continue;
        if (mayPreempt || !option.preempts)
          branches.push_back({{decision.number, index}, option.preempts ? 1 : 0});
      }
      return 0;
    });
    for (const auto& [deviation, cost] : branches) {
      prefix.push_back(deviation);
      visit(prefix, preemptionsLeft - cost);
      prefix.pop_back();
    }
  }

  schedules::Scenario scenario;
  WakeUps wakeUps;
  int executions = 0;
};

}  // namespace

void check(const std::function<void()>& script, WakeUps wakeUps) {
  const auto scenario = [&] {
    Run current;
    run = &current;
    rows.clear();
    juc::Thread::currentThread().setName("main");
    script();
    run = nullptr;
  };
  // The scheduler itself reports a crash or a leak, by a replay in a new process. This serves it.
  schedules::runUndisturbed(scenario);
  if (std::getenv("JUC_REPLAY") != nullptr) return;  // NOLINT(concurrency-mt-unsafe): one thread.

  Search search{scenario, wakeUps};
  int complete = -1;
  for (int bound = 0; bound <= MAX_PREEMPTIONS; ++bound) {
    schedules::Schedule prefix;
    search.visit(prefix, bound);
    if (search.executions < MAX_EXECUTIONS) complete = bound;
  }
  std::printf("%d runs, with every order of up to %d preemptions\n", search.executions, complete);
}

void start(const char* name, juc::Runnable body) {
  run->actors.push_back(newThread(name, std::move(body)));
  run->actors.back().start();
}

void settle() { schedules::awaitQuiescence(); }

void finish(const std::string& advice) {
  settle();
  std::string stuck;
  for (const juc::Thread& actor : run->actors) {
    if (actor.isAlive()) stuck += (stuck.empty() ? "" : " and ") + actor.getName();
  }
  require(stuck.empty(), stuck + " will wait for ever. " + advice);
}

void fail(const std::string& message) {
  const schedules::Untracked untracked;
  std::printf("FAILED: %s\n\n", message.c_str());
  if (!rows.empty()) printRows();
  std::fflush(stdout);
  _exit(1);
}

void mayBePreempted() {
  isBeforePiece = !run->dismissed;
  static_cast<void>(anyAtomic.load());  // Each access to an atomic is a step of the scheduler's.
  isBeforePiece = false;
}

void note(const std::string& text, int line) {
  const std::string thread = me();
  require(rows.size() < MAX_ROWS, thread + " spins: it goes round a loop and never blocks.");
  const schedules::Untracked untracked;
  rows.push_back({thread, text, line});
}

std::string me() { return juc::Thread::currentThread().getName(); }

void Gate::pass() const {
  while (!isOpen_) schedules::block(this, juc::internal::FOREVER, /*mayWakeSpuriously=*/false);
}

void Gate::open() {
  isOpen_ = true;
  schedules::wakeAll(this);
}

juc::Thread newWorker(juc::Runnable body) {
  const std::string name = "worker-" + std::to_string(run->workers.size() + 1);
  return run->workers.emplace_back(newThread(name, std::move(body)));
}

int liveWorkers() {
  return static_cast<int>(std::ranges::count_if(run->workers, &juc::Thread::isAlive));
}

void dismissWorkers() {
  run->dismissed = true;
  for (const juc::Thread& worker : run->workers) worker.interrupt();
  settle();
  require(liveWorkers() == 0, "An idle worker must wait in the queue's take.");
}

bool areWorkersDismissed() { return run->dismissed; }

bool wokeSpuriously() { return std::exchange(lastWakeUpWasSpurious, false); }

}  // namespace workshop
