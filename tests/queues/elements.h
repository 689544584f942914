#pragma once

/// @file
/// Element types for the contract suite. Each is ordered by its number and is already due, so that
/// every kind of queue gives back ascending numbers in the order in which they went in.

#include <atomic>
#include <chrono>
#include <compare>
#include <deque>
#include <memory>
#include <optional>
#include <ostream>
#include <vector>

#include "juc/queues/blocking_queue.h"
#include "tests/support/support.h"

namespace juc::testing {

/// Can be copied, compared and printed, but not default-constructed.
struct Number {
  Number(int number) : value(number) {}
  [[nodiscard]] static std::chrono::seconds getDelay() { return 0s; }
  auto operator<=>(const Number&) const = default;
  friend std::ostream& operator<<(std::ostream& out, const Number& number) {
    return out << number.value;
  }

  int value;
};

using Numbers = std::vector<Number>;

/// Can be move-constructed and nothing else. A move leaves -1 behind.
struct Token {
  explicit Token(int number, std::shared_ptr<void> owned = nullptr)
      : value(number), resource(std::move(owned)) {}
  Token(Token&& other) noexcept
      : value(std::exchange(other.value, -1)), resource(std::move(other.resource)) {}
  [[nodiscard]] static std::chrono::seconds getDelay() { return 0s; }
  bool operator<(const Token& other) const { return value < other.value; }

  int value;
  std::shared_ptr<void> resource;
};

/// Its move throws when told to.
struct Fragile : Token {
  explicit Fragile(int number) : Token(number) {}
  // NOLINTNEXTLINE(performance-noexcept-move-constructor,bugprone-exception-escape): the point.
  Fragile(Fragile&& other) : Token(std::move(check(other))) {}

  /// Makes the move after the next `successes` throw, once.
  static void breakAfter(int successes) { movesLeft = successes; }
  static void mend() { movesLeft = -1; }

 private:
  static Fragile& check(Fragile& other) {
    if (movesLeft.fetch_sub(1) == 0) throw Boom();
    return other;
  }

  static inline std::atomic<int> movesLeft{-1};
};

/// Awkward in three ways: it names a queue of its own kind, it only claims to be copyable, and
/// `new` cannot make it. The deque's move may throw, so a queue keeps it on the heap.
struct Letter {
  static void* operator new(std::size_t) = delete;
  [[nodiscard]] static std::chrono::seconds getDelay() { return 0s; }
  bool operator<(const Letter& other) const { return value < other.value; }

  int value;
  BlockingQueue<Letter>* replyTo;
  std::deque<std::unique_ptr<int>> enclosures;
};

/// The number in what `poll` gave, or zero for nothing.
template <class E>
int valueOf(const std::optional<E>& element) {
  return element ? element->value : 0;
}

}  // namespace juc::testing
