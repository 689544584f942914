#include "juc/internal/support/describe.h"

#include <cxxabi.h>

#include <array>
#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <memory>

namespace juc::internal {

std::string typeName(const std::type_info& type) {
  int status = 0;
  const std::unique_ptr<char, void (*)(void*)> name(
      abi::__cxa_demangle(type.name(), nullptr, nullptr, &status), std::free);
  return name ? name.get() : type.name();
}

std::string describeObject(const std::type_info& type, const void* object) {
  std::array<char, 2 * sizeof(void*)> digits{};
  const auto address = reinterpret_cast<std::uintptr_t>(object);
  char* end = std::to_chars(digits.data(), digits.data() + digits.size(), address, 16).ptr;
  return typeName(type) + "@" + std::string(digits.data(), end);
}

std::string describeException(const std::exception_ptr& exception) {
  if (!exception) return "null";
  try {
    std::rethrow_exception(exception);
  } catch (const std::exception& known) {
    return typeName(*abi::__cxa_current_exception_type()) + ": " + known.what();
  } catch (...) {
    return typeName(*abi::__cxa_current_exception_type());
  }
}

}  // namespace juc::internal
