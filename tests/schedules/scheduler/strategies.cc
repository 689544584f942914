#include "tests/schedules/scheduler/strategies.h"

#include <algorithm>
#include <numeric>

namespace juc::schedules {

int Follower::choose(const Decision& decision) {
  if (next_ == schedule_.size() || schedule_[next_].decision != decision.number) return 0;
  const int option = schedule_[next_++].option;
  if (option >= static_cast<int>(decision.options.size()))
    fail("the schedule does not fit this build");
  return option;
}

bool Exhaustive::search(int bound, std::int64_t stepBudget) {
  executions = steps = frontier = 0;
  Schedule prefix;
  return visit(prefix, bound, stepBudget);
}

bool Exhaustive::visit(Schedule& prefix, int preemptionsLeft, std::int64_t stepBudget) {
  if (steps > stepBudget) return false;
  std::vector<std::pair<Deviation, bool>> branches;
  Follower follower(prefix);
  const int fixedUpTo = prefix.empty() ? -1 : prefix.back().decision;
  ++executions;
  steps += execute(scenario_, [&](const Decision& decision) {
    if (decision.number <= fixedUpTo) return follower.choose(decision);
    for (int index = 1; index < static_cast<int>(decision.options.size()); ++index) {
      const bool preempts = decision.options[index].preempts;
      if (preempts && preemptionsLeft == 0) {
        ++frontier;
      } else {
        branches.push_back({{decision.number, index}, preempts});
      }
    }
    return 0;
  });

  for (const auto& [deviation, preempts] : branches) {
    prefix.push_back(deviation);
    if (!visit(prefix, preemptionsLeft - (preempts ? 1 : 0), stepBudget)) return false;
    prefix.pop_back();
  }
  return true;
}

Randomized::Randomized(std::uint64_t seed, int length)
    : random_((seed * 0x9E3779B97F4A7C15 >> 33) + 1) {
  if (below(2) == 0) switchOdds_ = 2 << below(6);
  std::iota(priorities_.begin(), priorities_.end(), 1);
  std::ranges::shuffle(priorities_, random_);
  for (int depth = below(6); depth >= 0; --depth) changePoints_.push_back(below(length));
  spuriousPoint_ = below(4 * length);
  eagerTimeouts_ = below(2) == 0;
  realTime_ = below(3) == 0;
}

int Randomized::choose(const Decision& decision) {
  const auto count = static_cast<int>(decision.options.size());
  if (decision.options.front().kind == Option::PICK) return below(count);
  const bool lastIsSpurious = decision.options.back().kind == Option::WAKE_SPURIOUSLY;
  if (decision.number == spuriousPoint_ && lastIsSpurious) return below(count);
  if (switchOdds_ == 0) return chooseByPriority(decision);
  const bool mustSwitch = decision.options.front().thread != decision.runningThread;
  if (!mustSwitch && below(switchOdds_) != 0) return 0;
  const int index = below(count);
  return decision.options[index].kind == Option::WAKE_SPURIOUSLY && below(8) != 0 ? 0 : index;
}

int Randomized::chooseByPriority(const Decision& decision) {
  if ((realTime_ ? decision.isPolling : decision.givesWay) ||
      std::ranges::count(changePoints_, decision.number) > 0) {
    priorities_.at(decision.runningThread) = --lowest_;
  }
  int best = 0;
  for (int index = 1; index < static_cast<int>(decision.options.size()); ++index) {
    const Option& option = decision.options[index];
    const bool competes =
        option.kind == Option::RUN || (option.kind == Option::TIME_OUT && eagerTimeouts_);
    if (competes && priorities_.at(option.thread) > priorities_.at(decision.options[best].thread))
      best = index;
  }
  return best;
}

}  // namespace juc::schedules
