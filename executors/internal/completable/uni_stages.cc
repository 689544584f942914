// The stages that depend on one other, or on none.

#include <utility>

#include "juc/executors/internal/completable/completion.h"
#include "juc/executors/internal/completable/stage.h"

namespace juc::internal::completable {
namespace {

/// @java CompletableFuture.UniApply
/// @java CompletableFuture.UniAccept
/// @java CompletableFuture.UniRun
/// @pairs ex=failureOfCall
/// @omits r, s, t, rr, ss, tr, tryComplete: The function casts its arguments itself, and no value
/// is null.
/// @pairs src=retire snd=retire dep=retire fn=retire null=retire
/// @pairs AltResult=ex apply=call accept=call run=call completeValue=internalComplete completeNull=internalComplete
class UniApply final : public UniCompletion {
 public:
  using UniCompletion::UniCompletion;

  /// @java CompletableFuture.UniApply#tryFire(int)
  /// @java CompletableFuture.UniAccept#tryFire(int)
  /// @java CompletableFuture.UniRun#tryFire(int)
  Owner tryFire(Mode mode) override {
    Result* outcome = src->result.load();
    if (outcome == nullptr || !isLive()) return nullptr;
    if (dep->result.load() == nullptr) {
      if (outcome->ex) {
        dep->completeThrowable(*outcome);
      } else {
        try {
          if (mode != ASYNC && !claim()) return nullptr;
          dep->internalComplete(call(fn, outcome));
        } catch (...) {
          dep->completeThrowable(dep->failureOfCall());
        }
      }
    }
    retire(mode);
    return dep->postFire(*src, mode);
  }
};

/// @java CompletableFuture.UniWhenComplete
/// @pairs src=retire snd=retire dep=retire fn=retire null=retire
class UniWhenComplete final : public UniCompletion {
 public:
  using UniCompletion::UniCompletion;

  /// @java CompletableFuture.UniWhenComplete#tryFire(int)
  Owner tryFire(Mode mode) override {
    Result* outcome = src->result.load();
    if (outcome == nullptr || !isLive() || !dep->uniWhenComplete(*outcome, fn, toClaim(mode)))
      return nullptr;
    retire(mode);
    return dep->postFire(*src, mode);
  }
};

/// @java CompletableFuture.UniHandle
/// @pairs src=retire snd=retire dep=retire fn=retire null=retire
class UniHandle final : public UniCompletion {
 public:
  using UniCompletion::UniCompletion;

  /// @java CompletableFuture.UniHandle#tryFire(int)
  Owner tryFire(Mode mode) override {
    Result* outcome = src->result.load();
    if (outcome == nullptr || !isLive() || !dep->uniHandle(*outcome, fn, toClaim(mode)))
      return nullptr;
    retire(mode);
    return dep->postFire(*src, mode);
  }
};

/// @java CompletableFuture.UniExceptionally
/// @pairs src=retire snd=retire dep=retire fn=retire null=retire
class UniExceptionally final : public UniCompletion {
 public:
  using UniCompletion::UniCompletion;

  /// @java CompletableFuture.UniExceptionally#tryFire(int)
  Owner tryFire(Mode mode) override {
    Result* outcome = src->result.load();
    if (outcome == nullptr || !isLive() || !dep->uniExceptionally(*outcome, fn, toClaim(mode)))
      return nullptr;
    retire(mode);
    return dep->postFire(*src, mode);
  }
};

/// Passes its source's outcome on.
/// @java CompletableFuture.UniRelay
/// @pairs src=retire snd=retire dep=retire fn=retire null=retire
class UniRelay final : public UniCompletion {
 public:
  /// @java CompletableFuture.UniRelay#UniRelay(CompletableFuture,CompletableFuture)
  /// @pairs super=UniCompletion
  UniRelay(Owner dependent, Stage& source) noexcept
      : UniCompletion({}, std::move(dependent), source) {}

  /// @java CompletableFuture.UniRelay#tryFire(int)
  Owner tryFire(Mode mode) override {
    Result* outcome = src->result.load();
    if (outcome == nullptr || !isLive()) return nullptr;
    if (dep->result.load() == nullptr) dep->completeRelay(*outcome);
    retire(mode);
    return dep->postFire(*src, mode);
  }
};

/// Calls a function that returns a stage.
Owner compose(FunctionPtr& function, Result& outcome) {
  return std::move(*valueIn<Owner>(*call(function, &outcome)));
}

/// @java CompletableFuture.UniCompose
/// @pairs ex=failureOfCall
/// @omits r, s, t, rr, ss, tr, tryComplete: The function casts its arguments itself, and no value
/// is null.
/// @pairs src=retire snd=retire dep=retire fn=retire null=retire
/// @pairs AltResult=ex apply=compose
class UniCompose final : public UniCompletion {
 public:
  using UniCompletion::UniCompletion;

  /// @java CompletableFuture.UniCompose#tryFire(int)
  Owner tryFire(Mode mode) override {
    Result* outcome = src->result.load();
    if (outcome == nullptr || !isLive()) return nullptr;
    if (dep->result.load() == nullptr) {
      if (outcome->ex) {
        dep->completeThrowable(*outcome);
      } else {
        try {
          if (mode != ASYNC && !claim()) return nullptr;
          const Owner inner = compose(fn, *outcome);
          if (Result* innerOutcome = inner->result.load()) {
            dep->completeRelay(*innerOutcome);
          } else {
            inner->unipush(makeNode<UniRelay>(dep, *inner));
            if (dep->result.load() == nullptr) return nullptr;
          }
        } catch (...) {
          dep->completeThrowable(dep->failureOfCall());
        }
      }
    }
    retire(mode);
    return dep->postFire(*src, mode);
  }
};

/// @java CompletableFuture.UniComposeExceptionally
/// @pairs src=retire snd=retire dep=retire fn=retire null=retire
/// @pairs AltResult=ex apply=compose
class UniComposeExceptionally final : public UniCompletion {
 public:
  using UniCompletion::UniCompletion;

  /// @java CompletableFuture.UniComposeExceptionally#tryFire(int)
  Owner tryFire(Mode mode) override {
    Result* outcome = src->result.load();
    if (outcome == nullptr || !isLive()) return nullptr;
    if (dep->result.load() == nullptr) {
      if (outcome->ex) {
        try {
          if (mode != ASYNC && !claim()) return nullptr;
          const Owner inner = compose(fn, *outcome);
          if (Result* innerOutcome = inner->result.load()) {
            dep->completeRelay(*innerOutcome);
          } else {
            inner->unipush(makeNode<UniRelay>(dep, *inner));
            if (dep->result.load() == nullptr) return nullptr;
          }
        } catch (...) {
          dep->completeThrowable(dep->failureOfCall());
        }
      } else {
        dep->internalComplete(outcome->share());
      }
    }
    retire(mode);
    return dep->postFire(*src, mode);
  }
};

/// It has no source, and is on no stack.
/// @java CompletableFuture.AsyncSupply
/// @java CompletableFuture.AsyncRun
/// @pairs src=retire snd=retire dep=retire fn=retire null=retire
/// @pairs get=call run=call completeValue=internalComplete completeNull=internalComplete
class AsyncSupply final : public UniCompletion {
 public:
  /// @java CompletableFuture.AsyncSupply#AsyncSupply(CompletableFuture,Supplier)
  /// @java CompletableFuture.AsyncRun#AsyncRun(CompletableFuture,Runnable)
  /// @omits *: The fields are the base's.
  AsyncSupply(Stage& dependent, FunctionPtr function) noexcept
      : UniCompletion({}, dependent.own(), dependent, std::move(function)) {}

  /// @java CompletableFuture.AsyncSupply#run()
  /// @java CompletableFuture.AsyncRun#run()
  /// @omits dep: Its task runs it only once.
  Owner tryFire(Mode mode) override {
    if (dep->result.load() == nullptr) {
      try {
        dep->internalComplete(call(fn, nullptr));
      } catch (...) {
        dep->completeThrowable(dep->failureOfCall());
      }
    }
    retire(mode);
    dep->postComplete();
    return nullptr;
  }
};

}  // namespace

Owner Stage::uniApplyStage(ExecutorRef executor, FunctionPtr function) {
  requireFunction(function);
  if (Result* outcome = result.load()) return uniApplyNow(*outcome, executor, std::move(function));
  Owner dependent = make();
  unipush(makeNode<UniApply>(std::move(executor), dependent, *this, std::move(function)));
  return dependent;
}

Owner Stage::uniApplyNow(Result& outcome, const ExecutorRef& executor, FunctionPtr function) {
  const Ref<Stage> self = share();  // The function may destroy the caller's handle.
  Owner dependent = make();
  if (outcome.ex) {
    dependent->completeThrowable(outcome);
    return dependent;
  }
  try {
    if (executor) {
      submit(executor, makeNode<UniApply>(ExecutorRef(), dependent, *this, std::move(function)));
    } else {
      dependent->internalComplete(call(function, &outcome));
    }
  } catch (...) {
    dependent->completeThrowable(dependent->failureOfCall());
  }
  return dependent;
}

bool Stage::uniWhenComplete(Result& outcome, FunctionPtr& function, UniCompletion* completion) {
  std::exception_ptr thrown;
  if (result.load() == nullptr) {
    try {
      if (completion != nullptr && !completion->claim()) return false;
      call(function, &outcome);
      if (!outcome.ex) {
        internalComplete(outcome.share());
        return true;
      }
    } catch (...) {
      thrown = failureOfCall();
    }
    outcome.ex ? completeThrowable(outcome) : completeThrowable(thrown);
  }
  return true;
}

Owner Stage::uniWhenCompleteStage(ExecutorRef executor, FunctionPtr function) {
  requireFunction(function);
  Owner dependent = make();
  Result* outcome = result.load();
  if (outcome == nullptr) {
    unipush(makeNode<UniWhenComplete>(std::move(executor), dependent, *this, std::move(function)));
  } else if (!executor) {
    dependent->uniWhenComplete(*outcome, function, nullptr);
  } else {
    try {
      submit(executor,
             makeNode<UniWhenComplete>(ExecutorRef(), dependent, *this, std::move(function)));
    } catch (...) {
      dependent->completeThrowable(dependent->failureOfCall());
    }
  }
  return dependent;
}

bool Stage::uniHandle(Result& outcome, FunctionPtr& function, UniCompletion* completion) {
  if (result.load() == nullptr) {
    try {
      if (completion != nullptr && !completion->claim()) return false;
      internalComplete(call(function, &outcome));
    } catch (...) {
      completeThrowable(failureOfCall());
    }
  }
  return true;
}

Owner Stage::uniHandleStage(ExecutorRef executor, FunctionPtr function) {
  requireFunction(function);
  Owner dependent = make();
  Result* outcome = result.load();
  if (outcome == nullptr) {
    unipush(makeNode<UniHandle>(std::move(executor), dependent, *this, std::move(function)));
  } else if (!executor) {
    dependent->uniHandle(*outcome, function, nullptr);
  } else {
    try {
      submit(executor, makeNode<UniHandle>(ExecutorRef(), dependent, *this, std::move(function)));
    } catch (...) {
      dependent->completeThrowable(dependent->failureOfCall());
    }
  }
  return dependent;
}

bool Stage::uniExceptionally(Result& outcome, FunctionPtr& function, UniCompletion* completion) {
  if (result.load() == nullptr) {
    try {
      if (completion != nullptr && !completion->claim()) return false;
      if (outcome.ex) {
        internalComplete(call(function, &outcome));
      } else {
        internalComplete(outcome.share());
      }
    } catch (...) {
      completeThrowable(failureOfCall());
    }
  }
  return true;
}

Owner Stage::uniExceptionallyStage(ExecutorRef executor, FunctionPtr function) {
  requireFunction(function);
  Owner dependent = make();
  Result* outcome = result.load();
  if (outcome == nullptr) {
    unipush(makeNode<UniExceptionally>(std::move(executor), dependent, *this, std::move(function)));
  } else if (!executor) {
    dependent->uniExceptionally(*outcome, function, nullptr);
  } else {
    try {
      submit(executor,
             makeNode<UniExceptionally>(ExecutorRef(), dependent, *this, std::move(function)));
    } catch (...) {
      dependent->completeThrowable(dependent->failureOfCall());
    }
  }
  return dependent;
}

Owner Stage::uniComposeStage(ExecutorRef executor, FunctionPtr function) {
  requireFunction(function);
  Owner dependent = make();
  Result* outcome = result.load();
  if (outcome == nullptr) {
    unipush(makeNode<UniCompose>(std::move(executor), dependent, *this, std::move(function)));
  } else {
    if (outcome->ex) {
      dependent->completeThrowable(*outcome);
      return dependent;
    }
    try {
      if (executor) {
        submit(executor,
               makeNode<UniCompose>(ExecutorRef(), dependent, *this, std::move(function)));
      } else {
        const Owner inner = compose(function, *outcome);
        if (Result* innerOutcome = inner->result.load()) {
          dependent->completeRelay(*innerOutcome);
        } else {
          inner->unipush(makeNode<UniRelay>(dependent, *inner));
        }
      }
    } catch (...) {
      dependent->completeThrowable(dependent->failureOfCall());
    }
  }
  return dependent;
}

Owner Stage::uniComposeExceptionallyStage(ExecutorRef executor, FunctionPtr function) {
  requireFunction(function);
  Owner dependent = make();
  Result* outcome = result.load();
  if (outcome == nullptr) {
    unipush(makeNode<UniComposeExceptionally>(std::move(executor), dependent, *this,
                                              std::move(function)));
  } else if (!outcome->ex) {
    dependent->internalComplete(outcome->share());
  } else {
    try {
      if (executor) {
        submit(executor, makeNode<UniComposeExceptionally>(ExecutorRef(), dependent, *this,
                                                           std::move(function)));
      } else {
        const Owner inner = compose(function, *outcome);
        if (Result* innerOutcome = inner->result.load()) {
          dependent->completeRelay(*innerOutcome);
        } else {
          inner->unipush(makeNode<UniRelay>(dependent, *inner));
        }
      }
    } catch (...) {
      dependent->completeThrowable(dependent->failureOfCall());
    }
  }
  return dependent;
}

Owner Stage::uniCopyStage() {
  Owner dependent = make();
  if (Result* outcome = result.load()) {
    dependent->completeRelay(*outcome);
  } else {
    unipush(makeNode<UniRelay>(dependent, *this));
  }
  return dependent;
}

void Stage::completeAsync(FunctionPtr function, const ExecutorRef& executor) {
  requireFunction(function);
  submit(executor, makeNode<AsyncSupply>(*this, std::move(function)));
}

}  // namespace juc::internal::completable
