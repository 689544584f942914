#include "juc/queues/internal/transfer_queue.h"

#include <chrono>

#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/managed_block.h"
#include "juc/internal/threads/thread_record.h"
#include "juc/lock_support.h"
#include "juc/thread.h"

namespace juc::internal::synchronous {

TransferQueue::TransferQueue() {
  const Ref<QNode> dummy = makeNode<QNode>();
  head_.store(dummy);
  tail_.store(dummy);
}

Ref<Object> TransferQueue::transfer(const Ref<Object>& item, bool timed, Nanos deadline) {
  Ref<QNode> node;
  const bool isData = static_cast<bool>(item);
  while (true) {
    const Ref<QNode> last = tail_.load();
    Ref<QNode> dummy = head_.load();

    if (dummy == last || last->isData == isData) {
      // Nobody to meet: give up, or append a node and wait.
      const Ref<QNode> beyond = last->next.load();
      if (tail_ != last) continue;
      if (beyond) {
        advanceTail(last, beyond);  // For a thread that has appended, and not got this far yet.
      } else if (timed && deadline == 0) {
        return nullptr;
      } else if (last->casNext(nullptr, qnode(node, item))) {
        advanceTail(last, node);
        dummy = nullptr;  // A parked thread must not keep alive what follows it.
        const ThreadRecord& self = ThreadRecord::current();
        bool atFront = head_ == last;
        while (node->item == item) {
          const Nanos nanos = timed ? timeUntil(deadline) : FOREVER;
          if (nanos <= 0 || self.isInterrupted()) {
            if (node->tryCancel(item)) {
              clean(last, node);
              sweepIfNeeded(last, node);
              return nullptr;
            }
          } else if (atFront && nanos > SPIN_FOR_TIMEOUT_THRESHOLD) {
            // Next to be matched, so hang on for a moment before parking.
            atFront = spinInsteadOfParking();
            if (!maySpin()) Thread::yield();  // With one core, let the other side run.
          } else if (!timed) {
            managedBlock([&] { return node->item != item; }, [this] { LockSupport::park(this); });
          } else if (nanos > SPIN_FOR_TIMEOUT_THRESHOLD) {
            LockSupport::parkNanos(this, std::chrono::nanoseconds(nanos));
          } else {
            Thread::onSpinWait();
          }
        }
        node->forgetWaiter();
        advanceHead(last, node);
        Ref<Object> result = isData ? item : node->item.load();
        if (!isData) node->item.seal();  // Not null, which would ask for another element.
        return result;
      }
    } else {
      // Somebody to match: swap items with the first waiter.
      const Ref<QNode> first = dummy->next.load();
      if (first && tail_ == last && head_ == dummy) {
        const Ref<Object> theirs = first->item.load();
        const bool fulfilled = isData == !theirs && first->casItem(theirs, item);
        advanceHead(dummy, first);  // Matched by us or another, or cancelled: it is finished.
        if (fulfilled) {
          first->waiter.unpark();
          return theirs ? theirs : item;
        }
      }
    }
  }
}

void TransferQueue::clean(const Ref<QNode>& predecessor, const Ref<QNode>& node) noexcept {
  node->forgetWaiter();
  while (predecessor->next == node) {
    const Ref<QNode> dummy = head_.load();
    const Ref<QNode> first = dummy->next.load();
    if (first && first->isCancelled()) {
      advanceHead(dummy, first);
      continue;
    }

    const Ref<QNode> last = tail_.load();
    if (last == dummy) return;
    const Ref<QNode> beyond = last->next.load();
    if (tail_ != last) continue;
    if (beyond) {
      advanceTail(last, beyond);
      continue;
    }

    if (node != last) {
      const Ref<QNode> successor = node->next.load();
      if (!successor || predecessor->casNext(node, successor)) return;  // Null means off the list.
    }

    // Only one node can be the tail, so of ours and the one left earlier, at least one can go.
    const Ref<QNode> saved = cleanMe_.load();
    if (saved) {
      const Ref<QNode> dead = saved->next.load();
      /// @deviation Java lacks the last test. If `saved` was unlinked and the head has passed
      /// `dead`, it keeps `saved` for good, and each later thread that gives up as the tail spins
      /// here.
      const bool gone = !dead || !dead->isCancelled() || dead->isOffList();
      const Ref<QNode> afterDead = gone || dead == last ? nullptr : dead->next.load();
      if (gone || (afterDead && saved->casNext(dead, afterDead))) casCleanMe(saved, nullptr);
      /// @deviation Java returns only if `saved` is our own predecessor. But an unlinked node can
      /// lead to ours too, and we would then spin here until another thread came to append.
      if (saved == predecessor || saved->next == node) return;
    } else if (casCleanMe(nullptr, predecessor)) {
      return;
    }
  }
}

void TransferQueue::sweepIfNeeded(const Ref<QNode>& predecessor, const Ref<QNode>& node) noexcept {
  const bool unlinkedInVain =
      predecessor->isCancelled() && !predecessor->isOffList() && head_ != predecessor;
  if (!unlinkedInVain && cleanMe_ != node) return;

  for (Ref<QNode> previous = head_.load();;) {
    const Ref<QNode> current = previous->next.load();
    const Ref<QNode> successor = current ? current->next.load() : nullptr;
    if (!successor) break;
    if (current->isCancelled()) {
      advanceTail(current, successor);
      previous->casNext(current, successor);
    } else {
      previous = current;
    }
  }
  // An unlinked node here would keep alive every node that is unlinked after it.
  const Ref<QNode> saved = cleanMe_.load();
  if (saved && saved->isCancelled()) casCleanMe(saved, nullptr);
}

}  // namespace juc::internal::synchronous
