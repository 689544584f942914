#include "juc/internal/platform/platform.h"

#include <pthread.h>
#include <sched.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/syscall.h>
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <climits>
#include <cstdio>
#include <limits>
#include <thread>

#include "juc/internal/platform/copies.h"
#include "juc/internal/platform/fatal.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/platform/processors.h"
#include "juc/internal/platform/uncancellable.h"

#ifdef __ELF__
// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): null without the tool.
extern "C" [[gnu::weak]] void __asan_init();
extern "C" [[gnu::weak]] void __lsan_do_leak_check();
#ifdef __GLIBC__
extern "C" int __cxa_thread_atexit_impl(void (*destructor)(void*), void* object, void* library);
#endif
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
#endif

namespace juc::internal {
namespace {

template <class Clock>
Nanos read() {
  return std::chrono::nanoseconds(Clock::now().time_since_epoch()).count();
}

bool isConfinedToOneCore() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(getpid(), sizeof(allowed), &allowed) == 0) return CPU_COUNT(&allowed) == 1;
#endif
  return std::thread::hardware_concurrency() == 1;
}

/// Asked when the library is loaded, since it needs the loader's lock.
struct Machine {
  const std::size_t staticTls = staticTlsSize();
  const pthread_t firstThread = pthread_self();
};

constinit ProcessWide<Machine> machine("machine");

/// Asked at the first wait and not at loading, since `main` may narrow the affinity mask.
struct Cores {
  const bool areSeveral = !isConfinedToOneCore();
};

constinit ProcessWide<Cores> cores("cores");

[[gnu::constructor(102)]] void lookAtMachineWhenLoaded() {
  *machine;
#if defined(JUC_REPORTS_TO_TSAN) && defined(_LIBCPP_VERSION)
  if (&__tsan_acquire != nullptr) {
    std::fputs(
        "juc: with libc++, build juc with -fsanitize=thread too. ThreadSanitizer cannot see this "
        "build's shared_ptr counts, and will report races that are none.\n",
        stderr);
  }
#endif
}

/// Java takes a stack size as a hint, and adds what the runtime needs. Here that is the thread's
/// `thread_local` variables, which glibc carves out of its stack, and room to throw an exception.
std::size_t usableStackSize(std::size_t wanted) noexcept {
  constexpr std::size_t GRAIN = std::size_t{64} * 1024;  // A multiple of every page size.
  constexpr std::size_t LARGEST = std::numeric_limits<std::size_t>::max() / GRAIN * GRAIN;
  std::size_t size = std::max(wanted, GRAIN);
#ifdef PTHREAD_STACK_MIN
  size = std::max(size, static_cast<std::size_t>(PTHREAD_STACK_MIN));
#endif
  if (size > LARGEST - machine->staticTls) return LARGEST;
  return (size + machine->staticTls + GRAIN - 1) / GRAIN * GRAIN;
}

/// A key's destructor runs after the C++ thread_local destructors, and runs again if it is asked
/// to. A thread_local object of our own could do neither.
struct ExitKey {
  ExitKey() noexcept {
    const int error = pthread_key_create(&key, run);
    if (error != 0) fatal("cannot make the pthread key by which it notices a thread's end", error);
  }

  static void run(void* value);

  pthread_key_t key{};
  NativeAtomic<void (*)(void*)> callback{nullptr};
};

constinit ProcessWide<ExitKey> exitKey("exit key");

void ExitKey::run(void* /*value*/) { exitKey->callback.load()(nullptr); }

}  // namespace

#ifdef __ELF__
const void* const LEAK_CHECKER = reinterpret_cast<const void*>(&__lsan_do_leak_check);
bool mayRecycleMemory() noexcept { return &__asan_init == nullptr && LEAK_CHECKER == nullptr; }
#else
const void* const LEAK_CHECKER = nullptr;
bool mayRecycleMemory() noexcept { return true; }
#endif

void yieldThread() noexcept { std::this_thread::yield(); }

bool maySpin() noexcept { return cores->areSeveral; }

bool hasOneCore() noexcept { return !cores->areSeveral; }

int processorCount() noexcept {
  static constinit std::atomic<int> known{0};
  try {
    if (known.load() == 0) known.store(availableProcessors());
    return known.load();
  } catch (const std::bad_alloc&) {
    return maySpin() ? 2 : 1;
  }
}

bool isMainThread() noexcept {
#ifdef __linux__
  return syscall(SYS_gettid) == getpid();
#else
  return pthread_equal(pthread_self(), machine->firstThread) != 0;
#endif
}

void sleepThread(Nanos duration) noexcept {
  const Uncancellable uncancellable;
  std::this_thread::sleep_for(std::chrono::nanoseconds(duration));
}

Nanos nanoTime() noexcept { return read<std::chrono::steady_clock>(); }

Nanos wallTime() noexcept { return read<std::chrono::system_clock>(); }

int startThread(void* (*entry)(void*), void* argument, std::size_t stackSize) noexcept {
#ifdef __MINGW32__
  if (usableStackSize(stackSize) > UINT_MAX) return EAGAIN;  // winpthreads drops the upper bits.
#endif
  pthread_attr_t attributes;
  int error = pthread_attr_init(&attributes);
  if (error != 0) return error;
  error = pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  if (error == 0 && stackSize != 0) {
    error = pthread_attr_setstacksize(&attributes, usableStackSize(stackSize));
  }

  pthread_t thread;
  if (error == 0) error = pthread_create(&thread, &attributes, entry, argument);
  pthread_attr_destroy(&attributes);
  return error;
}

bool callAtThreadExit(void (*callback)(void*)) noexcept {
#ifdef __GLIBC__
  // `dlmopen` loads a second C library, whose keys would overwrite the first one's values.
  if (family() >= FAMILIES_PER_NAMESPACE) {
    return __cxa_thread_atexit_impl(callback, nullptr, &exitKey) == 0;
  }
#endif
  exitKey->callback.store(callback);
  return pthread_setspecific(exitKey->key, &*exitKey) == 0;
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
