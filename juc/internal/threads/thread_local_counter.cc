#include "juc/internal/threads/thread_local_counter.h"

#include <vector>

#include "juc/internal/platform/platform.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/platform/thread_locals.h"
#include "juc/internal/threads/thread_record.h"

namespace juc::internal {
namespace {

using Entry = ThreadLocalCounter::Entry;

struct Keys {
  NativeAtomic<std::uint64_t> last{std::uint64_t{family()} << FAMILY_SHIFT};
};
constinit ProcessWide<Keys> keys("counter keys");

Entry* findEntry(std::uint64_t key) noexcept {
  if (threadLocals().record == nullptr) return nullptr;
  // Newest first, since locks tend to be released in the reverse of the order of taking.
  std::vector<Entry>& entries = threadLocals().record->counters;
  for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) {
    if (entry->key == key) return &*entry;
  }
  return nullptr;
}

}  // namespace

int ThreadLocalCounter::get() const noexcept {
  const Entry* entry = findEntry(key_.load());
  return entry != nullptr ? entry->count : 0;
}

void ThreadLocalCounter::reserve() const {
  std::uint64_t key = key_.load();
  if (key == 0) key_.compare_exchange_strong(key, keys->last.fetch_add(1) + 1);
  if (key != 0 && key >> FAMILY_SHIFT != family()) failOnForeignObject();
  std::vector<Entry>& entries = ThreadRecord::current().counters;
  if (entries.size() == entries.capacity() && get() == 0) entries.reserve(2 * entries.size() + 4);
}

void ThreadLocalCounter::add(int amount) const noexcept {
  std::vector<Entry>& entries = threadLocals().record->counters;
  Entry* entry = findEntry(key_.load());
  if (entry == nullptr) entry = &entries.emplace_back(Entry{key_.load(), 0});
  entry->count += amount;
  if (entry->count == 0) {
    *entry = entries.back();
    entries.pop_back();
  }
}

}  // namespace juc::internal
