#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "juc/internal/platform/platform.h"

namespace juc::internal::fork_join {

/// A position in a queue or in the registry. It only counts on, and may wrap round.
using Index = std::uint32_t;

/// How far `to` lies after `from`.
constexpr int distance(Index from, Index to) noexcept { return static_cast<int>(to - from); }

/// A Java array of pointers, whose length is a power of two. Any index is taken modulo that.
template <class T>
class Table {
 public:
  explicit Table(Index size) : length(size), slots_(size) {}

  Atomic<T*>& operator[](Index index) noexcept { return slots_[index & (length - 1)].pointer; }

  const Index length;
  /// The table that this one has replaced, which a slow thread may still read. It is kept for good,
  /// since all the older ones together are smaller than this one.
  std::unique_ptr<Table> older;

 private:
  struct Slot {
    Atomic<T*> pointer{nullptr};
  };

  std::vector<Slot> slots_;
};

}  // namespace juc::internal::fork_join
