// juc/internal/platform/platform.cc, on the lab's scheduler and its clock.

#include "juc/internal/platform/platform.h"

#include "juc/internal/platform/deadline.h"
#include "juc/internal/threads/thread_record.h"
#include "lab/runner/control/scheduler.h"

namespace juc::internal {

void Parker::unpark() noexcept {
  permit_ = true;
  if (sleeper_ != nullptr) lab::wake(*sleeper_);
}

void Parker::park() noexcept { parkUntilSteady(FOREVER); }

void Parker::parkUntilSteady(Nanos deadline) noexcept {
  if (!permit_) {
    sleeper_ = lab::currentActor;
    lab::park(deadline);
    sleeper_ = nullptr;
  }
  permit_ = false;
}

void spinPause() noexcept { lab::spin(); }

void yieldThread() noexcept { lab::spin(); }

void sleepThread(Nanos /*duration*/) noexcept { lab::spin(); }

// No other thread runs meanwhile, as on one core.
bool maySpin() noexcept { return false; }

bool hasOneCore() noexcept { return false; }

// The JVM is told the same, so a scenario goes the same way on every machine.
int processorCount() noexcept { return 2; }

bool mayRecycleMemory() noexcept { return true; }

const void* const LEAK_CHECKER = nullptr;

bool isMainThread() noexcept { return false; }

Nanos nanoTime() noexcept { return lab::now(); }

Nanos wallTime() noexcept { return lab::now(); }

int startThread(void* (*entry)(void*), void* argument, std::size_t /*stackSize*/) noexcept {
  return lab::spawn(static_cast<ThreadRecord*>(argument)->name.load(), entry, argument);
}

bool callAtThreadExit(void (*callback)(void*)) noexcept {
  if (lab::currentActor != nullptr) lab::currentActor->atExit = callback;
  return true;
}

void setNativeThreadName(const std::string& /*name*/) noexcept {}

}  // namespace juc::internal
