#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <type_traits>
#include <typeinfo>
#include <utility>

#include "juc/exceptions.h"
#include "juc/internal/memory/counted.h"
#include "juc/internal/support/describe.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::completable {

/// How a stage has ended. Stages that pass an outcome on share it, as they share a reference in
/// Java. This class itself stands for Java's NIL, the success of a stage that has no value.
class Result : public Counted {
 public:
  /// What the stage threw, or null.
  /// @java CompletableFuture.AltResult#ex
  const std::exception_ptr ex;

  /// Java's two uses of `instanceof`. They are worked out once, since each takes a rethrow.
  enum Kind : std::uint8_t { OTHER, CANCELLATION, COMPLETION };
  const Kind kind = OTHER;

  Result() = default;

  /// A failure.
  /// @java CompletableFuture.AltResult
  /// @java CompletableFuture.AltResult#AltResult(Throwable)
  explicit Result(std::exception_ptr thrown) noexcept : ex(std::move(thrown)), kind(kindOf(ex)) {}

  /// For a caller that has a stage which holds it.
  Ref<Result> share() noexcept {
    retain<Strength::STRONG>(1);
    return Ref<Result>::adopt(this);
  }

  static Kind kindOf(const std::exception_ptr& thrown) noexcept;

 private:
  Ref<Counted> dropLinks() noexcept final { return nullptr; }
};

/// A success with a value. That is an `optional`, since `handle` shows it as one.
template <class T>
struct Value final : Result {
  template <class... Arguments>
  explicit Value(std::in_place_t tag, Arguments&&... arguments)
      : value(tag, std::forward<Arguments>(arguments)...) {}

  std::optional<T> value;
};

/// @java CompletableFuture#encodeValue(T)
/// @omits *: A value is never null. `void` has a Result of the base class.
template <class T, class... Arguments>
Ref<Result> encodeValue([[maybe_unused]] Arguments&&... arguments) {
  if constexpr (std::is_void_v<T>) {
    return internal::makeNode<Result>();
  } else {
    return internal::makeNode<Value<T>>(std::in_place, std::forward<Arguments>(arguments)...);
  }
}

/// The value in a result that is no failure.
template <class T>
std::optional<T>& valueIn(Result& result) noexcept {
  return static_cast<Value<T>&>(result).value;
}

/// An exception as a pointer. A `catch` may see only its base, and a copy of that would lose the
/// rest.
template <class Failure>
std::exception_ptr pointerTo(const Failure& failure) {
  if constexpr (std::is_convertible_v<Failure, std::exception_ptr>) {
    return failure;
  } else {
    if (typeid(failure) == typeid(Failure)) return std::make_exception_ptr(failure);
    try {
      if (std::current_exception()) throw;
    } catch (const Failure& handled) {
      if (std::addressof(handled) == std::addressof(failure)) return std::current_exception();
    } catch (...) {  // NOLINT(bugprone-empty-catch): it is another exception, as is reported below.
    }
    throw IllegalArgumentException("a copy of this " + typeName(typeid(failure)) +
                                   " would be only a " + typeName(typeid(Failure)) +
                                   "; pass a std::exception_ptr");
  }
}

/// The failure of a stage whose function has thrown: a CompletionException, with that as its cause.
/// @java CompletableFuture#encodeThrowable(Throwable)
/// @pairs AltResult=Result
Ref<Result> encodeThrowable(const std::exception_ptr& thrown) noexcept;

/// The same for a stage whose source has failed. One that is wrapped already is not wrapped again.
/// @java CompletableFuture#encodeThrowable(Throwable,Object)
/// @omits *: The exception is always that of `source`, so only `encodeRelay`'s two cases are left.
Ref<Result> encodeThrowable(Result& source) noexcept;

/// An outcome as it is passed on.
/// @java CompletableFuture#encodeRelay(Object)
/// @pairs CompletionException=COMPLETION AltResult=encodeThrowable
Ref<Result> encodeRelay(Result& result) noexcept;

/// Throws what `get` must, unless `result` is a success. Null stands for an interrupt.
/// @java CompletableFuture#reportGet(Object)
/// @pairs AltResult=ex r=result CancellationException=rethrow_exception
/// @omits *: A value is never null, and the kind of a failure has been worked out beforehand.
/// @pairs CancellationException=CANCELLATION CompletionException=COMPLETION
Result& reportGet(Result* result);

/// The same for `join`.
/// @java CompletableFuture#reportJoin(Object)
/// @pairs AltResult=ex r=result CancellationException=rethrow_exception
/// @omits *: A value is never null, and the kind of a failure has been worked out beforehand.
/// @pairs CancellationException=CANCELLATION CompletionException=COMPLETION
Result& reportJoin(Result& result);

}  // namespace juc::internal::completable

#include "juc/internal/support/restore_macros.inc"
