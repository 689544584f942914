#pragma once

#include <atomic>

#include "juc/internal/memory/hazards.h"
#include "juc/internal/platform/thread_locals.h"

namespace juc::internal {

/// Claims a Hazard, and sees to it that the thread's end will give it up.
[[gnu::cold]] Hazard& claimCurrentHazard() noexcept;

/// One of the calling thread's hazards, for the length of a call.
class OwnHazard {
 public:
  [[gnu::always_inline]] OwnHazard() noexcept : locals_(threadLocals()), hazard_(locals_.hazards) {
    if (hazard_ != nullptr) [[likely]] {
      locals_.hazards = hazard_->nextSpare;
    } else {
      hazard_ = &claimCurrentHazard();
    }
  }
  OwnHazard(const OwnHazard&) = delete;
  OwnHazard& operator=(const OwnHazard&) = delete;
  [[gnu::always_inline]] ~OwnHazard() {
    // Without a record, nothing would notice the thread's end.
    if (locals_.record == nullptr) {
      hazard_->disown();
    } else {
      hazard_->nextSpare = locals_.hazards;
      locals_.hazards = hazard_;
    }
  }

  Hazard& operator*() const noexcept { return *hazard_; }
  Hazard* operator->() const noexcept { return hazard_; }
  [[nodiscard]] ThreadLocals& locals() const noexcept { return locals_; }

 private:
  ThreadLocals& locals_;
  Hazard* hazard_;
};

/// Does what an InFlight scope does, with two plain stores and no shared cache line. The object's
/// destructor calls `Hazard::awaitNoneInside`.
class Presence {
 public:
  [[gnu::always_inline]] explicit Presence(const void* object) noexcept { moveTo(object); }
  Presence(const Presence&) = delete;
  Presence& operator=(const Presence&) = delete;
  [[gnu::always_inline]] ~Presence() { moveTo(nullptr); }

  /// Leaves one object for another, which must outlive it.
  [[gnu::always_inline]] void moveTo(const void* object) noexcept {
    // Release pairs with the load in `isAnyInside`, for the object that is left. For the one that
    // is entered, the store that publishes the call's effect carries this along.
    hazard_->inside.store(Hazard::markOf(object), std::memory_order_release);
  }

 private:
  OwnHazard hazard_;
};

}  // namespace juc::internal
