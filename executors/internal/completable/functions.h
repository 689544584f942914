#pragma once

/// @file
/// Erases the types of a stage's function, as `javac` does, and puts the casts in.

#include <concepts>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>

#include "juc/exceptions.h"
#include "juc/executors/internal/completable/result.h"
#include "juc/executors/internal/completable/stage.h"
#include "juc/internal/support/copyable.h"
#include "juc/internal/support/traits.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::completable {

/// How a function gets a `T`. Other stages may want it too, so it is only lent if it can be copied.
template <class T, class Shown = T>
using Passed = std::conditional_t<Copyable<T>, const Shown&, Shown&&>;

// Each of these picks a function's arguments from the outcomes of its sources.

struct Nothing {
  static std::tuple<> pick(Result* /*first*/, Result* /*second*/) noexcept { return {}; }
};

template <class T>
struct TheValue {
  static auto pick(Result* first, Result* /*second*/) noexcept {
    return std::tuple<Passed<T>>(static_cast<Passed<T>>(*valueIn<T>(*first)));
  }
};

template <>
struct TheValue<void> : Nothing {};

template <class T, class U>
struct BothValues {
  static auto pick(Result* first, Result* second) noexcept {
    return std::tuple_cat(TheValue<T>::pick(first, nullptr), TheValue<U>::pick(second, nullptr));
  }
};

struct TheFailure {
  static std::tuple<std::exception_ptr> pick(Result* first, Result* /*second*/) noexcept {
    return {first->ex};
  }
};

/// The value as an `optional`, and the failure. `KEEPS` says that the value goes on to the
/// dependent.
template <class T, bool KEEPS>
struct TheOutcome {
  using Shown = std::conditional_t<KEEPS, const std::optional<T>&, Passed<T, std::optional<T>>>;

  std::tuple<Shown, std::exception_ptr> pick(Result* first, Result* /*second*/) noexcept {
    return {static_cast<Shown>(first->ex ? none : valueIn<T>(*first)), first->ex};
  }

  std::optional<T> none;
};

template <bool KEEPS>
struct TheOutcome<void, KEEPS> : TheFailure {};

template <class F, class Arguments>
struct Signature {
  static constexpr bool FITS = false;
  using Exact = void;
  using Returned = void;
};

template <class F, class... Arguments>
  requires std::invocable<F&, Arguments...> || std::invocable<F, Arguments...>
struct Signature<F, std::tuple<Arguments...>> {
  static constexpr bool FITS = true;
  /// It is called only once, so it may be called as an rvalue.
  using Called = std::conditional_t<std::invocable<F&, Arguments...>, F&, F&&>;
  using Exact = std::invoke_result_t<Called, Arguments...>;
  using Returned = std::decay_t<Exact>;
};

/// It depends on `F`, so that naming a future does not need its type of value to be complete.
template <class Picker, class F>
struct Picked {
  using Arguments = decltype(std::declval<Picker&>().pick(nullptr, nullptr));
};

template <class Picker, class F>
using SignatureOf = Signature<std::decay_t<F>, typename Picked<Picker, F>::Arguments>;

/// What a function returns; or `void` if it cannot be called, so that there is only one error.
template <class Picker, class F>
using Returned = typename SignatureOf<Picker, F>::Returned;

/// The Owner inside any handle.
struct Handles {
  template <class Handle>
  static const Owner& ownerOf(const Handle& handle) {
    if (!handle.stage_) throw NullPointerException("the CompletableFuture has been moved from");
    return handle.stage_;
  }

  template <class Handle>
  static Handle wrap(Owner stage) noexcept {
    return Handle(Handles(), std::move(stage));
  }
};

template <class T>
concept AnyStage = requires { typename T::IsStage; };

/// The type of the value of the stage that a function returns.
template <class Handle>
struct Composed {
  using Type = void;
};

template <AnyStage Handle>
struct Composed<Handle> {
  using Type = typename Handle::ValueType;
};

/// The one type that all have, or else `void`.
template <class... Values>
struct CommonValue {
  using Type = void;
};

template <class First, std::same_as<First>... Rest>
struct CommonValue<First, Rest...> {
  using Type = First;
};

/// Calls an `F` with what `Picker` picks. It keeps the result as an `Out`, unless that is `void`.
template <class Out, class Picker, class F>
class Erased final : public Function {
 public:
  template <class Source>
  Erased(std::in_place_t /*tag*/, Source&& source) : function_(std::forward<Source>(source)) {}

  Ref<Result> apply(Result* first, Result* second) override {
    [[maybe_unused]] Picker picker;
    auto arguments = picker.pick(first, second);  // The function may return a reference into it.
    const auto invoke = [&]() -> decltype(auto) {
      return std::apply(static_cast<typename SignatureOf<Picker, F>::Called>(function_),
                        std::move(arguments));
    };
    if constexpr (std::is_void_v<Out>) {
      static_cast<void>(invoke());
      return encodeValue<void>();
    } else if constexpr (std::same_as<Out, Owner>) {
      return encodeValue<Owner>(Handles::ownerOf(invoke()));
    } else {
      return encodeValue<Out>(invoke());
    }
  }

 private:
  F function_;
};

/// Gives null for a null pointer or an empty `std::function`.
template <class Out, class Picker, class F>
FunctionPtr erase(F&& function) {
  using Stored = std::decay_t<F>;
  using Actual = Returned<Picker, F>;
  constexpr bool FITS = SignatureOf<Picker, F>::FITS;
  constexpr bool COMPOSES = std::same_as<Out, Owner>;
  constexpr bool RETURNS_WELL =
      COMPOSES ? AnyStage<Actual>
               : std::is_void_v<Out> ||
                     (std::is_move_constructible_v<Out> &&
                      std::is_convertible_v<typename SignatureOf<Picker, F>::Exact, Out>);
  static_assert(
      FITS,
      "the stage's function cannot take its arguments. A value comes as const T& (T&& if it "
      "cannot be copied, nothing for void), and a failure as std::exception_ptr. For handle and "
      "whenComplete the value is a std::optional<T>");
  static_assert(!FITS || RETURNS_WELL || !COMPOSES,
                "the stage's function must return a CompletableFuture");
  static_assert(!FITS || RETURNS_WELL || COMPOSES,
                "the stage's function must return this future's type of value, and that must be "
                "movable, or copyable if it is returned by reference");
  static_assert(std::constructible_from<Stored, F>,
                "the stage's function cannot be copied: pass it with std::move");
  if constexpr (FITS && RETURNS_WELL && std::constructible_from<Stored, F>) {
    if (isNullCallable<Stored>(function)) return nullptr;
    return std::make_unique<Erased<Out, Picker, Stored>>(std::in_place, std::forward<F>(function));
  } else {
    return nullptr;
  }
}

}  // namespace juc::internal::completable

#include "juc/internal/support/restore_macros.inc"
