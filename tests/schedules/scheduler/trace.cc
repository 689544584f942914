#include "tests/schedules/scheduler/trace.h"

#include <execinfo.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdio>
#include <initializer_list>
#include <string_view>

#include "tests/schedules/scheduler/heap.h"
#include "tests/schedules/scheduler/symbols.h"

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker defines them.
extern "C" const char __executable_start, __etext;

namespace juc::schedules {
namespace {

/// The start of a livelock is what matters; the rest repeats.
constexpr std::size_t MAX_EVENTS = 5'000;
constexpr int COLUMN = 40;

struct Event {
  int thread;
  const char* what;
  /// Offsets into the executable, innermost first.
  std::vector<std::uintptr_t> stack;
  const void* atomic = nullptr;
  std::int64_t before = 0;
  std::int64_t after = 0;
  bool isFlag = false;
  std::vector<SourceFrame> frames = {};
};

std::vector<Event> events;
bool isFull = false;

bool hasAny(const std::string& text, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(parts,
                             [&](auto part) { return text.find(part) != std::string::npos; });
}

bool isBelow(const Event& event, std::initializer_list<std::string_view> files) {
  return std::ranges::any_of(event.frames,
                             [&](const SourceFrame& frame) { return hasAny(frame.path, files); });
}

/// The innermost method that a reader of the Java would know.
const SourceFrame* methodOf(const Event& event) {
  const auto found = std::ranges::find_if(event.frames, [](const SourceFrame& frame) {
    const auto begins = [&](const char* prefix) { return frame.function.starts_with(prefix); };
    return !hasAny(frame.path, {"/scheduler/", "/usr/", "??", "juc/internal/", "lock_support.",
                                "node.h", "ownable", "releasers.h", "synchronizer_access.h"}) &&
           std::ranges::none_of(std::array{"getState", "setState", "compareAndSet", "load", "cas"},
                                begins) &&
           (!begins("operator") || frame.path.starts_with("tests/"));
  });
  return found != event.frames.end() ? &*found : nullptr;
}

/// Each `name` of `name.operation(` or `name().operation(` in a line.
std::vector<std::string> receiversIn(const std::string& text, const std::string& operation) {
  const std::string call = operation == "operator" ? " == " : "." + operation;
  std::vector<std::string> names;
  for (std::size_t found = text.find(call); found != std::string::npos;
       found = text.find(call, found + 1)) {
    const std::size_t end = text.substr(0, found).ends_with("()") ? found - 2 : found;
    std::size_t start = end;
    while (start > 0 && (std::isalnum(text[start - 1]) != 0 || text[start - 1] == '_')) --start;
    if (start < end)
      names.push_back(text.substr(start, end - start - (text[end - 1] == '_' ? 1 : 0)));
  }
  return names;
}

/// Gives each atomic the name by which some line accesses it, and each address a short number.
class Names {
 public:
  Names() {
    // A line with two such names counts once another line has explained one of them.
    std::map<std::string, std::set<std::string>> explained;
    for (int round = 0; round < 3; ++round) {
      for (const Event& event : events) {
        const auto user = std::ranges::find_if(event.frames, [](const SourceFrame& frame) {
          return !hasAny(frame.path, {"/scheduler/", "link.h", "/usr/"});
        });
        if (event.atomic == nullptr || user == event.frames.end() || user == event.frames.begin())
          continue;
        std::set<std::string>& others = explained[user->path + ":" + std::to_string(user->line)];
        if (fields_.contains(event.atomic)) {
          others.insert(fields_[event.atomic]);
          continue;
        }
        auto names = receiversIn(user->text(), std::prev(user)->function.starts_with("operator")
                                                   ? "operator"
                                                   : std::prev(user)->function);
        if (names.size() > 1)
          std::erase_if(names, [&](const std::string& name) { return others.contains(name); });
        if (names.size() == 1) fields_[event.atomic] = names[0];
      }
    }
  }

  [[nodiscard]] bool isCalled(const void* atomic, const char* name) const {
    return fields_.contains(atomic) && fields_.at(atomic) == name;
  }

  /// The second field of a name, such as another node's, is `status[2]`.
  std::string field(const void* atomic) {
    const std::string name = fields_.contains(atomic) ? fields_[atomic] : "field";
    const auto number = numbers_[name].try_emplace(atomic, numbers_[name].size() + 1).first->second;
    return number == 1 ? name : name + "[" + std::to_string(number) + "]";
  }

  std::string value(const Event& event, std::int64_t number) {
    constexpr std::int64_t ADDRESSES = std::int64_t{1} << 48;  // A link keeps a count above them.
    if (event.isFlag) return number != 0 ? "true" : "false";
    if (isCalled(event.atomic, "ctl")) {
      constexpr std::array STATES{"RUNNING", "SHUTDOWN", "STOP", "TIDYING", "TERMINATED"};
      return STATES.at((number >> 29) + 1) + ("|" + std::to_string(number & ((1 << 29) - 1)));
    }
    const bool isLink = isBelow(event, {"link.h"});
    if (isLink) number &= ADDRESSES - 1;
    if (number == 0 && isLink) return "null";
    if (number < (std::int64_t{1} << 40) || number >= ADDRESSES) return std::to_string(number);
    return "#" +
           std::to_string(addresses_.try_emplace(number, addresses_.size() + 1).first->second);
  }

 private:
  std::map<const void*, std::string> fields_;
  std::map<std::string, std::map<const void*, std::size_t>> numbers_;
  std::map<std::int64_t, std::size_t> addresses_;
};

void findEventsFrames() {
  std::set<std::uintptr_t> offsets;
  for (const Event& event : events) offsets.insert(event.stack.begin(), event.stack.end());
  auto frames = findFrames(offsets);
  for (Event& event : events) {
    event.frames.clear();
    for (const std::uintptr_t offset : event.stack)
      event.frames.insert(event.frames.end(), frames[offset].begin(), frames[offset].end());
  }
}

std::string describe(const Event& event, Names& names) {
  if (event.atomic == nullptr) return event.what;
  const std::string field = names.field(event.atomic);
  const std::string before = names.value(event, event.before);
  const std::string after = names.value(event, event.after);
  if (before != after) return field + " " + before + " -> " + after;
  return field + (std::string_view(event.what) == "store" ? " stays " : " is ") + before;
}

/// Counts of references and of calls, a thread's record of its own state, and looks that find
/// nothing new.
bool isBookkeeping(const Event& event, const Names& names) {
  if (event.atomic == nullptr) return false;
  if (isBelow(event, {"counted.", "in_flight.", "blocker.", "thread_registry.", "releasers.h"}))
    return true;
  if (names.isCalled(event.atomic, "exclusiveOwnerThread")) return event.before == event.after;
  if (names.isCalled(event.atomic, "interrupted")) return event.before == 0 && event.after == 0;
  const auto user = std::ranges::find_if(
      event.frames, [](const SourceFrame& frame) { return !hasAny(frame.path, {"/scheduler/"}); });
  return names.isCalled(event.atomic, "state") && user != event.frames.end() &&
         hasAny(user->path, {"thread_record."});
}

}  // namespace

void record(int thread, const char* event, bool withStack) noexcept {
  isFull = events.size() == MAX_EVENTS;
  if (isFull) return;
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

void recordValue(const void* atomic, std::int64_t value, bool isFlag) noexcept {
  if (isFull || events.empty()) return;
  Event& last = events.back();
  if (last.atomic == nullptr)
    last = {last.thread, last.what, std::move(last.stack), atomic, value, value, isFlag};
  if (last.atomic == atomic) last.after = value;
}

void printTrace() {
  const Untracked untracked;
  findEventsFrames();
  Names names;
  int threads = 0;
  for (const Event& event : events) threads = std::max(threads, event.thread + 1);
  for (int thread = 0; thread < threads; ++thread) std::printf("  T%-*d", COLUMN - 3, thread);
  std::puts("");
  std::string previous;
  for (const Event& event : events) {
    if (isBookkeeping(event, names) && &event != &events.back()) continue;
    const SourceFrame* method = methodOf(event);
    std::string row(2 + static_cast<std::size_t>(COLUMN * event.thread), ' ');
    if (method != nullptr)
      row += (method->path.starts_with("tests/") ? "the test" : method->function) + ": ";
    row += describe(event, names);
    if (method != nullptr) {
      row.resize(std::max(row.size() + 1, static_cast<std::size_t>(COLUMN * threads) + 2), ' ');
      row += method->path + ":" + std::to_string(method->line);
    }
    if (row != previous) std::puts(row.c_str());  // A link's load is several steps.
    previous = row;
  }
  if (isFull) std::puts("  ...");
}

}  // namespace juc::schedules
