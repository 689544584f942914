#pragma once

/// @file
/// A queue's elements in storage order, read without its lock.

#include <algorithm>
#include <climits>
#include <vector>

#include "juc/queues/array_blocking_queue.h"
#include "juc/queues/delay_queue.h"
#include "juc/queues/linked_blocking_deque.h"
#include "juc/queues/linked_blocking_queue.h"
#include "juc/queues/linked_transfer_queue.h"
#include "juc/queues/priority_blocking_queue.h"
#include "juc/queues/synchronous_queue.h"

namespace juc::lab {

template <class E>
std::vector<const E*> contentsOf(const ArrayBlockingQueue<E>& queue) {
  std::vector<const E*> elements;
  for (std::size_t index = 0; index < queue.count_; ++index) {
    const auto& item = queue.items_[(queue.takeIndex_ + index) % queue.items_.size()];
    if (item) elements.push_back(&*item);
  }
  return elements;
}

template <class E, class Node>
std::vector<const E*> contentsFrom(const Node* node) {
  std::vector<const E*> elements;
  for (; node != nullptr; node = node->next) {
    if (node->item) elements.push_back(&*node->item);
  }
  return elements;
}

template <class E>
std::vector<const E*> contentsOf(const LinkedBlockingQueue<E>& queue) {
  return contentsFrom<E>(queue.head_->next);
}

template <class E>
std::vector<const E*> contentsOf(const LinkedBlockingDeque<E>& deque) {
  return contentsFrom<E>(deque.first_);
}

template <class Queue>
auto contentsOf(const Queue& queue)
  requires requires { queue.heap_; }
{
  std::vector<decltype(&*queue.heap_[0])> elements;
  elements.reserve(queue.heap_.size());
  for (const auto& slot : queue.heap_.queue_) elements.push_back(&*slot);
  return elements;
}

/// No other thread runs meanwhile, so it needs no section.
template <class Node>
std::vector<Node*> nodesFrom(const internal::Edge<Node>& head) {
  std::vector<Node*> nodes;
  for (Node* node = head.load(); node != nullptr; node = node->next.load()) nodes.push_back(node);
  return nodes;
}

template <class E>
std::vector<const E*> contentsOf(const LinkedTransferQueue<E>& queue) {
  std::vector<const E*> elements;
  for (auto* node : nodesFrom(queue.queue_.list_->head_)) {
    if (node->isData && !node->isMatched())
      elements.push_back(&LinkedTransferQueue<E>::Cargo::elementOf(*node));
  }
  return elements;
}

template <class E>
std::vector<const E*> contentsOf(const SynchronousQueue<E>& /*queue*/) {
  return {};
}

/// As Java's `int`.
template <class E>
std::size_t remainingCapacityOf(const BlockingQueue<E>& queue) {
  return std::min<std::size_t>(queue.remainingCapacity(), INT_MAX);
}

}  // namespace juc::lab
