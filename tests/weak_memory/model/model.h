#pragma once

/// @file
/// Relacy, behind ordinary functions. Its headers replace `operator new` and are slow to compile,
/// so only relacy.cc includes them.

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <source_location>

#include "juc/internal/support/function_ref.h"

namespace juc::weak_memory {

/// The line that a failure's history shows for an access.
using Where = std::source_location;

/// Define one as a global, and `body` is run many times, each under other choices. A body with
/// `cost` times the usual work is run that much less often.
struct Scenario {
  Scenario(const char* name, void (*body)(), int cost = 1) noexcept;
};

/// Runs up to three threads, and returns when all have ended.
void together(std::initializer_list<internal::FunctionRef<void()>> threads);

/// Fails the run unless `condition` holds.
void expect(bool condition, Where where = Where::current()) noexcept;

/// For a thread that cannot go on until another has done something.
void giveWay(Where where = Where::current()) noexcept;

/// Has `begin` called before each run, and `end` after it.
bool aroundEachRun(void (*begin)(), void (*end)()) noexcept;

/// Has `callback` called when the calling thread ends.
void setExitCallback(void (*callback)(void*)) noexcept;

/// Room for one of Relacy's objects.
template <std::size_t Size>
struct Room {
  Room() = default;
  Room(const Room&) = delete;
  Room& operator=(const Room&) = delete;

  alignas(16) mutable std::array<std::byte, Size> bytes{};
};

/// A plain `int`. Two accesses that nothing orders are a data race, unless both read. Destruction
/// counts as a write.
class Plain {
 public:
  explicit Plain(int value = 0) noexcept;
  ~Plain();

  [[nodiscard]] int read(Where where = Where::current()) const noexcept;
  void write(int value, Where where = Where::current()) noexcept;

 private:
  Room<32> room_;
};

/// An atomic word. A load may return any of the last three values that its order allows. Its
/// construction must happen before every access, and every access before its destruction.
class Word {
 public:
  using Bits = std::uint64_t;
  using Order = std::memory_order;
  enum class Change : std::uint8_t { EXCHANGE, ADD, SUBTRACT, AND, OR };

  explicit Word(Bits value) noexcept;
  ~Word();

  [[nodiscard]] Bits load(Order order, Where where) const noexcept;
  void store(Bits value, Order order, Where where) noexcept;
  Bits change(Change how, Bits operand, Order order, Where where) noexcept;
  bool compareAndSet(Bits& expected, Bits update, bool weak, Where where) noexcept;

  /// A futex, which orders nothing. Returns zero, `EAGAIN`, `EINTR` or `ETIMEDOUT`.
  int sleepIf(std::int32_t expected, bool timed) noexcept;
  void wakeOne() noexcept;

 private:
  Room<272> room_;
};

class Mutex {
 public:
  Mutex() noexcept;
  ~Mutex();

  void lock() noexcept;
  void unlock() noexcept;
  bool try_lock() noexcept;  // NOLINT(readability-identifier-naming): the standard library's name.

 private:
  Room<64> room_;
};

}  // namespace juc::weak_memory
