#pragma once

#include <memory>

namespace juc::internal {

/// Java's `fair ? new FairSync() : new NonfairSync()`, stored in place.
template <class Sync, class FairSync, class NonfairSync>
class EitherSync {
 public:
  template <class... Arguments>
  explicit constexpr EitherSync(bool fair, Arguments... arguments) : fair_(fair) {
    if (fair) {
      std::construct_at(&fairSync_, arguments...);
    } else {
      std::construct_at(&nonfairSync_, arguments...);
    }
  }
  EitherSync(const EitherSync&) = delete;
  EitherSync& operator=(const EitherSync&) = delete;
  ~EitherSync() { std::destroy_at(operator->()); }

  [[nodiscard]] bool isFair() const noexcept { return fair_; }

  /// Returns `use(sync)` with the synchronizer's own type, so that its hooks are not virtual calls.
  template <class Use>
  auto visit(Use use) {
    return fair_ ? use(fairSync_) : use(nonfairSync_);
  }

  constexpr Sync& operator*() noexcept { return *operator->(); }
  constexpr Sync* operator->() noexcept {
    return fair_ ? static_cast<Sync*>(&fairSync_) : &nonfairSync_;
  }
  const Sync* operator->() const noexcept { return const_cast<EitherSync&>(*this).operator->(); }

 private:
  union {
    FairSync fairSync_;
    NonfairSync nonfairSync_;
  };
  const bool fair_;
};

}  // namespace juc::internal
