#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/thread_record.h"
#include "juc/queues/array_blocking_queue.h"
#include "juc/queues/concurrent_linked_queue.h"
#include "juc/queues/delay_queue.h"
#include "juc/queues/linked_blocking_deque.h"
#include "juc/queues/linked_blocking_queue.h"
#include "juc/queues/linked_transfer_queue.h"
#include "juc/queues/priority_blocking_queue.h"
#include "juc/queues/synchronous_queue.h"
#include "lab/runner/contents.h"
#include "lab/runner/control/scheduler.h"
#include "lab/runner/subject.h"

namespace juc::lab {
namespace {

int elementsMade = 0;

struct Element {
  /// From `rank:label`.
  explicit Element(const Arguments& given, std::chrono::nanoseconds delay = {})
      : rank(given.number(0)),
        label(given.text(0).substr(given.text(0).find(':') + 1)),
        due(internal::deadlineAfter(delay.count())) {}

  [[nodiscard]] std::chrono::nanoseconds getDelay() const {
    return std::chrono::nanoseconds(due - now());
  }
  bool operator==(const Element& other) const { return rank == other.rank; }
  bool operator<(const Element& other) const { return rank < other.rank; }

  int rank;
  std::string label;
  Nanos due;
  int sequence = ++elementsMade;
};

struct EarliestFirst {
  bool operator()(const Element& left, const Element& right) const {
    return std::pair(left.due, left.sequence) < std::pair(right.due, right.sequence);
  }
};

void offerQueueMethods(Subject& subject, AbstractQueue<Element>& queue) {
  subject.on("add/e", [&](const Arguments& given) { return queue.add(Element(given)); });
  subject.on("offer/e", [&](const Arguments& given) { return queue.offer(Element(given)); });
  subject.on("poll/", [&] { return queue.poll(); });
  subject.on("peek/", [&] { return queue.peek(); });
  subject.on("remove/", [&] { return queue.remove(); });
  subject.on("remove/e", [&](const Arguments& given) { return queue.remove(Element(given)); });
  subject.on("contains/e", [&](const Arguments& given) { return queue.contains(Element(given)); });
  subject.on("size/", [&] { return queue.size(); });
  subject.on("isEmpty/", [&] { return queue.isEmpty(); });
  subject.on("element/", [&] { return queue.element(); });
  subject.on("clear/", [&] { queue.clear(); });
}

/// It shows the empty nodes too, and which node the tail names, counted from the head's.
struct ConcurrentQueueSubject : Subject {
  ConcurrentQueueSubject() { offerQueueMethods(*this, queue); }

  void report() override {
    Words labels;
    std::string tail = "off the list";
    for (auto* node : nodesFrom(queue.list_.list_->head_)) {
      if (node == queue.list_.list_->tail_.load()) tail = "head + " + show(labels.size());
      labels.push_back(node->isGone() ? "_" : decltype(queue)::Cargo::elementOf(*node).label);
    }
    list("list", labels);
    field("tail", tail);
  }

  ConcurrentLinkedQueue<Element> queue;
};

struct QueueSubject : Subject {
  explicit QueueSubject(std::unique_ptr<BlockingQueue<Element>> made) : queue(std::move(made)) {
    offerQueueMethods(*this, *queue);
    on("put/e", [this](const Arguments& given) { queue->put(Element(given)); });
    on("offer/ed",
       [this](const Arguments& given) { return queue->offer(Element(given), given.time(1)); });
    on("take/", [this] { return queue->take(); });
    on("poll/d", [this](const Arguments& given) { return queue->poll(given.time(0)); });
    on("remainingCapacity/", [this] { return remainingCapacityOf(*queue); });
    on("drainTo/", [this] {
      std::vector<Element> drained;
      queue->drainTo(drained);
      return drained;
    });
  }

  void report() override {
    Words labels;
    for (const Element* element : contents()) labels.push_back(element->label);
    list("elements", labels);
    reportInside();
  }

  std::unique_ptr<BlockingQueue<Element>> queue;
  std::function<std::vector<const Element*>()> contents;
  std::function<void()> reportInside;
};

template <class Queue>
void reportBothConditions(const Queue& queue) {
  list("notEmpty", waitersOf(queue.notEmpty_));
  list("notFull", waitersOf(queue.notFull_));
}

std::string describeNode(const internal::Waiter& waiter, bool isData) {
  return (waiter.isPresent() ? nameOf(waiter.get()) : "-") + (isData ? ":data" : ":request");
}

void equip(QueueSubject& subject, ArrayBlockingQueue<Element>& queue) {
  subject.reportInside = [&] {
    field("takeIndex", show(queue.takeIndex_));
    field("putIndex", show(queue.putIndex_));
    reportBothConditions(queue);
    reportInnerLock("lock", queue.lock_);
  };
}

void equip(QueueSubject& subject, LinkedBlockingQueue<Element>& queue) {
  subject.reportInside = [&] {
    field("count", show(queue.count_.load()));
    reportBothConditions(queue);
    reportInnerLock("putLock", queue.putLock_);
    reportInnerLock("takeLock", queue.takeLock_);
  };
}

void equip(QueueSubject& subject, PriorityBlockingQueue<Element>& queue) {
  subject.reportInside = [&] {
    list("notEmpty", waitersOf(queue.notEmpty_));
    reportInnerLock("lock", queue.lock_);
  };
}

void equip(QueueSubject& subject, LinkedBlockingDeque<Element>& deque) {
  subject.reportInside = [&] {
    reportBothConditions(deque);
    reportInnerLock("lock", deque.lock_);
  };
  subject.on("addFirst/e", [&](const Arguments& given) { deque.addFirst(Element(given)); });
  subject.on("addLast/e", [&](const Arguments& given) { deque.addLast(Element(given)); });
  subject.on("peekFirst/", [&] { return deque.peekFirst(); });
  subject.on("peekLast/", [&] { return deque.peekLast(); });
  subject.on("putFirst/e", [&](const Arguments& given) { deque.putFirst(Element(given)); });
  subject.on("putLast/e", [&](const Arguments& given) { deque.putLast(Element(given)); });
  subject.on("offerFirst/e",
             [&](const Arguments& given) { return deque.offerFirst(Element(given)); });
  subject.on("offerLast/e",
             [&](const Arguments& given) { return deque.offerLast(Element(given)); });
  subject.on("takeFirst/", [&] { return deque.takeFirst(); });
  subject.on("takeLast/", [&] { return deque.takeLast(); });
  subject.on("pollFirst/", [&] { return deque.pollFirst(); });
  subject.on("pollLast/", [&] { return deque.pollLast(); });
}

void equip(QueueSubject& subject, DelayQueue<Element, EarliestFirst>& queue) {
  subject.reportInside = [&] {
    Words delays;
    for (const Element* element : contentsOf(queue)) delays.push_back(show(element->due - now()));
    list("delays", delays);
    field("leader", nameOf(internal::ThreadRecord::find(queue.leader_)));
    list("available", waitersOf(queue.available_));
    reportInnerLock("lock", queue.lock_);
  };
  subject.on("add/ew",
             [&](const Arguments& given) { return queue.add(Element(given, given.time(1))); });
  subject.on("put/ew", [&](const Arguments& given) { queue.put(Element(given, given.time(1))); });
}

void equip(QueueSubject& subject, LinkedTransferQueue<Element>& queue) {
  subject.reportInside = [&] {
    Words nodes;
    for (const auto* node : nodesFrom(queue.queue_.list_->head_)) {
      if (node->isMatched()) continue;
      nodes.push_back(node->hasWaiter ? describeNode(node->waiting().waiter, node->isData)
                                      : describeNode({}, node->isData));
    }
    list("nodes", nodes);
  };
  subject.on("transfer/e", [&](const Arguments& given) { queue.transfer(Element(given)); });
  subject.on("tryTransfer/e",
             [&](const Arguments& given) { return queue.tryTransfer(Element(given)); });
  subject.on("tryTransfer/ed", [&](const Arguments& given) {
    return queue.tryTransfer(Element(given), given.time(1));
  });
  subject.on("hasWaitingConsumer/", [&] { return queue.hasWaitingConsumer(); });
  subject.on("getWaitingConsumerCount/", [&] { return queue.getWaitingConsumerCount(); });
}

void equip(QueueSubject& subject, SynchronousQueue<Element>& queue) {
  using namespace internal::synchronous;
  subject.reportInside = [&] {
    Words nodes;
    if (const auto* stack = dynamic_cast<TransferStack*>(queue.transferer_.get())) {
      for (auto node = stack->head_.load(); node; node = node->next.load()) {
        if (node->match.isNull())
          nodes.push_back(describeNode(node->waiter, (node->mode & TransferStack::DATA) != 0));
      }
    } else {
      const auto dummy =
          dynamic_cast<internal::synchronous::TransferQueue&>(*queue.transferer_).head_.load();
      for (auto node = dummy->next.load(); node; node = node->next.load()) {
        if (!node->isCancelled() && node->isData != node->item.isNull())
          nodes.push_back(describeNode(node->waiter, node->isData));
      }
    }
    list("nodes", nodes);
  };
}

template <class Queue, class... Settings>
std::unique_ptr<Subject> make(Settings... settings) {
  auto subject = std::make_unique<QueueSubject>(std::make_unique<Queue>(settings...));
  auto& queue = static_cast<Queue&>(*subject->queue);
  subject->contents = [&queue] { return contentsOf(queue); };
  equip(*subject, queue);
  return subject;
}

}  // namespace

std::unique_ptr<Subject> makeQueue(const std::string& type, const Options& options) {
  const auto fair = [&] { return options.at("fair") == "true"; };
  const auto capacity = [&] { return std::stoi(options.at("capacity")); };
  if (type == "ArrayBlockingQueue") return make<ArrayBlockingQueue<Element>>(capacity(), fair());
  if (type == "LinkedBlockingQueue") return make<LinkedBlockingQueue<Element>>(capacity());
  if (type == "LinkedBlockingDeque") return make<LinkedBlockingDeque<Element>>(capacity());
  if (type == "PriorityBlockingQueue")
    return make<PriorityBlockingQueue<Element>>(std::stoi(options.at("initialCapacity")));
  if (type == "DelayQueue") return make<DelayQueue<Element, EarliestFirst>>();
  if (type == "LinkedTransferQueue") return make<LinkedTransferQueue<Element>>();
  if (type == "SynchronousQueue") return make<SynchronousQueue<Element>>(fair());
  if (type == "ConcurrentLinkedQueue") return std::make_unique<ConcurrentQueueSubject>();
  return nullptr;
}

}  // namespace juc::lab
