#include "juc/aqs/jdk17/engine.h"

#include <chrono>
#include <cstdint>
#include <utility>

#include "juc/aqs/internal/out_of_memory.h"
#include "juc/internal/memory/in_flight.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/deadline.h"
#include "juc/lock_support.h"
#include "juc/thread.h"

namespace juc::internal::jdk17 {

// Each round takes the first step that applies, then starts over, since the world may have changed.
int Engine::acquire(Ref<Node> node, int arg, bool shared, bool interruptible, bool timed,
                    Nanos deadline) {
  std::uint8_t spins = 0;
  std::uint8_t spinsAfterWaking = 0;
  bool interrupted = false;
  bool first = false;
  Ref<Node> predecessor;  // Null until the node is queued.
  Backoff backoff;

  while (true) {
    if (!first) {
      predecessor = node ? node->prev.load() : nullptr;
      first = predecessor && head() == predecessor;
      if (predecessor && !first) {
        if (predecessor->isCancelled()) {
          cleanQueue();
          continue;
        }
        if (predecessor->prev.isNull()) {
          // The predecessor has acquired and is about to become the head. Parking now could miss
          // its one look at our status.
          backoff.pause();
          continue;
        }
      }
    }

    if (first || !predecessor) {
      InFlight::Scope inside;
      if (shared && first) inside.enter(sharedAcquirers());
      bool acquired = false;
      try {
        acquired = shared ? tryAcquireShared(arg) >= 0 : tryAcquire(arg);
      } catch (...) {
        cancelAcquire(node, interrupted, /*interruptible=*/false);
        throw;
      }
      if (acquired) {
        if (first) {
          node->prev.clear();
          head().store(node);
          if (tail() != node) alertReleasers();
          predecessor->next.clear();
          node->waiter.clear();
          if (shared) signalNextIfShared(node);
          if (interrupted) Thread::currentThread().interrupt();
        }
        return 1;
      }
    }

    if (!node) {
      node = tryMakeNode<Node>(*this, shared);
      if (!node) return acquireOnOOME(*this, arg, shared, interruptible, deadline) ? 1 : 0;
    } else if (!predecessor) {
      const Ref<Node> last = loadTail();
      node->setPrevRelaxed(last);
      if (!last) {
        if (!tryInitializeHead())
          return acquireOnOOME(*this, arg, shared, interruptible, deadline) ? 1 : 0;
        if (tail().isNull()) backoff.pause();  // Another thread is about to set the tail.
      } else if (!casTail(last, node)) {
        node->setPrevRelaxed(nullptr);
      } else {
        last->next.store(node);
      }
    } else if (first && spins != 0) {
      --spins;
      Thread::onSpinWait();
    } else if (node->status.load() == 0) {
      // Ask to be woken, and go round once more: a release just before this saw no reason to.
      node->status.store(WAITING);
      alertReleasers();
    } else {
      // A thread that keeps being woken and overtaken tries harder each time: 1, 3, 7 ... 255.
      spinsAfterWaking = static_cast<std::uint8_t>(spinsAfterWaking << 1 | 1);
      spins = spinsAfterWaking;
      if (!timed) {
        if (!spinsInstead(shared)) LockSupport::park(&sync());
      } else if (const Nanos left = timeUntil(deadline); left > 0) {
        LockSupport::parkNanos(&sync(), std::chrono::nanoseconds(left));
      } else {
        break;
      }
      node->clearStatus();
      // The flag has to be cleared even when we go on waiting, or `park` would never block again.
      interrupted |= Thread::interrupted();
      if (interrupted && interruptible) break;
    }
  }
  return cancelAcquire(node, interrupted, interruptible);
}

bool Engine::tryInitializeHead() noexcept {
  if (!head().isNull()) return true;
  const Ref<Node> dummy = tryMakeDummy<Node>();
  if (!dummy) return false;
  if (head().compareAndSet(Ref<Node>(), dummy)) tail().store(dummy);
  return true;
}

void Engine::enqueue(const Ref<Node>& node) noexcept {
  for (Backoff backoff;;) {
    const Ref<Node> last = loadTail();
    node->setPrevRelaxed(last);
    if (!last) {
      // Another thread is making the head: a condition's waiter sees to it that one is under way.
      backoff.pause();
    } else if (casTail(last, node)) {
      last->next.store(node);
      alertReleasers();
      // Nobody would wake a thread that sleeps behind a cancelled node, so let it clean up.
      if (last->isCancelled()) node->waiter.unpark();
      break;
    }
  }
}

bool Engine::isEnqueued(const Node& node) const noexcept {
  for (Ref<Node> current = loadTail(); current; current = current->prev.load()) {
    if (current.get() == &node) return true;
  }
  return false;
}

void Engine::signalNext(const Ref<Node>& head) noexcept {
  if (!head) return;
  const WeakRef<Node> successor = head->next.load();
  if (successor && successor->status.load() != 0) {
    // Later releases now skip the system call, until the thread asks again.
    successor->getAndUnsetStatus(WAITING);
    successor->waiter.unpark();
  }
}

void Engine::signalNextIfShared(const Ref<Node>& head) noexcept {
  const WeakRef<Node> successor = head->next.load();
  if (successor && successor->shared && successor->status.load() != 0) {
    successor->getAndUnsetStatus(WAITING);
    successor->waiter.unpark();
  }
}

// Looks at three nodes in a row, `predecessor <- node <- successor`, and starts again from the tail
// after any change, its own or another thread's.
void Engine::cleanQueue() noexcept {
  for (Backoff backoff;;) {
    Ref<Node> successor;
    Ref<Node> node = loadTail();
    while (true) {
      if (!node) return;
      Ref<Node> predecessor = node->prev.load();
      if (!predecessor) return;

      const bool stillInARow =
          successor ? successor->prev == node && !successor->isCancelled() : tail() == node;
      if (!stillInARow) break;

      if (node->isCancelled()) {
        const bool spliced =
            successor ? successor->casPrev(node, predecessor) : casTail(node, predecessor);
        if (spliced && node->prev == predecessor) {
          /// @deviation JDK 17 also does this without a successor. That can null the link after a
          /// newcomer has queued, and then the walk below waits for it for ever (JDK-8386085).
          if (successor) predecessor->casNext(node, successor);
          if (predecessor->prev.isNull()) signalNext(predecessor);
        }
        break;
      }

      const WeakRef<Node> next = predecessor->next.load();
      if (next != node) {
        if (next && node->prev == predecessor) {
          // Finish a splice that another thread has begun.
          predecessor->casNext(next, node);
          if (predecessor->prev.isNull()) signalNext(predecessor);
        } else {
          backoff.pause();  // The node's own thread is about to set or repair the link.
        }
        break;
      }

      successor = std::move(node);
      node = successor->prev.load();
    }
  }
}

int Engine::cancelAcquire(const Ref<Node>& node, bool interrupted, bool interruptible) {
  if (node) {
    node->waiter.clear();
    node->status.store(CANCELLED);
    if (!node->prev.isNull()) cleanQueue();
  }
  if (interrupted) {
    if (interruptible) return CANCELLED;
    Thread::currentThread().interrupt();
  }
  return 0;
}

}  // namespace juc::internal::jdk17
