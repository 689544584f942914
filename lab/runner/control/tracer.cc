#include "lab/runner/control/tracer.h"

#include <algorithm>
#include <iostream>
#include <map>
#include <unordered_map>
#include <utility>

#include "lab/runner/control/scheduler.h"

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker defines it.
extern "C" const char __executable_start;

namespace juc::lab {
namespace {

constexpr int CALL_IS_LOOSE = 1;
constexpr int INSIDE_IS_LOOSE = 2;
/// A turn that is longer than this is a livelock.
constexpr int MAX_EVENTS_IN_TURN = 100'000;
constexpr std::size_t MAX_EVENTS_KEPT = 20'000;

std::unordered_map<const void*, int> numbers;
std::map<std::pair<int, int>, int> marks;
std::map<std::string, std::vector<int>> stopsOf;
/// Those that have run since the last report, in the order of their first turns.
std::vector<Actor*> haveRun;
bool showsStands = false;
bool showsLines = false;

std::ptrdiff_t offsetOf(const void* address) {
  return static_cast<const char*>(address) - &__executable_start;
}

int markOf(int caller, int callee) {
  const auto found = marks.find({caller, callee});
  return found != marks.end() ? found->second : 0;
}

bool takeStop(const std::string& thread, int event) {
  const auto stops = stopsOf.find(thread);
  const auto matches = [&](int stop) {
    return stop == ANY ? (event & LOOSE) == 0 : stop == (event & ~LOOSE);
  };
  if (stops == stopsOf.end() || std::ranges::none_of(stops->second, matches)) return false;
  stopsOf.erase(stops);
  return true;
}

void pass(Actor& actor, int phase) {
  Trace& trace = actor.trace;
  const Trace::Method& method = trace.methods.back();
  const int event = 4 * method.number + phase + (method.isLoose ? LOOSE : 0);
  if (trace.events.size() < MAX_EVENTS_KEPT) trace.events.push_back(event);
  if (!method.isLoose) ++trace.firmEvents;
  if (takeStop(actor.name, event)) {
    trace.pausedAt = event;
    suspend(Actor::Status::PAUSED);
  } else if (++trace.eventsInTurn > MAX_EVENTS_IN_TURN) {
    suspend(Actor::Status::SPINNING);
  }
}

void leave(Actor& actor) {
  if (actor.trace.calls.back().isMethod) {
    pass(actor, EXIT);
    actor.trace.methods.pop_back();
  }
  actor.trace.calls.pop_back();
}

/// Also ends the calls that an exception has unwound, of which clang says nothing.
void leaveUpTo(Actor& actor, const void* frame) {
  while (!actor.trace.calls.empty() && actor.trace.calls.back().frame <= frame) leave(actor);
}

void enter(Actor& actor, const void* function, const void* from, const void* frame) {
  Trace& trace = actor.trace;
  leaveUpTo(actor, frame);
  if (showsLines) trace.places.insert(static_cast<const char*>(from) - 1);
  const Trace::Method caller =
      trace.methods.empty() ? Trace::Method{ANY, false, false} : trace.methods.back();
  const auto found = numbers.find(function);
  // An overload or a wrapper that leads to a method of the same name is one call with it.
  const bool isMethod = found != numbers.end() && found->second != caller.number;
  trace.calls.push_back({function, from, frame, isMethod});
  if (!isMethod) return;
  const int mark = markOf(ANY, found->second) | markOf(caller.number, found->second);
  trace.methods.push_back({found->second, caller.isLooseInside || (mark & CALL_IS_LOOSE) != 0,
                           caller.isLooseInside || (mark & INSIDE_IS_LOOSE) != 0});
  pass(actor, 0);
}

/// The hooks call templates, which the linker may have taken from an instrumented file.
[[gnu::always_inline]] inline bool isTraced() noexcept {
  return currentActor != nullptr && currentActor->trace.muted == 0;
}

}  // namespace

Muted::Muted() noexcept { ++currentActor->trace.muted; }

Muted::~Muted() { --currentActor->trace.muted; }

void defineMethod(int number, std::uintptr_t offset) {
  numbers[&__executable_start + offset] = number;
}

void markCalls(int caller, int callee, int mark) { marks[{caller, callee}] |= mark; }

void showPlaces(bool stands, bool lines) {
  showsStands = stands;
  showsLines = lines;
}

void setStops(const std::string& thread, const std::vector<int>& stops) { stopsOf[thread] = stops; }

void forgetStops() { stopsOf.clear(); }

void beginTurn(Actor& actor) {
  actor.trace.eventsInTurn = 0;
  if (std::ranges::find(haveRun, &actor) == haveRun.end()) haveRun.push_back(&actor);
}

void reportTraces() {
  for (Actor* actor : std::exchange(haveRun, {})) {
    Trace& trace = actor->trace;
    std::cout << "calls\t" << actor->name;
    for (const int event : std::exchange(trace.events, {})) std::cout << "\t" << event;
    if (actor->status == Actor::Status::PAUSED)
      std::cout << "\nreached\t" << actor->name << "\t" << trace.firmEvents;
    trace.firmEvents = 0;
    std::cout << "\nplaces\t" << actor->name;
    for (const void* place : std::exchange(trace.places, {})) std::cout << "\t" << offsetOf(place);
    std::cout << "\n";
  }
  for (const Actor& actor : actors()) {
    if (actor.status == Actor::Status::PAUSED)
      std::cout << "paused\t" << actor.name << "\t" << actor.trace.pausedAt << "\n";
    std::cout << "stack\t" << actor.name;
    for (const Trace::Method& method : actor.trace.methods) std::cout << "\t" << method.number;
    std::cout << "\n";
    if (!showsStands) continue;
    std::cout << "frames\t" << actor.name;
    for (const Trace::Call& call : actor.trace.calls) {
      std::cout << "\t" << offsetOf(call.function) << "\t" << offsetOf(call.from) - 1 << "\t"
                << call.isMethod;
    }
    std::cout << "\n";
  }
}

}  // namespace juc::lab

// Without optimisation every function has a frame pointer, and each hook saves its caller's.
// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the compiler's names.
extern "C" {

void __cyg_profile_func_enter(void* function, void* from) {
  if (!juc::lab::isTraced()) return;
  const juc::lab::Muted muted;
  juc::lab::enter(*juc::lab::currentActor, function, from,
                  *static_cast<void**>(__builtin_frame_address(0)));
}

void __cyg_profile_func_exit(void* /*function*/, void* /*from*/) {
  if (!juc::lab::isTraced()) return;
  const juc::lab::Muted muted;
  juc::lab::leaveUpTo(*juc::lab::currentActor, *static_cast<void**>(__builtin_frame_address(0)));
}

void __sanitizer_cov_trace_pc() {
  if (!juc::lab::showsLines || !juc::lab::isTraced()) return;
  const juc::lab::Muted muted;
  juc::lab::currentActor->trace.places.insert(static_cast<char*>(__builtin_return_address(0)) - 1);
}
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
