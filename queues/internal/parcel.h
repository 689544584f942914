#pragma once

#include <cstdint>
#include <memory>
#include <type_traits>
#include <utility>

#include "juc/internal/platform/backoff.h"
#include "juc/internal/platform/deadline.h"
#include "juc/internal/platform/platform.h"
#include "juc/internal/support/finally.h"
#include "juc/queues/internal/item.h"
#include "juc/queues/internal/patience.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// An element on its way through a queue that has no lock.
///
/// Java hands an element over with one compare-and-set of a reference, and the algorithms do the
/// same here with a reference to a parcel. But a value must also be *moved*, which can throw, and a
/// producer whose offer fails must still have its value. So until there is a match the parcel only
/// points at the producer's argument. After it, whichever of the two gets there first does the
/// move:
///
///     LENT --producer--> PACKING --> STORED             the producer may leave; the consumer
///     unpacks
///       +----consumer--> OPENING --> TAKEN or REFUSED   straight from the argument to the result
///
/// The producer packs only if nothing can go wrong afterwards. Otherwise it waits to hear, and on
/// REFUSED it still has its element, and offers it again.
///
/// A `drainTo` target may take any time to accept or refuse. So the element is moved out for it,
/// and while it is TRYING the producer may lose patience and leave, as Java's has done long before.
template <class E, class Base>
class Parcel final : public Base {
 public:
  /// Whether handing an `E` over can never fail.
  static constexpr bool INFALLIBLE = std::is_nothrow_move_constructible_v<E>;

  /// Borrows `element`.
  template <class... Arguments>
  explicit Parcel(E& element, Arguments&&... arguments)
      : Base(std::forward<Arguments>(arguments)...), element_(std::addressof(element)) {}

  /// For a thread that keeps consumers away meanwhile.
  [[nodiscard]] E& element() const noexcept { return *element_; }

  /// The producer's last step, after a match. Returns false if the consumer could not take it.
  bool settle(bool mayPack, Nanos deadline = FOREVER) noexcept {
    State state = LENT;
    if (INFALLIBLE && mayPack && state_.compare_exchange_strong(state, PACKING)) {
      moveIn();
      state_.store(STORED, std::memory_order_release);  // Pairs with the loads in `open`.
      return true;
    }
    Backoff backoff;
    Patience patience(deadline);
    for (state = state_.load(); state < TAKEN; state = state_.load()) {
      if (state != TRYING) {
        backoff.pause();
      } else if (!patience.pause() && state_.compare_exchange_strong(state, TAKEN)) {
        return true;
      }
    }
    return state == TAKEN;
  }

  /// The consumer's last step: returns `use(element)`, and then destroys what is left. If that
  /// throws, a lent element is refused, and a packed one stays.
  template <class Use>
  auto open(Use use) {
    State state = state_.load();
    const bool lent = state == LENT && state_.compare_exchange_strong(state, OPENING);
    for (Backoff backoff; state == PACKING; state = state_.load()) backoff.pause();
    // Release pairs with the load in `settle`.
    bool refused = false;
    const Finally finish([&] {
      if (lent) state_.store(refused ? REFUSED : TAKEN, std::memory_order_release);
      if (!lent && !refused) own_.reset();
    });
    try {
      return use(*element_);
    } catch (...) {
      refused = true;
      throw;
    }
  }

  /// `open` for a `drainTo` target. The producer must not pack.
  template <class Use>
  void tryOn(Use use) {
    if constexpr (INFALLIBLE && std::is_nothrow_move_assignable_v<E>) {
      E element(std::move(*element_));
      state_.store(TRYING);
      try {
        use(element);
      } catch (...) {
        State state = TRYING;
        if (state_.compare_exchange_strong(state, OPENING)) {
          *element_ = std::move(element);
          state_.store(REFUSED);
        }
        throw;
      }
      state_.store(TAKEN);
    } else {
      open(use);
    }
  }

 private:
  enum State : std::uint8_t { LENT, PACKING, STORED, OPENING, TRYING, TAKEN, REFUSED };

  void moveIn() {
    own_.fill(std::move(*element_));
    element_ = std::addressof(*own_);
  }

  Atomic<State> state_{LENT};
  E* element_;
  Item<E> own_;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
