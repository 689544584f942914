#include "juc/internal/memory/block_cache.h"

#include <cstring>
#include <vector>

#include "tests/support/allocations.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

using internal::BlockCache;

TEST(BlockCache, BlocksThatOneThreadFreesServeAnother) {
  std::vector<void*> blocks(1'000);
  const auto allocateAll = [&] {
    const std::int64_t before = allocationsByThisThread();
    for (void*& block : blocks) block = BlockCache::allocate(40);
    return allocationsByThisThread() - before;
  };
  const auto freeElsewhere = [&] {
    TestThread([&] {
      for (void* block : blocks) BlockCache::deallocate(block, 40);
    }).finish();
  };
  allocateAll();
  freeElsewhere();
  EXPECT_EQ(allocateAll() < 100, internal::mayRecycleMemory());
  freeElsewhere();
}

TEST(BlockCache, EverySizeFitsAndNothingIsKeptOnceThreadsHaveEndedAndItIsTrimmed) {
  const std::int64_t before = liveAllocations();
  runConcurrently(2, [](int index) {
    std::vector<unsigned char*> blocks(3'000);
    for (std::size_t size = 1; size < 400; size += 13) {
      for (auto*& block : blocks)
        block = static_cast<unsigned char*>(std::memset(BlockCache::allocate(size), index, size));
      for (unsigned char* block : blocks) {
        ASSERT_EQ(block[0] + block[size - 1], 2 * index);
        BlockCache::deallocate(block, size);
      }
    }
  });
  AWAIT(liveAllocations() <= before);
}

// `operator new` need align a block only for objects of exactly its size.
TEST(BlockCache, ABlockIsAskedForAtASizeThatItsAlignmentDivides) {
  TestThread([] {
    for (std::size_t size = 16; size < 400; size += 16) {
      BlockCache::trim();
      void* block = BlockCache::allocate(size);
      EXPECT_EQ(lastSizeAskedByThisThread() % 16, 0U) << size;
      BlockCache::deallocate(block, size);
    }
  }).finish();
}

TEST(BlockCache, AnOverAlignedTaskGetsItsAlignment) {
  struct alignas(256) Wide {
    void operator()() const { EXPECT_EQ(reinterpret_cast<std::uintptr_t>(this) % 256, 0U); }
  };
  Runnable(Wide()).run();
}

}  // namespace
}  // namespace juc::testing
