#include "juc/synchronizers/phaser.h"

#include "juc/exceptions.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/support/describe.h"

namespace juc {

Phaser::Phaser(Phaser* parent, int parties)
    : parent_(parent),
      root_(parent != nullptr ? parent->root_ : this),
      state_(initialState(0, parties)) {
  if (parent != nullptr && parties != 0) state_.store(initialState(parent->doRegister(1), parties));
}

Phaser::~Phaser() {
  // This thread is inside itself if the phaser is a static, and `onAdvance` has called `exit`.
  for (internal::Backoff backoff; internal::Hazard::isAnotherInside(&state_); backoff.pause()) {
    if (hasWaiter()) forceTermination();
  }
}

void Phaser::throwIllegalParties(int parties) {
  throw IllegalArgumentException("parties must be from 0 to " + std::to_string(MAX_PARTIES) +
                                 ", but is " + std::to_string(parties));
}

std::string Phaser::badArrive(State state) const {
  return "no registered party is left to arrive at " + stateToString(state);
}

std::string Phaser::badRegister(State state) const {
  return "cannot have more than " + std::to_string(MAX_PARTIES) + " parties at " +
         stateToString(state);
}

std::string Phaser::stateToString(State state) const {
  return internal::describeObject(this) + "[phase = " + std::to_string(phaseOf(state)) +
         " parties = " + std::to_string(partiesOf(state)) +
         " arrived = " + std::to_string(arrivedOf(state)) + "]";
}

int Phaser::doArrive(State adjust) {
  const internal::Presence inside(&state_);
  while (true) {
    State state = root_ == this ? state_.load() : reconcileState();
    int phase = phaseOf(state);
    if (phase < 0) return phase;
    const int unarrived = unarrivedOf(state);
    if (unarrived <= 0) throw IllegalStateException(badArrive(state));
    if (compareAndSet(state, state - adjust)) {
      state -= adjust;
      if (unarrived == 1) {
        if (root_ == this) {
          compareAndSet(state, nextState(state));  // It fails only after `forceTermination`.
          releaseWaiters(phase);
        } else if (partiesOf(state) == 0) {
          phase = parent_->doArrive(ONE_DEREGISTER);
          compareAndSet(state, state | EMPTY);
        } else {
          phase = parent_->doArrive(ONE_ARRIVAL);
        }
      }
      return phase;
    }
  }
}

Phaser::State Phaser::nextState(State state) {
  const int phase = phaseOf(state);
  const int parties = partiesOf(state);
  const auto nextPhase = static_cast<int>((static_cast<State>(phase) + 1) & MAX_PHASE);
  try {
    if (!onAdvance(phase, parties)) return initialState(nextPhase, parties);
  } catch (...) {
    forceTermination();
    throw;
  }
  return TERMINATION_BIT | phaseBits(nextPhase) | (state & PARTIES_MASK);
}

int Phaser::doRegister(int registrations) {
  internal::Presence inside(&root_->state_);
  const State adjust = ONE_DEREGISTER * static_cast<State>(registrations);
  int phase = 0;
  while (true) {
    State state = parent_ == nullptr ? state_.load() : reconcileState();
    const State counts = state & COUNTS_MASK;
    const int parties = partiesOf(state);
    const State unarrived = counts & UNARRIVED_MASK;
    if (registrations > MAX_PARTIES - parties) throw IllegalStateException(badRegister(state));
    phase = phaseOf(state);
    if (phase < 0) break;
    if (counts != EMPTY) {
      if (parent_ == nullptr || reconcileState() == state) {
        if (unarrived == 0) {
          // All have arrived, so it is too late for this phase, and the next has not begun.
          root_->internalAwaitAdvance(phase, nullptr);
        } else if (compareAndSet(state, state + adjust)) {
          break;
        }
      }
    } else if (parent_ == nullptr) {
      const State next = phaseBits(phase) | adjust;
      if (compareAndSet(state, next)) break;
    } else {
      // A child is one party of its parent, so only one of its first parties may register there.
      const internal::MonitorGuard guard(monitor_);
      if (state_.load() == state) {
        phase = parent_->doRegister(1);
        if (phase < 0) break;
        inside.moveTo(&state_);
        while (!compareAndSet(state, phaseBits(phase) | adjust)) {
          state = state_.load();
          phase = phaseOf(root_->state_.load());
        }
        break;
      }
    }
  }
  return phase;
}

Phaser::State Phaser::reconcileState() const noexcept {
  State state = state_.load();
  if (root_ != this) {
    for (int phase = getPhase(); phase != phaseOf(state); phase = getPhase()) {
      const State next = phase < 0 ? phaseBits(phase) | (state & COUNTS_MASK)
                                   : initialState(phase, partiesOf(state));
      if (compareAndSet(state, next)) return next;
      state = state_.load();
    }
  }
  return state;
}

int Phaser::bulkRegister(int parties) {
  if (parties < 0) throwIllegalParties(parties);
  if (parties == 0) return getPhase();
  return doRegister(parties);
}

int Phaser::arriveAndAwaitAdvance() {
  Phaser* const root = root_;
  internal::Presence inside(&state_);
  for (Phaser* phaser = this;;) {
    State state = root == phaser ? phaser->state_.load() : phaser->reconcileState();
    const int phase = phaseOf(state);
    if (phase < 0) return phase;
    const int unarrived = unarrivedOf(state);
    if (unarrived <= 0) throw IllegalStateException(phaser->badArrive(state));
    if (phaser->compareAndSet(state, state - ONE_ARRIVAL)) {
      state -= ONE_ARRIVAL;
      if (unarrived > 1) {
        inside.moveTo(&root->state_);
        return root->internalAwaitAdvance(phase, nullptr);
      }
      if (root != phaser) {
        phaser = phaser->parent_;
        inside.moveTo(&phaser->state_);
        continue;
      }
      const State next = root->nextState(state);
      if (!root->compareAndSet(state, next)) return root->getPhase();
      root->releaseWaiters(phase);
      return phaseOf(next & ~TERMINATION_BIT);
    }
  }
}

int Phaser::awaitAdvance(int phase) {
  const internal::Presence inside(&root_->state_);
  const State state = root_ == this ? state_.load() : reconcileState();
  const int current = phaseOf(state);
  if (phase < 0) return phase;
  if (current == phase) return root_->internalAwaitAdvance(phase, nullptr);
  return current;
}

int Phaser::awaitAdvanceInterruptibly(int phase) {
  const internal::Presence inside(&root_->state_);
  const State state = root_ == this ? state_.load() : reconcileState();
  int current = phaseOf(state);
  if (phase < 0) return phase;
  if (current == phase) {
    const auto node = internal::makeNode<QNode>(*root_, phase, true, false, 0);
    current = root_->internalAwaitAdvance(phase, node);
    if (node->wasInterrupted) throw InterruptedException();
  }
  return current;
}

int Phaser::awaitAdvanceInterruptibly(int phase, Timeout timeout) {
  const internal::Presence inside(&root_->state_);
  const internal::Nanos nanos = timeout.toNanos();
  const State state = root_ == this ? state_.load() : reconcileState();
  int current = phaseOf(state);
  if (phase < 0) return phase;
  if (current == phase) {
    const auto node = internal::makeNode<QNode>(*root_, phase, true, true, nanos);
    current = root_->internalAwaitAdvance(phase, node);
    if (node->wasInterrupted) throw InterruptedException();
    if (current == phase)
      throw TimeoutException("phase " + std::to_string(phase) + " has not ended in time");
  }
  return current;
}

void Phaser::forceTermination() noexcept {
  Phaser* const root = root_;
  const internal::Presence inside(&root->state_);
  for (State state = root->state_.load(); phaseOf(state) >= 0; state = root->state_.load()) {
    if (root->compareAndSet(state, state | TERMINATION_BIT)) {
      root->releaseWaiters(0);
      root->releaseWaiters(1);
      return;
    }
  }
}

}  // namespace juc
