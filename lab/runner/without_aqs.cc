// The atomics, and the synchronizers that do not use AQS.

#include "juc/atomic/atomic_integer.h"
#include "juc/atomic/long_adder.h"
#include "juc/synchronizers/exchanger.h"
#include "juc/synchronizers/phaser.h"
#include "juc/synchronizers/stamped_lock.h"
#include "lab/runner/world.h"

namespace juc::lab {
namespace {

struct IntegerSubject : Subject {
  explicit IntegerSubject(int initial) : value(initial) {
    on("get/", [this] { return value.get(); });
    on("set/i", [this](const Arguments& given) { value.set(given.number(0)); });
    on("getAndSet/i", [this](const Arguments& given) { return value.getAndSet(given.number(0)); });
    on("addAndGet/i", [this](const Arguments& given) { return value.addAndGet(given.number(0)); });
    on("incrementAndGet/", [this] { return value.incrementAndGet(); });
    on("decrementAndGet/", [this] { return value.decrementAndGet(); });
    on("compareAndSet/ii", [this](const Arguments& given) {
      return value.compareAndSet(given.number(0), given.number(1));
    });
  }
  void report() override { field("value", show(value.get())); }

  AtomicInteger value;
};

struct AdderSubject : Subject {
  AdderSubject() {
    on("add/i", [this](const Arguments& given) { adder.add(given.number(0)); });
    on("increment/", [this] { adder.increment(); });
    on("sum/", [this] { return adder.sum(); });
    on("sumThenReset/", [this] { return adder.sumThenReset(); });
  }

  void report() override {
    const auto showSigned = [](auto bits) { return show(static_cast<std::int64_t>(bits)); };
    field("base", showSigned(adder.stripes_.base.load()));
    Words cells;
    const auto* table = adder.stripes_.cells.load();
    for (std::uint32_t index = 0; table != nullptr && index < table->length; ++index) {
      const auto* cell = table->at(index).load();
      cells.push_back(cell != nullptr ? showSigned(cell->value.load()) : "null");
    }
    list("cells", cells);
  }

  LongAdder adder;
};

struct StampedSubject : Subject {
  using Stamp = StampedLock::Stamp;

  StampedSubject() {
    on("writeLock/", [this] { return own() = lock.writeLock(); });
    on("readLock/", [this] { return own() = lock.readLock(); });
    on("writeLockInterruptibly/", [this] { return own() = lock.writeLockInterruptibly(); });
    on("readLockInterruptibly/", [this] { return own() = lock.readLockInterruptibly(); });
    on("tryWriteLock/", [this] { return own() = lock.tryWriteLock(); });
    on("tryReadLock/", [this] { return own() = lock.tryReadLock(); });
    on("tryWriteLock/d",
       [this](const Arguments& given) { return own() = lock.tryWriteLock(given.time(0)); });
    on("tryReadLock/d",
       [this](const Arguments& given) { return own() = lock.tryReadLock(given.time(0)); });
    on("tryOptimisticRead/", [this] { return own() = lock.tryOptimisticRead(); });
    takesStamp("validate", [this](Stamp stamp) { return lock.validate(stamp); });
    takesStamp("unlockWrite", [this](Stamp stamp) { lock.unlockWrite(stamp); });
    takesStamp("unlockRead", [this](Stamp stamp) { lock.unlockRead(stamp); });
    takesStamp("unlock", [this](Stamp stamp) { lock.unlock(stamp); });
    takesStamp("tryConvertToWriteLock",
               [this](Stamp stamp) { return converted(lock.tryConvertToWriteLock(stamp)); });
    takesStamp("tryConvertToReadLock",
               [this](Stamp stamp) { return converted(lock.tryConvertToReadLock(stamp)); });
    on("getReadLockCount/", [this] { return lock.getReadLockCount(); });
    on("isWriteLocked/", [this] { return lock.isWriteLocked(); });
  }

  template <class Method>
  void takesStamp(const std::string& name, Method method) {
    on(name + "/", [this, method] { return method(own()); });
    on(name + "/i", [method](const Arguments& given) { return method(given.number(0)); });
  }

  Stamp& own() { return stamps[currentActor->name]; }
  Stamp converted(Stamp stamp) { return stamp != 0 ? own() = stamp : 0; }

  void report() override {
    const Stamp state = lock.state_.load();
    field("state", show(state));
    field("version", show(state >> 8));
    field("WBIT", show(state >> 7 & 1));
    field("readers", show(lock.getReadLockCount()));
    Words nodes;
    for (auto node = lock.tail_.load(); node && !node->prev.isNull(); node = node->prev.load()) {
      Words place;
      for (auto each = node; each; each = each->cowaiters.load()) {
        const char* role = each != node ? ":cowaiter" : node->isReader ? ":reader" : ":writer";
        if (!each->isCancelled()) place.push_back(nameOf(each->waiter.get()) + role);
      }
      nodes.insert(nodes.begin(), place.begin(), place.end());
    }
    list("nodes", nodes);
  }

  StampedLock lock;
  /// Each thread's latest.
  std::map<std::string, Stamp> stamps;
};

struct PhaserSubject : Subject {
  PhaserSubject(Phaser* parent, int parties) : phaser(parent, parties) {
    on("register/", [this] { return phaser.registerParty(); });
    on("bulkRegister/i",
       [this](const Arguments& given) { return phaser.bulkRegister(given.number(0)); });
    on("arrive/", [this] { return phaser.arrive(); });
    on("arriveAndDeregister/", [this] { return phaser.arriveAndDeregister(); });
    on("arriveAndAwaitAdvance/", [this] { return phaser.arriveAndAwaitAdvance(); });
    on("awaitAdvance/i",
       [this](const Arguments& given) { return phaser.awaitAdvance(given.number(0)); });
    on("awaitAdvanceInterruptibly/i", [this](const Arguments& given) {
      return phaser.awaitAdvanceInterruptibly(given.number(0));
    });
    on("awaitAdvanceInterruptibly/id", [this](const Arguments& given) {
      return phaser.awaitAdvanceInterruptibly(given.number(0), given.time(1));
    });
    on("forceTermination/", [this] { phaser.forceTermination(); });
    on("getPhase/", [this] { return phaser.getPhase(); });
    on("getUnarrivedParties/", [this] { return phaser.getUnarrivedParties(); });
    on("isTerminated/", [this] { return phaser.isTerminated(); });
  }

  void report() override {
    const Phaser::State state = phaser.state_.load();
    field("phase", show(Phaser::phaseOf(state)));
    field("parties", show(Phaser::partiesOf(state)));
    field("unarrived", show(Phaser::unarrivedOf(state)));
    for (int parity = 0; parity < 2 && phaser.getParent() == nullptr; ++parity) {
      Words names;
      for (auto node = phaser.queueFor(parity).load(); node; node = node->next.load())
        names.push_back(nameOf(node->thread.get()));
      list(parity == 0 ? "evenQ" : "oddQ", names);
    }
  }

  Phaser phaser;
};

struct ExchangerSubject : Subject {
  ExchangerSubject() {
    on("exchange/e", [this](const Arguments& given) { return exchanger.exchange(given.label(0)); });
    on("exchange/ed", [this](const Arguments& given) {
      return exchanger.exchange(given.label(0), given.time(1));
    });
  }

  void report() override {
    auto* offer = static_cast<Exchanger<std::string>::Offer*>(exchanger.exchange_.slot_.load());
    field("slot", offer != nullptr ? offer->item() : "null");
  }

  Exchanger<std::string> exchanger;
};

}  // namespace

std::unique_ptr<Subject> makeWithoutAqs(World& world, const std::string& type,
                                        const Options& options) {
  if (type == "AtomicInteger")
    return std::make_unique<IntegerSubject>(std::stoi(options.at("initialValue")));
  if (type == "LongAdder") return std::make_unique<AdderSubject>();
  if (type == "StampedLock") return std::make_unique<StampedSubject>();
  if (type == "Exchanger") return std::make_unique<ExchangerSubject>();
  if (type != "Phaser") return nullptr;
  const std::string& parent = options.at("parent");
  return std::make_unique<PhaserSubject>(
      parent == "-" ? nullptr : &static_cast<PhaserSubject&>(world.subject(parent)).phaser,
      std::stoi(options.at("parties")));
}

}  // namespace juc::lab
