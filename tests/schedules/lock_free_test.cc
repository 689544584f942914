// The two linked queues without a lock. The scheduler frees each node as early as the epochs allow,
// and reports any later access.

#include <algorithm>
#include <array>
#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "juc/queues/concurrent_linked_queue.h"
#include "juc/queues/linked_transfer_queue.h"
#include "tests/schedules/history.h"
#include "tests/schedules/scenarios.h"

namespace juc::schedules {
namespace {

/// A consumer may copy it. Its memory shows an element that is destroyed twice, or never.
struct Shared {
  Shared(int number) : value(number), memory(std::make_shared<int>(number)) {}
  bool operator==(const Shared& other) const {
    step("element");
    return *memory == *other.memory;
  }

  int value;
  std::shared_ptr<int> memory;
};

/// One program per thread. A letter is a call: Offer, poLl, and Remove or Contains of a value.
template <class E>
void runAgainstTheModel(const std::vector<std::string>& programs, int initial) {
  ConcurrentLinkedQueue<E> queue;
  History history;
  int offered = 0;
  const auto perform = [&](char letter) {
    const int start = history.begin();
    if (letter == 'O') {
      const int value = ++offered;
      history.end(start, Call::INSERT, value, queue.offer(E(value)));
    } else if (letter == 'L') {
      const std::optional<E> taken = queue.poll();
      history.end(start, Call::TAKE, taken ? taken->value : 0, taken.has_value());
    } else if (letter == 'C') {
      history.end(start, Call::CONTAINS, 3, queue.contains(E(3)));
    } else {
      history.end(start, Call::REMOVE, letter - '0', queue.remove(E(letter - '0')));
    }
  };
  for (int count = 0; count < initial; ++count) perform('O');
  {
    std::list<Party> parties;
    for (const std::string& program : programs)
      parties.emplace_back([&] { std::ranges::for_each(program, perform); });
  }
  for (std::size_t left = queue.size() + 1; left > 0; --left) perform('L');
  EXPECT_TRUE(history.isLinearizable({SIZE_MAX}));
}

TEST(ConcurrentLinkedQueue, OffersAgainstPolls) {
  explore([] { runAgainstTheModel<Element>({"OO", "LL", "OL"}, 0); });
}

// One of them links in again what the other has unlinked.
TEST(ConcurrentLinkedQueue, NeighboursAreRemovedTogether) {
  explore([] { runAgainstTheModel<Shared>({"2", "3", "LL"}, 4); });
}

TEST(ConcurrentLinkedQueue, TheLastElementIsRemovedAgainstAnOffer) {
  explore([] { runAgainstTheModel<Shared>({"2C", "OO"}, 2); });
}

TEST(ConcurrentLinkedQueue, RandomPrograms) {
  exploreRandomly([] {
    constexpr std::string_view LETTERS = "OOOLLLC234";
    std::vector<std::string> programs(3);
    for (std::string& program : programs) {
      for (int length = 1 + pick(3); length > 0; --length) program += LETTERS[pick(LETTERS.size())];
    }
    constexpr std::array RUNS{runAgainstTheModel<Element>, runAgainstTheModel<FallibleElement>,
                              runAgainstTheModel<Shared>};
    RUNS.at(pick(RUNS.size()))(programs, pick(5));
  });
}

TEST(ConcurrentLinkedQueue, DestructionAgainstAProducerAConsumerOrARemover) {
  explore([] {
    auto queue = std::make_unique<ConcurrentLinkedQueue<Shared>>(std::vector<Shared>{1});
    const int way = pick(3);
    const Party other([&, &inside = *queue] {
      if (way == 0) inside.addAll({2, 3});
      if (way == 1) inside.poll();
      if (way == 2) inside.clear();
    });
    while (queue->size() == 1) letOthersRun();
    queue.reset();
  });
}

/// A consumer must claim it, since its move may throw.
struct Claimed {
  Claimed(int number) : memory(std::make_unique<int>(number)) {}
  // NOLINTNEXTLINE(performance-noexcept-move-constructor)
  Claimed(Claimed&& other) : refuses(other.refuses) {
    step("move");
    if (std::exchange(other.refuses, false) && other.isQueued) throw Error();
    memory = std::move(other.memory);
    isQueued = true;
  }
  bool operator==(const Claimed& other) const { return *memory == *other.memory; }

  std::unique_ptr<int> memory;
  bool refuses = false;
  bool isQueued = false;
};

template <class Queue>
void destroyOnceTheElementIsNotFound() {
  auto queue = std::make_unique<Queue>();
  Claimed element(1);
  element.refuses = pick(2) == 0;
  queue->offer(std::move(element));
  const Party consumer([&inside = *queue] { failsWith<Error>([&] { inside.poll(); }); });
  // After a move that throws, the element is there again, for the destructor to find.
  for (int looks = 0; looks < 3; ++looks, letOthersRun()) {
    if (!queue->contains(Claimed(1))) return queue.reset();
  }
  consumer.join();
}

// `contains` passes over an element that a consumer has claimed, though the consumer is not done.
TEST(Cargo, DestructionAgainstAClaim) {
  explore([] { destroyOnceTheElementIsNotFound<ConcurrentLinkedQueue<Claimed>>(); });
  explore([] { destroyOnceTheElementIsNotFound<LinkedTransferQueue<Claimed>>(); });
}

template <class Queue>
void walkAgainstRemovals() {
  Queue queue(std::vector<Shared>{1, 2, 3, 4, 5});
  const Party first([&] { EXPECT_TRUE(queue.remove(2) && queue.remove(4)); });
  const Party second([&] { EXPECT_TRUE(queue.remove(3) && queue.offer(6)); });
  std::vector<int> seen;
  queue.removeIf([&](const Shared& element) {
    step("predicate");
    seen.push_back(*element.memory);
    return false;
  });
  EXPECT_EQ(std::ranges::adjacent_find(seen, std::greater_equal()), seen.end());
  EXPECT_TRUE(seen.front() == 1 && std::ranges::count(seen, 5) == 1);
}

TEST(Walk, SeesEachLastingElementOnceWhileItsNodesAreFreed) {
  explore([] { walkAgainstRemovals<ConcurrentLinkedQueue<Shared>>(); });
  explore([] { walkAgainstRemovals<LinkedTransferQueue<Shared>>(); });
}

/// The values are bits, so their sum tells which have arrived, and whether any has twice.
template <class E>
void drainAgainstEverything() {
  LinkedTransferQueue<E> queue;
  queue.put(E(1));
  int given = 1;
  int got = 0;
  struct Target {
    void add(E&& element) const {
      step("target");
      if (pick(2) == 0) throw Error();
      sum += E(std::move(element)).value;
    }
    int& sum;
  } target{got};
  {
    const Party producer([&] { given += queue.tryTransfer(E(2), 1ms) ? 2 : 0; });
    const Party consumer([&] {
      const std::optional<E> taken = queue.poll(1ms);
      got += taken ? taken->value : 0;
    });
    const Party remover([&] { got += queue.remove(E(2)) ? 2 : 0; });
    failsWith<Error>([&] { queue.drainTo(target); });
  }
  while (const std::optional<E> taken = queue.poll()) got += taken->value;
  EXPECT_EQ(given, got);
}

TEST(LinkedTransferQueue, WhatATargetRefusesIsNeitherLostNorDoubled) {
  exploreRandomly([] {
    constexpr std::array RUNS{drainAgainstEverything<Element>,
                              drainAgainstEverything<FallibleElement>,
                              drainAgainstEverything<Shared>};
    RUNS.at(pick(RUNS.size()))();
  });
}

TEST(LinkedTransferQueue, NeighboursGiveUpBehindAConsumerThatStays) {
  explore([] {
    LinkedTransferQueue<Shared> queue;
    const Party patient([&] { EXPECT_EQ(queue.take().value, 1); });
    awaitQuiescence();
    const auto giveUp = [&] { EXPECT_FALSE(queue.poll(1ms) || queue.poll(1ms)); };
    {
      const Party first(giveUp);
      const Party second(giveUp);
    }
    EXPECT_EQ(queue.getWaitingConsumerCount(), 1U);
    queue.transfer(1);
  });
}

template <class E>
void passThroughDespiteFaults() {
  ConcurrentLinkedQueue<E> queue;
  int sum = 0;
  const auto consume = [&] {
    for (std::optional<int> value; !value; letOthersRun()) {
      survives([&] {
        if (const std::optional<E> taken = queue.poll()) sum += *(value = taken->value);
      });
    }
  };
  const Party other(consume);
  const FaultsArmed armed;
  for (const int value : {1, 2, 4}) {
    E element(value);
    while (!survives([&] { queue.offer(std::move(element)); })) EXPECT_EQ(element.value, value);
  }
  consume();
  consume();
  while (!survives([&] { other.join(); })) {
  }
  EXPECT_EQ(sum, 7);
}

// A thread's first call also needs memory for its record. Without one it reads as a stranger.
TEST(ConcurrentLinkedQueue, AFaultLosesAndDoublesNothing) {
  exploreFaults(Fault::ALLOCATION, [] { passThroughDespiteFaults<Element>(); });
  exploreFaults(Fault::ALLOCATION, [] { passThroughDespiteFaults<FallibleElement>(); });
  exploreFaults(Fault::ELEMENT, [] { passThroughDespiteFaults<FallibleElement>(); });
}

}  // namespace
}  // namespace juc::schedules
