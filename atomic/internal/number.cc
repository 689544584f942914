#include "juc/atomic/internal/number.h"

#include <array>
#include <charconv>
#include <cmath>

namespace juc::internal {

std::string describeNumber(double value) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value > 0 ? "Infinity" : "-Infinity";
  const bool isPlain = value == 0 || (std::abs(value) >= 1e-3 && std::abs(value) < 1e7);
  std::array<char, 32> buffer{};
  const auto format = isPlain ? std::chars_format::fixed : std::chars_format::scientific;
  const std::string text(buffer.data(),
                         std::to_chars(buffer.data(), &buffer.back(), value, format).ptr);
  std::string digits = text.substr(0, text.find('e'));
  if (digits.find('.') == std::string::npos) digits += ".0";
  if (isPlain) return digits;
  return digits + "E" + std::to_string(std::stoi(text.substr(text.find('e') + 1)));
}

}  // namespace juc::internal
