#include "juc/queues/internal/dual_queue.h"

#include <utility>

#include "juc/thread.h"

namespace juc::internal::linked_transfer {

DualQueue::DualQueue() {
  const Ref<Node> dummy = makeNode<Node>();
  head_.store(dummy);
  tail_.store(dummy);
}

Ref<Node> DualQueue::xfer(const Ref<Node>& data, How how, MatchWait wait, bool claim) {
  const bool haveData = static_cast<bool>(data);
  Ref<Node> own = data;
  Ref<Node> last;
  while (true) {
    // If the tail is of our kind, nothing before it can match. A tail that has not changed since
    // the last round is the one that led us off the list.
    const void* previousLast = last.get();
    last = tail_.load();
    const bool fromTail = last.get() != previousLast && last->isData == haveData;
    Ref<Node> first = fromTail ? nullptr : head_.load();
    Ref<Node> node = fromTail ? last : first;

    while (node) {
      if (node->isData != haveData && !node->isMatched()) {
        if (!first) first = head_.load();
        if (claim ? node->tryClaim() : node->tryMatch(data)) {
          if (!claim && first != node) skipDeadNodesNearHead(first, node);
          return haveData ? data : node;
        }
      }

      Ref<Node> successor = node->next.load();
      if (successor || node->isOffList()) {
        node = std::move(successor);
        continue;
      }
      if (how == NOW) return nullptr;
      if (!own) own = makeNode<Node>(/*data=*/false, Thread::currentThread());
      if (!node->casNext(nullptr, own)) continue;
      if (node != last) casTail(last, own);
      if (how == ASYNC) return nullptr;
      first = last = nullptr;  // A parked thread must not keep alive what follows these.
      return awaitMatch(own, node, wait);
    }
  }
}

Ref<Node> DualQueue::awaitMatch(const Ref<Node>& node, const Ref<Node>& predecessor,
                                MatchWait wait) {
  const auto isMatched = [&] {
    if (needSweep_.load()) sweep();
    return node->isMatched();
  };
  const bool atFront = predecessor->isData != node->isData || predecessor->isMatched();
  if (!wait.await(isMatched, atFront, this,
                  node->isData ? Expecting::HAND_OFF : Expecting::STREAM) &&
      node->tryCancel()) {
    unsplice(predecessor, node);
    return nullptr;
  }
  node->waiter.clear();
  return node->isData ? node : node->takeItem();
}

void DualQueue::skipDeadNodesNearHead(const Ref<Node>& first, Ref<Node> node) noexcept {
  while (node->isMatched()) {
    Ref<Node> successor = node->next.load();
    if (!successor && node->isOffList()) return;
    if (!successor) break;
    node = std::move(successor);
  }
  casHead(first, node);
}

Ref<Node> DualQueue::skipDeadNodes(Ref<Node> predecessor, const Ref<Node>& first, Ref<Node> last,
                                   const Ref<Node>& next) noexcept {
  // The last node of the list stays, dead or not, since a thread may be appending to it.
  if (!next && first == last) return predecessor;
  const bool skipped = tryCasSuccessor(predecessor, first, next ? next : last);
  return skipped && (!predecessor || !predecessor->isMatched()) ? predecessor : last;
}

void DualQueue::unsplice(const Ref<Node>& predecessor, const Ref<Node>& node) noexcept {
  node->waiter.clear();
  if (predecessor->next != node) return;
  const Ref<Node> successor = node->next.load();
  // Skipping the node is enough if a live predecessor did it. A dead one may itself have been
  // skipped, by a thread that linked to our node.
  if (successor ? !predecessor->casNext(node, successor) || !predecessor->isMatched()
                : node->isOffList())
    return;

  while (true) {
    const Ref<Node> first = head_.load();
    if (first == predecessor || first == node) return;  // It will fall off the front.
    if (!first->isMatched()) break;
    const Ref<Node> second = first->next.load();
    if (second) {
      casHead(first, second);
    } else if (!first->isOffList()) {
      return;
    }
  }
  if (!predecessor->isOffList() && !node->isOffList()) needSweep_.store(true);
}

void DualQueue::sweep() noexcept {
  needSweep_.store(false);
  Ref<Node> predecessor = head_.load();
  while (true) {
    Ref<Node> node = predecessor->next.load();
    if (node && !node->isMatched()) {
      predecessor = std::move(node);
      continue;
    }
    const Ref<Node> successor = node ? node->next.load() : nullptr;
    if (successor) {
      predecessor->casNext(node, successor);
    } else if ((node ? node : predecessor)->isOffList()) {
      predecessor = head_.load();
    } else {
      return;
    }
  }
}

Ref<Node> DualQueue::firstDataNode() noexcept {
  Ref<Node> first = head_.load();
  Ref<Node> node = first;
  bool found = false;
  while (true) {
    if (!node->isMatched()) {
      found = node->isData;
      break;
    }
    Ref<Node> successor = node->next.load();
    if (successor) {
      node = std::move(successor);
    } else if (node->isOffList()) {
      node = first = head_.load();
    } else {
      break;
    }
  }
  if (node != first) casHead(first, node);
  return found ? node : nullptr;
}

std::size_t DualQueue::countOfMode(bool data, std::size_t limit) noexcept {
  std::size_t count = 0;
  for (Ref<Node> node = head_.load(); node;) {
    if (!node->isMatched()) {
      if (node->isData != data) return 0;
      if (++count == limit) break;
    }
    Ref<Node> successor = node->next.load();
    if (!successor && node->isOffList()) {
      count = 0;
      successor = head_.load();
    }
    node = std::move(successor);
  }
  return count;
}

bool DualQueue::forEachFrom(FunctionRef<bool(const Ref<Node>&)> visit) {
  Ref<Node> predecessor;
  bool stopped = false;
  for (Ref<Node> node = head_.load(); node && !stopped;) {
    if (!node->isMatched()) {
      if (!node->isData) break;
      stopped = visit(node);
    }

    Ref<Node> last = node;
    Ref<Node> next = node->next.load();
    const bool dead = node->isMatched();
    for (; dead && next && next->isMatched(); next = last->next.load()) last = next;

    if (!next && last->isOffList()) {
      predecessor = nullptr;
      next = head_.load();  // Which is beyond every node visited so far.
    } else {
      predecessor =
          dead ? skipDeadNodes(std::move(predecessor), node, std::move(last), next) : node;
    }
    node = std::move(next);
  }
  return stopped;
}

}  // namespace juc::internal::linked_transfer
