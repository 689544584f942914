#pragma once

/// @file
/// Lets the scenario's threads run one at a time, in the order in which they became able to, on a
/// clock that moves only when it is told to. lab/jvm/Scheduler.java follows the same rules, so the
/// two runs can be compared call by call.

#include <semaphore.h>

#include <cstdint>
#include <list>
#include <string>

#include "lab/runner/control/tracer.h"

namespace juc::lab {

using Nanos = std::int64_t;

/// A real thread, which runs only while it has the turn.
struct Actor {
  enum class Status : std::uint8_t { READY, IDLE, PARKED, PAUSED, SPINNING, ENDED };

  std::string name;
  Status status = Status::READY;
  Nanos deadline = 0;
  /// In this turn.
  int spins = 0;
  /// How much the others had done when it last spun in vain.
  int progressSeen = 0;
  sem_t turn{};
  void* (*entry)(void*) = nullptr;
  void* argument = nullptr;
  void (*atExit)(void*) = nullptr;
  Trace trace;
};

/// Null on the thread that hands out the turns.
extern constinit thread_local Actor* currentActor;

Nanos now() noexcept;

/// In the order in which they were started.
std::list<Actor>& actors() noexcept;
Actor* findActor(const std::string& name) noexcept;

/// Returns zero, or an `errno` value.
int spawn(const std::string& name, void* (*entry)(void*), void* argument) noexcept;

/// Gives a parked actor a turn.
void wake(Actor& actor) noexcept;

/// Gives an idle or paused one a turn.
void resume(Actor& actor) noexcept;

// For the actor that has the turn.

/// Gives up the turn.
void suspend(Actor::Status status) noexcept;
void park(Nanos deadline) noexcept;
/// One round of a wait for another thread's next step. Too many of them end the turn.
void spin() noexcept;

// For the thread that hands out the turns.

/// Returns when nobody can go on.
void settle();

/// Moves the clock from one deadline to the next. It stops short of `span` if there are too many.
void advance(Nanos span);

/// Version 1's time: `span` passes, and so does every wait that is then about to end.
void waitOut(Nanos span);

/// Starts afresh. The old actors never get another turn, since a deadlock cannot be undone.
void forgetActors();

}  // namespace juc::lab
