#include "juc/internal/threads/thread_record.h"

#include <mutex>
#include <new>
#include <system_error>
#include <utility>

#include "juc/exceptions.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/thread_locals.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/failure.h"
#include "juc/internal/threads/presence.h"
#include "juc/internal/threads/thread_registry.h"
#include "juc/internal/threads/uncaught.h"

namespace juc::internal {
namespace {

using State = Thread::State;

/// So that `main` has the first id, and shows in a dump even if it never calls in.
[[maybe_unused]] const bool MAIN_IS_KNOWN = isMainThread() && adoptCurrentThread() != NO_THREAD;

std::string nativeName(ThreadId threadId) {
  return isMainThread() ? "main"
                        : "native-" + std::to_string(threadId % (ThreadId{1} << FAMILY_SHIFT));
}

}  // namespace

ThreadRecord::ThreadRecord(ThreadId threadId, Runnable task, std::string threadName,
                           std::size_t stackSize)
    : id(threadId), name(std::move(threadName)), target(std::move(task)), stackSize_(stackSize) {}

ThreadRecord::~ThreadRecord() { ThreadRegistry::instance().removeIfExpired(id); }

Thread ThreadRecord::make(ThreadId threadId, Runnable task, std::string threadName,
                          std::size_t stackSize) {
  Thread thread;
  thread.record_ =
      std::make_shared<ThreadRecord>(threadId, std::move(task), std::move(threadName), stackSize);
  ThreadRegistry::instance().add(threadId, thread.record_);
  return thread;
}

Thread ThreadRecord::create(Runnable task, std::string threadName, std::size_t stackSize) {
  return make(ThreadRegistry::instance().nextId(), std::move(task), std::move(threadName),
              stackSize);
}

std::string ThreadRecord::nextDefaultName() {
  return "Thread-" + std::to_string(ThreadRegistry::instance().nextUnnamedNumber());
}

Thread ThreadRecord::find(ThreadId threadId) {
  if (threadId != NO_THREAD && threadId >> FAMILY_SHIFT != family()) failOnForeignObject();
  Thread thread;
  thread.record_ = ThreadRegistry::instance().find(threadId);
  return thread;
}

std::vector<Thread> ThreadRecord::all() {
  std::vector<Thread> threads;
  for (const ThreadId threadId : ThreadRegistry::instance().ids()) {
    Thread thread = find(threadId);
    if (thread) threads.push_back(std::move(thread));
  }
  return threads;
}

ThreadRecord& ThreadRecord::adopt() {
  // A thread that calls in again after `exit` keeps its id, so it still owns the locks it holds.
  if (threadLocals().id == NO_THREAD) threadLocals().id = ThreadRegistry::instance().nextId();
  const ThreadId threadId = threadLocals().id;
  const Thread thread = make(threadId, nullptr, nativeName(threadId), 0);
  if (!callAtThreadExit(exit)) throw std::bad_alloc();
  ThreadRecord& record = *thread.record_;
  record.self_ = thread;
  record.state_.store(State::RUNNABLE);
  threadLocals().record = &record;
  record.cache_.attach();
  return record;
}

ThreadId adoptCurrentThread() noexcept {
  if (threadLocals().id != NO_THREAD) return threadShortcut.id = threadLocals().id;
  try {
    threadShortcut.id = ThreadRecord::current().id;
  } catch (const std::bad_alloc&) {
    // The id is enough to own a lock. The record is made when it is next needed.
    threadShortcut.id = threadLocals().id;
  }
  return threadShortcut.id;
}

Reader* attachCurrentReader() noexcept {
  try {
    Reader& reader = ThreadRecord::current().reader;
    reader.attach();
    return &reader;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

Hazard& claimCurrentHazard() noexcept {
  try {
    ThreadRecord::current();
  } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): it is then held for one call.
  }
  return Hazard::claim();
}

void ThreadRecord::blockUntil(const Atomic<bool>& isOver) noexcept {
  const State before = state_.exchange(State::WAITING);
  while (!isOver.load()) sleepEvent_.park();
  state_.store(before);
}

void ThreadRecord::start(const Thread& handle) {
  const std::lock_guard guard(monitor_);
  if (getState() != State::NEW) {
    throw IllegalThreadStateException("thread \"" + name.load() +
                                      "\" has been started before; it is " + toString(getState()));
  }
  self_ = handle;
  state_.store(State::RUNNABLE);
  const int error = startThread(threadMain, this, stackSize_);
  if (error != 0) {
    state_.store(State::NEW);
    self_ = {};
    throw OutOfMemoryError("cannot start thread \"" + name.load() +
                           "\": " + std::generic_category().message(error));
  }
}

void* ThreadRecord::threadMain(void* record) {
  ThreadRecord& current = *static_cast<ThreadRecord*>(record);
  threadLocals() = {current.id, &current};
  current.cache_.attach();
  const bool exitIsArranged = callAtThreadExit(exit);
  const Finally release([&] {
    // Done here and not in `exit`, since destructors of captures may use thread_local objects.
    current.target.store(nullptr);
    current.uncaughtExceptionHandler.store(nullptr);
    if (!exitIsArranged) current.finish();
  });
  std::exception_ptr failure;
  try {
    current.name.read(setNativeThreadName);
    current.self_.run();
  } catch (...) {
    if (isThreadExiting()) throw;
    failure = std::current_exception();
  }
  if (failure) dispatchUncaughtException(failure);
  return nullptr;
}

// The system goes over the destructors of pthread keys in up to four rounds. Letting the first one
// pass lets the user's own destructors run on a thread that is still whole. Read holds, which would
// be lost with the record, are worth one more. The last round is the sanitizers'.
void ThreadRecord::exit(void* /*unused*/) noexcept {
  ThreadLocals& locals = threadLocals();
  const int rounds = locals.record->counters.empty() ? 2 : 3;
  if (++locals.exitRounds >= rounds || !callAtThreadExit(exit)) locals.record->finish();
}

void ThreadRecord::finish() noexcept {
  uncaughtExceptionHandler.store(nullptr);
  const Thread lastHandle = std::move(self_);
  Reader::detach();
  Hazard::detach();
  BlockCache::detach();
  threadLocals().record = nullptr;
  const std::lock_guard guard(monitor_);
  state_.store(State::TERMINATED);
  for (Joiner* joiner = joiners_; joiner != nullptr; joiner = joiner->next) {
    joiner->record.sleepEvent_.unpark();
  }
}

void ThreadRecord::onOwnFork(Fork moment) noexcept {
  holdAcross(moment, monitor_);
  name.onFork(moment);
  target.onFork(moment);
  uncaughtExceptionHandler.onFork(moment);
  if (moment == Fork::IN_CHILD) forgetOtherThreads();
}

void ThreadRecord::loseInFork() noexcept {
  // Any of the mutexes may have been held, and what it guards half written. A NEW thread can still
  // be started, so it keeps its fields.
  if (getState() == State::NEW) return;
  lostInFork_ = lostInFork_ || isAlive();
  state_.store(State::TERMINATED);
  std::construct_at(&monitor_);
  name.recoverFromFork();
  target.recoverFromFork();
  uncaughtExceptionHandler.recoverFromFork();
  forgetOtherThreads();
}

void ThreadRecord::requireNotLost(const Thread& thread, const char* role) {
  if (!thread || !of(thread).lostInFork_) return;
  throw IllegalStateException("the wait would never end: thread \"" + thread.getName() + "\" " +
                              role + ", and fork() has left it behind in the parent process");
}

void ThreadRecord::forgetOtherThreads() noexcept {
  joiners_ = nullptr;
  parkBlocker.forgetPins();
  parker_.recoverFromFork();
  sleepEvent_.recoverFromFork();
}

bool ThreadRecord::isAlive() const noexcept {
  const State state = getState();
  return state != State::NEW && state != State::TERMINATED;
}

void ThreadRecord::interrupt() noexcept {
  // The flag first: a thread that misses it on its way to sleep will then find the permit.
  interrupted_.store(true);
  parker_.unpark();
  sleepEvent_.unpark();
}

template <class Wait>
void ThreadRecord::block(State waiting, Parker& parker, Wait wait) noexcept {
  if (isInterrupted()) return static_cast<void>(parker.tryTakePermit());
  // Release pairs with the load in `getState`: who sees the state also sees the blocker.
  state_.store(waiting, std::memory_order_release);
  wait();
  state_.store(State::RUNNABLE, std::memory_order_release);
}

void ThreadRecord::park() noexcept {
  block(State::WAITING, parker_, [this] { parker_.park(); });
}

void ThreadRecord::parkUntilSteady(Nanos deadline) noexcept {
  block(State::TIMED_WAITING, parker_, [&] { parker_.parkUntilSteady(deadline); });
}

void ThreadRecord::parkUntilWall(Nanos deadline) noexcept {
  block(State::TIMED_WAITING, parker_, [&] { parker_.parkUntilWall(deadline); });
}

void ThreadRecord::sleepUntil(Nanos deadline) {
  while (!getAndClearInterrupt()) {
    if (timeUntil(deadline) <= 0) return;
    block(State::TIMED_WAITING, sleepEvent_, [&] { sleepEvent_.parkUntilSteady(deadline); });
  }
  throw InterruptedException();
}

bool ThreadRecord::join(State waiting, Nanos deadline) {
  ThreadRecord& caller = current();
  Joiner joiner{caller};
  {
    const std::lock_guard guard(monitor_);
    if (!isAlive()) return true;
    joiner.next = std::exchange(joiners_, &joiner);
  }
  const Finally unlink([&] {
    const std::lock_guard guard(monitor_);
    Joiner** link = &joiners_;
    while (*link != &joiner) link = &(*link)->next;
    *link = joiner.next;
  });
  while (isAlive()) {
    if (caller.getAndClearInterrupt()) throw InterruptedException();
    if (timeUntil(deadline) <= 0) return false;
    caller.block(waiting, caller.sleepEvent_,
                 [&] { caller.sleepEvent_.parkUntilSteady(deadline); });
  }
  return true;
}

}  // namespace juc::internal
