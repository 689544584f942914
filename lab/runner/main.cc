// Runs scenarios on the port. lab/study/runner.py has checked them, and describes the protocol.

#include <cstdlib>
#include <iostream>
#include <iterator>
#include <sstream>

#include "juc/internal/threads/probe.h"
#include "lab/runner/world.h"

namespace juc::lab {
namespace {

void obey(World*& world, const Words& words) {
  const std::string& order = words[0];
  const auto number = [&](std::size_t index) { return std::stoi(words.at(index)); };
  if (order == "function") {
    defineMethod(number(1), std::stoull(words[2]));
  } else if (order == "mark") {
    markCalls(number(1), number(2), number(3));
  } else if (order == "reset") {
    forgetActors();
    forgetStops();
    showPlaces(number(1) >= 1, number(1) >= 2);
    internal::Probes::instance().probeGenerator.store(0);  // They decide which queues there are.
    world = new World;
  } else if (order == "task") {
    Task& task = world->tasks[words[1]];
    task.world = world;
    task.label = words[1];
    task.duration = std::stoll(words[2]);
  } else if (order == "new") {
    Options options;
    for (std::size_t index = 3; index < words.size(); index += 2)
      options[words[index]] = words[index + 1];
    world->declare(words[1], words[2], options);
  } else if (order == "until") {
    std::vector<int> stops;
    for (std::size_t index = 2; index < words.size(); ++index) stops.push_back(number(index));
    setStops(words[1], stops);
  } else if (order == "call" || order == "inside") {
    world->step(words[1], order == "inside", words[2], words[3],
                {Words(words.begin() + 4, words.end())});
    settle();
  } else if (order == "resume") {
    resume(*findActor(words[1]));
    settle();
  } else if (order == "advance") {
    advance(std::stoll(words[1]));
  } else if (order == "wait") {
    waitOut(std::stoll(words[1]));
  } else {
    world->report();
    std::cout << ".\n" << std::flush;
  }
}

}  // namespace
}  // namespace juc::lab

int main() {
  std::ios::sync_with_stdio(false);
  juc::lab::World* world = nullptr;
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
