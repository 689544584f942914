// Usage: TEST [SCENARIO [VERDICT,...]]
//
// Runs the scenarios under Relacy's random scheduler, and prints the history of a run that fails.
// With verdicts, such as DATA_RACE, it succeeds only if the scenario fails with one of them.
// JUC_EFFORT multiplies the number of runs, and JUC_SEED chooses other ones.

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <memory>
#include <new>
#include <string>
#include <utility>
#include <vector>

#include "juc/internal/platform/fatal.h"
#include "juc/internal/platform/thread_locals.h"
#include "tests/weak_memory/model/model.h"

// Not relacy.hpp, which makes macros of `new`, `delete` and `errno`. The order matters.
// clang-format off
#include <relacy/context.hpp>
#include <relacy/context_base_impl.hpp>
#include <relacy/atomic.hpp>
#include <relacy/backoff.hpp>
#include <relacy/dyn_thread.hpp>
#include <relacy/var.hpp>
#include <relacy/stdlib/condition_variable.hpp>
#include <relacy/stdlib/event.hpp>
#include <relacy/stdlib/mutex.hpp>
#include <relacy/stdlib/semaphore.hpp>
// clang-format on

namespace juc::weak_memory {
namespace {

/// The scenario's body, and those that it starts.
constexpr int THREADS = 4;
constexpr rl::iteration_t RUNS = 10'000;

struct Entry {
  std::string name;
  void (*body)();
  int cost;
};

struct Registry {
  std::vector<Entry> scenarios;
  std::vector<std::pair<void (*)(), void (*)()>> hooks;
};

Registry& registry() {
  static Registry instance;
  return instance;
}

struct PerThread {
  internal::ThreadLocals locals;
  void (*exitCallback)(void*) = nullptr;
};

std::array<PerThread, THREADS> perThread;
void (*currentBody)() = nullptr;

void runThread(internal::FunctionRef<void()> body) {
  PerThread& self = perThread[rl::thread_index()] = {};
  internal::threadShortcut = {};
  body();
  while (self.exitCallback != nullptr) std::exchange(self.exitCallback, nullptr)(nullptr);
}

/// Surrounds whatever may switch threads. They are fibers, and so share one `thread_local`.
class Step {
 public:
  Step() noexcept {
    // Relacy picks a thread afresh at each access, so by itself it would hardly ever hold one back
    // for the whole of another's operation. The scenario's own thread runs alone.
    if (rl::thread_index() == 0 || rl::rand(16) != 0) return;
    for (unsigned turns = rl::rand(40); turns > 0; --turns) rl::ctx().sched();
  }
  Step(const Step&) = delete;
  Step& operator=(const Step&) = delete;
  ~Step() { internal::threadShortcut = shortcut_; }

 private:
  const internal::ThreadShortcut shortcut_ = internal::threadShortcut;
};

rl::debug_info infoOf(Where where) {
  return {where.function_name(), where.file_name(), where.line()};
}

rl::memory_order orderOf(std::memory_order order) {
  switch (order) {
    case std::memory_order::relaxed:
      return rl::mo_relaxed;
    case std::memory_order::consume:
    case std::memory_order::acquire:
      return rl::mo_acquire;
    case std::memory_order::release:
      return rl::mo_release;
    case std::memory_order::acq_rel:
      return rl::mo_acq_rel;
    default:
      return rl::mo_seq_cst;
  }
}

template <class T, std::size_t Size>
T& in(const Room<Size>& room) {
  static_assert(sizeof(T) <= Size);
  return *std::launder(reinterpret_cast<T*>(room.bytes.data()));
}

/// Relacy finds a use after free by what its destructors store, which an optimizer may drop.
template <class T, std::size_t Size>
void destroy(Room<Size>& room) {
  std::destroy_at(&in<T>(room));
  explicit_bzero(room.bytes.data(), Size);
}

struct Cell {
  explicit Cell(Word::Bits initial) : value(initial) {}

  /// Each access reads `life` first, so one that the destruction does not follow is a data race.
  rl::atomic<Word::Bits>& access(Where where) {
    static_cast<void>(life.read(where));
    return value;
  }

  rl::atomic<Word::Bits> value;
  Plain life;
  rl::waitset<THREADS> sleepers;
};

struct Suite : rl::test_suite<Suite, 1> {
  // NOLINTNEXTLINE(readability-identifier-naming): Relacy's name.
  static constexpr rl::thread_id_t dynamic_thread_count = THREADS - 1;

  static void thread(unsigned /*index*/) {
    for (const auto& hook : registry().hooks) hook.first();
    runThread([] { currentBody(); });
    for (const auto& hook : registry().hooks) hook.second();
  }
};

struct Outcome {
  std::string verdict;
  rl::iteration_t lastRun;
  rl::string history;
};

Outcome simulate(const Entry& scenario, rl::iteration_t first, rl::iteration_t last, bool record) {
  rl::ostringstream history;
  rl::ostringstream ignored;
  rl::test_params params;
  params.initial_state = std::to_string(first).c_str();
  params.iteration_count = last;
  params.execution_depth_limit = 100'000;
  params.collect_history = record;
  params.output_stream = &history;
  params.progress_stream = &ignored;
  currentBody = scenario.body;
  std::string verdict = rl::test_result_str(
      rl::run_test<Suite, rl::random_scheduler<THREADS>>(params, ignored, /*second=*/false));
  std::ranges::replace(verdict, ' ', '_');
  return {verdict, params.stop_iteration, history.str()};
}

rl::iteration_t setting(const char* name) {
  const char* text = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): there is one thread.
  if (text == nullptr) return 1;
  char* end = nullptr;
  const rl::iteration_t value = std::strtoull(text, &end, 10);
  if (end == text || *end != '\0' || value >= 1'000'000'000) {
    internal::fatal("JUC_EFFORT and JUC_SEED must be numbers of at most nine digits");
  }
  return value;
}

bool endsAs(const Entry& scenario, const std::string& expected) {
  const rl::iteration_t first = setting("JUC_SEED") * 1'000'000'007 + 1;
  const rl::iteration_t runs =
      std::max<rl::iteration_t>(setting("JUC_EFFORT"), 1) * RUNS / scenario.cost;
  const Outcome outcome = simulate(scenario, first, first + runs - 1, /*record=*/false);
  std::cout << scenario.name << ": " << outcome.verdict << " after " << outcome.lastRun - first + 1
            << " runs\n";
  if (expected.find(outcome.verdict) != std::string::npos) return true;
  if (outcome.verdict != "SUCCESS") {
    std::cout << simulate(scenario, outcome.lastRun, outcome.lastRun, /*record=*/true).history;
  }
  std::cout << "FAILED: " << scenario.name << " should have ended in " << expected << "\n";
  return false;
}

}  // namespace

Scenario::Scenario(const char* name, void (*body)(), int cost) noexcept {
  registry().scenarios.push_back({name, body, cost});
}

bool aroundEachRun(void (*begin)(), void (*end)()) noexcept {
  registry().hooks.emplace_back(begin, end);
  return true;
}

void together(std::initializer_list<internal::FunctionRef<void()>> threads) {
  using Body = internal::FunctionRef<void()>;
  const Step step;
  std::array<rl::dyn_thread, THREADS - 1> started;
  std::size_t count = 0;
  for (const Body& body : threads) {
    const auto entry = [](void* argument) -> void* {
      runThread(*static_cast<const Body*>(argument));
      return nullptr;
    };
    started.at(count++).start(entry, const_cast<Body*>(&body));
  }
  while (count > 0) started[--count].join();
}

void expect(bool condition, Where where) noexcept {
  if (!condition) rl::ctx().fail_test("", rl::test_result_user_assert_failed, infoOf(where));
}

void giveWay(Where where) noexcept {
  const Step step;
  rl::yield(1, infoOf(where));
}

void setExitCallback(void (*callback)(void*)) noexcept {
  perThread[rl::thread_index()].exitCallback = callback;
}

Plain::Plain(int value) noexcept { new (room_.bytes.data()) rl::var<int>(value); }

Plain::~Plain() {
  write(0);
  destroy<rl::var<int>>(room_);
}

int Plain::read(Where where) const noexcept {
  return in<rl::var<int>>(room_)(infoOf(where)).load();
}

void Plain::write(int value, Where where) noexcept {
  in<rl::var<int>>(room_)(infoOf(where)).store(value);
}

Word::Word(Bits value) noexcept {
  const rl::preemption_disabler undisturbed(rl::ctx());
  new (room_.bytes.data()) Cell(value);
}

Word::~Word() { destroy<Cell>(room_); }

Word::Bits Word::load(Order order, Where where) const noexcept {
  const Step step;
  return in<Cell>(room_).access(where).load(orderOf(order), infoOf(where));
}

void Word::store(Bits value, Order order, Where where) noexcept {
  const Step step;
  in<Cell>(room_).access(where).store(value, orderOf(order), infoOf(where));
}

Word::Bits Word::change(Change how, Bits operand, Order order, Where where) noexcept {
  const Step step;
  rl::atomic<Bits>& value = in<Cell>(room_).access(where);
  switch (how) {
    case Change::ADD:
      return value.fetch_add(operand, orderOf(order), infoOf(where));
    case Change::SUBTRACT:
      return value.fetch_sub(operand, orderOf(order), infoOf(where));
    case Change::AND:
      return value.fetch_and(operand, orderOf(order), infoOf(where));
    case Change::OR:
      return value.fetch_or(operand, orderOf(order), infoOf(where));
    default:
      return value.exchange(operand, orderOf(order), infoOf(where));
  }
}

bool Word::compareAndSet(Bits& expected, Bits update, bool weak, Where where) noexcept {
  const Step step;
  rl::atomic<Bits>& value = in<Cell>(room_).access(where);
  return weak ? value.compare_exchange_weak(expected, update, rl::mo_seq_cst, infoOf(where))
              : value.compare_exchange_strong(expected, update, rl::mo_seq_cst, infoOf(where));
}

// Relacy's own futex has fences, which would hide an order that the parker lacks.
int Word::sleepIf(std::int32_t expected, bool timed) noexcept {
  const Step step;
  rl::ctx().sched();
  Cell& cell = in<Cell>(room_);
  if (static_cast<std::int32_t>(cell.value.debug_value()) != expected) return EAGAIN;
  const rl::unpark_reason reason = cell.sleepers.park_current(
      rl::ctx(), timed, /*allow_spurious_wakeup=*/true, /*do_switch=*/false, RL_INFO);
  if (reason == rl::unpark_reason_timeout) return ETIMEDOUT;
  return reason == rl::unpark_reason_spurious ? EINTR : 0;
}

void Word::wakeOne() noexcept {
  const Step step;
  rl::ctx().sched();
  in<Cell>(room_).sleepers.unpark_one(rl::ctx(), RL_INFO);
}

Mutex::Mutex() noexcept { new (room_.bytes.data()) rl::mutex(); }

Mutex::~Mutex() { destroy<rl::mutex>(room_); }

void Mutex::lock() noexcept {
  const Step step;
  in<rl::mutex>(room_).lock(RL_INFO);
}

bool Mutex::try_lock() noexcept {
  const Step step;
  return in<rl::mutex>(room_).try_lock(RL_INFO);
}

void Mutex::unlock() noexcept {
  const Step step;
  in<rl::mutex>(room_).unlock(RL_INFO);
}

}  // namespace juc::weak_memory

namespace juc::internal {

constinit thread_local ThreadShortcut threadShortcut;

ThreadLocals& findThreadLocals() noexcept {
  return *(threadShortcut.locals = &weak_memory::perThread[rl::thread_index()].locals);
}

}  // namespace juc::internal

// Relacy's replacements are inline, so the other files get them only if this one has to emit them.
[[gnu::used]] void* (*const RELACY_NEW)(std::size_t) = &::operator new;
[[gnu::used]] void (*const RELACY_DELETE)(void*) = &::operator delete;
void operator delete(void* memory, std::size_t /*size*/) noexcept { ::operator delete(memory); }

int main(int argc, char** argv) {
  int passed = 0;
  int failed = 0;
  for (const auto& scenario : juc::weak_memory::registry().scenarios) {
    if (argc > 1 && scenario.name != argv[1]) continue;
    ++(juc::weak_memory::endsAs(scenario, argc > 2 ? argv[2] : "SUCCESS") ? passed : failed);
  }
  std::cout << passed << " passed, " << failed << " failed\n";
  return passed > 0 && failed == 0 ? 0 : 1;
}
