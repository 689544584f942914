#include "juc/queues/internal/transfer_stack.h"

namespace juc::internal::synchronous {

Ref<Object> TransferStack::transfer(const Ref<Object>& item, MatchWait wait) {
  const int mode = item ? DATA : REQUEST;
  Ref<SNode> node;
  while (true) {
    const Ref<SNode> top = head_.load();
    Ref<SNode> matched;
    if (!top || top->mode == mode) {
      // Nobody to meet.
      if (!wait.isImmediate()) {
        if (casHead(top, snode(node, item, top, mode))) return awaitFulfill(node, wait);
      } else if (top && top->isCancelled()) {
        casHead(top, top->next.load());
      } else {
        return nullptr;
      }
    } else if (isFulfilling(top->mode)) {
      tryFulfill(top, matched);
    } else if (top->isCancelled()) {
      casHead(top, top->next.load());
    } else if (casHead(top, snode(node, item, top, FULFILLING | mode))) {
      while (!tryFulfill(node, matched)) {
      }
      if (matched) return item ? item : matched->item;
      node = nullptr;  // A helper may still be reading it, so it cannot be pushed again.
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

Ref<Object> TransferStack::awaitFulfill(const Ref<SNode>& node, MatchWait wait) {
  const bool alone = node->next.isNull();
  if (!wait.await([&] { return !node->match.isNull(); }, alone, this) && node->tryCancel()) {
    clean(node);
    return nullptr;
  }
  /// @deviation JDK 17 tries to help pop the pair here, but looks at the old top, and so never
  /// does.
  node->waiter.clear();
  return node->item ? node->item : node->match.load()->item;
}

bool TransferStack::tryFulfill(const Ref<SNode>& fulfiller, Ref<SNode>& matched) noexcept {
  Ref<SNode> waiting = fulfiller->next.load();
  if (!waiting) {
    casHead(fulfiller, nullptr);
    return true;
  }
  const Ref<SNode> rest = waiting->next.load();
  if (!waiting->tryMatch(fulfiller)) {
    fulfiller->casNext(waiting, rest);  // It gave up first.
    return false;
  }
  casHead(fulfiller, rest);
  matched = std::move(waiting);
  return true;
}

bool TransferStack::SNode::tryMatch(const Ref<SNode>& fulfiller) noexcept {
  if (!match.compareAndSet(Ref<SNode>(), fulfiller)) return match == fulfiller;
  waiter.unpark();
  return true;
}

void TransferStack::clean(const Ref<SNode>& node) noexcept {
  node->waiter.clear();

  // Another thread may unlink `node` while we walk, so the walk ends at the node after it.
  Ref<SNode> past = node->next.load();
  if (past && past->isCancelled()) past = past->next.load();

  Ref<SNode> current = head_.load();
  for (; current && current != past && current->isCancelled(); current = head_.load()) {
    casHead(current, current->next.load());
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
