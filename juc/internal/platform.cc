#include "juc/internal/platform.h"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <climits>
#include <thread>

#ifdef __linux__
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): null without AddressSanitizer.
extern "C" [[gnu::weak]] void __asan_init();
#endif

namespace juc::internal {
namespace {

template <class Clock>
Nanos read() {
  return std::chrono::nanoseconds(Clock::now().time_since_epoch()).count();
}

bool hasOneCore() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(getpid(), sizeof(allowed), &allowed) == 0) return CPU_COUNT(&allowed) == 1;
#endif
  return std::thread::hardware_concurrency() == 1;
}

}  // namespace

void yieldThread() noexcept { std::this_thread::yield(); }

bool maySpin() noexcept {
  static const bool oneCore = hasOneCore();
  return !oneCore;
}

bool mayRecycleMemory() noexcept {
#ifdef __linux__
  return &__asan_init == nullptr;
#else
  return true;
#endif
}

void sleepThread(Nanos duration) noexcept {
  std::this_thread::sleep_for(std::chrono::nanoseconds(duration));
}

Nanos nanoTime() noexcept { return read<std::chrono::steady_clock>(); }

Nanos wallTime() noexcept { return read<std::chrono::system_clock>(); }

int startThread(void* (*entry)(void*), void* argument, std::size_t stackSize) noexcept {
  pthread_attr_t attributes;
  int error = pthread_attr_init(&attributes);
  if (error != 0) return error;
  error = pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  if (error == 0 && stackSize != 0) {
    const auto smallest = static_cast<std::size_t>(PTHREAD_STACK_MIN);
    error = pthread_attr_setstacksize(&attributes, std::max(stackSize, smallest));
  }
  pthread_t thread;
  if (error == 0) error = pthread_create(&thread, &attributes, entry, argument);
  pthread_attr_destroy(&attributes);
  return error;
}

bool callAtThreadExit(void (*callback)(void*)) noexcept {
  // A key's destructor runs after the C++ thread_local destructors, and runs again if a later
  // key's destructor calls back in. A thread_local object of our own could do neither.
  static pthread_key_t key;
  static const bool created = pthread_key_create(&key, callback) == 0;
  return created && pthread_setspecific(key, &key) == 0;
}

void setNativeThreadName([[maybe_unused]] const std::string& name) noexcept {
#ifdef __linux__
  // Linux keeps 15 bytes. Pool threads differ at both ends, so the middle is what goes.
  constexpr std::size_t LIMIT = 15;
  constexpr std::size_t HALF = LIMIT / 2;
  std::array<char, LIMIT + 1> shown{};
  name.copy(shown.data(), LIMIT);
  if (name.size() > LIMIT) {
    shown[HALF] = '~';
    name.copy(&shown[HALF + 1], HALF, name.size() - HALF);
  }
  pthread_setname_np(pthread_self(), shown.data());
#endif
}

}  // namespace juc::internal
