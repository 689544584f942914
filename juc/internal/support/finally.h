#pragma once

#include <utility>

namespace juc::internal {

/// Java's `finally`: runs an action, which must not throw, however the scope is left.
template <class Action>
class Finally {
 public:
  explicit Finally(Action action) noexcept : action_(std::move(action)) {}
  Finally(const Finally&) = delete;
  Finally& operator=(const Finally&) = delete;
  ~Finally() { action_(); }

 private:
  Action action_;
};

}  // namespace juc::internal
