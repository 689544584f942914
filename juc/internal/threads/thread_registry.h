#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/platform/thread_locals.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// Numbers threads, and turns the id that a lock stores back into a record. It keeps no record
/// alive, and is itself never destroyed.
class ThreadRegistry {
 public:
  static ThreadRegistry& instance() noexcept;

  /// @java Thread#nextThreadID()
  /// @pairs threadSeqNumber=lastId
  ThreadId nextId() noexcept;

  /// The N of the next `Thread-N`.
  std::uint64_t nextUnnamedNumber() noexcept;

  void add(ThreadId id, const std::shared_ptr<ThreadRecord>& record);
  void removeIfExpired(ThreadId id) noexcept;
  std::shared_ptr<ThreadRecord> find(ThreadId id);
  std::vector<ThreadId> ids();

  void onFork(Fork moment) noexcept;

 private:
  Mutex mutex_;  ///< Guards the rest.
  ThreadId lastId_ = ThreadId{family()} << FAMILY_SHIFT;
  std::uint64_t unnamedThreads_ = 0;
  std::map<ThreadId, std::weak_ptr<ThreadRecord>> records_;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
