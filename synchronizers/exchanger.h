#pragma once

#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

#include "juc/internal/support/box.h"
#include "juc/synchronizers/internal/exchange.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc {

/// A meeting point at which two threads swap values.
///
/// ```cpp
/// juc::Exchanger<std::vector<Row>> buffers;
/// full = buffers.exchange(std::move(full));    // the filler gets an empty buffer back
/// empty = buffers.exchange(std::move(empty));  // the drainer gets a full one
/// ```
///
/// With more than two threads, any two may be paired. `V` may be any movable type. If a call throws
/// InterruptedException or TimeoutException, its argument has its value back, provided that `V` can
/// be assigned or moved without throwing. A move that throws on the way out loses that one value.
///
/// **Lifetime.** It may be destroyed as soon as one of the last two threads has returned.
///
/// **Ordering.** What each thread did before the exchange happens before the other's return.
/// @java Exchanger
template <class V>
class Exchanger {
 public:
  /// An exchanger at which nobody waits.
  /// @java Exchanger#Exchanger()
  /// @omits participant: A node lives on its caller's stack.
  constexpr Exchanger() noexcept = default;

  /// Waits for another thread, gives it `item`, and returns that thread's.
  /// @throws InterruptedException
  V exchange(V&& item) { return swap(item, /*timed=*/false, 0); }

  /// The same with a copy of `item`.
  V exchange(const V& item) { return exchange(V(item)); }

  /// Like `exchange(item)`, but it waits for at most `timeout`.
  /// @throws InterruptedException, TimeoutException
  V exchange(V&& item, Timeout timeout) { return swap(item, /*timed=*/true, timeout.toNanos()); }

  /// The same with a copy of `item`.
  V exchange(const V& item, Timeout timeout) { return exchange(V(item), timeout); }

 private:
  /// The partner's swap must not fail, so a value whose move may throw travels on the heap.
  class Offer final : public internal::ExchangeNode {
    static constexpr bool MOVES_SAFELY = std::is_nothrow_move_constructible_v<V>;

   public:
    explicit Offer(V& item) {
      if constexpr (MOVES_SAFELY) {
        item_.emplace(std::move(item));
      } else {
        item_ = internal::makeBox<V>(std::move(item));
      }
    }

    V& item() noexcept { return *item_; }

    void giveBack(V& argument) noexcept {
      if constexpr (std::is_move_assignable_v<V>) {
        try {
          argument = std::move(*item_);
        } catch (...) {  // NOLINT(bugprone-empty-catch): it must not hide an interrupt.
        }
      } else if constexpr (MOVES_SAFELY) {
        std::destroy_at(std::addressof(argument));
        std::construct_at(std::addressof(argument), std::move(*item_));
      }
    }

   private:
    void swapItems(ExchangeNode& other) noexcept override {
      auto& theirs = static_cast<Offer&>(other).item_;
      if constexpr (MOVES_SAFELY) {
        V mine(std::move(*item_));
        item_.emplace(std::move(*theirs));
        theirs.emplace(std::move(mine));
      } else {
        item_.swap(theirs);
      }
    }

    std::conditional_t<MOVES_SAFELY, std::optional<V>, internal::Box<V>> item_;
  };

  V swap(V& item, bool timed, internal::Nanos nanos) {
    static_assert(std::is_move_constructible_v<V>, "an Exchanger's values must be movable");
    Offer offer(item);
    try {
      exchange_.exchange(offer, timed, nanos);
    } catch (...) {
      offer.giveBack(item);
      throw;
    }
    return std::move(offer.item());
  }

  internal::Exchange exchange_;
};

}  // namespace juc

#include "juc/internal/support/restore_macros.inc"
