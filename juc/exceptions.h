#pragma once

/// @file
/// Java's exceptions, with Java's names and hierarchy, all derived from `std::exception`.

#include <exception>
#include <memory>
#include <string>

#include "juc/internal/support/needs_exceptions.h"

namespace juc {

/// The base of everything that the library throws. `what()` names the cause and the values
/// involved. Copying never throws.
/// @java Throwable
/// @pairs detailMessage=message
/// @omits fillInStackTrace: A C++ exception carries no stack trace.
/// @omits detailMessage, cause: Both go into one block that copies share, so that copying never
/// throws.
class Throwable : public std::exception {
 public:
  /// Has a general message, and allocates nothing.
  /// @java Throwable#Throwable()
  Throwable() noexcept = default;

  /// @java Throwable#Throwable(String)
  /// @java Throwable#Throwable(String,Throwable)
  explicit Throwable(std::string message, std::exception_ptr cause = nullptr);

  /// Takes its message from `cause`.
  /// @java Throwable#Throwable(Throwable)
  /// @pairs toString=describeException
  explicit Throwable(const std::exception_ptr& cause);

  /// @java Throwable#getMessage()
  [[nodiscard]] const char* what() const noexcept override;

  /// The exception that led to this one, or null.
  /// @java Throwable#getCause()
  [[nodiscard]] std::exception_ptr getCause() const noexcept;

 private:
  struct Details;

  /// What `what()` says when no message was given.
  [[nodiscard]] virtual const char* generalMessage() const noexcept { return "no message"; }

  std::shared_ptr<const Details> details_;
};

/// A failure that a program may want to handle.
/// @java Exception
class Exception : public Throwable {
 public:
  using Throwable::Throwable;
};

/// A limit has been reached, such as the largest hold count of a lock.
/// @java Error
class Error : public Throwable {
 public:
  using Throwable::Throwable;
};

/// The system refused to start a thread. A failed allocation is `std::bad_alloc`, as usual.
/// @java OutOfMemoryError
class OutOfMemoryError : public Error {
 public:
  using Error::Error;
};

/// Stands in for `pthread_exit` where a task's failure must be reported: it is never thrown at a
/// thread.
/// @java ThreadDeath
class ThreadDeath : public Error {
 public:
  using Error::Error;

 private:
  [[nodiscard]] const char* generalMessage() const noexcept override {
    return "the thread exited in the middle of the task";
  }
};

/// The base of the exceptions that report misuse.
/// @java RuntimeException
class RuntimeException : public Exception {
 public:
  using Exception::Exception;
};

/// The thread was interrupted before or during a wait. Its interrupt flag has been cleared.
/// @java InterruptedException
class InterruptedException : public Exception {
 public:
  using Exception::Exception;

 private:
  [[nodiscard]] const char* generalMessage() const noexcept override {
    return "the thread was interrupted";
  }
};

/// A timed wait ran out before there was a result.
/// @java TimeoutException
class TimeoutException : public Exception {
 public:
  using Exception::Exception;
};

/// Another party left a CyclicBarrier early, or the barrier was reset.
/// @java BrokenBarrierException
class BrokenBarrierException : public Exception {
 public:
  using Exception::Exception;

 private:
  [[nodiscard]] const char* generalMessage() const noexcept override {
    return "the barrier is broken: a party was interrupted or timed out, its action threw, or it "
           "was reset";
  }
};

/// A task threw. `getCause()` is what it threw.
/// @java ExecutionException
class ExecutionException : public Exception {
 public:
  using Exception::Exception;
};

/// A stage of a CompletableFuture, or one before it, has failed. `getCause()` is what it threw.
/// @java CompletionException
class CompletionException : public RuntimeException {
 public:
  using RuntimeException::RuntimeException;
};

/// An argument is out of range.
/// @java IllegalArgumentException
class IllegalArgumentException : public RuntimeException {
 public:
  using RuntimeException::RuntimeException;
};

/// A thread was started twice.
/// @java IllegalThreadStateException
class IllegalThreadStateException : public IllegalArgumentException {
 public:
  using IllegalArgumentException::IllegalArgumentException;
};

/// The object's state does not allow the call, as with `add` on a full queue.
/// @java IllegalStateException
class IllegalStateException : public RuntimeException {
 public:
  using RuntimeException::RuntimeException;
};

/// The task was cancelled, so it has no result.
/// @java CancellationException
class CancellationException : public IllegalStateException {
 public:
  using IllegalStateException::IllegalStateException;

 private:
  [[nodiscard]] const char* generalMessage() const noexcept override {
    return "the task was cancelled";
  }
};

/// The call needs a lock that the calling thread does not hold.
/// @java IllegalMonitorStateException
class IllegalMonitorStateException : public RuntimeException {
 public:
  using RuntimeException::RuntimeException;
};

/// A handle, a pointer or a callable is empty.
/// @java NullPointerException
class NullPointerException : public RuntimeException {
 public:
  using RuntimeException::RuntimeException;
};

/// A value is not of the type that was asked for.
/// @java ClassCastException
class ClassCastException : public RuntimeException {
 public:
  using RuntimeException::RuntimeException;
};

/// An index lies outside a list or an array.
/// @java IndexOutOfBoundsException
class IndexOutOfBoundsException : public RuntimeException {
 public:
  using RuntimeException::RuntimeException;
};

/// The queue is empty.
/// @java NoSuchElementException
class NoSuchElementException : public RuntimeException {
 public:
  using RuntimeException::RuntimeException;
};

/// A callback tried to change the queue or list that was calling it.
/// @java ConcurrentModificationException
class ConcurrentModificationException : public RuntimeException {
 public:
  using RuntimeException::RuntimeException;
};

/// The object does not have this operation.
/// @java UnsupportedOperationException
class UnsupportedOperationException : public RuntimeException {
 public:
  using RuntimeException::RuntimeException;
};

/// An executor refused a task, because it is saturated or shut down.
/// @java RejectedExecutionException
class RejectedExecutionException : public RuntimeException {
 public:
  using RuntimeException::RuntimeException;
};

}  // namespace juc
