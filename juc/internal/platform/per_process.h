#pragma once

#include <cstdint>
#include <memory>

#include "juc/internal/platform/native_atomic.h"
#include "juc/internal/platform/process.h"

namespace juc::internal {

/// An object with threads of its own, such as the common pool, to be kept in a ProcessWide. It is
/// made on first use and never destroyed. A child of `fork` has lost those threads, so it makes
/// another.
template <class T>
class PerProcess {
 public:
  /// Null if this process has not used it.
  [[nodiscard]] T* find() const noexcept {
    const Made* latest = latest_.load();
    return latest != nullptr && latest->process == forkCount() ? latest->object.get() : nullptr;
  }

  /// Several threads may call `make` at once. All results but one are destroyed unused.
  template <class Make>
  T& get(Make make) {
    for (Made* latest = latest_.load();;) {
      if (latest != nullptr && latest->process == forkCount()) return *latest->object;
      std::unique_ptr<Made> made(new Made{make(), forkCount(), latest});
      if (latest_.compare_exchange_strong(latest, made.get())) return *made.release()->object;
    }
  }

 private:
  struct Made {
    std::unique_ptr<T> object;
    std::uint32_t process;
    /// The parent's, which would otherwise look like a leak.
    const Made* inherited;
  };

  NativeAtomic<Made*> latest_{nullptr};
};

}  // namespace juc::internal
