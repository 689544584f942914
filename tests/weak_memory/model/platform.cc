// What the checked files need of juc/internal/platform/ and of the block cache, on the model.

#include "juc/internal/platform/platform.h"

#include <linux/futex.h>

#include <cerrno>

#include "juc/internal/memory/block_cache.h"
#include "juc/internal/platform/fatal.h"
#include "juc/internal/platform/process.h"
#include "tests/weak_memory/model/model.h"

namespace juc::internal {

long syscall(long /*number*/, void* word, int operation, int value, const void* deadline,
             std::nullptr_t, unsigned /*bitset*/) noexcept {
  auto& futex = *static_cast<weak_memory::Word*>(word);
  if ((operation & FUTEX_CMD_MASK) == FUTEX_WAKE) {
    futex.wakeOne();
    return 0;
  }
  weak_memory::expect((operation & FUTEX_CMD_MASK) == FUTEX_WAIT_BITSET);
  const int error = futex.sleepIf(value, /*timed=*/deadline != nullptr);
  errno = error;
  return error == 0 ? 0 : -1;
}

void yieldThread() noexcept { weak_memory::giveWay(); }
void sleepThread(Nanos /*duration*/) noexcept { weak_memory::giveWay(); }
bool maySpin() noexcept { return false; }
bool hasOneCore() noexcept { return false; }
bool isMainThread() noexcept { return false; }
Nanos nanoTime() noexcept { return 0; }
Nanos wallTime() noexcept { return 0; }
void setNativeThreadName(const std::string& /*name*/) noexcept {}

int startThread(void* (* /*entry*/)(void*), void* /*argument*/,
                std::size_t /*stackSize*/) noexcept {
  fatal("a scenario starts its threads with together()");
}

bool callAtThreadExit(void (*callback)(void*)) noexcept {
  weak_memory::setExitCallback(callback);
  return true;
}

std::uint16_t family() noexcept { return 0; }
std::uint32_t forkCount() noexcept { return 0; }
void failOnForeignObject() noexcept { fatal("the model has only one family"); }

// Each block is freed as early as it can be, and Relacy sees that.
bool mayRecycleMemory() noexcept { return false; }
const void* const LEAK_CHECKER = nullptr;
void BlockCache::attach() noexcept {}
void BlockCache::detach() noexcept {}
void BlockCache::setBatchAside(List& /*list*/, std::size_t /*sizeClass*/) noexcept {}
void* BlockCache::allocateSlowly(std::size_t sizeClass) { return ::operator new(8 * sizeClass); }

}  // namespace juc::internal
