#include "juc/executors/internal/task_factory.h"

#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/abstract_executor_service.h"
#include "juc/executors/future_task.h"
#include "juc/internal/support/object_view.h"

namespace juc::internal {

TaskFactory::TaskFactory(Executor& executor) noexcept
    : aes_(downcast<AbstractExecutorService>(&executor)) {}

std::shared_ptr<RunnableFuture> TaskFactory::newTaskFor(Callable task) const {
  if (!task) throw NullPointerException("the task is empty");
  if (aes_ == nullptr) return std::make_shared<FutureTask<>>(std::move(task));
  std::shared_ptr<RunnableFuture> future = aes_->newTaskFor(std::move(task));
  if (!future) throw NullPointerException("newTaskFor() returned null");
  return future;
}

}  // namespace juc::internal
