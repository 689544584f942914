#include "juc/collections/internal/hash_map/node_pool.h"

#include <algorithm>
#include <mutex>
#include <new>
#include <utility>

#include "juc/collections/internal/hash_map/node.h"

namespace juc::internal::hash_map {

void NodePool::Returns::add(void* memory) noexcept {
  if (!mayRecycleMemory()) return ::operator delete(memory);
  chain_ = ::new (memory) Free{chain_, nullptr};
  if (++length_ % CHAIN == 0) pool_.giveChain(std::exchange(chain_, nullptr));
}

void NodePool::freeSlabs() noexcept {
  while (slabs_ != nullptr) ::operator delete(std::exchange(slabs_, slabs_->next));
}

NodePool::Free* NodePool::take(bool onlyOne) {
  if (!mayRecycleMemory()) return ::new (::operator new(sizeof(Node))) Free{nullptr, nullptr};
  for (;; grow()) {
    const std::lock_guard guard(mutex_);
    if (chains_ == nullptr) continue;
    Free* chain = std::exchange(chains_, chains_->nextChain);
    if (onlyOne && chain->next != nullptr) {
      chain->next->nextChain = chains_;
      chains_ = std::exchange(chain->next, nullptr);
    }
    return chain;
  }
}

void NodePool::giveChain(Free* chain) noexcept {
  if (chain == nullptr) return;
  const std::lock_guard guard(mutex_);
  chain->nextChain = std::exchange(chains_, chain);
}

void NodePool::grow() {
  const std::size_t count = std::clamp<std::size_t>(capacity_.load() / 4, 4, CHAIN);
  auto* memory = static_cast<std::byte*>(::operator new(sizeof(Slab) + count * sizeof(Node)));
  Free* chain = nullptr;
  for (std::size_t index = count; index-- > 0;)
    chain = ::new (memory + sizeof(Slab) + index * sizeof(Node)) Free{chain, nullptr};

  const std::lock_guard guard(mutex_);
  slabs_ = ::new (memory) Slab{slabs_};
  chain->nextChain = std::exchange(chains_, chain);
  if (!isLarge()) capacity_.fetch_add(count);
}

}  // namespace juc::internal::hash_map
