#pragma once

#include <memory>
#include <mutex>
#include <utility>

#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/process.h"

namespace juc::internal {

/// A `volatile` field that holds a handle. A reader gets its own copy, so it can go on using the
/// old value while a writer replaces it.
template <class Handle>
class Synchronized {
 public:
  Synchronized() = default;
  explicit Synchronized(Handle value) : value_(std::move(value)) {}

  [[nodiscard]] Handle load() const {
    const std::lock_guard guard(mutex_);
    return value_;
  }

  /// Shows the value to `reader` without copying it. The reader must be the library's own code.
  template <class Reader>
  void read(Reader reader) const {
    const std::lock_guard guard(mutex_);
    reader(value_);
  }

  /// The old value leaves through the parameter, so its destructor runs outside the mutex.
  void store(Handle value) {
    const std::lock_guard guard(mutex_);
    std::swap(value_, value);
  }

  void onFork(Fork moment) noexcept { holdAcross(moment, mutex_); }

  /// In a child of `fork`, for a value that was not held across it. If another thread was using the
  /// value it may be half written, and is given up.
  void recoverFromFork() noexcept {
    if (mutex_.try_lock()) return mutex_.unlock();
    std::construct_at(this);
  }

 private:
  mutable Mutex mutex_;
  Handle value_;
};

}  // namespace juc::internal
