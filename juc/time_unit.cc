#include "juc/time_unit.h"

#include "juc/exceptions.h"
#include "juc/thread.h"

namespace juc {

std::array<TimeUnit, 7> TimeUnit::values() noexcept {
  return {NANOSECONDS, MICROSECONDS, MILLISECONDS, SECONDS, MINUTES, HOURS, DAYS};
}

TimeUnit TimeUnit::valueOf(std::string_view name) {
  for (const TimeUnit& unit : values()) {
    if (name == unit.name_) return unit;
  }
  throw IllegalArgumentException("there is no TimeUnit named \"" + std::string(name) + "\"");
}

void TimeUnit::sleep(std::int64_t timeout) const {
  if (timeout > 0) Thread::sleep(toDuration(timeout));
}

void TimeUnit::timedJoin(const Thread& thread, std::int64_t timeout) const {
  if (timeout > 0) thread.join(toDuration(timeout));
}

}  // namespace juc
