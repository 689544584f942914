#pragma once

/// @file
/// The objects of a scenario. The runner is compiled without access control, so it reads their real
/// private fields. It takes no lock to do so, since a paused thread may hold it.

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "juc/aqs/abstract_queued_synchronizer.h"
#include "juc/aqs/condition.h"
#include "juc/aqs/reentrant_lock.h"
#include "juc/executors/executor.h"

namespace juc::lab {

class World;

using Words = std::vector<std::string>;
using Options = std::map<std::string, std::string>;

/// A step's arguments. Each is a letter for its kind, a colon and the value.
struct Arguments {
  [[nodiscard]] std::string text(std::size_t index) const { return words.at(index).substr(2); }
  /// An element's value is its rank, which `number` gives, a colon and this.
  [[nodiscard]] std::string label(std::size_t index) const {
    return text(index).substr(text(index).find(':') + 1);
  }
  [[nodiscard]] int number(std::size_t index) const { return std::stoi(text(index)); }
  [[nodiscard]] bool flag(std::size_t index) const { return text(index) == "true"; }
  [[nodiscard]] std::chrono::nanoseconds time(std::size_t index) const {
    return std::chrono::nanoseconds(std::stoll(text(index)));
  }

  /// The letters, which tell overloads apart.
  [[nodiscard]] std::string kinds() const {
    std::string letters;
    for (const std::string& word : words) letters += word.front();
    return letters;
  }

  Words words;
};

/// What Java's `String.valueOf` would give.
template <class T>
std::string show(const T& value) {
  if constexpr (std::is_same_v<T, bool>) {
    return value ? "true" : "false";
  } else if constexpr (std::is_arithmetic_v<T>) {
    return std::to_string(value);
  } else if constexpr (std::is_convertible_v<T, std::string>) {
    return value;
  } else if constexpr (requires { value.has_value(); }) {
    return value ? show(*value) : "null";
  } else if constexpr (requires { value.label; }) {
    return value.label;
  } else {
    std::string text;
    for (const auto& each : value) text += (text.empty() ? "" : ", ") + show(each);
    return "[" + text + "]";
  }
}

class Subject {
 public:
  virtual ~Subject() = default;

  /// Prints the object's state with `field` and `list`.
  virtual void report() = 0;

  /// Null unless it is a pool.
  virtual Executor* asExecutor() { return nullptr; }

  std::string call(const std::string& method, const Arguments& arguments) {
    return methods_.at(method + "/" + arguments.kinds())(arguments);
  }

  /// Offers a method. `signature` is its name, a slash, and its arguments' kinds.
  template <class Method>
  void on(const std::string& signature, Method method) {
    methods_[signature] = [method](const Arguments& arguments) -> std::string {
      const auto invoke = [&] {
        if constexpr (std::is_invocable_v<Method>) {
          return method();
        } else {
          return method(arguments);
        }
      };
      if constexpr (std::is_void_v<decltype(invoke())>) {
        invoke();
        return "";
      } else {
        return show(invoke());
      }
    };
  }

 private:
  std::map<std::string, std::function<std::string(const Arguments&)>> methods_;
};

// Each returns null unless `type` is one of its own.
std::unique_ptr<Subject> makeSynchronizer(World& world, const std::string& type,
                                          const Options& options);
std::unique_ptr<Subject> makeQueue(const std::string& type, const Options& options);
std::unique_ptr<Subject> makeExecutor(World& world, const std::string& type,
                                      const Options& options);
std::unique_ptr<Subject> makeForkJoin(World& world, const std::string& type,
                                      const Options& options);
std::unique_ptr<Subject> makeStage(World& world, const std::string& type, const Options& options);
std::unique_ptr<Subject> makeCollection(World& world, const std::string& type,
                                        const Options& options);
std::unique_ptr<Subject> makeWithoutAqs(World& world, const std::string& type,
                                        const Options& options);

// inspect.cc.
void field(const std::string& name, const std::string& value);
void list(const std::string& name, const Words& items);
std::string nameOf(const Thread& thread);
/// The state, the owner if it can have one, and the queue.
void reportSynchronizer(const AbstractQueuedSynchronizer& sync, bool ownable);
Words waitersOf(const Condition& condition);
/// A lock inside another object: its owner, and then those that are queued for it.
void reportInnerLock(const std::string& name, const ReentrantLock& lock);

}  // namespace juc::lab
