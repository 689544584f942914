#include "juc/queues/internal/dual_queue.h"

#include <chrono>
#include <limits>
#include <utility>

#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/managed_block.h"
#include "juc/internal/threads/thread_record.h"
#include "juc/lock_support.h"
#include "juc/thread.h"

namespace juc::internal::linked_transfer {
namespace {

constexpr std::size_t MAX_VALUE = std::numeric_limits<int>::max();

Root<Node> makeRequest() {
  return Root<Node>(ElementNode::make<WaitingNode>(Thread::currentThread()).disown());
}

/// Ends the section of a thread that is about to park. It keeps the list, and the memory of two
/// nodes, but nothing that those lead to.
class LongWait {
 public:
  LongWait(Section& section, DualQueue& queue, Node* node, Node* predecessor) noexcept
      : queue_(Root<DualQueue>::share(&queue)), node_(node), predecessor_(predecessor) {
    // If the list is dead, we have been matched already, and will not touch it again.
    section.leave();
  }

 private:
  const Root<DualQueue> queue_;
  const Pin<Node> node_;
  const Pin<Node> predecessor_;
};

}  // namespace

DualQueue::DualQueue(Root<Node> first, Node* last) noexcept {
  numberChainAfter(*first, *first);
  tail_.initialize(Root<Node>::share(last));
  head_.initialize(std::move(first));
}

Collected* DualQueue::freezeEdges() noexcept {
  tail_.freeze()->release();
  return head_.freeze();
}

void DualQueue::dispose() noexcept { delete this; }

void DualQueue::putBack(Root<Node> node) noexcept {
  Party party;
  party.data = std::move(node);
  xfer(party, ASYNC, 0);
}

void DualQueue::finishClaim(Node& node) noexcept {
  node.unparkWaiter();
  firstDataNode();
}

Node* DualQueue::tailForConsumer() const noexcept {
  Node* first = head_.load();
  const Node* candidate = first->isGone() ? first->next.load() : first;
  return candidate != nullptr && !candidate->isGone() ? first : tail_.load();
}

bool DualQueue::tryCasSuccessor(Node* predecessor, Node* expected, Node* update) noexcept {
  if (predecessor != nullptr) return predecessor->casNext(expected, update);
  if (casHead(expected, update)) {
    expected->selfLink();
    return true;
  }
  return false;
}

Node* DualQueue::skipDeadNodes(Node* predecessor, Node* first, Node* last, Node* next) noexcept {
  if (next == nullptr) {
    // The last node of the list stays, dead or not, since a thread may be appending to it.
    if (first == last) return predecessor;
    next = last;
  }
  return tryCasSuccessor(predecessor, first, next) &&
                 (predecessor == nullptr || !predecessor->isMatched())
             ? predecessor
             : last;
}

void DualQueue::skipDeadNodesNearHead(Node* first, Node* node) noexcept {
  while (true) {
    Node* next = node->next.load();
    if (next == nullptr) break;
    if (!next->isMatched()) {
      node = next;
      break;
    }
    if (next == node) return;
    node = next;
  }
  if (casHead(first, node)) first->selfLink();
}

Node* DualQueue::xfer(Party& party, How how, Nanos deadline) {
  Node* const data = party.data.get();
  const bool haveData = data != nullptr;
  Node* last = nullptr;
  for (Root<Node> request;;) {
    bool restart = false;
    // If the tail is of our kind, nothing before it can match. A tail that has not changed since
    // the last round is the one that led us off the list.
    const Node* previousLast = std::exchange(last, haveData ? tail_.load() : tailForConsumer());
    const bool fromTail = last != previousLast && last->isData == haveData;
    Node* first = fromTail ? nullptr : head_.load();

    for (Node* node = fromTail ? last : first; !restart;) {
      if (node->isData != haveData && !node->isMatched()) {
        if (first == nullptr) first = head_.load();
        if (node->tryMatch(&party)) {
          if (first != node && party.hasRemoved()) skipDeadNodesNearHead(first, node);
          return haveData ? data : node;
        }
      }

      Node* next = node->next.load();
      if (next == nullptr) {
        if (how == NOW || (how == TIMED && deadline == 0)) return nullptr;
        if (!haveData && !request) request = makeRequest();
        Node* const own = haveData ? data : request.get();
        if (!node->casNext(nullptr, haveData ? party.data : request)) continue;
        if (node != last) casTail(last, own);
        if (how == ASYNC) return nullptr;
        return awaitMatch(party, &own->waiting(), node, how == TIMED, deadline);
      }
      if (next == node) restart = true;
      node = next;
    }
  }
}

Node* DualQueue::awaitMatch(Party& party, WaitingNode* node, Node* predecessor, bool timed,
                            Nanos deadline) {
  const LongWait outside(party, *this, node, predecessor);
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
      managedBlock([&] { return node->isMatched(); }, [this] { LockSupport::park(this); });
    } else if (nanos > SPIN_FOR_TIMEOUT_THRESHOLD) {
      LockSupport::parkNanos(this, std::chrono::nanoseconds(nanos));
    } else {
      Thread::onSpinWait();
    }
  }
  node->waiter.clear();
  Node* item = isData ? node : node->item.load();
  if (!isData) party.data = Root<Node>(item);
  return item;
}

Node* DualQueue::firstDataNode() noexcept {
  const Section section(currentReader());
  Node* first = nullptr;
  while (true) {
    bool restartFromHead = false;
    Node* oldHead = head_.load();
    Node* node = oldHead;
    while (node != nullptr && !restartFromHead) {
      if (node->hasItem()) {
        if (node->isData) {
          first = node;
          break;
        }
      } else if (!node->isData) {
        break;
      }
      Node* next = node->next.load();
      if (next == nullptr) break;
      if (next == node) restartFromHead = true;
      node = next;
    }
    if (restartFromHead) continue;
    if (node != oldHead && casHead(oldHead, node)) oldHead->selfLink();
    return first;
  }
}

std::size_t DualQueue::countOfMode(bool data) noexcept {
  const Section section(currentReader());
  while (true) {
    bool restartFromHead = false;
    std::size_t count = 0;
    for (Node* node = head_.load(); node != nullptr && !restartFromHead;) {
      if (!node->isMatched()) {
        if (node->isData != data) return 0;
        if (++count == MAX_VALUE) break;
      }
      Node* next = node->next.load();
      if (next == node) restartFromHead = true;
      node = next;
    }
    if (!restartFromHead) return count;
  }
}

void DualQueue::unsplice(Node* predecessor, WaitingNode* node) noexcept {
  // Both nodes may have died during the wait. If ours has, `casNext` fails without following
  // `next`.
  const Section section(currentReader());
  node->waiter.clear();
  if (predecessor->next.load() == node) {
    Node* next = node->next.load();
    // Skipping the node is enough if a live predecessor did it. A dead one may itself have been
    // skipped, by a thread that linked to our node. Its `next` is then frozen.
    if (next == nullptr ||
        (next != node && (predecessor->casNext(node, next) ? predecessor->isMatched()
                                                           : predecessor->next.load() == node))) {
      while (true) {
        Node* first = head_.load();
        if (first == predecessor || first == node) return;  // It will fall off the front.
        if (!first->isMatched()) break;
        Node* second = first->next.load();
        if (second == nullptr) return;
        if (second != first && casHead(first, second)) first->selfLink();
      }
      if (!predecessor->isOffList() && !node->isOffList()) needSweep_.store(true);
    }
  }
}

void DualQueue::sweep() noexcept {
  const Section section(currentReader());
  needSweep_.store(false);
  for (Node* predecessor = head_.load();;) {
    Node* node = predecessor->next.load();
    if (node == nullptr) break;
    if (!node->isMatched()) {
      predecessor = node;
    } else {
      Node* next = node->next.load();
      if (next == nullptr) break;
      if (node == next) {
        predecessor = head_.load();
      } else if (!predecessor->casNext(node, next)) {
        // Java can change an unlinked node, and so gets past it.
        if (!predecessor->isAlive()) predecessor = head_.load();
      }
    }
  }
}

bool DualQueue::peek(Filter look) {
  Walk<Node> walk(*this, head_);
  while (true) {
    bool restartFromHead = false;
    for (Node* node = head_.load(); node != nullptr && !restartFromHead;) {
      if (node->isData) {
        if (node->hasItem() && walk.ask(look, node)) return true;
      } else if (!node->hasItem()) {
        break;
      }
      Node* next = node->next.load();
      if (next == node) restartFromHead = true;
      node = next;
    }
    if (!restartFromHead) return false;
  }
}

bool DualQueue::hasWaitingConsumer() noexcept {
  const Section section(currentReader());
  while (true) {
    bool restartFromHead = false;
    for (Node* node = head_.load(); node != nullptr && !restartFromHead;) {
      if (node->isData) {
        if (node->hasItem()) break;
      } else if (!node->hasItem()) {
        return true;
      }
      Node* next = node->next.load();
      if (next == node) restartFromHead = true;
      node = next;
    }
    if (!restartFromHead) return false;
  }
}

bool DualQueue::remove(Filter equals, Discard discard) {
  Walk<Node> walk(*this, head_, discard);
  while (true) {
    bool restartFromHead = false;
    Node* predecessor = nullptr;
    for (Node* node = head_.load(); node != nullptr && !restartFromHead;) {
      Node* next = node->next.load();
      if (node->hasItem()) {
        if (node->isData) {
          if (walk.ask(equals, node, predecessor, next) && node->tryMatch(nullptr)) {
            skipDeadNodes(predecessor, node, node, next);
            walk.discard(node);
            return true;
          }
          predecessor = node;
          node = next;
          continue;
        }
      } else if (!node->isData) {
        break;
      }
      // A dead node: find the end of its run, and unlink all of that.
      for (Node* firstDead = node;; next = node->next.load()) {
        if (next == nullptr || !next->isMatched()) {
          predecessor = skipDeadNodes(predecessor, firstDead, node, next);
          node = next;
          break;
        }
        if (next == node) {
          restartFromHead = true;
          break;
        }
        node = next;
      }
    }
    if (!restartFromHead) return false;
  }
}

bool DualQueue::contains(Filter equals) {
  Walk<Node> walk(*this, head_);
  while (true) {
    bool restartFromHead = false;
    Node* predecessor = nullptr;
    for (Node* node = head_.load(); node != nullptr && !restartFromHead;) {
      Node* next = node->next.load();
      if (node->hasItem()) {
        if (node->isData) {
          if (walk.ask(equals, node, next)) return true;
          predecessor = node;
          node = next;
          continue;
        }
      } else if (!node->isData) {
        break;
      }
      // A dead node: find the end of its run, and unlink all of that.
      for (Node* firstDead = node;; next = node->next.load()) {
        if (next == nullptr || !next->isMatched()) {
          predecessor = skipDeadNodes(predecessor, firstDead, node, next);
          node = next;
          break;
        }
        if (next == node) {
          restartFromHead = true;
          break;
        }
        node = next;
      }
    }
    if (!restartFromHead) return false;
  }
}

bool DualQueue::bulkRemove(Filter filter, Discard discard) {
  Walk<Node> walk(*this, head_, discard);
  bool removed = false;
  while (true) {
    bool restartFromHead = false;
    int hops = MAX_HOPS;
    // The nodes from `firstDead` up to, but not including, `node` are dead and still linked.
    Node* predecessor = nullptr;
    Node* next = nullptr;
    for (Node *node = head_.load(), *firstDead = node; node != nullptr && !restartFromHead;
         node = next) {
      next = node->next.load();
      const bool hasItem = node->hasItem();
      bool alive = hasItem && node->isData;
      if (alive) {
        if (walk.ask(filter, node, predecessor, firstDead, next)) {
          if (node->tryMatch(nullptr)) {
            walk.discard(node);
            removed = true;
          }
          alive = node->hasItem();  // A consumer whose move throws will leave it here.
        }
      } else if (!node->isData && !hasItem) {
        break;
      }
      if (alive || next == nullptr || --hops == 0) {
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

bool DualQueue::forEachFrom(Walk<Node>& walk, Filter action, Node* node) {
  for (Node* predecessor = nullptr; node != nullptr;) {
    Node* next = node->next.load();
    if (node->hasItem()) {
      if (node->isData) {
        if (walk.ask(action, node, next)) return true;
        predecessor = node;
        node = next;
        continue;
      }
    } else if (!node->isData) {
      break;
    }
    // A dead node: find the end of its run, and unlink all of that.
    for (Node* firstDead = node;; next = node->next.load()) {
      if (next == nullptr || !next->isMatched()) {
        predecessor = skipDeadNodes(predecessor, firstDead, node, next);
        node = next;
        break;
      }
      if (next == node) {
        predecessor = nullptr;
        node = head_.load();
        break;
      }
      node = next;
    }
  }
  return false;
}

bool DualQueue::forEach(Filter action) {
  Walk<Node> walk(*this, head_);
  return forEachFrom(walk, action, head_.load());
}

}  // namespace juc::internal::linked_transfer
