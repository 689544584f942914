#include "juc/internal/threads/thread_registry.h"

#include <mutex>

#include "juc/internal/threads/thread_record.h"

namespace juc::internal {

ThreadRegistry& ThreadRegistry::instance() noexcept {
  static constinit ProcessWide<ThreadRegistry> registry("thread registry");
  return *registry;
}

ThreadId ThreadRegistry::nextId() noexcept {
  const std::lock_guard guard(mutex_);
  return ++lastId_;
}

std::uint64_t ThreadRegistry::nextUnnamedNumber() noexcept {
  const std::lock_guard guard(mutex_);
  return unnamedThreads_++;
}

void ThreadRegistry::add(ThreadId id, const std::shared_ptr<ThreadRecord>& record) {
  const std::lock_guard guard(mutex_);
  records_[id] = record;
}

void ThreadRegistry::removeIfExpired(ThreadId id) noexcept {
  const std::lock_guard guard(mutex_);
  const auto entry = records_.find(id);
  if (entry != records_.end() && entry->second.expired()) records_.erase(entry);
}

std::shared_ptr<ThreadRecord> ThreadRegistry::find(ThreadId id) {
  const std::lock_guard guard(mutex_);
  const auto entry = records_.find(id);
  return entry == records_.end() ? nullptr : entry->second.lock();
}

std::vector<ThreadId> ThreadRegistry::ids() {
  const std::lock_guard guard(mutex_);
  std::vector<ThreadId> all;
  all.reserve(records_.size());
  for (const auto& entry : records_) all.push_back(entry.first);
  return all;
}

void ThreadRegistry::onFork(Fork moment) noexcept {
  ThreadRecord* forking = threadLocals().record;
  if (forking != nullptr) forking->onOwnFork(moment);
  if (moment == Fork::IN_CHILD) {
    for (const auto& entry : records_) {
      const std::shared_ptr<ThreadRecord> record = entry.second.lock();
      if (record && record.get() != forking) record->loseInFork();
    }
  }
  holdAcross(moment, mutex_);
}

}  // namespace juc::internal
