#pragma once

/// @file
/// A 64-bit value that spreads out when threads fight over it.
///
///     base                     all updates go here until one loses a compare-and-set
///     cells --> [ 0 | 1 ]      from then on a thread updates the cell that its probe picks
///                 |   |
///               Cell Cell      each on a cache line of its own
///
/// A thread that loses on a cell draws another probe, and one that keeps losing doubles the table,
/// up to the number of processors. The value is the base combined with every cell. Nothing is freed
/// before the destructor, so no reader needs protecting.

#include <cstdint>
#include <memory>
#include <span>

#include "juc/internal/platform/platform.h"
#include "juc/internal/support/function_ref.h"
#include "juc/internal/threads/probe.h"

namespace juc::internal {

/// @java Striped64
/// @pairs VALUE=value BASE=base CELLSBUSY=cellsBusy NCPU=processorCount
class Striped64 {
 public:
  /// An integer that wraps, or a double's bits.
  using Bits = std::uint64_t;
  /// Gives the new value from the old one and the update.
  using Operator = FunctionRef<Bits(Bits, Bits)>;

  /// @java Striped64.Cell
  /// @java ConcurrentHashMap.CounterCell
  struct Cell {
    /// @java Striped64.Cell#Cell(long)
    /// @java ConcurrentHashMap.CounterCell#CounterCell(long)
    explicit Cell(Bits initial) noexcept : value(initial) {}

    /// @java Striped64.Cell#cas(long,long)
    bool cas(Bits expected, Bits update) noexcept {
      return value.compare_exchange_strong(expected, update);
    }
    /// @java Striped64.Cell#reset(long)
    /// @java Striped64.Cell#reset()
    void reset(Bits identity = 0) noexcept { value.store(identity); }
    /// @java Striped64.Cell#getAndSet(long)
    Bits getAndSet(Bits update) noexcept { return value.exchange(update); }

    [[maybe_unused]] std::array<CacheLineGap, 2> before{};
    /// @java Striped64.Cell#value
    /// @java ConcurrentHashMap.CounterCell#value
    Atomic<Bits> value;
    [[maybe_unused]] CacheLineGap after{};
  };

  /// Java's `Cell[]`. A larger table shares the cells of the one that it replaces.
  class Cells {
   public:
    /// Null until a thread picks it. It is set once, under `cellsBusy`.
    struct Slot {
      Atomic<Cell*> cell{nullptr};
    };

    /// A table of `count` slots that starts with the cells of `older`, and then owns that.
    Cells(std::uint32_t count, Cells* older);

    [[nodiscard]] Atomic<Cell*>& at(std::uint32_t probe) const noexcept {
      return slots_[probe & (length - 1)].cell;
    }

    /// Calls `action` for each cell that exists.
    template <class Action>
    void forEach(Action action) const {
      for (const Slot& slot : std::span(slots_.get(), length)) {
        if (Cell* cell = slot.cell.load()) action(*cell);
      }
    }

    /// A power of two.
    const std::uint32_t length;

   private:
    const std::unique_ptr<Slot[]> slots_;  // NOLINT(modernize-avoid-c-arrays): of atomics.
    std::unique_ptr<Cells> older_;
  };

  /// @java Striped64#Striped64()
  explicit constexpr Striped64(Bits identity = 0) noexcept : base(identity) {}
  Striped64(const Striped64&) = delete;
  Striped64& operator=(const Striped64&) = delete;
  ~Striped64();

  /// @java Striped64#casBase(long,long)
  bool casBase(Bits expected, Bits update) noexcept {
    return base.compare_exchange_strong(expected, update);
  }

  /// @java Striped64#getAndSetBase(long)
  Bits getAndSetBase(Bits update) noexcept { return base.exchange(update); }

  /// The update of a thread that has lost a compare-and-set, or has no cell.
  /// @java Striped64#longAccumulate(long,LongBinaryOperator,boolean,int)
  /// @java Striped64#doubleAccumulate(double,DoubleBinaryOperator,boolean,int)
  /// @java ConcurrentHashMap#fullAddCount(long,boolean)
  /// @pairs current=localInit counterCells=cells baseCount=base Cell=tryMake CounterCell=tryMake
  /// @pairs copyOf=tryMake applyAsLong=function apply=function
  /// @omits *: Java has this loop three times. Here one serves, and `Busy` unlocks.
  /// @deviation Without memory for a cell or a table it makes do with the base, and never throws.
  void longAccumulate(Bits update, Operator function, bool wasUncontended, std::uint32_t index);

  /// `longAccumulate` for a sum of integers.
  void addSlowly(Bits amount, bool wasUncontended, std::uint32_t index) noexcept;

  /// @java LongAdder#sum()
  /// @java ConcurrentHashMap#sumCount()
  /// @pairs counterCells=cells baseCount=base
  /// @omits *: `forEach` passes over the empty slots.
  [[nodiscard]] Bits sum() const noexcept {
    const Cells* table = cells.load();
    Bits total = base.load();
    if (table != nullptr) table->forEach([&](const Cell& cell) { total += cell.value.load(); });
    return total;
  }

  /// @java LongAdder#reset()
  /// @java DoubleAdder#reset()
  /// @java LongAccumulator#reset()
  /// @java DoubleAccumulator#reset()
  /// @omits *: `forEach` passes over the empty slots.
  void reset(Bits identity) noexcept;

  /// @java LongAccumulator#get()
  /// @java DoubleAccumulator#get()
  /// @java DoubleAdder#sum()
  /// @pairs applyAsLong=function applyAsDouble=function
  /// @omits *: `forEach` passes over the empty slots.
  [[nodiscard]] Bits get(Operator function) const;

  /// @java LongAccumulator#getThenReset()
  /// @java DoubleAccumulator#getThenReset()
  /// @java LongAdder#sumThenReset()
  /// @java DoubleAdder#sumThenReset()
  /// @pairs applyAsLong=function applyAsDouble=function
  /// @omits *: `forEach` passes over the empty slots.
  Bits getThenReset(Operator function, Bits identity);

  /// An update that would change nothing writes nothing.
  /// @java LongAccumulator#accumulate(long)
  /// @java DoubleAccumulator#accumulate(double)
  /// @java DoubleAdder#add(double)
  /// @pairs applyAsLong=function applyAsDouble=function doubleAccumulate=longAccumulate
  /// @omits doubleToRawLongBits: The function that is passed in converts the bits.
  template <class Function>
  void accumulate(Bits update, const Function& function) {
    const auto applyTo = [&](Atomic<Bits>& target) {
      Bits value = target.load();
      const Bits result = function(value, update);
      return result == value || target.compare_exchange_strong(value, result);
    };
    const Cells* table = cells.load();
    if (table != nullptr || !applyTo(base)) {
      const std::uint32_t index = Probes::getProbe();
      Cell* cell = table != nullptr ? table->at(index).load() : nullptr;
      const bool uncontended = cell == nullptr || applyTo(cell->value);
      if (cell == nullptr || !uncontended) longAccumulate(update, function, uncontended, index);
    }
  }

  /// Null until there has been contention.
  /// @java Striped64#cells
  /// @java ConcurrentHashMap#counterCells
  Atomic<Cells*> cells{nullptr};
  /// @java Striped64#base
  /// @java ConcurrentHashMap#baseCount
  Atomic<Bits> base;

 private:
  class Busy;

  /// A lock that nobody waits for: whoever finds it taken tries another cell, or the base.
  /// @java Striped64#cellsBusy
  /// @java ConcurrentHashMap#cellsBusy
  Atomic<int> cellsBusy_{0};
};

}  // namespace juc::internal
