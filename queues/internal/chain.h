#pragma once

#include <utility>

namespace juc::internal {

/// Owns nodes that have left a linked queue, so that they can be destroyed after the unlock. It
/// deletes them in order and in a loop: a recursive destructor would overflow the stack.
template <class Node>
class Chain {
 public:
  Chain() = default;
  Chain(const Chain&) = delete;
  Chain& operator=(const Chain&) = delete;
  ~Chain() {
    while (first_ != nullptr) delete std::exchange(first_, first_->next);
  }

  /// Takes over `node` and all that follow it. Nothing can be appended afterwards.
  void adopt(Node* node) noexcept { *end_ = node; }

  /// Takes over one node.
  void append(Node* node) noexcept {
    node->next = nullptr;
    *end_ = node;
    end_ = &node->next;
  }

  [[nodiscard]] bool isEmpty() const noexcept { return first_ == nullptr; }

 private:
  Node* first_ = nullptr;
  Node** end_ = &first_;
};

}  // namespace juc::internal
