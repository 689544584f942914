#pragma once

/// @file
/// Follows each thread in and out of the ported methods, and pauses it there. The compiler calls it
/// (`-finstrument-functions`, `-fsanitize-coverage=trace-pc`), so the library has no hook.
///
/// An event is a method's number times four, plus EXIT and LOOSE. lab/study/points.py explains the
/// marks, and lab/jvm/Trace.java is the JVM's side.

#include <cstdint>
#include <set>
#include <string>
#include <vector>

namespace juc::lab {

struct Actor;

inline constexpr int EXIT = 1;
inline constexpr int LOOSE = 2;
/// As a stop, it stands for every event that is compared.
inline constexpr int ANY = -1;

struct Trace {
  /// A call of any function.
  struct Call {
    const void* function;
    const void* from;
    const void* frame;
    bool isMethod;
  };
  /// A call of a ported method.
  struct Method {
    int number;
    bool isLoose;
    bool isLooseInside;
  };

  std::vector<Call> calls;
  std::vector<Method> methods;
  /// While this is positive, the hooks do nothing.
  int muted = 0;
  int eventsInTurn = 0;
  int pausedAt = 0;

  // Since the last report.
  std::vector<int> events;
  int firmEvents = 0;
  std::set<const void*> places;
};

/// Hides what the lab itself does on a scenario's thread.
class Muted {
 public:
  Muted() noexcept;
  Muted(const Muted&) = delete;
  Muted& operator=(const Muted&) = delete;
  ~Muted();
};

/// `offset` is a function's, from the start of the program.
void defineMethod(int number, std::uintptr_t offset);
/// `caller` is a method's number, or ANY.
void markCalls(int caller, int callee, int mark);
/// Whether to report addresses, from which the lines follow.
void showPlaces(bool stands, bool lines);

/// Has that thread, which need not exist yet, pause at the first of these events.
void setStops(const std::string& thread, const std::vector<int>& stops);
void forgetStops();

void beginTurn(Actor& actor);

/// Prints where each thread stands and what it has called, and starts a new record.
void reportTraces();

}  // namespace juc::lab
