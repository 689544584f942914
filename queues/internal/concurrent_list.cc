#include "juc/queues/internal/concurrent_list.h"

#include <limits>
#include <utility>

#include "juc/internal/threads/current_thread.h"

namespace juc::internal::concurrent_linked {
namespace {

constexpr std::size_t MAX_VALUE = std::numeric_limits<int>::max();

/// Java's `t != (t = tail)`: reads the edge again, and says whether it has changed.
bool hasMoved(const Edge<Node>& edge, Node*& seen) noexcept {
  const Node* before = std::exchange(seen, edge.load());
  return seen != before;
}

}  // namespace

Collected* Node::freezeEdges() noexcept { return next.freeze(); }

List::List(Root<Node> first, Node* last) noexcept {
  numberChainAfter(*first, *first);
  tail_.initialize(Root<Node>::share(last));
  head_.initialize(std::move(first));
}

Collected* List::freezeEdges() noexcept {
  tail_.freeze()->release();
  return head_.freeze();
}

void List::dispose() noexcept { delete this; }

void List::updateHead(Node* oldHead, Node* node) noexcept {
  // The self-link tells a thread that stands on the old head to start again from the new one.
  if (oldHead != node && head_.compareAndSet(oldHead, node)) oldHead->next.pointAtOwner(oldHead);
}

bool List::tryCasSuccessor(Node* predecessor, Node* expected, Node* update) noexcept {
  if (predecessor != nullptr) return predecessor->next.compareAndSet(expected, update);
  if (head_.compareAndSet(expected, update)) {
    expected->next.pointAtOwner(expected);
    return true;
  }
  return false;
}

Node* List::skipDeadNodes(Node* predecessor, Node* first, Node* last, Node* next) noexcept {
  if (next == nullptr) {
    // The last node of the list stays, empty or not, since a thread may be appending to it.
    if (first == last) return predecessor;
    next = last;
  }
  return tryCasSuccessor(predecessor, first, next) &&
                 (predecessor == nullptr || predecessor->hasItem())
             ? predecessor
             : last;
}

bool List::offer(Root<Node> newNode) noexcept {
  const Section section(currentReader());
  Node* const added = newNode.get();
  for (Node *oldTail = tail_.load(), *node = oldTail;;) {
    Node* next = node->next.load();
    if (next == nullptr) {
      // `node` is the last one. Whoever fills its `next` has added an element.
      added->numberAfter(*node);
      if (node->next.tryAppend(newNode)) {
        if (node != oldTail) tail_.compareAndSet(oldTail, added);
        return true;
      }
    } else if (next == node) {
      // Off the list. If the tail has not moved it is off the list too, but the head never is.
      node = hasMoved(tail_, oldTail) ? oldTail : head_.load();
    } else {
      // After two steps, see whether a newer tail saves the rest.
      node = node != oldTail && hasMoved(tail_, oldTail) ? oldTail : next;
    }
  }
}

bool List::addAll(Root<Node> first, Node* last) noexcept {
  const Section section(currentReader());
  for (Node *oldTail = tail_.load(), *node = oldTail;;) {
    Node* next = node->next.load();
    if (next == nullptr) {
      numberChainAfter(*node, *first);
      if (node->next.tryAppend(first)) {
        if (!tail_.compareAndSet(oldTail, last)) {
          // The tail may now lag by the whole chain, which is worth a second try.
          oldTail = tail_.load();
          if (last->next.load() == nullptr) tail_.compareAndSet(oldTail, last);
        }
        return true;
      }
    } else if (next == node) {
      node = hasMoved(tail_, oldTail) ? oldTail : head_.load();
    } else {
      node = node != oldTail && hasMoved(tail_, oldTail) ? oldTail : next;
    }
  }
}

Node* List::poll(Taker& taker) noexcept {
  while (true) {
    bool restartFromHead = false;
    for (Node *oldHead = head_.load(), *node = oldHead; !restartFromHead;) {
      if (node->hasItem() && node->casItem(&taker)) {
        if (node != oldHead && taker.hasRemoved()) {
          Node* next = node->next.load();
          updateHead(oldHead, next != nullptr ? next : node);
        }
        return node;
      }
      Node* next = node->next.load();
      if (next == nullptr) {
        updateHead(oldHead, node);
        return nullptr;
      }
      if (next == node) restartFromHead = true;
      node = next;
    }
  }
}

bool List::peek(Filter look) {
  Walk<Node> walk(*this, head_);
  while (true) {
    bool restartFromHead = false;
    for (Node *oldHead = head_.load(), *node = oldHead; !restartFromHead;) {
      const bool hasItem = node->hasItem();
      Node* next = hasItem ? nullptr : node->next.load();
      if (hasItem || next == nullptr) {
        updateHead(oldHead, node);
        /// @deviation Java has its reference by now. Here the element may be taken before it has
        /// been seen, and the search then goes on.
        return hasItem && (walk.ask(look, node) || forEachFrom(walk, look, node));
      }
      if (next == node) restartFromHead = true;
      node = next;
    }
  }
}

Node* List::first() noexcept {
  const Section section(currentReader());
  while (true) {
    bool restartFromHead = false;
    for (Node *oldHead = head_.load(), *node = oldHead; !restartFromHead;) {
      const bool hasItem = node->hasItem();
      Node* next = hasItem ? nullptr : node->next.load();
      if (hasItem || next == nullptr) {
        updateHead(oldHead, node);
        return hasItem ? node : nullptr;
      }
      if (next == node) restartFromHead = true;
      node = next;
    }
  }
}

std::size_t List::size() noexcept {
  const Section section(currentReader());
  while (true) {
    bool restartFromHead = false;
    std::size_t count = 0;
    for (Node* node = first(); node != nullptr && !restartFromHead;) {
      if (node->hasItem()) {
        if (++count == MAX_VALUE) break;
      }
      Node* next = node->next.load();
      if (next == node) restartFromHead = true;
      node = next;
    }
    if (!restartFromHead) return count;
  }
}

bool List::contains(Filter equals) {
  Walk<Node> walk(*this, head_);
  while (true) {
    bool restartFromHead = false;
    Node* predecessor = nullptr;
    for (Node* node = head_.load(); node != nullptr && !restartFromHead;) {
      Node* next = node->next.load();
      if (node->hasItem()) {
        if (walk.ask(equals, node, next)) return true;
        predecessor = node;
        node = next;
        continue;
      }
      // An empty node: find the end of its run, and unlink all of that.
      for (Node* firstDead = node;; next = node->next.load()) {
        if (next == nullptr || next->hasItem()) {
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

bool List::remove(Filter equals, Discard discard) {
  Walk<Node> walk(*this, head_, discard);
  while (true) {
    bool restartFromHead = false;
    Node* predecessor = nullptr;
    for (Node* node = head_.load(); node != nullptr && !restartFromHead;) {
      Node* next = node->next.load();
      if (node->hasItem()) {
        if (walk.ask(equals, node, predecessor, next) && node->casItem(nullptr)) {
          skipDeadNodes(predecessor, node, node, next);
          walk.discard(node);
          return true;
        }
        predecessor = node;
        node = next;
        continue;
      }
      // An empty node: find the end of its run, and unlink all of that.
      for (Node* firstDead = node;; next = node->next.load()) {
        if (next == nullptr || next->hasItem()) {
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

bool List::bulkRemove(Filter filter, Discard discard) {
  Walk<Node> walk(*this, head_, discard);
  bool removed = false;
  while (true) {
    bool restartFromHead = false;
    int hops = MAX_HOPS;
    // The nodes from `firstDead` up to, but not including, `node` are empty and still linked.
    Node* predecessor = nullptr;
    Node* next = nullptr;
    for (Node *node = head_.load(), *firstDead = node; node != nullptr && !restartFromHead;
         node = next) {
      next = node->next.load();
      bool alive = node->hasItem();
      if (alive) {
        if (walk.ask(filter, node, predecessor, firstDead, next)) {
          if (node->casItem(nullptr)) {
            walk.discard(node);
            removed = true;
          }
          alive = node->hasItem();  // A consumer whose move throws will leave it here.
        }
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

bool List::forEachFrom(Walk<Node>& walk, Filter action, Node* node) {
  for (Node* predecessor = nullptr; node != nullptr;) {
    Node* next = node->next.load();
    if (node->hasItem()) {
      if (walk.ask(action, node, next)) return true;
      predecessor = node;
      node = next;
      continue;
    }
    // An empty node: find the end of its run, and unlink all of that.
    for (Node* firstDead = node;; next = node->next.load()) {
      if (next == nullptr || next->hasItem()) {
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

bool List::forEach(Filter action) {
  Walk<Node> walk(*this, head_);
  return forEachFrom(walk, action, head_.load());
}

}  // namespace juc::internal::concurrent_linked
