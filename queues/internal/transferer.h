#pragma once

#include "juc/internal/memory/counted.h"
#include "juc/internal/platform/platform.h"
#include "juc/queues/internal/match_wait.h"

namespace juc::internal::synchronous {

/// An element of any type: the base of a Parcel.
class Object : public Counted {
  Ref<Counted> dropLinks() noexcept final { return nullptr; }
};

/// A meeting place for producers and consumers. It is a *dual* structure: it holds waiting
/// producers or waiting consumers, so that putting and taking are one operation.
///
/// It is counted because a call goes on after its match, by when the other side may have destroyed
/// the SynchronousQueue. Each call holds a reference.
/// @java SynchronousQueue.Transferer
class Transferer : public Counted {
 public:
  /// Puts `item`, or takes if that is null. Returns what changed hands, or null if the time ran out
  /// or the thread was interrupted, whose flag it leaves alone. A `deadline` is from `deadlineOf`.
  /// @java SynchronousQueue.Transferer#transfer(E,boolean,long)
  virtual Ref<Object> transfer(const Ref<Object>& item, bool timed, Nanos deadline) = 0;

  /// The threads in `drainTo`, whose target may refuse an element.
  Atomic<int> drainers{0};

 private:
  Ref<Counted> dropLinks() noexcept final { return nullptr; }
};

}  // namespace juc::internal::synchronous
