#pragma once

#include "juc/functional_interface.h"
#include "juc/runnable.h"
#include "juc/thread.h"

namespace juc {

/// Makes a pool's threads: any callable that takes a Runnable and returns a Thread that will run
/// it.
///
/// ```cpp
/// juc::ThreadFactory named = [](juc::Runnable worker) {
///   return juc::Thread(std::move(worker), "indexer");
/// };
/// ```
///
/// It must not start the thread. It may refuse by returning an empty handle.
/// @java ThreadFactory
/// @java ThreadFactory#newThread(Runnable)
using ThreadFactory = FunctionalInterface<Thread(Runnable)>;

}  // namespace juc
