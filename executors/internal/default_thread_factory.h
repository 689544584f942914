#pragma once

#include "juc/executors/thread_factory.h"

namespace juc::internal {

/// A factory that names its threads `pool-N-thread-M`.
/// @java Executors.DefaultThreadFactory
ThreadFactory makeDefaultThreadFactory();

}  // namespace juc::internal
