#include "juc/thread.h"

#include <array>
#include <utility>

#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/platform/thread_locals.h"
#include "juc/internal/threads/thread_record.h"
#include "juc/internal/threads/uncaught.h"

namespace juc {

using internal::ThreadRecord;

Thread::Thread(Runnable target) : Thread(std::move(target), ThreadRecord::nextDefaultName()) {}

Thread::Thread(Runnable target, std::string name, std::size_t stackSize) {
  if (!target) throw NullPointerException("thread \"" + name + "\" was given an empty task");
  *this = ThreadRecord::create(std::move(target), std::move(name), stackSize);
}

Thread Thread::currentThread() { return ThreadRecord::current().self(); }

void Thread::sleep(Timeout duration) {
  ThreadRecord::current().sleepUntil(internal::deadlineAfter(duration.toNanos()));
}

bool Thread::interrupted() noexcept {
  // Nobody can have a handle to a thread that has no record, so nobody has interrupted it.
  ThreadRecord* current = internal::threadLocals().record;
  return current != nullptr && current->getAndClearInterrupt();
}

// `start` and `interrupt` work on a copy, since the thread that they set going may destroy `*this`.

void Thread::start() const {
  const Thread pinned = *this;
  pinned.record().start(pinned);
}

void Thread::interrupt() const {
  const Thread pinned = *this;
  pinned.record().interrupt();
}

void Thread::run() const {
  const Runnable target = record().target.load();
  if (target) target.run();
}

bool Thread::isInterrupted() const { return record().isInterrupted(); }

bool Thread::isAlive() const { return record().isAlive(); }

void Thread::join() const { record().join(State::WAITING, internal::FOREVER); }

bool Thread::join(Timeout timeout) const {
  if (timeout.toNanos() <= 0) return !isAlive();
  return record().join(State::TIMED_WAITING, internal::deadlineAfter(timeout.toNanos()));
}

std::string Thread::getName() const { return record().name.load(); }

void Thread::setName(std::string name) const {
  if (&record() == internal::threadLocals().record) internal::setNativeThreadName(name);
  record().name.store(std::move(name));
}

std::int64_t Thread::getId() const { return static_cast<std::int64_t>(record().id); }

Thread::State Thread::getState() const { return record().getState(); }

std::string Thread::toString() const { return record_ ? "Thread[" + getName() + "]" : "null"; }

void Thread::setDefaultUncaughtExceptionHandler(UncaughtExceptionHandler handler) {
  internal::defaultUncaughtExceptionHandler().store(std::move(handler));
}

Thread::UncaughtExceptionHandler Thread::getDefaultUncaughtExceptionHandler() {
  return internal::defaultUncaughtExceptionHandler().load();
}

void Thread::setUncaughtExceptionHandler(UncaughtExceptionHandler handler) const {
  record().uncaughtExceptionHandler.store(std::move(handler));
}

Thread::UncaughtExceptionHandler Thread::getUncaughtExceptionHandler() const {
  return record().uncaughtExceptionHandler.load();
}

ThreadRecord& Thread::record() const {
  if (!record_) throw NullPointerException("the Thread handle is empty");
  if (record_->id >> internal::FAMILY_SHIFT != internal::family()) internal::failOnForeignObject();
  return *record_;
}

std::string toString(Thread::State state) {
  constexpr std::array NAMES{"NEW",     "RUNNABLE",      "BLOCKED",
                             "WAITING", "TIMED_WAITING", "TERMINATED"};
  return NAMES.at(static_cast<std::size_t>(state));
}

}  // namespace juc
