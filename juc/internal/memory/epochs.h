#pragma once

/// @file
/// Frees a block only when no thread can still be reading it, at no cost to each read.
///
/// A thread reads shared nodes only inside a Section. On entering it announces the current epoch.
/// A block that nothing points to any more is *retired* into its thread's bag. A full bag is
/// stamped with the epoch, which then goes up. A section that announced a later epoch began after
/// those blocks had become unreachable. So the bag is freed once every open section has done so.
///
/// edge.h decides when a node is retired. docs/lifetime.md has the whole argument.

#include <cstddef>
#include <cstdint>
#include <utility>

#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/thread_locals.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

using Epoch = std::uint64_t;

/// The base of a block that is freed through epochs.
class Retirable {
 public:
  Retirable(const Retirable&) = delete;
  Retirable& operator=(const Retirable&) = delete;

  /// Keeps the block after the caller's section has ended.
  void pin() noexcept {
    // Relaxed: the release in `Reader::leave` orders this before the bag's `unpin`.
    pins_.fetch_add(1, std::memory_order_relaxed);
  }

  void unpin() noexcept {
    // Pairs with the subtraction in other threads. The holder of the only pin need not write, since
    // every section that could add one has ended.
    if (pins_.load(std::memory_order_acquire) == 1 ||
        pins_.fetch_sub(1, std::memory_order_acq_rel) == 1) {
      dispose();
    }
  }

 protected:
  Retirable() = default;
  ~Retirable() = default;

  /// Hands the block in. No section that begins from now on may be able to reach it.
  void retire() noexcept;

  /// Destroys and frees the block. That happens at no set time and on any thread, so it must run
  /// none of the user's code, and none that a plugin could have unloaded.
  virtual void dispose() noexcept = 0;

 private:
  friend class Bag;

  void retireWithoutReader() noexcept;

  Retirable* nextRetired_ = nullptr;
  /// The first pin is the epochs' own.
  Atomic<std::uint32_t> pins_{1};
};

/// Keeps one block's memory across a park or a call of the user's code. Make it inside a section.
template <class T>
class Pin {
 public:
  Pin() = default;
  explicit Pin(T* block) noexcept : block_(block) {
    if (block_ != nullptr) block_->pin();
  }
  Pin(Pin&& other) noexcept : block_(std::exchange(other.block_, nullptr)) {}
  Pin& operator=(Pin other) noexcept {
    std::swap(block_, other.block_);
    return *this;
  }
  ~Pin() {
    if (block_ != nullptr) block_->unpin();
  }

  [[nodiscard]] T* get() const noexcept { return block_; }
  T* operator->() const noexcept { return block_; }
  T& operator*() const noexcept { return *block_; }

 private:
  T* block_ = nullptr;
};

/// Retired blocks.
class Bag {
 public:
  void add(Retirable& block) noexcept {
    block.nextRetired_ = first_;
    if (first_ == nullptr) last_ = &block;
    first_ = &block;
    ++size_;
  }

  /// Takes all that `other` has, and the later of the two stamps.
  void merge(Bag& other) noexcept;
  void unpinAll() noexcept;
  [[nodiscard]] std::size_t size() const noexcept { return size_; }

  /// A section that announced this epoch, or an earlier one, may be reading the blocks.
  Epoch stamp = 0;

 private:
  Retirable* first_ = nullptr;
  Retirable* last_ = nullptr;
  std::size_t size_ = 0;
};

/// One thread's part: what it has announced, and its bags.
class Reader {
 public:
  /// How many blocks fill a bag. A thread keeps at most one that is filling, and one that is full.
  static constexpr std::size_t BATCH = 64;

  Reader() = default;
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;

  /// Makes this the calling thread's reader.
  void attach() noexcept;
  /// Frees what the calling thread has retired, or leaves it to the other threads.
  static void detach() noexcept;

  [[nodiscard]] bool isInside() const noexcept {
    // Relaxed: no other thread writes it.
    return announced_.load(std::memory_order_relaxed) != OUTSIDE;
  }

  void enter() noexcept {
    // Acquire pairs with the increment that stamps a bag. The exchange is sequentially consistent,
    // as are the edges and the search for readers: so either that search sees this thread, or this
    // thread sees the edges without the retired nodes.
    announced_.exchange(epoch_->load(std::memory_order_acquire));
  }

  /// Takes a block that has been retired.
  void add(Retirable& block) noexcept {
    filling_.add(block);
    if (filling_.size() >= batch_ && !isInside()) collect();
  }

  void leave() noexcept {
    // Pairs with the load in `Readers::oldestAnnounced`: our reads come before the freeing.
    announced_.store(OUTSIDE, std::memory_order_release);
    if (filling_.size() >= batch_) collect();
  }

 private:
  friend class Readers;

  static constexpr Epoch OUTSIDE = 0;

  /// Stamps the filling bag, and frees every bag whose time has come.
  void collect() noexcept;

  [[maybe_unused]] CacheLineGap before_{};
  Atomic<Epoch> announced_{OUTSIDE};
  const Atomic<Epoch>* epoch_ = nullptr;
  std::size_t batch_ = BATCH;
  Bag filling_;
  Bag full_;
  Reader* previous_ = nullptr;  ///< Guarded by the mutex of the Readers, like `next_`.
  Reader* next_ = nullptr;
  [[maybe_unused]] CacheLineGap after_{};
};

inline void Retirable::retire() noexcept {
  Reader* reader = threadLocals().reader;
  reader != nullptr ? reader->add(*this) : retireWithoutReader();
}

/// While a thread is inside, no block that it can reach is freed. It holds up the freeing in the
/// whole process, so the thread must leave before it parks, waits, or calls the user's code.
class Section {
 public:
  /// Enters. `reader` is the calling thread's, or null if there was no memory for one.
  explicit Section(Reader* reader) noexcept : reader_(reader) { enter(); }
  Section(const Section&) = delete;
  Section& operator=(const Section&) = delete;
  ~Section() { leave(); }

  /// Enters again, after `leave`. What was read before is valid only if it has been pinned.
  void enter() noexcept {
    // An outer section, from which a replaced `operator new` has called back in, covers this one.
    isOpen_ = reader_ == nullptr || !reader_->isInside();
    if (isOpen_) reader_ != nullptr ? reader_->enter() : enterAsStranger();
  }

  /// Leaves early.
  void leave() noexcept {
    if (std::exchange(isOpen_, false)) reader_ != nullptr ? reader_->leave() : leaveAsStranger();
  }

 private:
  [[gnu::cold]] static void enterAsStranger() noexcept;
  [[gnu::cold]] static void leaveAsStranger() noexcept;

  Reader* const reader_;
  bool isOpen_ = false;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
