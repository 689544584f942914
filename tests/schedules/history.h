#pragma once

/// @file
/// What some threads saw of a queue, and the sequential queue that must be able to explain it.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "tests/schedules/linearizability.h"

namespace juc::schedules {

/// The sequential queue.
struct Model {
  /// Zero for a rendezvous, where an insertion and a removal take effect as one.
  std::size_t capacity;
  bool leastFirst = false;
};

struct Call {
  enum Kind : std::uint8_t { INSERT, TAKE, REMOVE, CONTAINS };
  Kind kind;
  /// The argument, or what was taken.
  int value;
  bool succeeded = false;
  int start = 0;
  int end = 0;
};

class History {
 public:
  /// Call it just before the operation, and give the result to `end`.
  int begin() { return ++clock_; }

  /// An interrupted call is not recorded: it must have had no effect.
  void end(int start, Call::Kind kind, int value, bool succeeded) {
    calls_.push_back({kind, value, succeeded, start, ++clock_});
  }

  [[nodiscard]] bool isLinearizable(const Model& model) const {
    if (model.capacity == 0) return isPairedUp();
    return canBeOrdered(
        calls_, std::vector<int>(),
        [&](const Call& call, std::vector<int>& contents) { return apply(model, call, contents); });
  }

 private:
  /// Applies `call` to `contents`, if the model would have given its result.
  static bool apply(const Model& model, const Call& call, std::vector<int>& contents) {
    if (call.kind == Call::INSERT) {
      if (call.succeeded != (contents.size() < model.capacity)) return false;
      if (call.succeeded) contents.push_back(call.value);
      if (model.leastFirst) std::ranges::sort(contents);
      return true;
    }
    const auto found =
        call.kind == Call::TAKE ? contents.begin() : std::ranges::find(contents, call.value);
    if (found == contents.end()) return !call.succeeded;
    if (!call.succeeded || *found != call.value) return false;
    if (call.kind != Call::CONTAINS) contents.erase(found);
    return true;
  }

  /// Whether each success has exactly one counterpart, which overlaps it in time.
  [[nodiscard]] bool isPairedUp() const {
    return std::ranges::all_of(calls_, [&](const Call& call) {
      const auto isCounterpart = [&](const Call& other) {
        return other.succeeded && other.kind != call.kind && other.value == call.value &&
               other.start < call.end && call.start < other.end;
      };
      return !call.succeeded || std::ranges::count_if(calls_, isCounterpart) == 1;
    });
  }

  std::vector<Call> calls_;
  int clock_ = 0;
};

}  // namespace juc::schedules
