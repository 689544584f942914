// Runs scenarios on the port. lab/study/runner.py has checked them, and describes the protocol.

#include <cstdlib>
#include <iostream>
#include <iterator>
#include <sstream>

#include "lab/runner/world.h"

namespace juc::lab {
namespace {

void obey(World*& world, const Words& words) {
  if (words[0] == "reset") {
    world->abandon();
    world = new World;
  } else if (words[0] == "task") {
    world->tasks[words[1]].label = words[1];
  } else if (words[0] == "new") {
    Options options;
    for (std::size_t index = 3; index < words.size(); index += 2)
      options[words[index]] = words[index + 1];
    world->declare(words[1], words[2], options);
  } else {
    if (words[0] == "step") {
      world->step(words[1], std::chrono::nanoseconds(std::stoll(words[2])), words[3], words[4],
                  {Words(words.begin() + 5, words.end())});
    }
    world->report();
    std::cout << ".\n" << std::flush;
  }
}

}  // namespace
}  // namespace juc::lab

int main() {
  std::ios::sync_with_stdio(false);
  auto* world = new juc::lab::World;
  try {
    for (std::string line; std::getline(std::cin, line);) {
      std::istringstream words(line);
      juc::lab::obey(world, juc::lab::Words(std::istream_iterator<std::string>(words), {}));
    }
  } catch (const std::exception& failure) {
    std::cerr << failure.what() << "\n";
    std::_Exit(1);
  }
  std::_Exit(0);
}
