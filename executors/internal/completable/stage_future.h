#pragma once

#include <string>
#include <utility>

#include "juc/executors/internal/future_adapter.h"
#include "juc/timeout.h"

namespace juc::internal::completable {

/// What a Future points to for a CompletableFuture.
template <class Handle>
class StageFuture final : public FutureAdapter {
 public:
  explicit StageFuture(Handle future) noexcept : future_(std::move(future)) {}

  /// It has nothing to run.
  void run() override {}
  bool cancel(bool mayInterruptIfRunning) override { return future_.cancel(mayInterruptIfRunning); }
  [[nodiscard]] bool isCancelled() const override { return future_.isCancelled(); }
  [[nodiscard]] bool isDone() const override { return future_.isDone(); }
  [[nodiscard]] FutureState state() const override { return future_.state(); }
  [[nodiscard]] std::string toString() const override { return future_.toString(); }

  Any& awaitResult() override {
    future_.await();
    return keep([this] { return Handle(future_).get(); });
  }

  Any& awaitResult(Timeout timeout) override {
    future_.await(timeout);
    return awaitResult();
  }

 private:
  const Handle future_;
};

}  // namespace juc::internal::completable
