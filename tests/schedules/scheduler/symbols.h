#pragma once

/// @file
/// Finds the functions and source lines of this program's addresses.

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace juc::schedules {

struct SourceFrame {
  /// Without its class, parameters or template arguments.
  std::string function;
  /// From the repository's root, for a file of ours.
  std::string path;
  int line = 0;

  /// Empty if the file is not at hand.
  [[nodiscard]] std::string text() const;
};

/// For each offset into the executable, the functions that were inlined there, innermost first.
std::map<std::uintptr_t, std::vector<SourceFrame>> findFrames(
    const std::set<std::uintptr_t>& offsets);

}  // namespace juc::schedules
