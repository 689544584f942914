#include "juc/internal/platform/thread_locals.h"

#ifdef __MINGW32__
#include <pthread.h>

#include <cerrno>
#include <cstdlib>
#include <new>
#include <utility>
#endif

#include "juc/internal/platform/fatal.h"
#include "juc/internal/platform/process.h"

namespace juc::internal {
namespace {

#ifdef __MINGW32__

/// MinGW emulates `thread_local` with a pthread key, whose destructor frees a thread's variables
/// while other destructors are still to run. That only empties the shortcut, but the ThreadLocals
/// must last, so they lie under a key of their own, which lets go last.
class ThreadLocalsOwner {
 public:
  ThreadLocalsOwner() noexcept {
    const int error = pthread_key_create(&key_, retire);
    if (error != 0) fatal("cannot make the pthread key for its threads' data", error);
  }

  [[nodiscard]] ThreadLocals& find() const noexcept {
    auto* slot = static_cast<Slot*>(pthread_getspecific(key_));
    if (slot == nullptr) {
      // Not `operator new`, whose replacement might call back in.
      void* memory = std::malloc(sizeof(Slot));
      if (memory == nullptr || pthread_setspecific(key_, memory) != 0) {
        fatal("cannot allocate a thread's data", ENOMEM);
      }
      slot = ::new (memory) Slot{.locals = {}, .key = key_};
    }
    slot->found = true;
    return slot->locals;
  }

 private:
  struct Slot {
    ThreadLocals locals;
    pthread_key_t key;
    /// Whether a shortcut has been filled in since the key's last turn.
    bool found = false;
  };

  /// winpthreads goes round the keys until none has a value. After a whole round without a `find`,
  /// the shortcut has been freed, and nothing points to the slot.
  static void retire(void* value) {
    auto* slot = static_cast<Slot*>(value);
    if (std::exchange(slot->found, false) || slot->locals.record != nullptr) {
      pthread_setspecific(slot->key, slot);
    } else {
      std::free(slot);
    }
  }

  pthread_key_t key_{};
};

#else

constinit thread_local ThreadLocals ownThreadLocals;

struct ThreadLocalsOwner {
  ThreadLocals& (*const find)() = []() -> ThreadLocals& { return ownThreadLocals; };
};

#endif

constinit ProcessWide<ThreadLocalsOwner> threadLocalsOwner("thread locals");

}  // namespace

constinit thread_local ThreadShortcut threadShortcut;

ThreadLocals& findThreadLocals() noexcept {
  threadShortcut.locals = &threadLocalsOwner->find();
  return *threadShortcut.locals;
}

}  // namespace juc::internal
