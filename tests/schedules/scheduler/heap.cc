#include "tests/schedules/scheduler/heap.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <new>
#include <utility>

#include <gtest/gtest.h>

#include "tests/schedules/scheduler/faults.h"
#include "tests/schedules/scheduler/primitives.h"

namespace juc::schedules {
namespace {

/// Read as a pointer, it is not a valid address.
constexpr unsigned char POISON = 0xDD;

struct alignas(16) Header {
  std::size_t size;
  bool freed;
};

alignas(Header) std::array<unsigned char, std::size_t{32} << 20> arena;
std::size_t used = 0;
bool tracking = false;

void* allocate(std::size_t size) {
  if (!tracking) return std::malloc(std::max<std::size_t>(size, 1));
  if (strikes(Fault::ALLOCATION)) throw std::bad_alloc();
  size = (size + sizeof(Header)) / sizeof(Header) * sizeof(Header);
  if (used + sizeof(Header) + size > arena.size()) fail("the scenario allocates without end");
  auto* header = new (&arena[used]) Header{size, false};
  used += sizeof(Header) + size;
  return header + 1;
}

void deallocate(void* memory) noexcept {
  if (memory < arena.data() || memory >= arena.data() + arena.size()) return std::free(memory);
  Header& header = static_cast<Header*>(memory)[-1];
  if (std::exchange(header.freed, true)) fail("double free");
  std::memset(memory, POISON, header.size);
}

}  // namespace

void beginTracking() noexcept {
  used = 0;
  tracking = true;
}

void endTracking() noexcept {
  tracking = false;
  if (::testing::Test::HasFailure())
    fail("a broken assertion");  // Whose message is still allocated.
  for (std::size_t offset = 0; offset < used;) {
    const auto& header = *reinterpret_cast<const Header*>(&arena[offset]);
    const unsigned char* block = &arena[offset + sizeof(Header)];
    if (!header.freed) fail("leak");
    if (block[0] != POISON || std::memcmp(block, block + 1, header.size - 1) != 0)
      fail("use after free");
    offset += sizeof(Header) + header.size;
  }
}

Untracked::Untracked() noexcept : wasTracking_(std::exchange(tracking, false)) {}

Untracked::~Untracked() { tracking = wasTracking_; }

}  // namespace juc::schedules

void* operator new(std::size_t size) { return juc::schedules::allocate(size); }
void operator delete(void* memory) noexcept { juc::schedules::deallocate(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept {
  juc::schedules::deallocate(memory);
}
