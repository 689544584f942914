#pragma once

#include <concepts>
#include <memory>
#include <type_traits>
#include <utility>

namespace juc::internal {

template <class Signature>
class FunctionRef;

/// Passes a lambda to a virtual function without copying or allocating. Use it only as a parameter.
template <class Result, class... Arguments>
class FunctionRef<Result(Arguments...)> {
 public:
  template <std::invocable<Arguments...> Function>
  FunctionRef(const Function& function) noexcept
      : function_(std::addressof(function)), call_([](const void* erased, Arguments... arguments) {
          return static_cast<Result>(
              (*static_cast<const Function*>(erased))(std::forward<Arguments>(arguments)...));
        }) {}

  Result operator()(Arguments... arguments) const {
    return call_(function_, std::forward<Arguments>(arguments)...);
  }

 private:
  const void* function_;
  Result (*call_)(const void*, Arguments...);
};

}  // namespace juc::internal
