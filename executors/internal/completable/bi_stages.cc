// The stages that wait for both or either of two others, and the two that are built from many.

#include <memory>
#include <utility>
#include <vector>

#include "juc/executors/internal/completable/completion.h"
#include "juc/executors/internal/completable/stage.h"

namespace juc::internal::completable {
namespace {

/// @java CompletableFuture.BiApply
/// @java CompletableFuture.BiAccept
/// @java CompletableFuture.BiRun
/// @pairs src=retire snd=retire dep=retire fn=retire null=retire
/// @pairs biAccept=biApply biRun=biApply
class BiApply final : public BiCompletion {
 public:
  using BiCompletion::BiCompletion;

  /// @java CompletableFuture.BiApply#tryFire(int)
  /// @java CompletableFuture.BiAccept#tryFire(int)
  /// @java CompletableFuture.BiRun#tryFire(int)
  Owner tryFire(Mode mode) override {
    Result* first = src->result.load();
    Result* second = snd->result.load();
    if (first == nullptr || second == nullptr || !isLive() ||
        !dep->biApply(*first, *second, fn, toClaim(mode)))
      return nullptr;
    retire(mode);
    return dep->postFire(*src, *snd, mode);
  }
};

/// A node of `allOf`'s tree.
/// @java CompletableFuture.BiRelay
/// @pairs src=retire snd=retire dep=retire fn=retire null=retire
/// @pairs AltResult=ex
class BiRelay final : public BiCompletion {
 public:
  /// @java CompletableFuture.BiRelay#BiRelay(CompletableFuture,CompletableFuture,CompletableFuture)
  /// @pairs super=BiCompletion
  BiRelay(Owner dependent, Stage& source, Stage& second) noexcept
      : BiCompletion({}, std::move(dependent), source, second) {}

  /// @java CompletableFuture.BiRelay#tryFire(int)
  Owner tryFire(Mode mode) override {
    Result* first = src->result.load();
    Result* second = snd->result.load();
    if (first == nullptr || second == nullptr || !isLive()) return nullptr;
    if (dep->result.load() == nullptr) {
      if (first->ex || second->ex) {
        dep->completeThrowable(first->ex ? *first : *second);
      } else {
        dep->completeNull();
      }
    }
    retire(mode);
    return dep->postFire(*src, *snd, mode);
  }
};

/// @java CompletableFuture.OrApply
/// @java CompletableFuture.OrAccept
/// @java CompletableFuture.OrRun
/// @pairs ex=failureOfCall
/// @omits r, s, t, rr, ss, tr, tryComplete: The function casts its arguments itself, and no value
/// is null.
/// @pairs src=retire snd=retire dep=retire fn=retire null=retire
/// @pairs AltResult=ex apply=call accept=call run=call completeValue=internalComplete completeNull=internalComplete
class OrApply final : public BiCompletion {
 public:
  using BiCompletion::BiCompletion;

  /// @java CompletableFuture.OrApply#tryFire(int)
  /// @java CompletableFuture.OrAccept#tryFire(int)
  /// @java CompletableFuture.OrRun#tryFire(int)
  Owner tryFire(Mode mode) override {
    Result* outcome = src->result.load();
    if (outcome == nullptr) outcome = snd->result.load();
    if (outcome == nullptr || !isLive()) return nullptr;
    if (dep->result.load() == nullptr) {
      try {
        // Even for a failure, or it could overtake the function that the other source has set
        // going.
        if (mode != ASYNC && !claim()) return nullptr;
        if (outcome->ex) {
          dep->completeThrowable(*outcome);
        } else {
          dep->internalComplete(call(fn, outcome));
        }
      } catch (...) {
        dep->completeThrowable(dep->failureOfCall());
      }
    }
    retire(mode);
    return dep->postFire(*src, *snd, mode);
  }
};

using Sources = std::shared_ptr<const std::vector<Ref<Stage>>>;

/// Each source of `anyOf` has one.
/// @java CompletableFuture.AnyOf
/// @pairs 0=NESTED
class AnyOf final : public Completion {
 public:
  /// @java CompletableFuture.AnyOf#AnyOf(CompletableFuture,CompletableFuture,CompletableFuture[])
  AnyOf(Owner dependent, Stage& source, Sources sources) noexcept
      : dep_(std::move(dependent)), src_(source), srcs_(std::move(sources)) {}

  /// @java CompletableFuture.AnyOf#tryFire(int)
  Owner tryFire(Mode mode) override {
    Result* outcome = src_.result.load();
    if (outcome == nullptr || !isLive()) return nullptr;
    if (dep_->completeRelay(*outcome)) {
      // The other sources may never complete, and would keep their nodes for good.
      for (const Ref<Stage>& other : *srcs_) {
        if (other.get() != &src_) other->cleanStack();
      }
      if (mode == NESTED) return dep_;
      dep_->postComplete();
    }
    return nullptr;
  }

  /// @java CompletableFuture.AnyOf#isLive()
  [[nodiscard]] bool isLive() const noexcept override { return dep_->result.load() == nullptr; }

 private:
  const Owner dep_;     ///< @java CompletableFuture.AnyOf#dep
  Stage& src_;          ///< @java CompletableFuture.AnyOf#src
  const Sources srcs_;  ///< @java CompletableFuture.AnyOf#srcs
};

}  // namespace

bool Stage::biApply(Result& first, Result& second, FunctionPtr& function,
                    UniCompletion* completion) {
  if (result.load() == nullptr) {
    if (first.ex) {
      completeThrowable(first);
    } else if (second.ex) {
      completeThrowable(second);
    } else {
      try {
        if (completion != nullptr && !completion->claim()) return false;
        internalComplete(call(function, &first, &second));
      } catch (...) {
        completeThrowable(failureOfCall());
      }
    }
  }
  return true;
}

Owner Stage::biApplyStage(ExecutorRef executor, Stage& other, FunctionPtr function) {
  requireFunction(function);
  Owner dependent = make();
  Result* first = result.load();
  Result* second = other.result.load();
  if (first == nullptr || second == nullptr) {
    bipush(other,
           makeNode<BiApply>(std::move(executor), dependent, *this, other, std::move(function)));
  } else if (!executor) {
    dependent->biApply(*first, *second, function, nullptr);
  } else {
    try {
      submit(executor,
             makeNode<BiApply>(ExecutorRef(), dependent, *this, other, std::move(function)));
    } catch (...) {
      dependent->completeThrowable(dependent->failureOfCall());
    }
  }
  return dependent;
}

Owner Stage::orApplyStage(ExecutorRef executor, Stage& other, FunctionPtr function) {
  requireFunction(function);
  Stage& earlier = result.load() != nullptr ? *this : other;
  if (Result* outcome = earlier.result.load())
    return earlier.uniApplyNow(*outcome, executor, std::move(function));
  Owner dependent = make();
  orpush(other,
         makeNode<OrApply>(std::move(executor), dependent, *this, other, std::move(function)));
  return dependent;
}

Owner Stage::andTree(std::span<const Owner> sources) {
  Owner dependent = make();
  if (sources.empty()) {
    dependent->completeNull();
  } else {
    const std::size_t half = (sources.size() + 1) / 2;
    const Owner left = half == 1 ? sources.front() : andTree(sources.first(half));
    const Owner right =
        sources.size() <= half + 1 ? sources.back() : andTree(sources.subspan(half));
    Result* first = left->result.load();
    Result* second = right->result.load();
    if (first == nullptr || second == nullptr) {
      left->bipush(*right, makeNode<BiRelay>(dependent, *left, *right));
    } else if (first->ex || second->ex) {
      dependent->completeThrowable(first->ex ? *first : *second);
    } else {
      dependent->completeNull();
    }
  }
  return dependent;
}

Owner Stage::anyOf(std::span<const Owner> sources) {
  if (sources.size() <= 1) return sources.empty() ? make() : sources.front()->uniCopyStage();
  for (const Owner& source : sources) {
    if (Result* outcome = source->result.load()) return make(encodeRelay(*outcome));
  }
  const auto clone = std::make_shared<std::vector<Ref<Stage>>>();
  clone->reserve(sources.size());
  for (const Owner& source : sources) clone->push_back(source->share());
  Owner dependent = make();
  for (const Owner& source : sources) source->unipush(makeNode<AnyOf>(dependent, *source, clone));
  // If one has completed meanwhile, it may have cleaned the later ones before they had their nodes.
  if (dependent->result.load() != nullptr) {
    for (const Owner& source : sources) {
      if (source->result.load() == nullptr) source->cleanStack();
    }
  }
  return dependent;
}

}  // namespace juc::internal::completable
