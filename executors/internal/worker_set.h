#pragma once

#include <list>
#include <memory>
#include <optional>
#include <utility>

namespace juc::internal {

/// What a pool has for Java's `HashSet<Worker>`. It is a list, and each worker remembers its own
/// `position` in it, so removing one takes constant time and cannot fail.
template <class Worker>
class WorkerSet {
 public:
  /// Where a worker is in the set, while it is.
  using Position = std::optional<typename std::list<std::shared_ptr<Worker>>::iterator>;

  void add(const std::shared_ptr<Worker>& worker) {
    worker->position = workers_.insert(workers_.end(), worker);
  }

  /// Does nothing if `worker` is not in the set.
  void remove(Worker& worker) noexcept {
    if (worker.position) workers_.erase(*std::exchange(worker.position, std::nullopt));
  }

  [[nodiscard]] int size() const noexcept { return static_cast<int>(workers_.size()); }
  [[nodiscard]] auto begin() const noexcept { return workers_.begin(); }
  [[nodiscard]] auto end() const noexcept { return workers_.end(); }

 private:
  std::list<std::shared_ptr<Worker>> workers_;
};

}  // namespace juc::internal
