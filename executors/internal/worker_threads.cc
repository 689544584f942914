#include "juc/executors/internal/worker_threads.h"

#include <algorithm>

#include "juc/exceptions.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/thread_record.h"

namespace juc::internal {

void WorkerThreads::add(const Thread& thread) {
  if (entries_.size() > sweepAt_) {
    entries_.remove_if(
        [](const Entry& entry) { return entry.thread.getState() == Thread::State::TERMINATED; });
    sweepAt_ = 2 * entries_.size();
  }
  entries_.emplace_back(thread);
}

void WorkerThreads::remove(const Thread& thread) noexcept {
  entries_.remove_if([&](const Entry& entry) { return entry.thread == thread; });
}

void WorkerThreads::join() {
  const auto self = std::ranges::find(entries_, currentThreadId(), [](const Entry& entry) {
    return ThreadRecord::of(entry.thread).id;
  });
  const bool isWorker = self != entries_.end();
  // Each writes and then reads, so of two workers in here at least one passes over the other.
  if (isWorker) self->isJoining.store(true);

  bool interrupted = false;
  for (const Entry& entry : entries_) {
    while (entry.thread.isAlive() && !(isWorker && entry.isJoining.load())) {
      try {
        despiteMemoryShortage([&] { entry.thread.join(); });
      } catch (const InterruptedException&) {
        interrupted = true;
      }
    }
  }
  if (interrupted) Thread::currentThread().interrupt();
}

}  // namespace juc::internal
