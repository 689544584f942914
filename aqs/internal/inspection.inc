// The members of AbstractQueuedSynchronizer that only look at the queue. They are the same on both
// engines but for the type of a node, so each engine's synchronizer.cc includes this file, after it
// has defined Engine, Node and waiterOf.

#include <utility>
#include <vector>

namespace juc {
namespace {

template <class Filter>
std::vector<Thread> queuedThreads(const Engine& engine, Filter wanted) {
  std::vector<Thread> threads;
  for (Ref<Node> node = engine.loadTail(); node; node = node->prev.load()) {
    Thread thread = waiterOf(*node).get();
    if (thread && wanted(*node)) threads.push_back(std::move(thread));
  }
  return threads;
}

}  // namespace

bool AbstractQueuedSynchronizer::hasQueuedThreads() const {
  if (isQueueEmpty()) return false;
  const Engine engine(*this);
  Ref<Node> node = engine.loadTail();
  for (const Ref<Node> head = engine.loadHead(); node && node != head; node = node->prev.load()) {
    if (!node->isCancelled()) return true;
  }
  return false;
}

Thread AbstractQueuedSynchronizer::getFirstQueuedThread() const {
  const Engine engine(*this);
  const Ref<Node> head = engine.loadHead();
  if (!head) return {};
  const WeakRef<Node> successor = head->next.load();
  Thread first = successor ? waiterOf(*successor).get() : Thread();
  if (first && !successor->prev.isNull()) return first;

  // The shortcut is unset or stale, so take the long way round.
  for (Ref<Node> node = engine.loadTail(); node;) {
    Ref<Node> predecessor = node->prev.load();
    if (!predecessor) break;
    Thread thread = waiterOf(*node).get();
    if (thread) first = std::move(thread);
    node = std::move(predecessor);
  }
  return first;
}

bool AbstractQueuedSynchronizer::isQueued(const Thread& thread) const {
  if (!thread) throw NullPointerException("isQueued() was given an empty Thread handle");
  for (Ref<Node> node = Engine(*this).loadTail(); node; node = node->prev.load()) {
    if (waiterOf(*node).get() == thread) return true;
  }
  return false;
}

int AbstractQueuedSynchronizer::getQueueLength() const {
  int length = 0;
  for (Ref<Node> node = Engine(*this).loadTail(); node; node = node->prev.load()) {
    if (waiterOf(*node).isPresent()) ++length;
  }
  return length;
}

std::vector<Thread> AbstractQueuedSynchronizer::getQueuedThreads() const {
  return queuedThreads(Engine(*this), [](const Node&) { return true; });
}

std::vector<Thread> AbstractQueuedSynchronizer::getExclusiveQueuedThreads() const {
  return queuedThreads(Engine(*this), [](const Node& node) { return !node.shared; });
}

std::vector<Thread> AbstractQueuedSynchronizer::getSharedQueuedThreads() const {
  return queuedThreads(Engine(*this), [](const Node& node) { return node.shared; });
}

bool AbstractQueuedSynchronizer::apparentlyFirstQueuedIsExclusive() const noexcept {
  if (isQueueEmpty()) return false;
  const WeakRef<Node> first = Engine(*this).loadHead()->next.load();
  return first && !first->shared && waiterOf(*first).isPresent();
}

}  // namespace juc
