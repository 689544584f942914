#include "juc/queues/internal/transfer_queue.h"

namespace juc::internal::synchronous {

TransferQueue::TransferQueue() {
  const Ref<QNode> dummy = makeNode<QNode>();
  head_.store(dummy);
  tail_.store(dummy);
}

Ref<Object> TransferQueue::transfer(const Ref<Object>& item, MatchWait wait) {
  const bool isData = static_cast<bool>(item);
  Ref<QNode> node;
  while (true) {
    const Ref<QNode> last = tail_.load();
    Ref<QNode> dummy = head_.load();

    if (dummy == last || last->isData == isData) {
      // Nobody to meet.
      const Ref<QNode> beyond = last->next.load();
      if (tail_ != last) continue;
      if (beyond) {
        advanceTail(last, beyond);  // For a thread that has appended, and not got this far yet.
        continue;
      }
      if (wait.isImmediate()) return nullptr;
      if (!node) node = makeNode<QNode>(item);
      if (!last->casNext(nullptr, node)) continue;
      advanceTail(last, node);
      dummy = nullptr;
      return awaitFulfill(last, node, item, wait);
    }

    const Ref<QNode> first = dummy->next.load();
    if (!first || tail_ != last || head_ != dummy) continue;
    const Ref<Object> theirs = first->item.load();
    const bool fulfilled = isData == !theirs && first->casItem(theirs, item);
    advanceHead(dummy, first);  // Matched by us, by another, or cancelled: it is finished anyway.
    if (fulfilled) {
      first->waiter.unpark();
      return isData ? item : theirs;
    }
  }
}

Ref<Object> TransferQueue::awaitFulfill(const Ref<QNode>& predecessor, const Ref<QNode>& node,
                                        const Ref<Object>& item, MatchWait wait) {
  if (!wait.await([&] { return node->item != item; }, head_ == predecessor, this) &&
      node->tryCancel(item)) {
    clean(predecessor, node);
    const bool unlinkedInVain =
        predecessor->isCancelled() && !predecessor->isOffList() && head_ != predecessor;
    if (unlinkedInVain || cleanMe_ == node) sweep();
    return nullptr;
  }
  node->waiter.clear();
  advanceHead(predecessor, node);
  if (item) return item;
  Ref<Object> received = node->item.load();
  node->item.seal();  // Not null, which would ask for another element.
  return received;
}

void TransferQueue::clean(const Ref<QNode>& predecessor, const Ref<QNode>& node) noexcept {
  node->waiter.clear();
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
    if (!saved) {
      if (casCleanMe(nullptr, predecessor)) return;
    } else {
      if (tryUnlinkAfter(saved, last)) casCleanMe(saved, nullptr);
      /// @deviation Java returns only if `saved` is our own predecessor. But an unlinked node can
      /// lead to ours too, and we would then spin here until another thread came to append.
      if (saved == predecessor || saved->next == node) return;
    }
  }
}

void TransferQueue::sweep() noexcept {
  for (Ref<QNode> predecessor = head_.load();;) {
    const Ref<QNode> node = predecessor->next.load();
    const Ref<QNode> successor = node ? node->next.load() : nullptr;
    if (!successor) break;
    if (node->isCancelled()) {
      advanceTail(node, successor);
      predecessor->casNext(node, successor);
    } else {
      predecessor = node;
    }
  }
  // An unlinked node here would keep alive every node that is unlinked after it.
  const Ref<QNode> saved = cleanMe_.load();
  if (saved && saved->isCancelled()) casCleanMe(saved, nullptr);
}

bool TransferQueue::tryUnlinkAfter(const Ref<QNode>& saved, const Ref<QNode>& tail) noexcept {
  const Ref<QNode> dead = saved->next.load();
  /// @deviation Java lacks the last test. If `saved` was unlinked and the head has passed `dead`,
  /// it keeps `saved` for good, and each later thread that gives up as the tail spins in `clean`.
  if (!dead || !dead->isCancelled() || dead->isOffList()) return true;
  if (dead == tail) return false;
  const Ref<QNode> successor = dead->next.load();
  return successor && saved->casNext(dead, successor);
}

}  // namespace juc::internal::synchronous
