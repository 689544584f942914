#pragma once

#include <cstddef>
#include <iterator>
#include <memory>
#include <utility>
#include <vector>

namespace juc::internal {

/// Walks a copy of a queue's elements, which it shares with its own copies. One that is
/// default-constructed is the end of every walk.
template <class E>
class SnapshotIterator {
 public:
  // NOLINTBEGIN(readability-identifier-naming): the standard library's names.
  using iterator_category = std::forward_iterator_tag;
  using value_type = E;
  using difference_type = std::ptrdiff_t;
  using pointer = const E*;
  using reference = typename std::vector<E>::const_reference;
  // NOLINTEND(readability-identifier-naming)

  SnapshotIterator() = default;
  explicit SnapshotIterator(std::vector<E> elements)
      : elements_(std::make_shared<const std::vector<E>>(std::move(elements))) {}

  reference operator*() const { return (*elements_)[index_]; }
  pointer operator->() const { return std::addressof(**this); }

  SnapshotIterator& operator++() noexcept {
    ++index_;
    return *this;
  }
  SnapshotIterator operator++(int) noexcept {
    SnapshotIterator before = *this;
    ++index_;
    return before;
  }

  bool operator==(const SnapshotIterator& other) const noexcept { return left() == other.left(); }

 private:
  [[nodiscard]] std::size_t left() const noexcept {
    return elements_ ? elements_->size() - index_ : 0;
  }

  std::shared_ptr<const std::vector<E>> elements_;
  std::size_t index_ = 0;
};

}  // namespace juc::internal
