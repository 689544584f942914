// Completing a stage, and its stack of completions.

#include "juc/executors/internal/completable/stage.h"

#include "juc/exceptions.h"
#include "juc/executors/internal/completable/completion.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/support/describe.h"
#include "juc/internal/threads/current_thread.h"
#include "juc/internal/threads/failure.h"

namespace juc::internal::completable {
namespace {

/// The completion is on the first stack by now, so a failure could no longer be undone.
Ref<Completion> makeCoCompletion(const Ref<BiCompletion>& base) noexcept {
  return despiteMemoryShortage([&] { return makeNode<CoCompletion>(base); });
}

}  // namespace

Owner Stage::make(Ref<Result> outcome) {
  currentThreadId();  // A thread that the library has not started gets its block cache here.
  Owner owner;
  owner.stage_ = new Stage(std::move(outcome));
  return owner;
}

Stage::~Stage() {
  Ref<Result>::adopt(result.load());
  for (const Obtruded* each = obtruded_.load(); each != nullptr;)
    delete std::exchange(each, each->older);
}

Owner Stage::own() noexcept {
  owners_.fetch_add(1, std::memory_order_relaxed);  // As in Owner's copy.
  Owner owner;
  owner.stage_ = this;
  return owner;
}

Owner Stage::tryOwn() noexcept {
  std::uint32_t owners = owners_.load();
  while (owners != 0 && !owners_.compare_exchange_weak(owners, owners + 1)) {
  }
  Owner owner;
  if (owners != 0) owner.stage_ = this;
  return owner;
}

Ref<Stage> Stage::share() noexcept {
  retain<Strength::STRONG>(1);
  return Ref<Stage>::adopt(this);
}

void Stage::proceed() noexcept {
  // Each link too: a completion with two sources lives on, and would keep the older ones alive.
  for (Ref<Completion> node = stack.take(); node;) node = node->next.take();
  release<Strength::STRONG>(1);
}

std::exception_ptr Stage::failureOfCall() {
  if (!isThreadExiting()) return std::current_exception();
  completeThrowable(currentFailure());
  postComplete();
  throw;
}

bool Stage::completeNull() noexcept {
  return internalComplete(despiteMemoryShortage([] { return encodeValue<void>(); }));
}

bool Stage::complete(Ref<Result> outcome) {
  const Afresh afresh;
  const bool triggered = internalComplete(std::move(outcome));
  postComplete();
  return triggered;
}

bool Stage::cancel() {
  const Afresh afresh;
  const bool cancelled =
      result.load() == nullptr &&
      internalComplete(makeNode<Result>(std::make_exception_ptr(CancellationException())));
  postComplete();
  return cancelled || isCancelled();
}

bool Stage::isCancelled() const noexcept {
  const Result* outcome = result.load();
  return outcome != nullptr && outcome->kind == Result::CANCELLATION;
}

void Stage::obtrude(Ref<Result> outcome) {
  const Afresh afresh;
  auto* kept = new Obtruded{nullptr, obtruded_.load()};
  kept->replaced = Ref<Result>::adopt(result.exchange(outcome.disown()));
  while (!obtruded_.compare_exchange_weak(kept->older, kept)) {
  }
  postComplete();
}

bool Stage::tryPushStack(const Ref<Completion>& completion) noexcept {
  const Ref<Completion> top = stack.load();
  top ? completion->next.store(top) : completion->next.clear();
  return stack.compareAndSet(top, completion);
}

void Stage::pushStack(const Ref<Completion>& completion) noexcept {
  while (!tryPushStack(completion)) {
  }
}

void Stage::postComplete() {
  // The stage whose stack is being emptied: this one, or else `dependent`.
  Stage* current = this;
  Owner dependent;
  while (true) {
    Ref<Completion> top = current->stack.load();
    if (!top && current != this) {
      current = this;
      top = stack.load();
    }
    if (!top) break;
    const Ref<Completion> rest = top->next.load();
    if (current->stack.compareAndSet(top, rest)) {
      if (rest) {
        // Firing it could lead to another stage, and we would lose our way back to the rest.
        if (current != this) {
          pushStack(top);
          continue;
        }
        top->next.compareAndSet(rest, Ref<Completion>());
      }
      dependent = top->tryFire(NESTED);
      current = dependent ? dependent.get() : this;
    }
  }
}

void Stage::helpPostComplete() {
  // Without an Owner, what `postComplete` moves to this stack could be dropped with it.
  if (const Owner owner = tryOwn()) postComplete();
}

void Stage::cleanStack() noexcept {
  Ref<Completion> node = stack.load();
  for (bool unlinked = false;;) {
    if (!node) return;
    if (node->isLive()) {
      if (unlinked) return;
      break;
    }
    const Ref<Completion> rest = node->next.load();
    if (stack.compareAndSet(node, rest)) {
      node = rest;
      unlinked = true;
    } else {
      node = stack.load();
    }
  }
  // Each completion that dies calls this once, so unlinking one is enough.
  for (Ref<Completion> next = node->next.load(); next;) {
    const Ref<Completion> beyond = next->next.load();
    if (next->isLive()) {
      node = next;
      next = beyond;
    } else if (node->next.compareAndSet(next, beyond)) {
      break;
    } else {
      next = node->next.load();
    }
  }
}

void Stage::unipush(const Ref<Completion>& completion) {
  while (!tryPushStack(completion)) {
    if (result.load() != nullptr) {
      completion->next.clear();
      break;
    }
  }
  // Look again: a thread that has completed this stage since the first look may have left already.
  if (result.load() != nullptr) completion->tryFire(SYNC);
}

void Stage::bipush(Stage& other, const Ref<BiCompletion>& completion) {
  while (result.load() == nullptr) {
    if (tryPushStack(completion)) {
      if (other.result.load() == nullptr) {
        other.unipush(makeCoCompletion(completion));
      } else if (result.load() != nullptr) {
        completion->tryFire(SYNC);
      }
      return;
    }
  }
  other.unipush(completion);
}

void Stage::orpush(Stage& other, const Ref<BiCompletion>& completion) {
  while (!tryPushStack(completion)) {
    if (result.load() != nullptr) {
      completion->next.clear();
      break;
    }
  }
  if (result.load() != nullptr) {
    completion->tryFire(SYNC);
  } else {
    other.unipush(makeCoCompletion(completion));
  }
}

Owner Stage::postFire(Stage& source, Mode mode) {
  if (!source.stack.isNull()) {
    const Result* outcome = source.result.load();
    if (outcome == nullptr) source.cleanStack();
    if (mode != NESTED && (outcome != nullptr || source.result.load() != nullptr))
      source.helpPostComplete();
  }
  if (result.load() != nullptr && !stack.isNull()) {
    if (mode == NESTED) return own();
    postComplete();
  }
  return nullptr;
}

Owner Stage::postFire(Stage& source, Stage& second, Mode mode) {
  if (!second.stack.isNull()) {
    const Result* outcome = second.result.load();
    if (outcome == nullptr) second.cleanStack();
    if (mode != NESTED && (outcome != nullptr || second.result.load() != nullptr))
      second.helpPostComplete();
  }
  return postFire(source, mode);
}

int Stage::getNumberOfDependents() const noexcept {
  int count = 0;
  for (Ref<Completion> node = stack.load(); node; node = node->next.load()) ++count;
  return count;
}

std::string Stage::toString() const {
  const Result* outcome = result.load();
  const int count = getNumberOfDependents();
  const std::string identity = describeObject(this);
  return "juc::CompletableFuture" + identity.substr(identity.rfind('@')) +
         (outcome == nullptr ? count == 0
                                   ? "[Not completed]"
                                   : "[Not completed, " + std::to_string(count) + " dependents]"
          : outcome->ex      ? "[Completed exceptionally: " + describeException(outcome->ex) + "]"
                             : "[Completed normally]");
}

}  // namespace juc::internal::completable
