#pragma once

#include <cstddef>

#include "juc/queues/blocking_queue.h"
#include "juc/timeout.h"

namespace juc {

/// A BlockingQueue in which a producer can also wait until its element has been received.
///
/// ```cpp
/// juc::LinkedTransferQueue<Message> inbox;
/// inbox.put(notice);                                  // returns at once
/// inbox.transfer(order);                              // returns once a consumer has it
/// if (!inbox.tryTransfer(ping)) startConsumer();      // only if one is waiting
/// ```
///
/// A transfer that fails leaves its argument intact, and nothing in the queue.
/// @java TransferQueue
template <class E>
class TransferQueue : public BlockingQueue<E> {
 public:
  /// Hands `element` to a consumer, waiting for one if need be.
  /// @throws InterruptedException
  /// @java TransferQueue#transfer(E)
  virtual void transfer(E&& element) = 0;

  /// Hands `element` to a consumer that is waiting already, and says whether there was one.
  /// @java TransferQueue#tryTransfer(E)
  virtual bool tryTransfer(E&& element) = 0;

  /// Hands `element` to a consumer if that is possible within `timeout`, and says whether it did.
  /// @throws InterruptedException
  /// @java TransferQueue#tryTransfer(E,long,TimeUnit)
  virtual bool tryTransfer(E&& element, Timeout timeout) = 0;

  /// `transfer` of a copy.
  void transfer(const E& element)
    requires internal::Copyable<E>
  {
    transfer(E(element));
  }

  /// `tryTransfer` of a copy.
  bool tryTransfer(const E& element)
    requires internal::Copyable<E>
  {
    return tryTransfer(E(element));
  }

  /// Timed `tryTransfer` of a copy.
  bool tryTransfer(const E& element, Timeout timeout)
    requires internal::Copyable<E>
  {
    return tryTransfer(E(element), timeout);
  }

  /// Whether a consumer is waiting in `take` or in a timed `poll`.
  /// @java TransferQueue#hasWaitingConsumer()
  [[nodiscard]] virtual bool hasWaitingConsumer() const = 0;

  /// How many consumers are waiting.
  /// @java TransferQueue#getWaitingConsumerCount()
  [[nodiscard]] virtual std::size_t getWaitingConsumerCount() const = 0;
};

}  // namespace juc
