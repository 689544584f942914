#include "juc/queues/internal/transfer_stack.h"

#include <chrono>
#include <utility>

#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/managed_block.h"
#include "juc/internal/threads/thread_record.h"
#include "juc/lock_support.h"
#include "juc/thread.h"

namespace juc::internal::synchronous {

Ref<Object> TransferStack::transfer(const Ref<Object>& item, bool timed, Nanos deadline) {
  Ref<SNode> node;
  const int mode = item ? DATA : REQUEST;
  while (true) {
    const Ref<SNode> top = head_.load();
    if (!top || top->mode == mode) {
      // Nobody to meet: give up, or push a node and wait.
      if (timed && deadline == 0) {
        if (top && top->isCancelled()) {
          casHead(top, top->next.load());
        } else {
          return nullptr;
        }
      } else if (casHead(top, snode(node, item, top, mode))) {
        const ThreadRecord& self = ThreadRecord::current();
        bool atFront = !top;
        while (node->match.isNull()) {
          const Nanos nanos = timed ? timeUntil(deadline) : FOREVER;
          if (nanos <= 0 || self.isInterrupted()) {
            if (node->tryCancel()) {
              clean(node);
              return nullptr;
            }
          } else if (atFront && nanos > SPIN_FOR_TIMEOUT_THRESHOLD) {
            // Next to be matched, so hang on for a moment before parking.
            atFront = spinInsteadOfParking();
            if (!maySpin()) Thread::yield();  // With one core, let the other side run.
          } else if (!timed) {
            managedBlock([&] { return !node->match.isNull(); },
                         [this] { LockSupport::park(this); });
          } else if (nanos > SPIN_FOR_TIMEOUT_THRESHOLD) {
            LockSupport::parkNanos(this, std::chrono::nanoseconds(nanos));
          } else {
            Thread::onSpinWait();
          }
        }
        node->forgetWaiter();
        Ref<Object> result = mode == REQUEST ? node->match.load()->item : node->item;
        /// @deviation JDK 17 tries to help pop the pair here, but looks at the old top, and so
        /// never does.
        return result;
      }
    } else if (!isFulfilling(top->mode)) {
      // Somebody to match: push a FULFILLING node, match the waiter beneath it, and pop both.
      if (top->isCancelled()) {
        casHead(top, top->next.load());
      } else if (casHead(top, snode(node, item, top, FULFILLING | mode))) {
        while (true) {
          const Ref<SNode> waiting = node->next.load();
          if (!waiting) {  // They have all given up.
            casHead(node, nullptr);
            node = nullptr;  // A helper may still be reading it, so it cannot be pushed again.
            break;
          }
          const Ref<SNode> rest = waiting->next.load();
          if (waiting->tryMatch(node)) {
            casHead(node, rest);
            return mode == REQUEST ? waiting->item : node->item;
          }
          node->casNext(waiting, rest);  // It gave up first.
        }
      }
    } else {
      // Somebody to help: take the same steps for the FULFILLING node on top.
      const Ref<SNode> waiting = top->next.load();
      if (!waiting) {
        casHead(top, nullptr);
      } else {
        const Ref<SNode> rest = waiting->next.load();
        if (waiting->tryMatch(top)) {
          casHead(top, rest);
        } else {
          top->casNext(waiting, rest);
        }
      }
    }
  }
}

const Ref<TransferStack::SNode>& TransferStack::snode(Ref<SNode>& node, const Ref<Object>& item,
                                                      const Ref<SNode>& next, int mode) {
  if (!node) node = makeNode<SNode>(item);
  node->mode = mode;
  node->next.store(next);
  return node;
}

bool TransferStack::SNode::tryMatch(const Ref<SNode>& fulfiller) noexcept {
  if (match.compareAndSet(Ref<SNode>(), fulfiller)) {
    waiter.unpark();
    return true;
  }
  return match == fulfiller;
}

void TransferStack::clean(const Ref<SNode>& node) noexcept {
  node->forgetWaiter();

  // Another thread may unlink `node` while we walk, so the walk ends at the node after it.
  Ref<SNode> past = node->next.load();
  if (past && past->isCancelled()) past = past->next.load();

  Ref<SNode> current = head_.load();
  while (current && current != past && current->isCancelled()) {
    casHead(current, current->next.load());
    current = head_.load();
  }
  while (current && current != past) {
    Ref<SNode> successor = current->next.load();
    if (successor && successor->isCancelled()) {
      current->casNext(successor, successor->next.load());
    } else {
      current = std::move(successor);
    }
  }
}

}  // namespace juc::internal::synchronous
