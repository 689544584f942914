#include "juc/queues/linked_blocking_queue.h"

#include "tests/queues/contract_bounded.h"
#include "tests/queues/contract_hand_off.h"
#include "tests/queues/contract_storage.h"

namespace juc::testing {

struct LinkedKind {
  template <class E>
  static auto make(int capacity) {
    return std::make_unique<LinkedBlockingQueue<E>>(capacity);
  }
};

INSTANTIATE_TYPED_TEST_SUITE_P(Linked, HandOff, LinkedKind);
INSTANTIATE_TYPED_TEST_SUITE_P(Linked, Storage, LinkedKind);
INSTANTIATE_TYPED_TEST_SUITE_P(Linked, Bounded, LinkedKind);

TEST(LinkedBlockingQueue, ByDefaultItsCapacityIsJavasLargestInt) {
  EXPECT_EQ(LinkedBlockingQueue<Number>().remainingCapacity(), 2'147'483'647U);
  const LinkedBlockingQueue<Number> queue(Numbers{1, 2});
  EXPECT_EQ(queue.toArray(), (Numbers{1, 2}));
  EXPECT_EQ(queue.remainingCapacity(), 2'147'483'645U);
}

TEST(LinkedBlockingQueue, AProducerWorksWhileAConsumerHoldsItsLock) {
  LinkedBlockingQueue<Number> queue(Numbers{1});
  struct Target {
    void add(Number&& /*number*/) {
      TestThread([this] { source.put(2); }).finish();
      EXPECT_THROWS(source.contains(2), ConcurrentModificationException, "drainTo target");
    }
    LinkedBlockingQueue<Number>& source;
  } target{queue};
  EXPECT_EQ(queue.drainTo(target), 1U);
  EXPECT_EQ(queue.toArray(), Numbers{2});
}

}  // namespace juc::testing
