#pragma once

/// @file
/// What the library is compiled on in place of juc/internal/platform/primitives.h and the parker.
/// Each access first lets the scheduler run another thread.

#include <atomic>
#include <cstdint>
#include <mutex>
#include <type_traits>
#include <utility>

#include "tests/schedules/scheduler/trace.h"

namespace juc::schedules {

/// Lets the scheduler decide who takes the next step.
void step(const char* operation) noexcept;

/// Like `step`, for a thread that cannot go on until another has done something.
void giveWay(const char* operation) noexcept;

[[noreturn]] void fail(const char* reason) noexcept;

/// Notices an access to an object that has been destroyed, on the heap or on a stack.
class Mortal {
 public:
  constexpr Mortal() = default;
  Mortal(const Mortal&) = delete;
  Mortal& operator=(const Mortal&) = delete;
  constexpr ~Mortal() {
    if (!std::is_constant_evaluated()) *static_cast<volatile std::uint32_t*>(&mark_) = 0;
  }

  [[gnu::always_inline]] void access(const char* operation) const noexcept {
    step(operation);
    if (mark_ != ALIVE) fail("use after free");
  }

 private:
  static constexpr std::uint32_t ALIVE = 0xA11FE5ED;
  std::uint32_t mark_ = ALIVE;
};

}  // namespace juc::schedules

namespace juc::internal {

// NOLINTBEGIN(readability-identifier-naming): the standard library's names.

/// Sequentially consistent whatever order is asked for, since only one thread runs at a time.
template <class T>
class Atomic {
 public:
  constexpr Atomic(T value) noexcept : value_(value) {}

  [[nodiscard]] T load(std::memory_order /*order*/ = {}) const noexcept {
    const Access access(*this, "load");
    return value_;
  }

  void store(T value, std::memory_order /*order*/ = {}) noexcept {
    const Access access(*this, "store");
    value_ = value;
  }

  T exchange(T value, std::memory_order /*order*/ = {}) noexcept {
    const Access access(*this, "exchange");
    return std::exchange(value_, value);
  }

  bool compare_exchange_strong(T& expected, T update) noexcept {
    const Access access(*this, "compare-and-set");
    const bool same = value_ == expected;
    expected = std::exchange(value_, same ? update : value_);
    return same;
  }

  bool compare_exchange_weak(T& expected, T update) noexcept {
    return compare_exchange_strong(expected, update);
  }

  T fetch_add(T amount, std::memory_order /*order*/ = {}) noexcept {
    const Access access(*this, "add");
    return std::exchange(value_, value_ + amount);
  }

  T fetch_sub(T amount, std::memory_order /*order*/ = {}) noexcept {
    const Access access(*this, "subtract");
    return std::exchange(value_, value_ - amount);
  }

  T fetch_and(T bits) noexcept {
    const Access access(*this, "and");
    return std::exchange(value_, value_ & bits);
  }

  T fetch_or(T bits) noexcept {
    const Access access(*this, "or");
    return std::exchange(value_, value_ | bits);
  }

 private:
  /// One step. A trace gets the value before it and after it.
  struct Access {
    [[gnu::always_inline]] Access(const Atomic& accessed, const char* operation) noexcept
        : atomic(accessed) {
      atomic.life_.access(operation);
      if (schedules::tracing)
        schedules::recordValue(&atomic, atomic.asNumber(), std::is_same_v<T, bool>);
    }
    [[gnu::always_inline]] ~Access() {
      if (schedules::tracing)
        schedules::recordValue(&atomic, atomic.asNumber(), std::is_same_v<T, bool>);
    }

    const Atomic& atomic;
  };

  [[nodiscard]] std::int64_t asNumber() const noexcept {
    if constexpr (std::is_pointer_v<T>) {
      return reinterpret_cast<std::intptr_t>(value_);
    } else {
      return static_cast<std::int64_t>(value_);
    }
  }

  T value_;
  schedules::Mortal life_;
};

// NOLINTEND(readability-identifier-naming)

class Mutex {
 public:
  void lock() noexcept;
  void unlock() noexcept;
  // NOLINTNEXTLINE(readability-identifier-naming): the standard library's name.
  bool try_lock() noexcept { return !std::exchange(held_, true); }

 private:
  bool held_ = false;
};

class Parker {
 public:
  void unpark() noexcept;
  bool tryTakePermit() noexcept { return std::exchange(permit_, false); }
  void park() noexcept;
  void parkUntilSteady(std::int64_t deadline) noexcept;
  void parkUntilWall(std::int64_t deadline) noexcept { parkUntilSteady(deadline); }

  void recoverFromFork() noexcept {}

 private:
  bool permit_ = false;
  schedules::Mortal life_;
};

inline void spinPause() noexcept { schedules::giveWay("spin"); }

}  // namespace juc::internal
