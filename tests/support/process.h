#pragma once

/// @file
/// What Linux knows about this process and its threads. Windows has only `mappedKilobytes`, and
/// the rest throws there: begin such a test with `SKIP_IF(lacks::PROC)`.

#include <pthread.h>

#include <cstdint>
#include <string>

namespace juc::testing {

/// The calling thread's number in the kernel.
int kernelThreadId();

/// One field of `/proc/self/task/<thread>/status`, such as `Name` or `State`.
std::string threadStatus(int kernelThread, const std::string& field);

/// How often a thread has been switched out. It stands still while the thread sleeps undisturbed.
std::int64_t contextSwitches(int kernelThread);

/// The size of the address space, in which leaked stacks show.
std::int64_t mappedKilobytes();

/// How much of it is in memory.
std::int64_t residentKilobytes();

/// Sends `thread` a signal whose handler does not restart system calls.
void sendSignal(pthread_t thread);

/// From now on any system call by this thread, other than to exit, kills the process.
void forbidSystemCalls();

/// From now on each futex call by this thread fails with `error`.
void failFutexCalls(int error);

/// Ends the process without running any exit handler, which might make a system call.
void exitAtOnce(int status);

}  // namespace juc::testing
