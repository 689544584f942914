#include "juc/internal/platform/process.h"

#include <pthread.h>

#include <mutex>
#include <string_view>

#include "juc/internal/platform/copies.h"
#include "juc/internal/platform/fatal.h"

namespace juc::internal {
namespace {

/// Raise the number with each release that changes the layout of any object.
constexpr const char* LAYOUT =
    "4"
#ifdef JUC_PORTABLE_PARKER
    " portable parker"
#endif
#ifdef _LIBCPP_VERSION
    " libc++"
#endif
#ifdef _GLIBCXX_DEBUG
    " debug containers"
#endif
#if defined(_GLIBCXX_USE_CXX11_ABI) && !_GLIBCXX_USE_CXX11_ABI
    " old strings"
#endif
    ;

struct Family : FamilyBadge {
  std::mutex mutex;                     ///< Guards `entries`.
  ProcessWideEntry* entries = nullptr;  ///< Newest first.
  /// Written only by a child of `fork`, while it has one thread.
  std::uint32_t forks = 0;
};

alignas(Family) constinit std::array<std::byte, sizeof(Family)> ownFamily{};
constinit NativeAtomic<Family*> joinedFamily{nullptr};

template <Fork MOMENT>
[[maybe_unused]] void tellOfFork() {
  Family& joined = *joinedFamily.load();
  if (MOMENT == Fork::BEFORE) joined.mutex.lock();
  if (MOMENT == Fork::IN_CHILD) ++joined.forks;
  for (ProcessWideEntry* entry = joined.entries; entry != nullptr; entry = entry->next) {
    if (entry->onFork != nullptr) entry->onFork(entry->object, MOMENT);
  }
  if (MOMENT != Fork::BEFORE) joined.mutex.unlock();
}

// This runs while the copy is being loaded, which the loader lets one thread do at a time.
Family& join() noexcept {
  auto* own = ::new (ownFamily.data()) Family();
  own->layout = LAYOUT;
  // One copy frees what another has allocated.
  own->allocator = static_cast<void* (*)(std::size_t)>(&::operator new);
  auto* joined = static_cast<Family*>(joinOrFoundFamily(*own));
  joinedFamily.store(joined);
#ifndef _WIN32
  if (joined == own) {
    const int error = pthread_atfork(tellOfFork<Fork::BEFORE>, tellOfFork<Fork::IN_PARENT>,
                                     tellOfFork<Fork::IN_CHILD>);
    if (error != 0) fatal("cannot prepare for fork()", error);
  }
#endif
  return *joined;
}

Family& currentFamily() noexcept {
  // Acquire pairs with the store in `join`.
  Family* joined = joinedFamily.load(std::memory_order_acquire);
  return joined != nullptr ? *joined : join();
}

/// Joining takes the loader's lock, which would be a hazard in the middle of some later call. It
/// comes before the ordinary static constructors, and so before the threads that they start.
[[gnu::constructor(101)]] void joinWhenLoaded() { currentFamily(); }

}  // namespace

std::uint16_t family() noexcept { return currentFamily().number; }

std::uint32_t forkCount() noexcept { return currentFamily().forks; }

void failOnForeignObject() noexcept {
  fatal(
      "an object is used by two copies of juc that cannot work together. They differ in version, "
      "AQS engine, parker, standard library or operator new, or cannot see each other (dlmopen, "
      "DLLs). Build them alike, or link both against one shared juc.");
}

void* shareInFamily(ProcessWideEntry& entry, void* storage, void (*construct)(void*)) noexcept {
  Family& joined = currentFamily();
  const std::lock_guard guard(joined.mutex);
  for (ProcessWideEntry* other = joined.entries; other != nullptr; other = other->next) {
    if (std::string_view(other->name) == entry.name) return other->object;
  }
  construct(storage);
  entry.object = storage;
  entry.next = joined.entries;
  joined.entries = &entry;
  return storage;
}

}  // namespace juc::internal
