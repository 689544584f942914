#include "juc/atomic/internal/reference_pair.h"

namespace juc::internal {

bool ReferencePair::compareAndSet(const volatile void* expectedReference, Pointer newReference,
                                  int expectedStamp, int newStamp) {
  for (Ref<Pair> made;;) {
    const Ref<Pair> current = pair_.load();
    if (expectedReference != Pair::addressOf(current) || expectedStamp != Pair::stampOf(current))
      return false;
    if (!made) made = Pair::of(std::exchange(newReference, nullptr), newStamp);
    if (pair_.compareAndSet(current, made)) return true;
  }
}

bool ReferencePair::attemptStamp(const volatile void* expectedReference, int newStamp) {
  const Ref<Pair> current = pair_.load();
  return expectedReference == Pair::addressOf(current) &&
         (newStamp == Pair::stampOf(current) ||
          pair_.compareAndSet(current, Pair::of(Pair::referenceOf<void>(current), newStamp)));
}

Ref<ReferencePair::Pair> ReferencePair::Pair::of(Pointer reference, int stamp) {
  if (reference == nullptr && reference.use_count() == 0 && stamp == 0) return nullptr;
  return makeNode<Pair>(std::move(reference), stamp);
}

Ref<Counted> ReferencePair::Pair::dropLinks() noexcept {
  retain<Strength::WEAK>(1);
  proceedSoon(*this);
  return nullptr;
}

void ReferencePair::Pair::proceed() noexcept {
  reference_ = nullptr;
  release<Strength::WEAK>(1);
}

}  // namespace juc::internal
