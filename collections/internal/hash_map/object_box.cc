#include "juc/collections/internal/hash_map/object_box.h"

#include <new>

#include "juc/internal/memory/block_cache.h"

namespace juc::internal::hash_map {
namespace {

bool isOverAligned(const BoxType& type) noexcept {
  return type.alignment > __STDCPP_DEFAULT_NEW_ALIGNMENT__;
}

}  // namespace

ObjectBox& ObjectBox::allocate(const BoxType& type) {
  void* memory = isOverAligned(type) ? ::operator new(type.size, std::align_val_t{type.alignment})
                                     : BlockCache::allocate(type.size);
  return *::new (memory) ObjectBox();
}

void ObjectBox::deallocate(const BoxType& type) noexcept {
  this->~ObjectBox();
  if (isOverAligned(type)) return ::operator delete(this, std::align_val_t{type.alignment});
  BlockCache::deallocate(this, type.size);
}

// A reader writes its guard and then reads the count. The last holder has written the count, and
// now reads the guards. So either this finds the guard, or that reader finds the object dead.
void ObjectBox::finish(const BoxType& type) noexcept {
  const auto handOver = [&](Hazard& hazard) {
    Hazard::Mark mark = Hazard::markOf(this);
    return hazard.guarded.load() == mark &&
           hazard.guarded.compare_exchange_strong(mark, mark | DUTY);
  };
  if (type.lingers || !Hazard::any(handOver)) destroy(type);
}

bool ObjectBox::isGuarded() const noexcept {
  return Hazard::any([&](Hazard& hazard) { return hazard.guarded.load() == Hazard::markOf(this); });
}

void ObjectBox::destroy(const BoxType& type) noexcept {
  type.destroy(word());
  unpin(type);
}

void ObjectBox::unpin(const BoxType& type) noexcept {
  if (pins_.load() == 1 || pins_.fetch_sub(1) == 1) deallocate(type);
}

}  // namespace juc::internal::hash_map
