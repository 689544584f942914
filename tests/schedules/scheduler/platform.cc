// juc/internal/platform/platform.cc, on the scheduler.

#include "juc/internal/platform/platform.h"

#include <cerrno>

#include "juc/internal/platform/deadline.h"
#include "tests/schedules/scheduler/faults.h"
#include "tests/schedules/scheduler/scheduler.h"

namespace juc::internal {

// Taking a free mutex is no decision: nothing but the library's bookkeeping happens under one.
void Mutex::lock() noexcept {
  while (held_) schedules::block(this, FOREVER, /*mayWakeSpuriously=*/false);
  held_ = true;
}

void Mutex::unlock() noexcept {
  held_ = false;
  schedules::wakeAll(this);
}

void Parker::unpark() noexcept {
  life_.access("unpark");
  permit_ = true;
  schedules::wakeAll(this);
}

void Parker::park() noexcept { parkUntilSteady(FOREVER); }

void Parker::parkUntilSteady(Nanos deadline) noexcept {
  life_.access("park");
  if (!permit_) schedules::block(this, deadline, /*mayWakeSpuriously=*/true);
  permit_ = false;
}

void yieldThread() noexcept { schedules::giveWay("yield"); }

// Taking the permit while spinning is the same as a park that returns at once.
bool maySpin() noexcept { return false; }

bool hasOneCore() noexcept { return false; }

// Enough for a second slot in an arena, and for more than two cells.
int processorCount() noexcept { return 4; }

bool mayRecycleMemory() noexcept { return false; }

const void* const LEAK_CHECKER = nullptr;

bool isMainThread() noexcept { return false; }

void sleepThread(Nanos duration) noexcept {
  schedules::giveWay("sleep");
  schedules::block(nullptr, deadlineAfter(duration), /*mayWakeSpuriously=*/false);
}

Nanos nanoTime() noexcept { return schedules::now(); }

Nanos wallTime() noexcept { return schedules::now(); }

int startThread(void* (*entry)(void*), void* argument, std::size_t /*stackSize*/) noexcept {
  if (schedules::strikes(schedules::Fault::THREAD_START)) return EAGAIN;
  if (!schedules::spawn(entry, argument)) schedules::fail("too many threads for the scheduler");
  return 0;
}

bool callAtThreadExit(void (*callback)(void*)) noexcept {
  schedules::setExitCallback(callback);
  return true;
}

void setNativeThreadName(const std::string& /*name*/) noexcept {}

}  // namespace juc::internal
