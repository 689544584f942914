#include "juc/synchronizers/internal/exchange.h"

#include <algorithm>
#include <chrono>
#include <new>

#include "juc/exceptions.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/presence.h"
#include "juc/internal/threads/thread_record.h"
#include "juc/lock_support.h"

namespace juc::internal {
namespace {

template <class T>
bool compareAndSet(Atomic<T>& field, std::type_identity_t<T> expected,
                   std::type_identity_t<T> update) noexcept {
  return field.compare_exchange_strong(expected, update);
}

}  // namespace

void ExchangeNode::release(ExchangeNode& waiting) noexcept {
  swapItems(waiting);
  if (compareAndSet(waiting.match, Match::NONE, Match::MATCHED)) return;
  const Thread sleeper = waiting.parked;
  waiting.match.store(Match::MATCHED);
  LockSupport::unpark(sleeper);
}

void ExchangeNode::park(const void* exchanger, bool timed, Nanos nanos) {
  if (!parked) parked = Thread::currentThread();
  if (!compareAndSet(match, Match::NONE, Match::PARKED)) return;
  if (timed) {
    LockSupport::parkNanos(exchanger, std::chrono::nanoseconds(nanos));
  } else {
    LockSupport::park(exchanger);
  }
  compareAndSet(match, Match::PARKED, Match::NONE);
}

Exchange::~Exchange() {
  // A thread that has been matched may still look at its slot. One that has not would never leave,
  // and is how a static exchanger ends when `main` returns.
  for (Backoff backoff; Hazard::isAnyInside(this); backoff.pause()) {
    if (hasWaiter()) return;
  }
  delete[] arena_.load();
}

bool Exchange::hasWaiter() const noexcept {
  const Slot* arena = arena_.load();
  return slot_.load() != nullptr || (arena != nullptr && arena->node.load() != nullptr);
}

int Exchange::fullIndex() noexcept { return std::min<int>(processorCount() / 2, MMASK); }

void Exchange::spin(int spinsLeft) noexcept {
  spinsLeft % (SPINS / 2) == 0 ? yieldThread() : spinPause();
}

void Exchange::makeArena() noexcept {
  try {
    arena_.store(new Slot[fullIndex() + 1]);
  } catch (const std::bad_alloc&) {
    bound_.store(0);  // The one slot will do.
  }
}

void Exchange::exchange(ExchangeNode& node, bool timed, Nanos nanos) {
  ThreadRecord::current();  // Once the node is in a slot, nothing may fail.
  const Presence inside(this);
  const Nanos deadline = timed ? deadlineAfter(nanos) : 0;
  Outcome outcome =
      arena_.load() == nullptr ? slotExchange(node, timed, deadline) : Outcome::NOTHING;
  if (outcome == Outcome::NOTHING && !Thread::interrupted())
    outcome = arenaExchange(node, timed, deadline);
  if (outcome == Outcome::NOTHING) throw InterruptedException();
  if (outcome == Outcome::TIMED_OUT) throw TimeoutException("no other thread came to exchange");
}

Exchange::Outcome Exchange::slotExchange(ExchangeNode& node, bool timed, Nanos deadline) {
  const ThreadRecord& thread = ThreadRecord::current();
  if (thread.isInterrupted()) return Outcome::NOTHING;
  while (true) {
    if (ExchangeNode* waiting = slot_.load(); waiting != nullptr) {
      if (compareAndSet(slot_, waiting, nullptr)) {
        node.release(*waiting);
        return Outcome::EXCHANGED;
      }
      // A third thread was faster. Go on until the slot is empty, so that nobody is left in it.
      if (processorCount() > 1 && bound_.load() == 0 && compareAndSet(bound_, 0, SEQ)) makeArena();
    } else if (arena_.load() != nullptr) {
      return Outcome::NOTHING;
    } else if (compareAndSet(slot_, nullptr, &node)) {
      break;
    }
  }

  int spins = maySpin() ? SPINS : 1;
  for (Backoff backoff; !node.isMatched();) {
    if (spins > 0) {
      spin(--spins);
    } else if (slot_.load() != &node) {
      backoff.pause();  // A partner has the node, so it is too late to give up.
    } else if (const Nanos nanos = timed ? timeUntil(deadline) : FOREVER;
               !thread.isInterrupted() && arena_.load() == nullptr && nanos > 0) {
      node.park(this, timed, nanos);
    } else if (compareAndSet(slot_, &node, nullptr)) {
      return nanos <= 0 && !thread.isInterrupted() ? Outcome::TIMED_OUT : Outcome::NOTHING;
    }
  }
  return Outcome::EXCHANGED;
}

Exchange::Outcome Exchange::arenaExchange(ExchangeNode& node, bool timed, Nanos deadline) {
  Slot* const arena = arena_.load();
  const ThreadRecord& thread = ThreadRecord::current();
  ThreadLocals::ArenaPlace& place = threadLocals().arena;
  for (int index = place.index;;) {
    Atomic<ExchangeNode*>& slot = arena[std::min(index, fullIndex())].node;
    ExchangeNode* waiting = slot.load();
    if (waiting != nullptr && compareAndSet(slot, waiting, nullptr)) {
      node.release(*waiting);
      return Outcome::EXCHANGED;
    }
    const unsigned bound = bound_.load();
    const auto highest = static_cast<int>(bound & MMASK);
    if (index <= highest && waiting == nullptr) {
      if (!compareAndSet(slot, nullptr, &node)) continue;
      int spins = maySpin() ? SPINS : 1;
      for (Backoff backoff;;) {
        if (node.isMatched()) {
          return Outcome::EXCHANGED;
        } else if (spins > 0) {
          spin(--spins);
        } else if (slot.load() != &node) {
          backoff.pause();
        } else if (const Nanos nanos = timed ? timeUntil(deadline) : FOREVER;
                   !thread.isInterrupted() && highest == 0 && nanos > 0) {
          // Only when one slot is in use, since the next thread is then sure to come here.
          node.park(this, timed, nanos);
        } else if (compareAndSet(slot, &node, nullptr)) {
          // Nobody came, so there are too many slots. Use one less, and move towards slot 0.
          if (highest != 0) compareAndSet(bound_, bound, bound + SEQ - 1);
          place.index >>= 1;
          index = place.index;
          if (Thread::interrupted()) return Outcome::NOTHING;
          if (highest == 0 && nanos <= 0) return Outcome::TIMED_OUT;
          break;
        }
      }
    } else {
      if (place.bound != bound) {
        place.bound = bound;
        place.collides = 0;
        index = index != highest || highest == 0 ? highest : highest - 1;
      } else if (place.collides < highest || highest == fullIndex() ||
                 !compareAndSet(bound_, bound, bound + SEQ + 1)) {
        place.collides = std::min<int>(place.collides + 1, MMASK);
        index = index == 0 ? highest : index - 1;
      } else {
        index = highest + 1;  // It has collided in every slot, and has added one.
      }
      place.index = index;
    }
  }
}

}  // namespace juc::internal
