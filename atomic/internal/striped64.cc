#include "juc/atomic/internal/striped64.h"

#include <functional>
#include <new>

#include "juc/internal/platform/backoff.h"

namespace juc::internal {
namespace {

/// Null if there is no memory.
template <class T, class... Arguments>
std::unique_ptr<T> tryMake(Arguments... arguments) noexcept {
  try {
    return std::make_unique<T>(arguments...);
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
}

}  // namespace

/// Holds `cellsBusy_`, once it has got it, to the end of the scope.
class Striped64::Busy {
 public:
  explicit Busy(Striped64& owner) noexcept : cellsBusy_(owner.cellsBusy_) {}
  Busy(const Busy&) = delete;
  Busy& operator=(const Busy&) = delete;
  ~Busy() {
    if (isHeld_) cellsBusy_.store(0);
  }

  /// @java Striped64#casCellsBusy()
  bool casCellsBusy() noexcept {
    int expected = 0;
    isHeld_ = cellsBusy_.compare_exchange_strong(expected, 1);
    return isHeld_;
  }

 private:
  Atomic<int>& cellsBusy_;
  bool isHeld_ = false;
};

Striped64::Cells::Cells(std::uint32_t count, Cells* older)
    : length(count), slots_(new Slot[count]), older_(older) {
  for (std::uint32_t index = 0; older != nullptr && index < older->length; ++index)
    at(index).store(older->at(index).load());
}

Striped64::~Striped64() {
  // A new cell counts as soon as it is in the table, and its maker unlocks after that.
  for (Backoff backoff; cellsBusy_.load() != 0;) backoff.pause();
  const std::unique_ptr<Cells> table(cells.load());
  if (table) table->forEach([](Cell& cell) { delete &cell; });
}

void Striped64::longAccumulate(Bits update, Operator function, bool wasUncontended,
                               std::uint32_t index) {
  if (index == 0) {
    Probes::localInit();
    index = Probes::getProbe();
    wasUncontended = true;
  }
  bool hasMemory = true;
  for (bool collide = false;;) {
    Busy busy(*this);
    Cells* table = cells.load();
    if (table != nullptr && hasMemory) {
      Cell* cell = table->at(index).load();
      if (cell == nullptr) {
        if (cellsBusy_.load() == 0) {
          std::unique_ptr<Cell> made = tryMake<Cell>(update);
          hasMemory = made != nullptr;
          if (made && busy.casCellsBusy()) {
            // The table may have grown, or the slot been filled, before we had the lock.
            Atomic<Cell*>& slot = cells.load()->at(index);
            if (slot.load() == nullptr) {
              slot.store(made.release());
              break;
            }
            continue;
          }
        }
        collide = false;
      } else if (!wasUncontended) {
        wasUncontended = true;  // The caller has just lost here, so first try another cell.
      } else if (const Bits value = cell->value.load(); cell->cas(value, function(value, update))) {
        break;
      } else if (static_cast<int>(table->length) >= processorCount() || cells.load() != table) {
        collide = false;
      } else if (!collide) {
        collide = true;  // One collision may be chance. The next one doubles the table.
      } else if (cellsBusy_.load() == 0 && busy.casCellsBusy()) {
        if (cells.load() == table) {
          if (auto larger = tryMake<Cells>(table->length << 1, table))
            cells.store(larger.release());
        }
        collide = false;
        continue;
      }
      index = Probes::advanceProbe(index);
    } else if (hasMemory && cellsBusy_.load() == 0 && cells.load() == table &&
               busy.casCellsBusy()) {
      if (cells.load() == table) {
        std::unique_ptr<Cells> first = tryMake<Cells>(2U, nullptr);
        std::unique_ptr<Cell> made = tryMake<Cell>(update);
        hasMemory = first && made;
        if (!hasMemory) continue;
        first->at(index).store(made.release());
        cells.store(first.release());
        break;
      }
    } else if (const Bits value = base.load(); casBase(value, function(value, update))) {
      break;
    }
  }
}

void Striped64::addSlowly(Bits amount, bool wasUncontended, std::uint32_t index) noexcept {
  longAccumulate(amount, std::plus<>(), wasUncontended, index);
}

void Striped64::reset(Bits identity) noexcept {
  const Cells* table = cells.load();
  base.store(identity);
  if (table != nullptr) table->forEach([&](Cell& cell) { cell.reset(identity); });
}

Striped64::Bits Striped64::get(Operator function) const {
  const Cells* table = cells.load();
  Bits result = base.load();
  if (table != nullptr) {
    table->forEach([&](const Cell& cell) { result = function(result, cell.value.load()); });
  }
  return result;
}

Striped64::Bits Striped64::getThenReset(Operator function, Bits identity) {
  const Cells* table = cells.load();
  Bits result = getAndSetBase(identity);
  if (table != nullptr) {
    table->forEach([&](Cell& cell) { result = function(result, cell.getAndSet(identity)); });
  }
  return result;
}

}  // namespace juc::internal
