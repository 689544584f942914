#include <algorithm>
#include <bit>
#include <new>

#include "juc/collections/internal/hash_map/map.h"
#include "juc/collections/internal/hash_map/tree_list.h"
#include "juc/internal/platform/backoff.h"
#include "juc/internal/support/finally.h"

namespace juc::internal::hash_map {

int Map::tableSizeFor(int count) noexcept {
  return static_cast<int>(std::bit_ceil(static_cast<unsigned>(std::min(count, MAXIMUM_CAPACITY))));
}

int Map::resizeStamp(int length) noexcept {
  return std::countl_zero(static_cast<std::uint32_t>(length)) | 1 << (RESIZE_STAMP_BITS - 1);
}

bool Map::wantsHelp(int control, int stamp) noexcept {
  /// @deviation JDK 17 does not compare the stamp. A slow thread can then join the next resize with
  /// the last one's tables, and leave it unfinished for good (JDK-8392075).
  if ((control & ~MAX_RESIZERS) != stamp) return false;
  return control != stamp + MAX_RESIZERS && control != stamp + 1;
}

Table* Map::initTable() {
  Table* table = table_.load();
  for (Backoff backoff; table == nullptr; table = table_.load()) {
    int control = sizeCtl_.load();
    if (control < 0) {
      backoff.pause();
    } else if (casSizeCtl(control, -1)) {
      const Finally unlock([&] { sizeCtl_.store(control); });
      table = table_.load();
      if (table == nullptr) {
        const int length = control > 0 ? control : DEFAULT_CAPACITY;
        table = firstTable_ = new Table(length);
        table_.store(table);
        control = length - (length >> 2);
      }
      break;
    }
  }
  return table;
}

void Map::addCount(Call& call, std::int64_t amount, int check) {
  const auto bits = static_cast<Striped64::Bits>(amount);
  const Striped64::Cells* cells = count_.cells.load();
  const Striped64::Bits base = count_.base.load();
  auto sum = static_cast<std::int64_t>(base + bits);
  if (cells != nullptr || !count_.casBase(base, base + bits)) {
    const std::uint32_t probe = Probes::getProbe();
    Striped64::Cell* cell = cells != nullptr ? cells->at(probe).load() : nullptr;
    const Striped64::Bits value = cell != nullptr ? cell->value.load() : 0;
    const bool uncontended = cell == nullptr || cell->cas(value, value + bits);
    if (cell == nullptr || !uncontended) {
      count_.addSlowly(bits, uncontended, probe);
      return;
    }
    // A sum reads every thread's cell, so it is taken only when a bin has begun to fill up.
    if (check <= 1) return;
    sum = sumCount();
  }
  if (check >= 0) {
    for (int control = sizeCtl_.load(); sum >= control; control = sizeCtl_.load()) {
      Table& table = *table_.load();
      if (table.length >= MAXIMUM_CAPACITY) break;
      const int stamp = resizeStamp(table.length) << RESIZE_STAMP_SHIFT;
      if (control < 0) {
        Table* const nextTable = nextTable_.load();
        if (!wantsHelp(control, stamp) || nextTable == nullptr || transferIndex_.load() <= 0) break;
        if (!call.mayTransfer()) break;
        if (casSizeCtl(control, control + 1)) transfer(call, table, nextTable);
      } else if (!call.mayStartTransfer()) {
        break;
      } else if (casSizeCtl(control, stamp + 2)) {
        if (!transfer(call, table, nullptr)) break;
      }
      sum = sumCount();
    }
  }
}

Table* Map::helpTransfer(Call& call, Table& table) {
  Table* const nextTable = table.forwarding.nextTable;
  const int stamp = resizeStamp(table.length) << RESIZE_STAMP_SHIFT;
  while (nextTable == nextTable_.load() && table_.load() == &table && call.mayTransfer()) {
    const int control = sizeCtl_.load();
    if (!wantsHelp(control, stamp) || transferIndex_.load() <= 0) break;
    if (casSizeCtl(control, control + 1)) {
      transfer(call, table, nextTable);
      break;
    }
  }
  return nextTable;
}

void Map::presize(std::size_t size) {
  Call call(collector_, Call::Purpose::UPDATE);
  tryPresize(call, static_cast<int>(std::min<std::size_t>(size, MAXIMUM_CAPACITY)));
}

void Map::tryPresize(Call& call, int size) {
  const int wanted =
      size >= MAXIMUM_CAPACITY >> 1 ? MAXIMUM_CAPACITY : tableSizeFor(size + (size >> 1) + 1);
  for (int control = sizeCtl_.load(); control >= 0; control = sizeCtl_.load()) {
    Table* const table = table_.load();
    if (table == nullptr) {
      const int length = std::max(control, wanted);
      if (casSizeCtl(control, -1)) {
        const Finally unlock([&] { sizeCtl_.store(control); });
        if (table_.load() == table) {
          firstTable_ = new Table(length);
          table_.store(firstTable_);
          control = length - (length >> 2);
        }
      }
    } else if (wanted <= control || table->length >= MAXIMUM_CAPACITY || !call.mayTransfer()) {
      break;
    } else if (table == table_.load()) {
      const int stamp = resizeStamp(table->length);
      if (casSizeCtl(control, (stamp << RESIZE_STAMP_SHIFT) + 2)) {
        if (!transfer(call, *table, nullptr)) break;
      }
    }
  }
}

bool Map::transfer(Call& call, Table& table, Table* nextTable) {
  const int length = table.length;
  const int stride = std::max(processorCount() > 1 ? (length >> 3) / processorCount() : length,
                              MIN_TRANSFER_STRIDE);
  if (nextTable == nullptr) {
    try {
      nextTable = new Table(length << 1);
    } catch (const std::bad_alloc&) {
      /// @deviation Java never resizes again. Here a later insertion tries once more.
      sizeCtl_.store(length - (length >> 2));
      return false;
    }
    table.forwarding.nextTable = nextTable;
    nextTable_.store(nextTable);
    transferIndex_.store(length);
  }
  ForwardingNode* const forwarding = &table.forwarding;
  bool advance = true;
  bool finishing = false;
  for (int index = 0, bound = 0;;) {
    call.breathe();
    fetchAhead(table, index);
    // Go down to the next bin of our stride, or claim another stride.
    while (advance) {
      if (--index >= bound || finishing) {
        advance = false;
      } else if (int nextIndex = transferIndex_.load(); nextIndex <= 0) {
        index = -1;
        advance = false;
      } else if (const int nextBound = std::max(nextIndex - stride, 0);
                 transferIndex_.compare_exchange_strong(nextIndex, nextBound)) {
        bound = nextBound;
        index = nextIndex - 1;
        advance = false;
      }
    }

    if (index < 0) {
      if (finishing) {
        nextTable_.store(nullptr);
        table_.store(nextTable);
        sizeCtl_.store((length << 1) - (length >> 1));
        call.retireBins(table);
        return true;
      }
      const int control = sizeCtl_.load();
      if (casSizeCtl(control, control - 1)) {
        // Others may still be in their strides. Only the last to leave may switch the tables.
        if (control - 2 != resizeStamp(length) << RESIZE_STAMP_SHIFT) return true;
        finishing = advance = true;
        index = length;
      }
    } else if (Node* const first = tabAt(table, index); first == nullptr) {
      advance = casTabAt(table, index, nullptr, forwarding);
    } else if (first->hash == MOVED) {
      advance = true;
    } else if (const BinLock lock(call, *first); lock && tabAt(table, index) == first) {
      // One more bit of the hash now counts, and sends each entry to the low bin or the high one.
      // No thread goes there before the forwarding node is in place, so releasing them is enough.
      constexpr std::memory_order RELEASE = std::memory_order_release;
      Node* low = nullptr;
      Node* high = nullptr;
      if (first->hash >= 0) {
        // Readers may be walking this list, so no link may change. The nodes at its end that all
        // go the same way are shared with the new bin, and those before them are copied.
        int runBit = first->hash & length;
        Node* lastRun = first;
        for (Node* node = first->next.load(); node != nullptr; node = node->next.load()) {
          const int bit = node->hash & length;
          if (bit != runBit) {
            runBit = bit;
            lastRun = node;
          }
        }
        if (runBit == 0) {
          low = lastRun;
        } else {
          high = lastRun;
        }
        for (Node* node = first; node != lastRun; node = node->next.load()) {
          if ((node->hash & length) == 0) {
            low = call.copyOf(*node, low);
          } else {
            high = call.copyOf(*node, high);
          }
        }
        setTabAt(*nextTable, index, low, RELEASE);
        setTabAt(*nextTable, index + length, high, RELEASE);
        setTabAt(table, index, forwarding);
        call.retireList(first, lastRun, Retired::Kind::NODE);
        advance = true;
      } else {
        auto* const tree = static_cast<TreeBin*>(first);
        TreeList lows(call);
        TreeList highs(call);
        for (const Node* node = tree->first.load(); node != nullptr; node = node->next.load()) {
          if ((node->hash & length) == 0) {
            lows.append(*node);
          } else {
            highs.append(*node);
          }
        }
        low = lows.count <= UNTREEIFY_THRESHOLD ? untreeify(call, lows.first)
              : highs.count != 0                ? lows.toTree()
                                                : tree;
        high = highs.count <= UNTREEIFY_THRESHOLD ? untreeify(call, highs.first)
               : lows.count != 0                  ? highs.toTree()
                                                  : tree;
        setTabAt(*nextTable, index, low, RELEASE);
        setTabAt(*nextTable, index + length, high, RELEASE);
        setTabAt(table, index, forwarding);
        if (low != tree && high != tree) call.retireTree(*tree);
        advance = true;
      }
    }
  }
}

}  // namespace juc::internal::hash_map
