#include "juc/internal/memory/epochs.h"

#include <algorithm>
#include <limits>
#include <mutex>

#include "juc/internal/platform/process.h"
#include "juc/internal/platform/thread_locals.h"

namespace juc::internal {

/// Every Reader of the process, and the bags that they have had to give up.
class Readers {
 public:
  void add(Reader& reader) noexcept {
    const std::lock_guard guard(mutex_);
    reader.next_ = std::exchange(first_, &reader);
    if (reader.next_ != nullptr) reader.next_->previous_ = &reader;
  }

  void remove(Reader& reader) noexcept {
    const std::lock_guard guard(mutex_);
    (reader.previous_ != nullptr ? reader.previous_->next_ : first_) = reader.next_;
    if (reader.next_ != nullptr) reader.next_->previous_ = reader.previous_;
  }

  /// Stamps `fresh`, and frees whichever of it, `older` and the shared bags nobody can be reading.
  /// Returns `fresh` if it is still in use and has at most `keep` blocks, and shares all the rest.
  Bag collect(Bag fresh, Bag older, std::size_t keep) noexcept {
    fresh.stamp = epoch.fetch_add(1);
    Bag unread;
    {
      const std::lock_guard guard(mutex_);
      const Epoch oldest = oldestAnnounced();
      for (Bag* bag : {&waiting_, &gathering_, &older, &fresh}) {
        if (bag->stamp < oldest) unread.merge(*bag);
      }
      gathering_.merge(older);
      if (fresh.size() > keep) gathering_.merge(fresh);
      if (waiting_.size() == 0) waiting_.merge(gathering_);
    }
    unread.unpinAll();
    return fresh;
  }

  /// The other threads' sections will never end in the child. Their bags may be half written.
  void onFork(Fork moment) noexcept {
    if (moment == Fork::IN_CHILD) {
      first_ = threadLocals().reader;
      if (first_ != nullptr) first_->previous_ = first_->next_ = nullptr;
      strangers.store(0);
    }
    holdAcross(moment, mutex_);
  }

  Atomic<Epoch> epoch{Reader::OUTSIDE + 1};
  /// The open sections of threads that have no Reader. Nothing is freed while there is one.
  Atomic<int> strangers{0};

 private:
  [[nodiscard]] Epoch oldestAnnounced() const noexcept {
    if (strangers.load() != 0) return 0;
    Epoch oldest = std::numeric_limits<Epoch>::max();
    for (const Reader* reader = first_; reader != nullptr; reader = reader->next_) {
      const Epoch announced = reader->announced_.load();
      if (announced != Reader::OUTSIDE) oldest = std::min(oldest, announced);
    }
    return oldest;
  }

  [[maybe_unused]] CacheLineGap afterEpoch_{};
  Mutex mutex_;  ///< Guards what follows.
  Reader* first_ = nullptr;
  /// There are two shared bags, since the stamp of one that kept growing might never be passed.
  Bag waiting_;
  Bag gathering_;
};

namespace {

constinit ProcessWide<Readers> readers("epoch readers");

}  // namespace

void Retirable::retireWithoutReader() noexcept {
  Bag alone;
  alone.add(*this);
  readers->collect(alone, {}, /*keep=*/0);
}

void Bag::merge(Bag& other) noexcept {
  if (other.size_ == 0) return;
  other.last_->nextRetired_ = first_;
  if (first_ == nullptr) last_ = other.last_;
  first_ = other.first_;
  size_ += other.size_;
  stamp = std::max(stamp, other.stamp);
  other = {};
}

void Bag::unpinAll() noexcept {
  Retirable* block = std::exchange(*this, {}).first_;
  while (block != nullptr) std::exchange(block, block->nextRetired_)->unpin();
}

void Reader::attach() noexcept {
  epoch_ = &readers->epoch;
  // For a tool that looks for a use after free, each block is freed as early as it can be.
  if (!mayRecycleMemory()) batch_ = 1;
  readers->add(*this);
  threadLocals().reader = this;
}

void Reader::detach() noexcept {
  Reader* reader = std::exchange(threadLocals().reader, nullptr);
  if (reader == nullptr) return;
  readers->remove(*reader);
  readers->collect(std::exchange(reader->filling_, {}), std::exchange(reader->full_, {}),
                   /*keep=*/0);
}

void Reader::collect() noexcept {
  Bag kept = readers->collect(std::exchange(filling_, {}), std::exchange(full_, {}), 2 * BATCH);
  full_.merge(kept);
}

void Section::enterAsStranger() noexcept { readers->strangers.fetch_add(1); }

void Section::leaveAsStranger() noexcept {
  readers->strangers.fetch_sub(1);
  readers->collect({}, {}, /*keep=*/0);
}

}  // namespace juc::internal
