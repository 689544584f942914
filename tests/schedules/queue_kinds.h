#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>

#include "juc/queues/array_blocking_queue.h"
#include "juc/queues/delay_queue.h"
#include "juc/queues/linked_blocking_deque.h"
#include "juc/queues/linked_blocking_queue.h"
#include "juc/queues/linked_transfer_queue.h"
#include "juc/queues/priority_blocking_queue.h"
#include "juc/queues/synchronous_queue.h"
#include "tests/schedules/history.h"
#include "tests/schedules/scenarios.h"

namespace juc::schedules {

enum class QueueKind : std::uint8_t {
  ARRAY,
  LINKED,
  DEQUE,
  PRIORITY,
  DELAY,
  TRANSFER,
  STACK,
  FAIR_HAND_OFF
};

inline auto everyQueueKind() {
  using enum QueueKind;
  return ::testing::Values(ARRAY, LINKED, DEQUE, PRIORITY, DELAY, TRANSFER, STACK, FAIR_HAND_OFF);
}

inline std::string nameOfKind(const ::testing::TestParamInfo<QueueKind>& info) {
  constexpr std::array NAMES{"Array", "Linked",   "Deque", "Priority",
                             "Delay", "Transfer", "Stack", "FairHandOff"};
  return NAMES.at(static_cast<std::size_t>(info.param));
}

/// `capacity` applies to the kinds that have one.
template <class E>
std::unique_ptr<BlockingQueue<E>> makeQueue(QueueKind kind, int capacity) {
  using enum QueueKind;
  if (kind == ARRAY) return std::make_unique<ArrayBlockingQueue<E>>(capacity);
  if (kind == LINKED) return std::make_unique<LinkedBlockingQueue<E>>(capacity);
  if (kind == DEQUE) return std::make_unique<LinkedBlockingDeque<E>>(capacity);
  if (kind == PRIORITY) return std::make_unique<PriorityBlockingQueue<E>>(1);
  if (kind == DELAY) return std::make_unique<DelayQueue<E>>();
  if (kind == TRANSFER) return std::make_unique<LinkedTransferQueue<E>>();
  return std::make_unique<SynchronousQueue<E>>(kind == FAIR_HAND_OFF);
}

inline Model modelOf(QueueKind kind, std::size_t capacity) {
  using enum QueueKind;
  if (kind == STACK || kind == FAIR_HAND_OFF) return {0};
  return {kind <= DEQUE ? capacity : SIZE_MAX, kind == PRIORITY || kind == DELAY};
}

}  // namespace juc::schedules
