#include "tests/schedules/scheduler/explore.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <sstream>
#include <string>

#include <gtest/gtest.h>

#include "tests/schedules/scheduler/heap.h"
#include "tests/schedules/scheduler/strategies.h"
#include "tests/schedules/scheduler/trace.h"

// NOLINTBEGIN(concurrency-mt-unsafe): there is only one real thread.

namespace juc::schedules {
namespace {

#ifdef JUC_ON_JDK8
constexpr const char* ENGINE_OPTION = "--config=jdk8 ";
#else
constexpr const char* ENGINE_OPTION = "";
#endif

/// What each of the two searches of a scenario may spend at an effort of 1. It is counted in steps
/// and not in seconds, so that every machine runs the same schedules.
constexpr std::int64_t STEP_BUDGET = 10'000'000;

std::int64_t setting(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoll(text) : 1;
}

std::int64_t stepBudget() { return setting("JUC_EFFORT") * STEP_BUDGET; }

std::string testName() {
  const ::testing::TestInfo& test = *::testing::UnitTest::GetInstance()->current_test_info();
  return std::string(test.test_suite_name()) + "." + test.name();
}

/// This program's label. Bazel names the running test, which may be a workshop's in //exercises.
std::string target() {
  const std::string name = std::string(":") + program_invocation_short_name;
  const char* test = std::getenv("TEST_TARGET");
  return test != nullptr && std::string(test).ends_with(name) ? test : "//tests/schedules" + name;
}

/// Which of its test's explorations is running.
int exploration = 0;

/// The exploration, the faults, and then each deviation, as numbers between dots.
std::string describeExecution() {
  std::ostringstream text;
  text << exploration << "." << faultPlan.successes << "." << faultPlan.failures;
  for (const Deviation& deviation : scheduleSoFar())
    text << "." << deviation.decision << "." << deviation.option;
  return text.str();
}

void catchCrashes() {
  static std::array<char, std::size_t{1} << 20> stack;
  stack_t alternate{};
  alternate.ss_sp = stack.data();
  alternate.ss_size = stack.size();
  sigaltstack(&alternate, nullptr);
  struct sigaction action{};
  // The handler starts the replay, which would inherit a blocked signal and die without a trace.
  action.sa_flags = SA_ONSTACK | SA_RESETHAND | SA_NODEFER;
  action.sa_handler = [](int signal) {
    fail(signal == SIGABRT ? "abort" : "a bad pointer, such as a use after free leaves");
  };
  for (const int signal : {SIGSEGV, SIGBUS, SIGABRT}) sigaction(signal, &action, nullptr);
}

std::int64_t follow(Scenario scenario, const Schedule& schedule) {
  Follower follower(schedule);
  return execute(scenario, [&](const Decision& decision) { return follower.choose(decision); });
}

/// Starts an exploration. In a replay it does all that is wanted, and returns false.
bool begin(Scenario scenario, Fault kind = Fault::ALLOCATION) {
  static std::string lastTest;
  exploration = std::exchange(lastTest, testName()) == testName() ? exploration + 1 : 0;
  faultPlan = {.kind = kind};
  catchCrashes();
  const char* replay = std::getenv("JUC_REPLAY");
  if (replay == nullptr) return true;

  std::istringstream text(replay);
  int wanted = 0;
  char dot = 0;
  text >> wanted >> dot >> faultPlan.successes >> dot >> faultPlan.failures;
  if (!text) {
    std::printf("JUC_REPLAY=%s is not what a failure prints\n", replay);
    std::exit(2);
  }
  if (wanted != exploration) return false;
  Schedule schedule;
  for (Deviation next{}; text >> dot >> next.decision >> dot >> next.option;)
    schedule.push_back(next);
  tracing = true;
  follow(scenario, schedule);
  printTrace();
  return false;
}

/// Returns the number of executions.
std::int64_t runRandom(Scenario scenario, std::int64_t budget) {
  const auto seed = static_cast<std::uint64_t>(setting("JUC_SEED")) << 32;
  std::int64_t executions = 0;
  int length = 100;
  for (std::int64_t steps = 0; steps < budget; ++executions) {
    Randomized strategy(seed + executions, length);
    faultPlan.seen = 0;
    int decisions = 0;
    steps += execute(scenario, [&](const Decision& decision) {
      decisions = decision.number;
      return strategy.choose(decision);
    });
    length = std::max((3 * length + decisions) / 4, 1);
  }
  return executions;
}

void report(const std::string& figures) {
  std::printf("explored %s/%d: %s\n", testName().c_str(), exploration, figures.c_str());
}

}  // namespace

void fail(const char* reason) noexcept {
  const Untracked untracked;
  if (tracing) {
    printTrace();
    printThreads();
    std::printf("FAILED: %s\n", reason);
  } else {
    // This process cannot go on, and has kept no trace. A new one runs the same schedule and does.
    const std::string replay = describeExecution();
    std::string filter = "--gtest_filter=" + testName();
    std::printf("FAILED: %s. The interleaving:\n", reason);
    std::fflush(stdout);
    setenv("JUC_REPLAY", replay.c_str(), 1);
    unsetenv("XML_OUTPUT_FILE");
    // Not `fork`, whose handlers in the library would take steps under the scheduler.
    const std::array<char*, 3> arguments{program_invocation_name, filter.data(), nullptr};
    if (posix_spawn(nullptr, "/proc/self/exe", nullptr, nullptr, arguments.data(), environ) == 0)
      wait(nullptr);
    std::printf("To replay it:\n  JUC_REPLAY=%s bazel run %s%s -- %s\n", replay.c_str(),
                ENGINE_OPTION, target().c_str(), filter.c_str());
  }
  std::fflush(stdout);
  _exit(1);
}

void runUndisturbed(Scenario scenario) {
  if (begin(scenario)) follow(scenario, {});
}

void explore(Scenario scenario) {
  if (!begin(scenario)) return;
  Exhaustive search(scenario);
  int bound = -1;
  std::int64_t executions = 0;
  while (search.search(bound + 1, 2 * stepBudget())) {
    ++bound;
    executions = search.executions;
    if (search.frontier == 0 || search.frontier * (search.steps / executions) > stepBudget()) break;
  }
  const std::int64_t random = runRandom(scenario, stepBudget());
  report("bound " + std::to_string(bound) + ", exhaustive " + std::to_string(executions) +
         ", random " + std::to_string(random));
}

void exploreRandomly(Scenario scenario) {
  if (begin(scenario)) report("random " + std::to_string(runRandom(scenario, stepBudget())));
}

void exploreFaults(Fault kind, Scenario scenario) {
  if (!begin(scenario, kind)) return;
  std::int64_t executions = 0;
  int successes = 0;
  for (bool struck = true; struck; ++successes) {
    for (const int failures : {1, 21}) {
      faultPlan = {.kind = kind, .successes = successes, .failures = failures};
      follow(scenario, {});
      struck = faultPlan.seen > successes;
      executions += 1 + runRandom(scenario, stepBudget() / 200);
    }
  }
  EXPECT_GT(successes, 1) << "the scenario has no step of this kind";
  report("faults " + std::to_string(successes - 1) + ", faulty " + std::to_string(executions));
}

}  // namespace juc::schedules

// NOLINTEND(concurrency-mt-unsafe)
