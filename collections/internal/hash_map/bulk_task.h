#pragma once

#include <cstddef>
#include <cstdint>

#include "juc/collections/internal/hash_map/traverser.h"
#include "juc/internal/support/function_ref.h"

namespace juc::internal::hash_map {

/// One parallel walk of a map. It is cut into *parts*, each a range of bins.
class BulkWalk {
 public:
  /// Walks one part, which has a number below `parts()`. It should return early once `isStopped`.
  using Body = FunctionRef<void(Cursor entries, std::size_t part)>;

  BulkWalk(const Map& map, std::int64_t parallelismThreshold);

  [[nodiscard]] std::size_t parts() const noexcept;

  /// Returns when no part is running any more, and then rethrows the first exception.
  /// @deviation Java returns as soon as one part has thrown or found its answer. Here the others
  /// use the caller's functions and its map, so they are stopped and waited for.
  void run(Body body);

  /// Returns true for the first caller.
  bool stop() noexcept { return !isStopped_.exchange(true); }
  [[nodiscard]] bool isStopped() const noexcept { return isStopped_.load(); }

 private:
  class BulkTask;

  /// How finely to split: into about four parts per worker, each of at least `threshold` entries.
  /// @java ConcurrentHashMap#batchFor(long)
  /// @omits sumCount: The caller passes the count.
  [[nodiscard]] int batchFor(std::int64_t threshold) const;

  const Map& map_;
  const int batch_;
  Atomic<bool> isStopped_{false};
};

}  // namespace juc::internal::hash_map
