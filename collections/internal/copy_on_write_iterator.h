#pragma once

#include <cstddef>
#include <iterator>
#include <utility>

#include "juc/collections/internal/copy_on_write.h"

namespace juc::internal {

/// Walks one version of a list. One that is default-constructed is the end of every walk.
/// @java CopyOnWriteArrayList.COWIterator
template <class E>
class CowIterator {
 public:
  // NOLINTBEGIN(readability-identifier-naming): the standard library's names.
  using iterator_category = std::forward_iterator_tag;
  using value_type = E;
  using difference_type = std::ptrdiff_t;
  using pointer = const E*;
  using reference = const E&;
  // NOLINTEND(readability-identifier-naming)

  CowIterator() = default;
  /// @java CopyOnWriteArrayList.COWIterator#COWIterator(Object[],int)
  explicit CowIterator(CopyOnWriteList::Snapshot snapshot) noexcept
      : snapshot_(std::move(snapshot)) {}

  reference operator*() const noexcept { return *operator->(); }
  pointer operator->() const noexcept {
    return static_cast<pointer>(snapshot_.elements()[cursor_].get());
  }

  CowIterator& operator++() noexcept {
    ++cursor_;
    return *this;
  }
  CowIterator operator++(int) noexcept {
    CowIterator before = *this;
    ++cursor_;
    return before;
  }

  bool operator==(const CowIterator& other) const noexcept { return left() == other.left(); }

 private:
  [[nodiscard]] std::size_t left() const noexcept { return snapshot_.elements().size() - cursor_; }

  /// @java CopyOnWriteArrayList.COWIterator#snapshot
  CopyOnWriteList::Snapshot snapshot_;
  /// @java CopyOnWriteArrayList.COWIterator#cursor
  std::size_t cursor_ = 0;
};

}  // namespace juc::internal
