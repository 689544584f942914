#include "juc/aqs/cyclic_barrier.h"

#include <mutex>
#include <string>
#include <utility>

#include "juc/exceptions.h"
#include "juc/thread.h"

namespace juc {

CyclicBarrier::CyclicBarrier(int parties, Runnable barrierAction)
    : parties_(parties), barrierCommand_(std::move(barrierAction)), count_(parties) {
  if (parties <= 0) {
    throw IllegalArgumentException("parties must be positive, but is " + std::to_string(parties));
  }
}

CyclicBarrier::~CyclicBarrier() {
  // The threads of an unfinished round would never leave; see ~CountDownLatch.
  if (getNumberWaiting() == 0) waiters_.awaitNone();
}

int CyclicBarrier::dowait(bool timed, Timeout timeout) {
  /// @deviation In Java this takes the count below zero, and the barrier never trips again.
  if (lock_.isHeldByCurrentThread()) {
    throw IllegalStateException("a barrier's action cannot await that barrier");
  }
  const internal::InFlight::Scope waiting(waiters_);
  const std::lock_guard guard(lock_);
  if (!generation_) generation_ = std::make_shared<Generation>();
  const std::shared_ptr<Generation> mine = generation_;

  if (mine->broken) throw BrokenBarrierException();
  if (Thread::interrupted()) {
    breakBarrier();
    throw InterruptedException();
  }

  const int index = --count_;
  if (index == 0) {
    if (barrierCommand_) {
      try {
        barrierCommand_.run();
      } catch (...) {
        generation_ = mine;  // The action may have called `reset`.
        breakBarrier();
        throw;
      }
    }
    nextGeneration();
    return 0;
  }

  while (true) {
    try {
      if (!timed) {
        trip_.await();
      } else if (timeout.toNanos() > 0) {
        timeout = trip_.awaitNanos(timeout);
      }
    } catch (const InterruptedException&) {
      if (mine == generation_ && !mine->broken) {
        breakBarrier();
        throw;
      }
      // The round ended while we were taking the lock back, so the interrupt is for what comes
      // next.
      Thread::currentThread().interrupt();
    }

    if (mine->broken) throw BrokenBarrierException();
    if (mine != generation_) return index;
    if (timed && timeout.toNanos() <= 0) {
      const int arrived = parties_ - count_;
      breakBarrier();
      throw TimeoutException("only " + std::to_string(arrived) + " of " + std::to_string(parties_) +
                             " parties arrived in time");
    }
  }
}

void CyclicBarrier::nextGeneration() {
  trip_.signalAll();
  count_ = parties_;
  generation_ = nullptr;
}

void CyclicBarrier::breakBarrier() {
  if (generation_) generation_->broken = true;
  count_ = parties_;
  trip_.signalAll();
}

bool CyclicBarrier::isBroken() const {
  const std::lock_guard guard(lock_);
  return generation_ && generation_->broken;
}

void CyclicBarrier::reset() {
  const std::lock_guard guard(lock_);
  breakBarrier();
  nextGeneration();
}

int CyclicBarrier::getNumberWaiting() const {
  const std::lock_guard guard(lock_);
  return parties_ - count_;
}

}  // namespace juc
