#include "juc/atomic/atomic_reference.h"

#include <memory>
#include <string>

#include "juc/atomic/atomic_markable_reference.h"
#include "juc/atomic/atomic_stamped_reference.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

TEST(AtomicReference, ComparesAddressesAndNotValues) {
  const auto first = std::make_shared<const std::string>("same");
  const auto twin = std::make_shared<const std::string>("same");
  AtomicReference<const std::string> reference;
  EXPECT_EQ(reference.toString(), "null");
  EXPECT_TRUE(reference.compareAndSet(nullptr, first));
  EXPECT_FALSE(reference.compareAndSet(twin, nullptr));
  EXPECT_EQ(reference.compareAndExchange(twin, nullptr), first);
  EXPECT_EQ(reference.compareAndExchange(first, twin), first);
  EXPECT_EQ(reference.toString(), "same");
  EXPECT_EQ(reference.getAndSet(nullptr), twin);
  EXPECT_EQ(reference.get(), nullptr);
}

TEST(AtomicReference, AReplacedObjectGoesWithItsLastPointer) {
  bool destroyed = false;
  AtomicReference<void> reference;
  reference.set(onDestruction([&] {
    destroyed = true;
    reference.set(nullptr);  // It may call back in.
  }));
  std::shared_ptr<void> mine = reference.get();
  reference.set(std::make_shared<int>());
  EXPECT_FALSE(destroyed);
  mine = nullptr;
  EXPECT_TRUE(destroyed);
}

TEST(AtomicReference, NoUpdateIsLostAndNoReaderSeesAFreedObject) {
  AtomicReference<int> number(std::make_shared<int>(0));
  runConcurrently(4, [&](int) {
    for (int round = 0; round < 3000; ++round) {
      const auto made =
          number.updateAndGet([](const auto& old) { return std::make_shared<int>(*old + 1); });
      EXPECT_GE(*number.get(), *made);
    }
  });
  EXPECT_EQ(*number.get(), 12'000);
}

TEST(AtomicReference, ALongChainIsDestroyedWithoutDeepRecursion) {
  struct Cell {
    AtomicReference<Cell> next;
  };
  auto top = std::make_shared<Cell>();
  const std::weak_ptr<Cell> bottom = top;
  for (int count = 0; count < 200'000; ++count) {
    auto cell = std::make_shared<Cell>();
    cell->next.set(std::move(top));
    top = std::move(cell);
  }
  top = nullptr;
  EXPECT_TRUE(bottom.expired());
}

TEST(AtomicReference, MayBeDestroyedOnceTheStoreIsSeen) {
  raceDestruction(
      1000, [] { return std::make_unique<AtomicReference<int>>(); },
      [](auto& reference) { reference.set(std::make_shared<int>(1)); },
      [](auto& reference) { AWAIT(reference.get() != nullptr); });
}

TEST(AtomicStampedReference, NoticesAChangeAndAChangeBack) {
  const auto first = std::make_shared<int>(1);
  const auto second = std::make_shared<int>(2);
  AtomicStampedReference<int> reference(first, 0);
  int stamp = -1;
  EXPECT_EQ(reference.get(stamp), first);
  EXPECT_TRUE(reference.compareAndSet(first, second, 0, 1));
  EXPECT_TRUE(reference.compareAndSet(second, first, 1, 2));
  EXPECT_FALSE(reference.compareAndSet(first, second, stamp, stamp + 1));
  EXPECT_FALSE(reference.attemptStamp(second, 9));
  EXPECT_TRUE(reference.attemptStamp(first, 9));
  EXPECT_EQ(reference.getReference(), first);
  reference.set(nullptr, 3);
  EXPECT_EQ(reference.getStamp(), 3);
}

TEST(AtomicMarkableReference, AMarkStopsLaterUpdates) {
  AtomicMarkableReference<int> next(nullptr, false);
  EXPECT_TRUE(next.attemptMark(nullptr, true));
  EXPECT_FALSE(next.compareAndSet(nullptr, std::make_shared<int>(1), false, false));
  bool mark = false;
  EXPECT_EQ(next.get(mark), nullptr);
  EXPECT_TRUE(mark);
  EXPECT_TRUE(next.compareAndSet(nullptr, std::make_shared<int>(1), true, false));
  EXPECT_FALSE(next.isMarked());
  EXPECT_EQ(*next.getReference(), 1);
}

}  // namespace
}  // namespace juc::testing
