// How a Phaser's threads wait. Two stacks take turns, so that the threads which queue for one phase
// do not fight with the one that is still waking those of the last.

#include <chrono>

#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/threads/managed_block.h"
#include "juc/lock_support.h"
#include "juc/synchronizers/phaser.h"

namespace juc {

void Phaser::releaseWaiters(int phase) noexcept {
  internal::Link<QNode>& head = queueFor(phase);
  for (auto node = head.load(); node && node->phase != getPhase(); node = head.load()) {
    if (head.compareAndSet(node, node->next.load())) node->thread.clearAndUnpark();
  }
}

int Phaser::abortWait(int phase) noexcept {
  internal::Link<QNode>& head = queueFor(phase);
  while (true) {
    const internal::Ref<QNode> node = head.load();
    const int current = getPhase();
    if (!node || (node->thread.isPresent() && node->phase == current)) return current;
    if (head.compareAndSet(node, node->next.load())) node->thread.clearAndUnpark();
  }
}

bool Phaser::hasWaiter() noexcept {
  const int phase = getPhase();
  for (auto node = queueFor(phase).load(); node; node = node->next.load()) {
    if (node->phase == phase && node->thread.isPresent()) return true;
  }
  return false;
}

int Phaser::internalAwaitAdvance(int phase, internal::Ref<QNode> node) {
  const int spinsPerArrival = internal::maySpin() ? SPINS_PER_ARRIVAL : 1;
  releaseWaiters(phase - 1);
  bool queued = false;
  int lastUnarrived = 0;
  int spins = spinsPerArrival;
  State state = state_.load();
  for (; phaseOf(state) == phase; state = state_.load()) {
    if (!node) {
      // While so few are missing that each can have a core, every arrival earns more patience.
      const auto unarrived = static_cast<int>(state & UNARRIVED_MASK);
      if (unarrived != lastUnarrived && unarrived < internal::processorCount())
        spins += spinsPerArrival;
      lastUnarrived = unarrived;
      const bool interrupted = Thread::interrupted();
      if (interrupted || --spins < 0) {
        // The caller has arrived already, and could not make a failure good.
        node = internal::despiteMemoryShortage(
            [&] { return internal::makeNode<QNode>(*this, phase, false, false, 0); });
        node->wasInterrupted = interrupted;
      } else {
        Thread::onSpinWait();
      }
    } else if (node->isReleasable()) {
      break;
    } else if (!queued) {
      internal::Link<QNode>& head = queueFor(phase);
      const internal::Ref<QNode> top = head.load();
      node->next.store(top);
      if ((!top || top->phase == phase) && getPhase() == phase) {
        queued = head.compareAndSet(top, node);
      } else {
        /// @deviation Java spins until the thread that has pushed a node for an old phase pops it.
        releaseWaiters(phase);
      }
    } else {
      internal::managedBlock([&] { return node->isReleasable(); }, [&] { node->block(); });
    }
  }

  int current = phaseOf(state);
  if (node) {
    node->thread.clear();
    if (node->wasInterrupted && !node->interruptible) Thread::currentThread().interrupt();
    if (current == phase) current = getPhase();
    if (current == phase) return abortWait(phase);
  }
  releaseWaiters(phase);
  return current;
}

bool internal::PhaserNode::isReleasable() {
  if (!thread.isPresent()) return true;
  if (phaser.getPhase() != phase) {
    thread.clear();
    return true;
  }
  if (Thread::interrupted()) wasInterrupted = true;
  if (wasInterrupted && interruptible) {
    thread.clear();
    return true;
  }
  if (timed && timeUntil(deadline) <= 0) {
    thread.clear();
    return true;
  }
  return false;
}

void internal::PhaserNode::block() {
  while (!isReleasable()) {
    if (timed) {
      LockSupport::parkNanos(&phaser, std::chrono::nanoseconds(timeUntil(deadline)));
    } else {
      LockSupport::park(&phaser);
    }
  }
}

}  // namespace juc
