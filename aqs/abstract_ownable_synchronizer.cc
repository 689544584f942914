#include "juc/aqs/abstract_ownable_synchronizer.h"

#include "juc/internal/threads/thread_record.h"

namespace juc {

Thread AbstractOwnableSynchronizer::getExclusiveOwnerThread() const {
  const internal::ThreadId id = owner();
  if (id == internal::NO_THREAD) return {};
  if (id == internal::currentThreadId()) return Thread::currentThread();
  return internal::ThreadRecord::find(id);
}

}  // namespace juc
