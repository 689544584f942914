#include "juc/internal/memory/hazards.h"

#include <array>
#include <bit>
#include <memory>
#include <utility>

#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/platform/process.h"

namespace juc::internal {

/// Some hazards, and a bit for each that says whether it is owned. A search looks only at those,
/// so it gets cheaper again when threads end.
class HazardBlock {
 public:
  explicit HazardBlock(std::size_t firstNumber = 0) noexcept {
    for (Hazard& hazard : hazards_) {
      hazard.block_ = this;
      hazard.number_ = firstNumber++;
      hazard.family_ = family() + 1;
    }
  }

  Hazard* tryClaim() noexcept {
    for (Bits owned = owned_.load(); owned != ~Bits{0};) {
      const int index = std::countr_one(owned);
      if (owned_.compare_exchange_strong(owned, owned | Bits{1} << index)) {
        hazards_[index].owner_.store(threadLocals().record);
        return &hazards_[index];
      }
    }
    return nullptr;
  }

  void disown(Hazard& hazard) noexcept {
    hazard.owner_.store(nullptr);
    owned_.fetch_and(~(Bits{1} << hazard.number_ % SIZE));
  }

  bool any(FunctionRef<bool(Hazard&)> test) noexcept {
    for (HazardBlock* block = this; block != nullptr; block = block->next_.load()) {
      for (Bits owned = block->owned_.load(); owned != 0; owned &= owned - 1) {
        if (test(block->hazards_[std::countr_zero(owned)])) return true;
      }
    }
    return false;
  }

  /// The next block, which is made if there is none.
  HazardBlock& following() {
    HazardBlock* next = next_.load();
    if (next != nullptr) return *next;
    auto made = std::make_unique<HazardBlock>(hazards_.back().number_ + 1);
    return next_.compare_exchange_strong(next, made.get()) ? *made.release() : *next;
  }

  /// The other threads' calls will never end in the child.
  void onFork(Fork moment) noexcept {
    if (moment != Fork::IN_CHILD) return;
    any([](Hazard& hazard) {
      if (hazard.owner_.load() != threadLocals().record) {
        hazard.inside.store(0);
        hazard.guarded.store(0);
        hazard.disown();
      }
      return false;
    });
  }

 private:
  using Bits = std::uint32_t;
  static constexpr std::size_t SIZE = 32;

  Atomic<Bits> owned_{0};
  Atomic<HazardBlock*> next_{nullptr};
  [[maybe_unused]] std::array<CacheLineGap, 2> gap_{};
  std::array<Hazard, SIZE> hazards_;
};

namespace {

constinit ProcessWide<HazardBlock> firstHazards("hazards");

}  // namespace

Hazard& Hazard::claim() noexcept {
  return *despiteMemoryShortage([] {
    for (HazardBlock* block = &*firstHazards;; block = &block->following()) {
      if (Hazard* hazard = block->tryClaim()) return hazard;
    }
  });
}

bool Hazard::isOwn() const noexcept {
  return threadLocals().record != nullptr && owner_.load() == threadLocals().record;
}

void Hazard::disown() noexcept { block_->disown(*this); }

void Hazard::detach() noexcept {
  Hazard* spare = std::exchange(threadLocals().hazards, nullptr);
  while (spare != nullptr) std::exchange(spare, spare->nextSpare)->disown();
}

bool Hazard::any(FunctionRef<bool(Hazard&)> test) noexcept { return firstHazards->any(test); }

bool Hazard::isAnyInside(const void* object) noexcept {
  return any([&](Hazard& hazard) { return (hazard.inside.load() & ~TAG_BITS) == markOf(object); });
}

bool Hazard::isAnotherInside(const void* object) noexcept {
  return any(
      [&](Hazard& hazard) { return hazard.inside.load() == markOf(object) && !hazard.isOwn(); });
}

void Hazard::awaitNoneInside(const void* object) noexcept {
  for (Backoff backoff; isAnyInside(object);) backoff.pause();
}

}  // namespace juc::internal
