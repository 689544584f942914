#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

/// The base of every block that a reader may still be using after the map has let go of it. It is
/// one word, and has no virtual function, because a map has millions of nodes.
class alignas(8) Retired {
 public:
  /// Says how the block is freed.
  enum class Kind : std::uint8_t { NODE, TREE_NODE, TREE_BIN, BINS, KEY, VALUE };

  Retired(const Retired&) = delete;
  Retired& operator=(const Retired&) = delete;

 protected:
  Retired() = default;
  ~Retired() = default;

 private:
  friend class RetiredList;

  /// The next block of the list, and in the lowest bits this one's Kind.
  std::uintptr_t link_ = 0;
};

class RetiredList {
 public:
  void add(Retired& block, Retired::Kind kind) noexcept {
    block.link_ = reinterpret_cast<std::uintptr_t>(first_) | static_cast<std::uintptr_t>(kind);
    if (first_ == nullptr) last_ = &block;
    first_ = &block;
    ++size_;
  }

  void takeAll(RetiredList& other) noexcept {
    if (other.first_ == nullptr) return;
    other.last_->link_ |= reinterpret_cast<std::uintptr_t>(first_);
    if (first_ == nullptr) last_ = other.last_;
    first_ = other.first_;
    size_ += other.size_;
    other = {};
  }

  /// Empties the list. `dispose` gets each block and its Kind.
  template <class Dispose>
  void drain(Dispose dispose) noexcept {
    for (Retired* block = std::exchange(*this, {}).first_; block != nullptr;) {
      const std::uintptr_t link = block->link_;
      dispose(*block, static_cast<Retired::Kind>(link % alignof(Retired)));
      // NOLINTNEXTLINE(performance-no-int-to-ptr): the packed word is the point of this class.
      block = reinterpret_cast<Retired*>(link - link % alignof(Retired));
    }
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }

 private:
  Retired* first_ = nullptr;
  Retired* last_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace juc::internal::hash_map

#include "juc/internal/support/restore_macros.inc"
