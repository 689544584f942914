#include "juc/collections/internal/hash_map/bulk_task.h"

#include <bit>
#include <exception>
#include <limits>

#include "juc/executors/counted_completer.h"
#include "juc/executors/fork_join_pool.h"
#include "juc/internal/support/finally.h"
#include "juc/internal/threads/failure.h"

namespace juc::internal::hash_map {

/// Forks the upper half of its bins again and again, and then walks what is left.
/// @java ConcurrentHashMap.BulkTask
/// @deviation Java has 31 subclasses, since its generics cannot take primitive types, and their
/// completers combine the results. Here one class serves, and the caller combines them.
class BulkWalk::BulkTask final : public CountedCompleter<> {
 public:
  /// What the tasks of one walk share. It outlives all that they do before they complete.
  struct Shared {
    BulkWalk& walk;
    Body body;
    Table* table;
    Atomic<bool> hasFailed{false};
    std::exception_ptr failure = nullptr;
  };

  /// @java ConcurrentHashMap.BulkTask#BulkTask(BulkTask,int,int,int,Node[])
  /// @pairs super=CountedCompleter
  /// @omits *: The tasks share the table, and a Traverser does the walking.
  BulkTask(BulkTask* parent, Shared& shared, int batch, int index, int limit, std::size_t part)
      : CountedCompleter(parent),
        shared_(shared),
        batch_(batch),
        baseIndex_(index),
        baseLimit_(limit),
        part_(part) {}

  /// @java ConcurrentHashMap.ForEachMappingTask#compute()
  /// @pairs ForEachMappingTask=BulkTask accept=body
  void compute() override {
    if (isClaimed_.exchange(true)) return;
    const Finally complete([&] { propagateCompletion(); });
    try {
      while (batch_ > 0 && baseLimit_ - baseIndex_ > 1 && !shared_.walk.isStopped()) {
        const int half = baseIndex_ + (baseLimit_ - baseIndex_) / 2;
        batch_ >>= 1;
        const auto upper =
            makeTask<BulkTask>(this, shared_, batch_, half, baseLimit_, part_ + partsFor(batch_));
        baseLimit_ = half;
        addToPendingCount(1);
        upper->forkOrRun();
      }
      shared_.body(Cursor(shared_.walk.map_, Traverser(shared_.table, baseIndex_, baseLimit_)),
                   part_);
    } catch (...) {
      shared_.walk.stop();
      if (!shared_.hasFailed.exchange(true)) shared_.failure = currentFailure();
      if (isThreadExiting()) throw;
    }
  }

  /// The most parts that a task with this batch splits into.
  static std::size_t partsFor(int batch) noexcept {
    return std::size_t{1} << std::bit_width(static_cast<unsigned>(batch));
  }

 private:
  /// A fork can fail after it has queued the task, if no worker can be started.
  void forkOrRun() {
    try {
      fork();
      return;
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): it is run instead.
    }
    compute();
  }

  Shared& shared_;
  /// @java ConcurrentHashMap.BulkTask#batch
  int batch_;
  /// @java ConcurrentHashMap.BulkTask#baseIndex
  const int baseIndex_;
  /// @java ConcurrentHashMap.BulkTask#baseLimit
  int baseLimit_;
  const std::size_t part_;
  Atomic<bool> isClaimed_{false};
};

BulkWalk::BulkWalk(const Map& map, std::int64_t parallelismThreshold)
    : map_(map), batch_(batchFor(parallelismThreshold)) {}

int BulkWalk::batchFor(std::int64_t threshold) const {
  const std::int64_t count = map_.sumCount();
  if (threshold == std::numeric_limits<std::int64_t>::max() || count <= 1 || count < threshold)
    return 0;
  const int most = ForkJoinPool::getCommonPoolParallelism() << 2;
  return threshold <= 0 || count / threshold >= most ? most : static_cast<int>(count / threshold);
}

std::size_t BulkWalk::parts() const noexcept { return BulkTask::partsFor(batch_); }

void BulkWalk::run(Body body) {
  if (batch_ == 0) return body(Cursor(map_), 0);
  BulkTask::Shared shared{*this, body, map_.table()};
  makeTask<BulkTask>(nullptr, shared, batch_, 0, shared.table->length, std::size_t{0})->invoke();
  if (shared.failure) std::rethrow_exception(shared.failure);
}

}  // namespace juc::internal::hash_map
