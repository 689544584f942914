#include "juc/aqs/thread_dump.h"

#include <algorithm>
#include <list>
#include <unordered_map>
#include <unordered_set>

#include "juc/aqs/internal/condition_queue.h"
#include "juc/aqs/internal/synchronizer_access.h"
#include "juc/internal/support/describe.h"
#include "juc/internal/threads/thread_record.h"

namespace juc {
namespace {

using internal::Blocker;
using internal::ThreadRecord;

/// The synchronizer that a thread is queued on, or null. A thread that a condition has signalled is
/// still parked on that condition, though it is now waiting for the lock.
const AbstractQueuedSynchronizer* synchronizerOf(const Thread& thread, const Blocker::Pin& pin) {
  if (const auto* sync = pin.as<AbstractQueuedSynchronizer>()) return sync;
  const auto* condition = pin.as<internal::ConditionQueue>();
  return condition != nullptr && condition->owner().isQueued(thread) ? &condition->owner()
                                                                     : nullptr;
}

std::vector<std::vector<Thread>> findCycles(const std::vector<ThreadDump::Entry>& entries) {
  std::unordered_map<Thread, Thread> waitsFor;
  for (const ThreadDump::Entry& entry : entries) waitsFor[entry.thread] = entry.owner;
  std::vector<std::vector<Thread>> cycles;
  std::unordered_set<Thread> visited;
  for (const ThreadDump::Entry& entry : entries) {
    std::vector<Thread> path;
    Thread thread = entry.thread;
    for (; thread && visited.insert(thread).second; thread = waitsFor[thread])
      path.push_back(thread);
    const auto start = std::find(path.begin(), path.end(), thread);
    if (start != path.end()) cycles.emplace_back(start, path.end());
  }
  return cycles;
}

std::string quoted(const std::string& name) { return "\"" + name + "\""; }

}  // namespace

ThreadDump ThreadDump::capture() {
  // Every parked thread is pinned before any owner is read. The threads of a cycle thus cannot have
  // moved in between, and so the cycle is real.
  const std::vector<Thread> known = ThreadRecord::all();
  std::list<Blocker::Pin> pins;
  for (const Thread& thread : known) pins.emplace_back(ThreadRecord::of(thread).parkBlocker);

  ThreadDump dump;
  auto next = pins.begin();
  for (const Thread& thread : known) {
    const Blocker::Pin& pin = *next++;
    if (!thread.isAlive()) continue;
    Entry& entry =
        dump.threads.emplace_back(Entry{thread, thread.getName(), thread.getState(), "", {}});
    if (const AbstractQueuedSynchronizer* sync = synchronizerOf(thread, pin)) {
      entry.blocker = internal::describeObject(sync);
      entry.owner = internal::SynchronizerAccess(*sync).getExclusiveOwnerThread();
    } else if (pin.type() != nullptr) {
      entry.blocker = internal::describeObject(*pin.type(), pin.address());
    }
  }
  dump.deadlocks = findCycles(dump.threads);
  return dump;
}

std::string ThreadDump::toString() const {
  std::string text;
  for (const Entry& entry : threads) {
    text += quoted(entry.name) + " #" + std::to_string(entry.thread.getId()) + " " +
            juc::toString(entry.state);
    if (!entry.blocker.empty()) text += " on " + entry.blocker;
    if (entry.owner) text += ", owned by " + quoted(entry.owner.getName());
    text += "\n";
  }
  for (const std::vector<Thread>& cycle : deadlocks) {
    text += "Deadlock: ";
    for (const Thread& thread : cycle) text += quoted(thread.getName()) + " waits for ";
    text += quoted(cycle.front().getName()) + "\n";
  }
  return text;
}

}  // namespace juc
