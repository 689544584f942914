#include "tests/schedules/scheduler/trace.h"

#include <execinfo.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "tests/schedules/scheduler/heap.h"

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker defines them.
extern "C" const char __executable_start, __etext;

namespace juc::schedules {
namespace {

/// The start of a livelock is what matters; the rest repeats.
constexpr std::size_t MAX_EVENTS = 5'000;

struct Event {
  int thread;
  const char* what;
  /// Offsets into the executable, innermost first.
  std::vector<std::uintptr_t> stack;
};

std::vector<Event> events;

/// Whether a reader would rather see the caller.
bool isPlumbing(const std::string& place) {
  constexpr std::array PARTS{"/scheduler/",   "/usr/",          "??",         "link.h",
                             "counted.",      "function_ref.h", "in_flight.", "thread_record.",
                             "lock_support.", "waiter.",        "node.h"};
  return std::ranges::any_of(
      PARTS, [&](const char* part) { return place.find(part) != std::string::npos; });
}

/// For each offset, the innermost `file:line` at it that is not plumbing, if there is one.
std::map<std::uintptr_t, std::string> findPlaces() {
  std::map<std::uintptr_t, std::string> places;
  std::ostringstream command;
  command << "addr2line -a -i -e /proc/" << getpid() << "/exe" << std::hex;
  for (const Event& event : events) {
    for (const std::uintptr_t offset : event.stack) {
      if (places.try_emplace(offset).second) command << " " << offset;
    }
  }
  FILE* output = places.empty() ? nullptr : popen(command.str().c_str(), "r");
  if (output == nullptr) return places;
  std::string* place = nullptr;
  for (std::array<char, 1024> buffer{};
       std::fgets(buffer.data(), buffer.size(), output) != nullptr;) {
    std::string line = buffer.data();
    line.erase(line.find_first_of(" \n"));
    if (line.starts_with("0x")) {
      place = &places[std::stoull(line, nullptr, 16)];
    } else if (place != nullptr && place->empty() && !isPlumbing(line)) {
      for (const std::string prefix : {"/proc/self/cwd/", "/headers/juc/", "./"}) {
        const std::size_t found = line.find(prefix);
        if (found != std::string::npos) line.erase(0, found + prefix.size());
      }
      *place = line;
    }
  }
  pclose(output);
  return places;
}

}  // namespace

void record(int thread, const char* event, bool withStack) noexcept {
  if (events.size() == MAX_EVENTS) return;
  const Untracked untracked;
  std::array<void*, 24> frames{};
  const int depth = withStack ? backtrace(frames.data(), frames.size()) : 0;
  Event& added = events.emplace_back(Event{thread, event, {}});
  for (int index = 0; index < depth; ++index) {
    const auto* address = static_cast<const char*>(frames[index]);
    // A return address is one past the call.
    if (address > &__executable_start && address <= &__etext)
      added.stack.push_back(address - &__executable_start - 1);
  }
}

void printTrace() {
  std::map<std::uintptr_t, std::string> places = findPlaces();
  std::string previous;
  for (const Event& event : events) {
    const auto frame = std::ranges::find_if(
        event.stack, [&](std::uintptr_t offset) { return !places[offset].empty(); });
    const std::string heading = "T" + std::to_string(event.thread) + " " +
                                (frame != event.stack.end() ? places[*frame] : "");
    if (heading != previous) std::printf("\n  %s", heading.c_str());
    std::printf(" %s", event.what);
    previous = heading;
  }
  std::puts(events.size() == MAX_EVENTS ? "\n  ..." : "");
}

}  // namespace juc::schedules
