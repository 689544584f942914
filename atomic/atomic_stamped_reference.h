#pragma once

#include <memory>
#include <utility>

#include "juc/atomic/internal/reference_pair.h"
#include "juc/exceptions.h"

namespace juc {

/// An AtomicReference with a number that changes in the same step. If every update raises the
/// number, a compare-and-set notices that the pointer has been changed and changed back.
///
/// ```cpp
/// int stamp = 0;
/// std::shared_ptr<Node> top = stack.get(stamp);
/// bool popped = stack.compareAndSet(top, top->next, stamp, stamp + 1);
/// ```
///
/// AtomicReference has the rules on lifetime and ordering.
/// @java AtomicStampedReference
template <class V>
class AtomicStampedReference {
 public:
  /// Java's `V`.
  using Pointer = std::shared_ptr<V>;

  /// Starts as `initial` and `stamp`.
  AtomicStampedReference(Pointer initial, int stamp) : pair_(std::move(initial), stamp) {}

  /// The pointer, and in `stamp` the stamp that went with it.
  [[nodiscard]] Pointer get(int& stamp) const noexcept { return pair_.get<V>(stamp); }

  /// The pointer.
  /// @java AtomicStampedReference#getReference()
  /// @pairs reference=get
  [[nodiscard]] Pointer getReference() const noexcept {
    int unused = 0;
    return pair_.get<V>(unused);
  }

  /// The stamp.
  [[nodiscard]] int getStamp() const noexcept { return pair_.getStamp(); }

  /// Stores both.
  void set(Pointer update, int stamp) { pair_.set(std::move(update), stamp); }

  /// Stores both if both are as expected, and says whether it did.
  bool compareAndSet(const Pointer& expected, Pointer update, int expectedStamp, int newStamp) {
    return pair_.compareAndSet(expected.get(), std::move(update), expectedStamp, newStamp);
  }

  /// The same as `compareAndSet`.
  /// @java AtomicStampedReference#weakCompareAndSet(V,V,int,int)
  bool weakCompareAndSet(const Pointer& expected, Pointer update, int expectedStamp, int newStamp) {
    return compareAndSet(expected, std::move(update), expectedStamp, newStamp);
  }

  /// Sets the stamp if the pointer is `expected`. It may fail if another thread stores at the same
  /// time.
  bool attemptStamp(const Pointer& expected, int stamp) {
    return pair_.attemptStamp(expected.get(), stamp);
  }

 private:
  internal::ReferencePair pair_;
};

}  // namespace juc
