#pragma once

/// @file
/// Calls are *linearizable* if they can be put in one order which respects real time, and in which
/// a plain sequential object gives the same results.

#include <cstddef>
#include <vector>

namespace juc::schedules {

/// Wing and Gong's search: tries as the next call each one that no pending call has to precede.
/// The calls have a `start` and an `end`, and are in order of ending. `apply` performs one on the
/// state, and says whether that gave the call's result.
template <class Call, class State, class Apply>
bool canBeOrdered(const std::vector<Call>& calls, const State& state, const Apply& apply,
                  unsigned placed = 0) {
  int firstEnd = 0;
  for (std::size_t index = 0; index < calls.size(); ++index) {
    if ((placed >> index & 1) != 0) continue;
    if (firstEnd == 0) firstEnd = calls[index].end;
    if (calls[index].start > firstEnd) continue;
    State after = state;
    if (apply(calls[index], after) && canBeOrdered(calls, after, apply, placed | 1U << index))
      return true;
  }
  return firstEnd == 0;
}

}  // namespace juc::schedules
