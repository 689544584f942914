#pragma once

/// @file
/// Checks that what some threads saw of a queue is *linearizable*: that their calls can be put in
/// one order which respects real time, and in which a plain sequential queue gives the same
/// results.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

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
    return model.capacity == 0 ? isPairedUp() : search(model, 0, {});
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

  /// Wing and Gong's search: tries as the next call each one that no pending call has to precede.
  [[nodiscard]] bool search(const Model& model, unsigned placed,
                            const std::vector<int>& contents) const {
    int firstEnd = 0;  // The calls are in order of ending.
    for (std::size_t index = 0; index < calls_.size(); ++index) {
      if ((placed >> index & 1) != 0) continue;
      if (firstEnd == 0) firstEnd = calls_[index].end;
      if (calls_[index].start > firstEnd) continue;
      std::vector<int> after = contents;
      if (apply(model, calls_[index], after) && search(model, placed | 1U << index, after))
        return true;
    }
    return firstEnd == 0;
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
