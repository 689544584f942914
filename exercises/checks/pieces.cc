// Only one thread runs at a time, so the plain fields of the pieces need no lock.

#include "exercises/pieces.h"

#include <algorithm>
#include <string>
#include <utility>

#include "exercises/checks/stage.h"
#include "juc/lock_support.h"
#include "juc/queues/linked_blocking_queue.h"

namespace workshop {
namespace {

std::string show(bool value) { return value ? "true" : "false"; }
std::string show(int value) { return std::to_string(value); }
std::string show(const juc::Thread& thread) { return thread ? thread.getName() : "null"; }
std::string show(const Runnable& task) { return task ? task.toString() : "null"; }

/// `receiver.method(arguments)`
std::string call(const std::string& receiver, const char* method,
                 const std::string& arguments = "") {
  return receiver + "." + method + "(" + arguments + ")";
}

template <class Result>
Result noted(const std::string& text, Result result, Line line) {
  note(text + " is " + show(result), line.number);
  return result;
}

void requireHeld(const ReentrantLock& lock, const char* name, Line line) {
  require(lock.isHeldByCurrentThread(),
          me() + " uses " + name + " without the lock, in line " + show(line.number) + ".");
}

}  // namespace

void notWrittenYet(const char* method, Line line) {
  fail(std::string(method) + " is not written yet. See line " + show(line.number) + ".");
}

int AtomicInteger::get(Line line) const {
  mayBePreempted();
  return noted(call(name_, "get"), value_, line);
}

void AtomicInteger::set(int value, Line line) {
  mayBePreempted();
  value_ = value;
  note(call(name_, "set", show(value)), line.number);
}

bool AtomicInteger::compareAndSet(int expected, int update, Line line) {
  mayBePreempted();
  const bool same = value_ == expected;
  if (same) value_ = update;
  return noted(call(name_, "compareAndSet", show(expected) + ", " + show(update)), same, line);
}

Thread::Thread(Runnable body) : real_(newWorker(std::move(body))) {}

Thread Thread::currentThread() {
  Thread current;
  current.real_ = juc::Thread::currentThread();
  return current;
}

bool Thread::interrupted(Line line) {
  mayBePreempted();
  return noted("interrupted()", juc::Thread::interrupted(), line);
}

void Thread::start() const { real_.start(); }

void Thread::interrupt(Line line) const {
  mayBePreempted();
  note(call(show(real_), "interrupt"), line.number);
  real_.interrupt();
}

void Thread::join(Line line) const {
  mayBePreempted();
  if (real_.isAlive()) note(call(show(real_), "join") + " waits", line.number);
  real_.join();
  note(call(show(real_), "join") + " returns", line.number);
}

void LockSupport::park(Line line) {
  mayBePreempted();
  note("park()", line.number);
  juc::LockSupport::park();
  note(wokeSpuriously() ? "park() returns for no reason" : "park() returns", line.number);
}

void LockSupport::unpark(const Thread& thread, Line line) {
  mayBePreempted();
  note("unpark(" + show(thread.real_) + ")", line.number);
  juc::LockSupport::unpark(thread.real_);
}

void ThreadQueue::add(const Thread& thread, Line line) {
  mayBePreempted();
  threads_.push_back(thread);
  note(call(name_, "add", show(thread.real_)), line.number);
}

bool ThreadQueue::remove(const Thread& thread, Line line) {
  mayBePreempted();
  const auto place = std::ranges::find(threads_, thread);
  const bool found = place != threads_.end();
  if (found) threads_.erase(place);
  return noted(call(name_, "remove", show(thread.real_)), found, line);
}

Thread ThreadQueue::peek(Line line) const {
  mayBePreempted();
  Thread first = threads_.empty() ? Thread() : threads_.front();
  noted(call(name_, "peek"), first.real_, line);
  return first;
}

Thread ThreadQueue::poll(Line line) {
  mayBePreempted();
  Thread first = threads_.empty() ? Thread() : threads_.front();
  if (!threads_.empty()) threads_.pop_front();
  noted(call(name_, "poll"), first.real_, line);
  return first;
}

bool ThreadQueue::isEmpty(Line line) const {
  mayBePreempted();
  return noted(call(name_, "isEmpty"), threads_.empty(), line);
}

void Condition::await(Line line) const {
  note(call(name_, "await"), line.number);
  real_.await();
  note("await() returns", line.number);
}

void Condition::signal(Line line) const {
  note(call(name_, "signal"), line.number);
  real_.signal();
}

void Condition::signalAll(Line line) const {
  note(call(name_, "signalAll"), line.number);
  real_.signalAll();
}

void ReentrantLock::lock(Line line) {
  mayBePreempted();
  if (!real_.tryLock()) {
    note("lock() waits", line.number);
    real_.lock();
  }
  note("lock()", line.number);
}

bool ReentrantLock::tryLock(Line line) {
  mayBePreempted();
  return noted("tryLock()", real_.tryLock(), line);
}

void ReentrantLock::unlock(Line line) {
  mayBePreempted();
  note("unlock()", line.number);
  real_.unlock();
}

Condition ReentrantLock::newCondition(const char* name) {
  Condition condition;
  condition.name_ = name;
  condition.real_ = real_.newCondition();
  return condition;
}

void ArrayDeque::addLast(int item, Line line) {
  requireHeld(lock_, name_, line);
  items_.push_back(item);
  note(call(name_, "addLast", show(item)), line.number);
}

int ArrayDeque::removeFirst(Line line) {
  requireHeld(lock_, name_, line);
  if (items_.empty()) {
    note(call(name_, "removeFirst") + " throws", line.number);
    fail(me() + " removes an item from an empty queue.");
  }
  const int item = items_.front();
  items_.pop_front();
  return noted(call(name_, "removeFirst"), item, line);
}

int ArrayDeque::size(Line line) const {
  requireHeld(lock_, name_, line);
  return noted(call(name_, "size"), static_cast<int>(items_.size()), line);
}

bool ArrayDeque::isEmpty(Line line) const {
  requireHeld(lock_, name_, line);
  return noted(call(name_, "isEmpty"), items_.empty(), line);
}

TaskQueue::TaskQueue(const char* name)
    : name_(name), real_(std::make_unique<juc::LinkedBlockingQueue<Runnable>>()) {}

bool TaskQueue::offer(const Runnable& task, Line line) {
  mayBePreempted();
  note(call(name_, "offer", show(task)), line.number);
  return real_->offer(task);
}

Runnable TaskQueue::take(Line line) {
  mayBePreempted();
  const std::string text = call(name_, "take");
  if (real_->isEmpty() && !juc::Thread::currentThread().isInterrupted())
    note(text + " waits", line.number);
  try {
    return noted(text, real_->take(), line);
  } catch (const InterruptedException&) {
    if (areWorkersDismissed()) throw Dismissed();
    note(text + " throws", line.number);
    throw;
  }
}

Runnable TaskQueue::poll(Line line) {
  mayBePreempted();
  return noted(call(name_, "poll"), real_->poll().value_or(nullptr), line);
}

bool TaskQueue::remove(const Runnable& task, Line line) {
  mayBePreempted();
  return noted(call(name_, "remove", show(task)), real_->remove(task), line);
}

bool TaskQueue::isEmpty(Line line) const {
  mayBePreempted();
  return noted(call(name_, "isEmpty"), real_->isEmpty(), line);
}

}  // namespace workshop
