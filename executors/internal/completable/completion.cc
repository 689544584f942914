#include "juc/executors/internal/completable/completion.h"

#include "juc/exceptions.h"
#include "juc/executors/asynchronous_completion_task.h"
#include "juc/internal/platform/despite_memory.h"

namespace juc::internal::completable {
namespace {

RejectedExecutionException dropping() {
  return RejectedExecutionException("the stage's executor has dropped its task");
}

/// The task that an executor is given.
class Ticket final : public AsynchronousCompletionTask {
 public:
  explicit Ticket(Ref<UniCompletion> completion) noexcept : completion_(std::move(completion)) {}

  ~Ticket() override {
    const Ref<UniCompletion> dropped = take();
    if (!dropped) return;
    dropped->dep->completeThrowable(
        despiteMemoryShortage([] { return std::make_exception_ptr(dropping()); }));
    dropped->tryFire(ASYNC);  // The dependent is done, so this only passes that on.
  }

  /// @java CompletableFuture.Completion#run()
  /// @java CompletableFuture.Completion#exec()
  /// @omits false: It is no ForkJoinTask.
  void run() override {
    if (const Ref<UniCompletion> completion = take()) completion->tryFire(ASYNC);
  }

  /// Gives the completion to the first caller.
  Ref<UniCompletion> take() noexcept {
    return taken_.exchange(true) ? nullptr : std::move(completion_);
  }

 private:
  Ref<UniCompletion> completion_;
  Atomic<bool> taken_{false};
};

std::shared_ptr<Ticket> handOver(const ExecutorRef& executor, Ref<UniCompletion> completion) {
  std::shared_ptr<Ticket> ticket = makeShared<Ticket>(std::move(completion));
  try {
    executor.execute(ticket);
  } catch (...) {
    ticket->take();  // The caller reports what was thrown.
    throw;
  }
  return ticket;
}

}  // namespace

void submit(const ExecutorRef& executor, Ref<UniCompletion> completion) {
  handOver(executor, std::move(completion));
}

bool UniCompletion::claim() {
  if (!claimed_.exchange(true)) {
    if (!executor_) return true;
    const ExecutorRef executor = std::exchange(executor_, {});
    retain<Strength::STRONG>(1);
    const std::shared_ptr<Ticket> ticket = handOver(executor, Ref<UniCompletion>::adopt(this));
    // If its destructor saw to this, a long chain on a pool that discards would recurse.
    if (ticket.use_count() == 1 && ticket->take()) throw dropping();
  }
  return false;
}

void UniCompletion::retire(Mode mode) noexcept {
  // Relaxed: a thread that does not see it yet finds the dependent complete.
  live_.store(false, std::memory_order_relaxed);
  if (mode == ASYNC || (!claimed_.load() && !claimed_.exchange(true))) fn = nullptr;
}

}  // namespace juc::internal::completable
