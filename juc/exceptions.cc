#include "juc/exceptions.h"

#include <utility>

#include "juc/internal/support/describe.h"

namespace juc {

struct Throwable::Details {
  std::string message;
  std::exception_ptr cause;
};

Throwable::Throwable(std::string message, std::exception_ptr cause)
    : details_(std::make_shared<Details>(Details{std::move(message), std::move(cause)})) {}

Throwable::Throwable(const std::exception_ptr& cause)
    : Throwable(internal::describeException(cause), cause) {}

const char* Throwable::what() const noexcept {
  return details_ ? details_->message.c_str() : generalMessage();
}

std::exception_ptr Throwable::getCause() const noexcept {
  return details_ ? details_->cause : nullptr;
}

}  // namespace juc
