#include "tests/schedules/scheduler/symbols.h"

#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <sstream>

namespace juc::schedules {
namespace {

std::string shortName(const std::string& signature) {
  std::string name;
  int depth = 0;
  for (const char each : signature) {
    if (each == '(' && depth == 0 && !name.empty() && name.back() != ':') break;
    if (each == '<' && !name.ends_with("operator")) ++depth;
    if (depth == 0) name += each;
    if (each == '>' && depth > 0) --depth;
  }
  return name.substr(name.find_last_of(": ") + 1);
}

std::string inRepository(std::string path) {
  for (const std::string prefix : {"/proc/self/cwd/", "./"}) {
    if (path.starts_with(prefix)) path.erase(0, prefix.size());
  }
  const std::string included = "/_virtual_includes/headers/";
  const std::size_t found = path.find(included);
  if (found == std::string::npos) return path;
  const bool isOfBase = path.substr(0, found).ends_with("/juc");
  return path.substr(found + included.size() + (isOfBase ? 0 : std::string("juc/").size()));
}

}  // namespace

std::string SourceFrame::text() const {
  std::ifstream file(path);
  std::string found;
  for (int number = 0; number < line; ++number) std::getline(file, found);
  return found;
}

std::map<std::uintptr_t, std::vector<SourceFrame>> findFrames(
    const std::set<std::uintptr_t>& offsets) {
  std::map<std::uintptr_t, std::vector<SourceFrame>> frames;
  std::ostringstream command;
  command << "addr2line -a -i -f -C -e /proc/" << getpid() << "/exe" << std::hex;
  for (const std::uintptr_t offset : offsets) command << " " << offset;
  FILE* output = offsets.empty() ? nullptr : popen(command.str().c_str(), "r");
  if (output == nullptr) return frames;
  std::string listing;
  for (std::array<char, 4096> buffer{};
       std::fgets(buffer.data(), buffer.size(), output) != nullptr;)
    listing += buffer.data();
  pclose(output);

  std::istringstream lines(listing);
  std::uintptr_t offset = 0;
  for (std::string line, place; std::getline(lines, line);) {
    if (line.starts_with("0x")) {
      offset = std::stoull(line, nullptr, 16);
    } else if (std::getline(lines, place)) {
      const std::size_t colon = place.rfind(':');
      frames[offset].push_back({shortName(line), inRepository(place.substr(0, colon)),
                                static_cast<int>(std::strtol(&place[colon + 1], nullptr, 10))});
    }
  }
  return frames;
}

}  // namespace juc::schedules
