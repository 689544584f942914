// Reads an AQS, on whichever engine the runner is built for.

#include <algorithm>
#include <iostream>

#include "juc/aqs/jdk17/condition_object.h"
#include "juc/aqs/jdk8/condition_object.h"
#include "lab/runner/subject.h"

namespace juc::lab {
namespace {

std::string describeWaiter(const internal::Waiter& waiter, bool shared) {
  return nameOf(waiter.get()) + (shared ? ":shared:" : ":exclusive:");
}

#ifdef JUC_ON_JDK8
using Node = internal::jdk8::Node;
using ConditionObject = internal::jdk8::ConditionObject;

bool awaitsSignal(const Node& node) { return node.waitStatus.load() == Node::CONDITION; }
Thread threadOf(const Node& node) { return node.thread.get(); }

/// The head is shown, since its status is what the first waiter depends on.
std::string describe(const Node& node, bool isHead) {
  const Words names{"PROPAGATE", "CONDITION", "SIGNAL", "0", "CANCELLED"};
  return (isHead ? "head::" : describeWaiter(node.thread, node.shared)) +
         names.at(node.waitStatus.load() - Node::PROPAGATE);
}
#else
using Node = internal::jdk17::Node;
using ConditionObject = internal::jdk17::ConditionObject;

bool awaitsSignal(const Node& node) { return (node.status.load() & internal::jdk17::COND) != 0; }
Thread threadOf(const Node& node) { return node.waiter.get(); }

std::string describe(const Node& node, bool isHead) {
  if (isHead) return "";
  const int status = node.status.load();
  const char* name = status < 0 ? "CANCELLED" : "WAITING";
  return describeWaiter(node.waiter, node.shared) + (status == 0 ? "0" : name);
}
#endif

}  // namespace

void field(const std::string& name, const std::string& value) {
  std::cout << "field\t" << name << "\t" << value << "\n";
}

void list(const std::string& name, const Words& items) {
  std::cout << "list\t" << name;
  for (const std::string& item : items) std::cout << "\t" << item;
  std::cout << "\n";
}

std::string nameOf(const Thread& thread) { return thread ? thread.getName() : "null"; }

void reportSynchronizer(const AbstractQueuedSynchronizer& sync, bool ownable) {
  field("state", show(sync.getState()));
  if (ownable) field("owner", nameOf(sync.getExclusiveOwnerThread()));
  Words nodes;
  for (internal::Ref<Node> node = sync.tail_.load<Node>(); node; node = node->prev.load()) {
    nodes.insert(nodes.begin(), describe(*node, sync.head_ == node));
  }
  std::erase(nodes, "");
  list("queue", nodes);
}

void reportInnerLock(const std::string& name, const ReentrantLock& lock) {
  Words threads;
  for (const Thread& each : lock.getQueuedThreads())
    threads.insert(threads.begin(), nameOf(each) + ":queued");
  if (lock.getOwner()) threads.insert(threads.begin(), nameOf(lock.getOwner()) + ":owner");
  list(name, threads);
}

Words waitersOf(const Condition& condition) {
  Words names;
  for (auto node = condition.as<ConditionObject>()->firstWaiter_; node; node = node->nextWaiter) {
    if (awaitsSignal(*node)) names.push_back(nameOf(threadOf(*node)));
  }
  return names;
}

}  // namespace juc::lab
