#pragma once

#include <type_traits>
#include <typeinfo>
#include <utility>

#include "juc/executors/any.h"
#include "juc/executors/internal/future_task_base.h"

namespace juc {

template <class V>
class FutureTask;

namespace internal {

/// The layer of FutureTask that has the virtual `set`. It is a class of its own because that takes
/// no argument for `void`, and a virtual function cannot be constrained.
template <class V>
class SettableFutureTask : public FutureTaskBase {
 protected:
  using FutureTaskBase::FutureTaskBase;

  /// Ends the task with `result`, unless it has ended. `run` calls it with what the callable
  /// returned.
  virtual void set(V result) {
    if constexpr (std::is_same_v<V, Any>) {
      setResult(std::move(result));
    } else {
      setResult(Any(std::move(result)));
    }
  }

 private:
  void passToSet(Any& result) final {
    if constexpr (std::is_same_v<V, Any>) {
      set(std::move(result));
    } else if (typeid(*this) != typeid(FutureTask<V>) && result.type() == typeid(V)) {
      set(std::move(*result.as<V>()));
    } else {
      setResult(std::move(result));  // With no subclass, the value need not be moved out and back.
    }
  }
};

template <>
class SettableFutureTask<void> : public FutureTaskBase {
 protected:
  using FutureTaskBase::FutureTaskBase;

  /// Ends the task, unless it has ended. `run` calls it once the callable has returned.
  virtual void set() {
    // A FutureTask<void> takes any callable, and a Future of another type may ask for its result.
    Any* returned = concludingResult();
    setResult(returned != nullptr ? std::move(*returned) : Any());
  }

 private:
  void passToSet(Any& /*result*/) final { set(); }
};

}  // namespace internal
}  // namespace juc
