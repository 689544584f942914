#include "juc/queues/internal/dual_queue.h"

#include <chrono>
#include <limits>
#include <utility>

#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/thread_record.h"
#include "juc/lock_support.h"
#include "juc/thread.h"

namespace juc::internal::linked_transfer {
namespace {

constexpr std::size_t MAX_VALUE = std::numeric_limits<int>::max();

/// The nodes that one walk has removed. Their elements die after the walk, or it would find and
/// remove what their destructors add.
class RemovedNodes {
 public:
  explicit RemovedNodes(DualQueue::Discard discard) noexcept : discard_(discard) {}
  RemovedNodes(const RemovedNodes&) = delete;
  RemovedNodes& operator=(const RemovedNodes&) = delete;
  ~RemovedNodes() {
    for (; first_; first_ = std::move(first_->nextRemoved)) discard_(*first_);
  }

  void add(const Ref<Node>& node) noexcept {
    *end_ = node;
    end_ = &node->nextRemoved;
  }

 private:
  const DualQueue::Discard discard_;
  Ref<Node> first_;
  Ref<Node>* end_ = &first_;
};

}  // namespace

DualQueue::DualQueue() {
  const Ref<Node> dummy = makeNode<Node>();
  head_.store(dummy);
  tail_.store(dummy);
}

DualQueue::DualQueue(const Ref<Node>& first, const Ref<Node>& last) noexcept {
  head_.store(first);
  tail_.store(last);
}

bool DualQueue::tryCasSuccessor(const Ref<Node>& predecessor, const Ref<Node>& expected,
                                const Ref<Node>& update) noexcept {
  if (predecessor) return predecessor->casNext(expected, update);
  if (casHead(expected, update)) {
    expected->selfLink();
    return true;
  }
  return false;
}

Ref<Node> DualQueue::skipDeadNodes(Ref<Node> predecessor, const Ref<Node>& first, Ref<Node> last,
                                   Ref<Node> next) noexcept {
  if (!next) {
    // The last node of the list stays, dead or not, since a thread may be appending to it.
    if (first == last) return predecessor;
    next = last;
  }
  return tryCasSuccessor(predecessor, first, next) && (!predecessor || !predecessor->isMatched())
             ? predecessor
             : last;
}

void DualQueue::skipDeadNodesNearHead(const Ref<Node>& first, Ref<Node> node) noexcept {
  while (true) {
    Ref<Node> next = loadNext(node);
    if (!next) break;
    if (!next->isMatched()) {
      node = std::move(next);
      break;
    }
    if (next == node) return;
    node = std::move(next);
  }
  if (casHead(first, node)) first->selfLink();
}

Ref<Node> DualQueue::xfer(const Ref<Node>& data, How how, Nanos deadline, bool claim) {
  const bool haveData = static_cast<bool>(data);
  Ref<Node> own = data;
  Ref<Node> last;
  while (true) {
    bool restart = false;
    // If the tail is of our kind, nothing before it can match. A tail that has not changed since
    // the last round is the one that led us off the list.
    const void* previousLast = last.get();
    last = tail_.load();
    const bool fromTail = last.get() != previousLast && last->isData == haveData;
    Ref<Node> first = fromTail ? nullptr : head_.load();

    for (Ref<Node> node = fromTail ? last : first; !restart;) {
      if (node->isData != haveData && !node->isMatched()) {
        if (!first) first = head_.load();
        if (claim ? node->tryClaim() : node->tryMatch(data)) {
          if (!claim && first != node) skipDeadNodesNearHead(first, node);
          return haveData ? data : node;
        }
      }

      Ref<Node> next = loadNext(node);
      if (!next) {
        if (how == NOW || (how == TIMED && deadline == 0)) return nullptr;
        if (!own) own = makeNode<Node>(/*data=*/false, Thread::currentThread());
        if (!node->casNext(nullptr, own)) continue;
        if (node != last) casTail(last, own);
        if (how == ASYNC) return nullptr;
        first = last = nullptr;  // A parked thread must not keep alive what follows these.
        return awaitMatch(own, node, how == TIMED, deadline);
      }
      if (next == node) restart = true;
      node = std::move(next);
    }
  }
}

Ref<Node> DualQueue::awaitMatch(const Ref<Node>& node, const Ref<Node>& predecessor, bool timed,
                                Nanos deadline) {
  const bool isData = node->isData;
  const ThreadRecord& self = ThreadRecord::current();
  bool atFront = predecessor->isData != isData || predecessor->isMatched();
  while (!node->isMatched()) {
    const Nanos nanos = timed ? timeUntil(deadline) : FOREVER;
    if (needSweep_.load()) {
      sweep();
    } else if (nanos <= 0 || self.isInterrupted()) {
      if (node->tryCancel()) {
        unsplice(predecessor, node);
        return nullptr;
      }
    } else if (atFront && nanos > SPIN_FOR_TIMEOUT_THRESHOLD) {
      // Next to be matched, so hang on for a moment before parking.
      atFront = spinInsteadOfParking(isData ? Expecting::HAND_OFF : Expecting::STREAM);
      if (!maySpin()) Thread::yield();  // With one core, let the other side run.
    } else if (!timed) {
      LockSupport::setCurrentBlocker(this);
      LockSupport::park();
      LockSupport::setCurrentBlocker(nullptr);
    } else if (nanos > SPIN_FOR_TIMEOUT_THRESHOLD) {
      LockSupport::parkNanos(this, std::chrono::nanoseconds(nanos));
    } else {
      Thread::onSpinWait();
    }
  }
  node->waiter.clear();
  Ref<Node> item = isData ? node : node->loadItem();
  if (!isData) node->sealItem();  // Not null, which would ask for another element.
  return item;
}

Ref<Node> DualQueue::firstDataNode() noexcept {
  Ref<Node> first;
  while (true) {
    bool restartFromHead = false;
    const Ref<Node> oldHead = head_.load();
    Ref<Node> node = oldHead;
    while (node && !restartFromHead) {
      if (node->hasItem()) {
        if (node->isData) {
          first = node;
          break;
        }
      } else if (!node->isData) {
        break;
      }
      Ref<Node> next = loadNext(node);
      if (!next) break;
      if (next == node) restartFromHead = true;
      node = std::move(next);
    }
    if (restartFromHead) continue;
    if (node != oldHead && casHead(oldHead, node)) oldHead->selfLink();
    return first;
  }
}

std::size_t DualQueue::countOfMode(bool data) noexcept {
  while (true) {
    bool restartFromHead = false;
    std::size_t count = 0;
    for (Ref<Node> node = head_.load(); node && !restartFromHead;) {
      if (!node->isMatched()) {
        if (node->isData != data) return 0;
        if (++count == MAX_VALUE) break;
      }
      Ref<Node> next = loadNext(node);
      if (next == node) restartFromHead = true;
      node = std::move(next);
    }
    if (!restartFromHead) return count;
  }
}

void DualQueue::unsplice(const Ref<Node>& predecessor, const Ref<Node>& node) noexcept {
  node->waiter.clear();
  if (predecessor->next == node) {
    const Ref<Node> next = loadNext(node);
    // Skipping the node is enough if a live predecessor did it. A dead one may itself have been
    // skipped, by a thread that linked to our node.
    if (!next || (next != node && predecessor->casNext(node, next) && predecessor->isMatched())) {
      while (true) {
        const Ref<Node> first = head_.load();
        if (first == predecessor || first == node) return;  // It will fall off the front.
        if (!first->isMatched()) break;
        const Ref<Node> second = loadNext(first);
        if (!second) return;
        if (second != first && casHead(first, second)) first->selfLink();
      }
      if (!predecessor->isOffList() && !node->isOffList()) needSweep_.store(true);
    }
  }
}

void DualQueue::sweep() noexcept {
  needSweep_.store(false);
  for (Ref<Node> predecessor = head_.load();;) {
    Ref<Node> node = loadNext(predecessor);
    if (!node) break;
    if (!node->isMatched()) {
      predecessor = std::move(node);
    } else {
      const Ref<Node> next = loadNext(node);
      if (!next) break;
      if (node == next) {
        predecessor = head_.load();
      } else {
        predecessor->casNext(node, next);
      }
    }
  }
}

bool DualQueue::peek(Filter look) {
  while (true) {
    bool restartFromHead = false;
    for (Ref<Node> node = head_.load(); node && !restartFromHead;) {
      if (node->isData) {
        if (node->hasItem() && look(*node)) return true;
      } else if (!node->hasItem()) {
        break;
      }
      Ref<Node> next = loadNext(node);
      if (next == node) restartFromHead = true;
      node = std::move(next);
    }
    if (!restartFromHead) return false;
  }
}

bool DualQueue::hasWaitingConsumer() noexcept {
  while (true) {
    bool restartFromHead = false;
    for (Ref<Node> node = head_.load(); node && !restartFromHead;) {
      if (node->isData) {
        if (node->hasItem()) break;
      } else if (!node->hasItem()) {
        return true;
      }
      Ref<Node> next = loadNext(node);
      if (next == node) restartFromHead = true;
      node = std::move(next);
    }
    if (!restartFromHead) return false;
  }
}

bool DualQueue::remove(Filter equals, Discard discard) {
  while (true) {
    bool restartFromHead = false;
    Ref<Node> predecessor;
    for (Ref<Node> node = head_.load(); node && !restartFromHead;) {
      Ref<Node> next = loadNext(node);
      if (node->hasItem()) {
        if (node->isData) {
          if (equals(*node) && node->tryMatch(nullptr)) {
            skipDeadNodes(std::move(predecessor), node, node, next);
            discard(*node);
            return true;
          }
          predecessor = std::move(node);
          node = std::move(next);
          continue;
        }
      } else if (!node->isData) {
        break;
      }
      // A dead node: find the end of its run, and unlink all of that.
      for (const Ref<Node> firstDead = node;; next = loadNext(node)) {
        if (!next || !next->isMatched()) {
          predecessor = skipDeadNodes(std::move(predecessor), firstDead, std::move(node), next);
          node = std::move(next);
          break;
        }
        if (next == node) {
          restartFromHead = true;
          break;
        }
        node = std::move(next);
      }
    }
    if (!restartFromHead) return false;
  }
}

bool DualQueue::contains(Filter equals) {
  while (true) {
    bool restartFromHead = false;
    Ref<Node> predecessor;
    for (Ref<Node> node = head_.load(); node && !restartFromHead;) {
      Ref<Node> next = loadNext(node);
      if (node->hasItem()) {
        if (node->isData) {
          if (equals(*node)) return true;
          predecessor = std::move(node);
          node = std::move(next);
          continue;
        }
      } else if (!node->isData) {
        break;
      }
      // A dead node: find the end of its run, and unlink all of that.
      for (const Ref<Node> firstDead = node;; next = loadNext(node)) {
        if (!next || !next->isMatched()) {
          predecessor = skipDeadNodes(std::move(predecessor), firstDead, std::move(node), next);
          node = std::move(next);
          break;
        }
        if (next == node) {
          restartFromHead = true;
          break;
        }
        node = std::move(next);
      }
    }
    if (!restartFromHead) return false;
  }
}

bool DualQueue::bulkRemove(Filter filter, Discard discard) {
  RemovedNodes doomed(discard);
  bool removed = false;
  while (true) {
    bool restartFromHead = false;
    int hops = MAX_HOPS;
    // The nodes from `firstDead` up to, but not including, `node` are dead and still linked.
    Ref<Node> predecessor;
    Ref<Node> next;
    for (Ref<Node> node = head_.load(), firstDead = node; node && !restartFromHead;
         node = std::move(next)) {
      next = loadNext(node);
      const bool hasItem = node->hasItem();
      bool alive = hasItem && node->isData;
      if (alive) {
        if (filter(*node)) {
          if (node->tryMatch(nullptr)) {
            doomed.add(node);
            removed = true;
          }
          alive = false;
        }
      } else if (!node->isData && !hasItem) {
        break;
      }
      if (alive || !next || --hops == 0) {
        const bool lostRace = firstDead != node && !tryCasSuccessor(predecessor, firstDead, node);
        if (lostRace || alive) {
          hops = MAX_HOPS;
          predecessor = node;
          firstDead = next;
        } else {
          firstDead = node;
        }
      } else if (next == node) {
        restartFromHead = true;
      }
    }
    if (!restartFromHead) return removed;
  }
}

bool DualQueue::forEachFrom(Filter action, Ref<Node> node) {
  for (Ref<Node> predecessor; node;) {
    Ref<Node> next = loadNext(node);
    if (node->hasItem()) {
      if (node->isData) {
        if (action(*node)) return true;
        predecessor = std::move(node);
        node = std::move(next);
        continue;
      }
    } else if (!node->isData) {
      break;
    }
    // A dead node: find the end of its run, and unlink all of that.
    for (const Ref<Node> firstDead = node;; next = loadNext(node)) {
      if (!next || !next->isMatched()) {
        predecessor = skipDeadNodes(std::move(predecessor), firstDead, std::move(node), next);
        node = std::move(next);
        break;
      }
      if (next == node) {
        predecessor = nullptr;
        node = head_.load();  // Which is beyond every node visited so far.
        break;
      }
      node = std::move(next);
    }
  }
  return false;
}

}  // namespace juc::internal::linked_transfer
