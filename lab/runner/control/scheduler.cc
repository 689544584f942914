#include "lab/runner/control/scheduler.h"

#include <pthread.h>

#include <algorithm>
#include <cerrno>
#include <deque>
#include <limits>
#include <utility>

namespace juc::lab {
namespace {

using Status = Actor::Status;

constexpr Nanos SECOND = 1'000'000'000;
constexpr Nanos NEVER = std::numeric_limits<Nanos>::max();
/// More than AQS ever spins before it parks.
constexpr int MAX_SPINS = 300;
constexpr int MAX_DEADLINES = 10'000;
constexpr std::size_t MAX_ACTORS = 1'000;

struct Stage {
  Stage() { sem_init(&turnEnded, 0, 0); }

  std::list<Actor> actors;
  std::deque<Actor*> ready;
  Nanos now = SECOND;
  int progress = 0;
  sem_t turnEnded{};
};

Stage* stage = nullptr;

void await(sem_t& semaphore) noexcept {
  while (sem_wait(&semaphore) != 0) continue;
}

void* act(void* started) {
  Actor& self = *static_cast<Actor*>(started);
  await(self.turn);
  currentActor = &self;
  self.entry(self.argument);
  while (self.atExit != nullptr) std::exchange(self.atExit, nullptr)(nullptr);
  currentActor = nullptr;
  self.status = Status::ENDED;
  sem_post(&stage->turnEnded);
  return nullptr;
}

void giveTurn(Actor& actor) {
  const bool wasSpinning = std::exchange(actor.status, Status::READY) == Status::SPINNING;
  actor.spins = 0;
  beginTurn(actor);
  sem_post(&actor.turn);
  await(stage->turnEnded);
  if (!wasSpinning || actor.status != Status::SPINNING) ++stage->progress;
  actor.progressSeen = stage->progress;
}

Actor* nextToRun() {
  if (!stage->ready.empty()) {
    Actor* first = stage->ready.front();
    stage->ready.pop_front();
    return first;
  }
  const auto spinner = std::ranges::find_if(stage->actors, [](const Actor& each) {
    return each.status == Status::SPINNING && each.progressSeen != stage->progress;
  });
  return spinner != stage->actors.end() ? &*spinner : nullptr;
}

Nanos nextDeadline() {
  Nanos next = NEVER;
  for (const Actor& each : stage->actors) {
    if (each.status == Status::PARKED) next = std::min(next, each.deadline);
  }
  return next;
}

void moveClockTo(Nanos time) {
  stage->now = time;
  ++stage->progress;
  for (Actor& each : stage->actors) {
    if (each.deadline <= time) wake(each);
  }
  settle();
}

}  // namespace

constinit thread_local Actor* currentActor = nullptr;

Nanos now() noexcept { return stage->now; }

std::list<Actor>& actors() noexcept { return stage->actors; }

Actor* findActor(const std::string& name) noexcept {
  const auto found = std::ranges::find(stage->actors, name, &Actor::name);
  return found != stage->actors.end() ? &*found : nullptr;
}

int spawn(const std::string& name, void* (*entry)(void*), void* argument) noexcept {
  if (stage->actors.size() == MAX_ACTORS) return EAGAIN;
  Actor& actor = stage->actors.emplace_back();
  actor.name = name;
  actor.entry = entry;
  actor.argument = argument;
  sem_init(&actor.turn, 0, 0);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_attr_setstacksize(&attributes, std::size_t{1} << 20);
  pthread_t thread;
  const int error = pthread_create(&thread, &attributes, act, &actor);
  pthread_attr_destroy(&attributes);
  if (error == 0) {
    resume(actor);
  } else {
    stage->actors.pop_back();
  }
  return error;
}

void wake(Actor& actor) noexcept {
  if (actor.status == Status::PARKED) resume(actor);
}

void resume(Actor& actor) noexcept {
  actor.status = Status::READY;
  stage->ready.push_back(&actor);
}

void suspend(Status status) noexcept {
  currentActor->status = status;
  sem_post(&stage->turnEnded);
  await(currentActor->turn);
}

void park(Nanos deadline) noexcept {
  currentActor->deadline = deadline;
  if (deadline > now()) suspend(Status::PARKED);
}

void spin() noexcept {
  if (++currentActor->spins > MAX_SPINS) suspend(Status::SPINNING);
}

void settle() {
  while (Actor* next = nextToRun()) giveTurn(*next);
}

void advance(Nanos span) {
  const Nanos end = now() + span;
  for (int count = 0; nextDeadline() < end; ++count) {
    if (count == MAX_DEADLINES) return;
    moveClockTo(nextDeadline());
  }
  moveClockTo(end);
}

void waitOut(Nanos span) {
  advance(span);
  for (int count = 0; count < MAX_DEADLINES && nextDeadline() <= now() + SECOND; ++count)
    moveClockTo(nextDeadline());
  advance(2'000);  // A step takes some time, so that equal delays end in the order of their steps.
}

void forgetActors() { stage = new Stage; }

}  // namespace juc::lab
