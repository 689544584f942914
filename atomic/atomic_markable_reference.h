#pragma once

#include <memory>
#include <utility>

#include "juc/atomic/internal/reference_pair.h"
#include "juc/exceptions.h"

namespace juc {

/// An AtomicReference with a flag that changes in the same step. A list can mark a node's link as
/// removed, so that nobody appends to that node any more.
///
/// ```cpp
/// bool removed = node->next.attemptMark(successor, true);
/// bool appended = node->next.compareAndSet(successor, added, false, false);  // now fails
/// ```
///
/// AtomicReference has the rules on lifetime and ordering.
/// @java AtomicMarkableReference
template <class V>
class AtomicMarkableReference {
 public:
  /// Java's `V`.
  using Pointer = std::shared_ptr<V>;

  /// Starts as `initial` and `mark`.
  AtomicMarkableReference(Pointer initial, bool mark) : pair_(std::move(initial), mark ? 1 : 0) {}

  /// The pointer, and in `mark` the mark that went with it.
  [[nodiscard]] Pointer get(bool& mark) const noexcept {
    int stamp = 0;
    Pointer reference = pair_.get<V>(stamp);
    mark = stamp != 0;
    return reference;
  }

  /// The pointer.
  /// @java AtomicMarkableReference#getReference()
  /// @pairs reference=get
  [[nodiscard]] Pointer getReference() const noexcept {
    int unused = 0;
    return pair_.get<V>(unused);
  }

  /// The mark.
  [[nodiscard]] bool isMarked() const noexcept { return pair_.getStamp() != 0; }

  /// Stores both.
  void set(Pointer update, bool mark) { pair_.set(std::move(update), mark ? 1 : 0); }

  /// Stores both if both are as expected, and says whether it did.
  bool compareAndSet(const Pointer& expected, Pointer update, bool expectedMark, bool newMark) {
    return pair_.compareAndSet(expected.get(), std::move(update), expectedMark ? 1 : 0,
                               newMark ? 1 : 0);
  }

  /// The same as `compareAndSet`.
  /// @java AtomicMarkableReference#weakCompareAndSet(V,V,boolean,boolean)
  bool weakCompareAndSet(const Pointer& expected, Pointer update, bool expectedMark, bool newMark) {
    return compareAndSet(expected, std::move(update), expectedMark, newMark);
  }

  /// Sets the mark if the pointer is `expected`. It may fail if another thread stores at the same
  /// time.
  bool attemptMark(const Pointer& expected, bool mark) {
    return pair_.attemptStamp(expected.get(), mark ? 1 : 0);
  }

 private:
  internal::ReferencePair pair_;
};

}  // namespace juc
