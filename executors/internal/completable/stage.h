#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <span>
#include <string>
#include <utility>

#include "juc/executors/executor_ref.h"
#include "juc/executors/internal/completable/result.h"
#include "juc/internal/memory/block_cache.h"
#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/memory/postponed.h"
#include "juc/internal/platform/platform.h"
#include "juc/timeout.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::completable {

class BiCompletion;
class Completion;
class Stage;
class UniCompletion;

/// Who is calling `tryFire`.
enum Mode : std::int8_t {
  /// The thread that has just added the completion. @java CompletableFuture#SYNC
  SYNC = 0,
  /// An executor. The completion has been claimed already. @java CompletableFuture#ASYNC
  ASYNC = 1,
  /// `postComplete`, which will see to the dependents itself. @java CompletableFuture#NESTED
  NESTED = -1,
};

/// A stage's function with its types erased, as they are at run time in Java. So one class of
/// completion serves for `thenApply`, `thenAccept` and `thenRun`.
class Function : public Recycled {
 public:
  virtual ~Function() = default;
  /// A source that the stage does not have is null.
  virtual Ref<Result> apply(Result* first, Result* second) = 0;
};

using FunctionPtr = std::unique_ptr<Function>;

/// One of those that could still complete a stage, or add to it: a handle, or a completion that has
/// it as its dependent. A plain `Ref<Stage>` only keeps it readable.
class Owner {
 public:
  Owner() = default;
  Owner(std::nullptr_t) noexcept {}
  Owner(const Owner& other) noexcept;
  Owner(Owner&& other) noexcept : stage_(std::exchange(other.stage_, nullptr)) {}
  Owner& operator=(Owner other) noexcept {
    std::swap(stage_, other.stage_);
    return *this;
  }
  ~Owner();

  [[nodiscard]] Stage* get() const noexcept { return stage_; }
  Stage* operator->() const noexcept { return stage_; }
  Stage& operator*() const noexcept { return *stage_; }
  explicit operator bool() const noexcept { return stage_ != nullptr; }
  bool operator==(const Owner& other) const noexcept = default;

 private:
  friend class Stage;

  Stage* stage_ = nullptr;
};

/// CompletableFuture with its type erased. The algorithm is all here, and has no lock.
///
///     source                                   dependent
///     result: null                        +--> result: null
///     stack --> [UniApply: fn, dep] ------+    stack --> [Signaller: thread]
///                   | next
///                   v
///               [UniHandle: fn, dep] --> ...
///
/// One compare-and-set of `result` completes a stage. The thread that did that then pops each
/// Completion and fires it, which may complete another stage. A thread that pushes a completion
/// looks at `result` again afterwards, so one of the two always sees the other. If both do, `claim`
/// picks one.
///
/// A completion points back to its source, which is a cycle. So when a stage's last Owner has gone
/// it drops its stack, and with that every dependent that nothing else could complete.
///
/// The caller of any member is an Owner, unless that says otherwise.
/// @java CompletableFuture
/// @pairs postComplete=helpPostComplete 0=NESTED this=own
/// @pairs AltResult=ex newIncompleteFuture=make apply=call accept=call run=call execute=submit
class Stage final : public Counted, public Postponed {
 public:
  /// A new stage, which is complete unless `outcome` is null.
  /// @java CompletableFuture#CompletableFuture()
  /// @java CompletableFuture#CompletableFuture(Object)
  /// @java CompletableFuture#newIncompleteFuture()
  /// @omits RESULT: The constructor stores it.
  /// @pairs setRelease=Stage CompletableFuture=Stage
  static Owner make(Ref<Result> outcome = nullptr);

  /// Another Owner, for any caller; or null if the last has gone.
  Owner tryOwn() noexcept;
  Owner own() noexcept;
  Ref<Stage> share() noexcept;

  // Completing: stage.cc.

  /// @java CompletableFuture#internalComplete(Object)
  /// @java CompletableFuture#completeValue(T)
  bool internalComplete(Ref<Result> outcome) noexcept {
    Result* none = nullptr;
    const bool isFirst = result.compare_exchange_strong(none, outcome.get());
    if (isFirst) static_cast<void>(outcome.disown());
    return isFirst;
  }

  /// @java CompletableFuture#completeThrowable(Throwable)
  /// @pairs compareAndSet=internalComplete
  bool completeThrowable(const std::exception_ptr& thrown) noexcept {
    return internalComplete(encodeThrowable(thrown));
  }

  /// @java CompletableFuture#completeThrowable(Throwable,Object)
  /// @pairs compareAndSet=internalComplete
  bool completeThrowable(Result& source) noexcept {
    return internalComplete(encodeThrowable(source));
  }

  /// @java CompletableFuture#completeRelay(Object)
  /// @pairs compareAndSet=internalComplete
  bool completeRelay(Result& source) noexcept { return internalComplete(encodeRelay(source)); }

  /// Inside `catch (...)`: what was caught. The unwinding of `pthread_exit` may not be stopped, so
  /// that fails this stage and goes on.
  std::exception_ptr failureOfCall();

  /// `complete` and `completeExceptionally`.
  /// @java CompletableFuture#complete(T)
  /// @java CompletableFuture#completeExceptionally(Throwable)
  /// @pairs completeValue=internalComplete
  /// @omits NullPointerException: The caller has made the outcome, and checked it.
  bool complete(Ref<Result> outcome);

  /// @java CompletableFuture#cancel(boolean)
  /// @pairs AltResult=Result
  bool cancel();

  /// @java CompletableFuture#isCancelled()
  /// @pairs CancellationException=CANCELLATION
  [[nodiscard]] bool isCancelled() const noexcept;

  /// Replaces the outcome. The old one is kept, since another thread may be reading it.
  /// @java CompletableFuture#obtrudeValue(T)
  /// @java CompletableFuture#obtrudeException(Throwable)
  /// @omits AltResult: That is the outcome.
  /// @omits NullPointerException: The caller has made the outcome, and checked it.
  void obtrude(Ref<Result> outcome);

  // The stack: stage.cc.

  /// @java CompletableFuture#tryPushStack(Completion)
  bool tryPushStack(const Ref<Completion>& completion) noexcept;

  /// @java CompletableFuture#pushStack(Completion)
  void pushStack(const Ref<Completion>& completion) noexcept;

  /// Fires this stage's completions, and those of the stages that they complete. It does not
  /// recurse: it follows one chain at a time, and moves the branches that it passes to this stage's
  /// own stack.
  /// @java CompletableFuture#postComplete()
  void postComplete();

  /// Unlinks some completions that have no more to do. Any caller will do.
  /// @java CompletableFuture#cleanStack()
  void cleanStack() noexcept;

  /// Pushes a completion, and fires it if this stage is done by then.
  /// @java CompletableFuture#unipush(Completion)
  /// @omits c: The completion is never null.
  void unipush(const Ref<Completion>& completion);

  /// Pushes it on each of the two stages that is not done.
  /// @java CompletableFuture#bipush(CompletableFuture,BiCompletion)
  /// @omits c: The completion is never null.
  void bipush(Stage& other, const Ref<BiCompletion>& completion);

  /// Pushes it on both, unless this one is done.
  /// @java CompletableFuture#orpush(CompletableFuture,BiCompletion)
  /// @omits c: The completion is never null.
  void orpush(Stage& other, const Ref<BiCompletion>& completion);

  /// What follows the firing of the completion that has completed this stage. It tidies the
  /// source's stack, and then fires this one's; or, if NESTED, returns this stage for the caller to
  /// do that.
  /// @java CompletableFuture#postFire(CompletableFuture,int)
  Owner postFire(Stage& source, Mode mode);

  /// @java CompletableFuture#postFire(CompletableFuture,CompletableFuture,int)
  Owner postFire(Stage& source, Stage& second, Mode mode);

  /// @java CompletableFuture#getNumberOfDependents()
  [[nodiscard]] int getNumberOfDependents() const noexcept;

  /// @java CompletableFuture#toString()
  /// @omits *: `getNumberOfDependents` counts them.
  /// @pairs count=getNumberOfDependents
  [[nodiscard]] std::string toString() const;

  // Stages with one source: uni_stages.cc. Each `...Stage` adds a dependent, and returns it. Where
  // a method takes a completion, that is null if there is nothing to claim, and the method returns
  // false if the claim has failed.

  /// @java CompletableFuture#uniApplyStage(Executor,Function)
  /// @java CompletableFuture#uniAcceptStage(Executor,Consumer)
  /// @java CompletableFuture#uniRunStage(Executor,Runnable)
  /// @pairs uniAcceptNow=uniApplyNow uniRunNow=uniApplyNow UniAccept=UniApply UniRun=UniApply
  Owner uniApplyStage(ExecutorRef executor, FunctionPtr function);

  /// The same for a source that is done, which needs no push.
  /// @java CompletableFuture#uniApplyNow(Object,Executor,Function)
  /// @java CompletableFuture#uniAcceptNow(Object,Executor,Consumer)
  /// @java CompletableFuture#uniRunNow(Object,Executor,Runnable)
  /// @omits NIL: The function gives a Result even if it has no value.
  /// @omits r, s, t, rr, ss, tr, tryComplete: The function casts its arguments itself, and no value
  /// is null.
  /// @pairs UniAccept=UniApply UniRun=UniApply encodeThrowable=completeThrowable encodeValue=internalComplete
  Owner uniApplyNow(Result& outcome, const ExecutorRef& executor, FunctionPtr function);

  /// @java CompletableFuture#uniWhenComplete(Object,BiConsumer,UniWhenComplete)
  /// @deviation A C++ exception cannot carry suppressed ones, so the source's failure stands alone.
  /// @omits x: The failure is `outcome.ex`, or else `thrown`.
  /// @omits r, s, t, rr, ss, tr, tryComplete: The function casts its arguments itself, and no value
  /// is null.
  bool uniWhenComplete(Result& outcome, FunctionPtr& function, UniCompletion* completion);
  /// @java CompletableFuture#uniWhenCompleteStage(Executor,BiConsumer)
  /// @pairs encodeThrowable=completeThrowable
  Owner uniWhenCompleteStage(ExecutorRef executor, FunctionPtr function);

  /// @java CompletableFuture#uniHandle(Object,BiFunction,UniHandle)
  /// @omits x: The function takes the failure from the outcome itself.
  /// @omits r, s, t, rr, ss, tr, tryComplete: The function casts its arguments itself, and no value
  /// is null.
  /// @pairs completeValue=internalComplete
  bool uniHandle(Result& outcome, FunctionPtr& function, UniCompletion* completion);
  /// @java CompletableFuture#uniHandleStage(Executor,BiFunction)
  /// @pairs encodeThrowable=completeThrowable
  Owner uniHandleStage(ExecutorRef executor, FunctionPtr function);

  /// @java CompletableFuture#uniExceptionally(Object,Function,UniExceptionally)
  /// @pairs completeValue=internalComplete
  bool uniExceptionally(Result& outcome, FunctionPtr& function, UniCompletion* completion);
  /// @java CompletableFuture#uniExceptionallyStage(Executor,Function)
  /// @pairs encodeThrowable=completeThrowable
  Owner uniExceptionallyStage(ExecutorRef executor, FunctionPtr function);

  /// @java CompletableFuture#uniComposeStage(Executor,Function)
  /// @omits r, s, t, rr, ss, tr, tryComplete: The function casts its arguments itself, and no value
  /// is null.
  /// @pairs encodeThrowable=completeThrowable encodeRelay=completeRelay apply=compose
  Owner uniComposeStage(ExecutorRef executor, FunctionPtr function);
  /// @java CompletableFuture#uniComposeExceptionallyStage(Executor,Function)
  /// @pairs encodeThrowable=completeThrowable encodeRelay=completeRelay apply=compose
  Owner uniComposeExceptionallyStage(ExecutorRef executor, FunctionPtr function);

  /// @java CompletableFuture#uniCopyStage(CompletableFuture)
  /// @java CompletableFuture#uniAsMinimalStage()
  /// @pairs encodeRelay=completeRelay MinimalStage=make
  Owner uniCopyStage();

  /// Has `executor` complete this stage with what `function` returns.
  /// @java CompletableFuture#completeAsync(Supplier,Executor)
  /// @omits this: The handle returns itself.
  void completeAsync(FunctionPtr function, const ExecutorRef& executor);

  // Stages with several: bi_stages.cc.

  /// @java CompletableFuture#biApply(Object,Object,BiFunction,BiApply)
  /// @java CompletableFuture#biAccept(Object,Object,BiConsumer,BiAccept)
  /// @java CompletableFuture#biRun(Object,Object,Runnable,BiRun)
  /// @omits r, s, t, rr, ss, tr, tryComplete: The function casts its arguments itself, and no value
  /// is null.
  /// @pairs completeValue=internalComplete completeNull=internalComplete
  bool biApply(Result& first, Result& second, FunctionPtr& function, UniCompletion* completion);

  /// @java CompletableFuture#biApplyStage(Executor,CompletionStage,BiFunction)
  /// @java CompletableFuture#biAcceptStage(Executor,CompletionStage,BiConsumer)
  /// @java CompletableFuture#biRunStage(Executor,CompletionStage,Runnable)
  /// @pairs BiAccept=BiApply BiRun=BiApply biAccept=biApply biRun=biApply encodeThrowable=completeThrowable
  Owner biApplyStage(ExecutorRef executor, Stage& other, FunctionPtr function);

  /// @java CompletableFuture#orApplyStage(Executor,CompletionStage,Function)
  /// @java CompletableFuture#orAcceptStage(Executor,CompletionStage,Consumer)
  /// @java CompletableFuture#orRunStage(Executor,CompletionStage,Runnable)
  /// @pairs OrAccept=OrApply OrRun=OrApply uniAcceptNow=uniApplyNow uniRunNow=uniApplyNow
  Owner orApplyStage(ExecutorRef executor, Stage& other, FunctionPtr function);

  /// `allOf`: a balanced tree of stages that each wait for two.
  /// @java CompletableFuture#andTree(CompletableFuture[],int,int)
  /// @omits lo, NullPointerException: A span stands for the bounds, and the caller has checked the
  /// handles.
  /// @pairs CompletableFuture=make encodeThrowable=completeThrowable NIL=completeNull
  static Owner andTree(std::span<const Owner> sources);

  /// @java CompletableFuture#anyOf(CompletableFuture[])
  /// @omits cfs, len: It keeps the sources readable in a list of its own, and cleans every one that
  /// is not complete.
  /// @pairs CompletableFuture=make
  static Owner anyOf(std::span<const Owner> sources);

  /// @java CompletableFuture#completeNull()
  /// @pairs RESULT=internalComplete null=internalComplete
  /// @pairs compareAndSet=internalComplete NIL=encodeValue
  bool completeNull() noexcept;

  // Waiting: waiting.cc. Each returns null after an interrupt.

  /// @java CompletableFuture#waitingGet(boolean)
  /// @omits interrupted: A Signaller never throws InterruptedException.
  /// @pairs currentThread=currentWorker
  /// @pairs ForkJoinWorkerThread=currentWorker
  Result* waitingGet(bool interruptible);

  /// @java CompletableFuture#timedGet(long)
  /// @omits deadline: Times saturate here, and the clock is never negative.
  /// @omits interrupted, interrupt: A Signaller never throws, and an interrupt is always seen
  /// before the result.
  /// @pairs currentThread=currentWorker
  /// @pairs ForkJoinWorkerThread=currentWorker
  Result* timedGet(Nanos nanos);

  /// Completes this stage with `outcome` after `timeout`, or with a TimeoutException if that is
  /// null. In delayer.cc.
  /// @java CompletableFuture#orTimeout(long,TimeUnit)
  /// @java CompletableFuture#completeOnTimeout(T,long,TimeUnit)
  /// @omits unit: A Timeout carries its unit, which cannot be null.
  /// @omits this: The handle returns itself.
  /// @pairs whenComplete=uniWhenCompleteStage DelayedCompleter=delay Timeout=delay
  void completeOnTimeout(Ref<Result> outcome, Timeout timeout);

  /// Null until the stage is complete. What it points to lives as long as the stage.
  /// @java CompletableFuture#result
  Atomic<Result*> result;
  /// The newest completion.
  /// @java CompletableFuture#stack
  Link<Completion> stack;

 private:
  friend class Owner;
  friend class internal::Postponed;

  struct Obtruded {
    Ref<Result> replaced;
    Obtruded* older;
  };

  explicit Stage(Ref<Result> outcome) noexcept : result(outcome.disown()) {}
  ~Stage() override;

  /// `postComplete` for any caller.
  void helpPostComplete();

  /// The last Owner has gone.
  void proceed() noexcept override;
  Ref<Counted> dropLinks() noexcept override { return nullptr; }

  /// Together they hold one Ref. It never rises from zero.
  Atomic<std::uint32_t> owners_{1};
  Atomic<Obtruded*> obtruded_{nullptr};
};

inline Owner::Owner(const Owner& other) noexcept : stage_(other.stage_) {
  // Relaxed: whichever store hands the copy to another thread orders this before its subtraction.
  if (stage_ != nullptr) stage_->owners_.fetch_add(1, std::memory_order_relaxed);
}

inline Owner::~Owner() {
  if (stage_ != nullptr && stage_->owners_.fetch_sub(1) == 1) Postponed::proceedSoon(*stage_);
}

// Executors: async_pool.cc and delayer.cc.

/// The common pool; or, if that has only one worker, an executor that starts a thread for each
/// task.
/// @java CompletableFuture#ASYNC_POOL
/// @java CompletableFuture#USE_COMMON_POOL
Executor& asyncPool();

/// @java CompletableFuture#screenExecutor(Executor)
/// @pairs ASYNC_POOL=asyncPool commonPool=common USE_COMMON_POOL=usesCommonPool
ExecutorRef screenExecutor(ExecutorRef executor);

/// @java CompletableFuture#delayedExecutor(long,TimeUnit,Executor)
std::shared_ptr<Executor> delayedExecutor(Timeout delay, ExecutorRef executor);

}  // namespace juc::internal::completable

#include "juc/internal/support/restore_macros.inc"
