#include "juc/internal/memory/edge.h"

namespace juc::internal {

void Collected::die() noexcept {
  for (Collected* node = this; node != nullptr;) {
    Collected* following = node->freezeEdges();
    node->retire();
    node = following != nullptr && following->holders_.fetch_sub(1) == 1 ? following : nullptr;
  }
}

}  // namespace juc::internal
