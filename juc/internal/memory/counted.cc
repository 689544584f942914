#include "juc/internal/memory/counted.h"

#include "juc/internal/platform/fatal.h"

namespace juc::internal {

void Counted::retire(Counted* node) noexcept {
  while (node != nullptr) {
    Counted* following = node->dropLinks().disown();
    node->release<Strength::WEAK>(1);
    const bool unreferenced = following != nullptr && following->reachesZero<Strength::STRONG>(1);
    node = unreferenced ? following : nullptr;
  }
}

void Counted::destroy() noexcept { delete this; }

void failOnWideAddress() noexcept {
  fatal("the allocator returned an address above 2^48; tagged heaps are not supported");
}

}  // namespace juc::internal
