#include "juc/collections/internal/hash_map/call.h"

#include <memory>
#include <new>

#include "juc/collections/internal/hash_map/tree_bin.h"
#include "juc/exceptions.h"
#include "juc/internal/platform/despite_memory.h"
#include "juc/internal/support/finally.h"

namespace juc::internal::hash_map {

template <class Code>
auto Call::outside(Code code) {
  stepAway(Collector::IN_CALLBACK);
  const Finally back([&] { resume(); });
  return code();
}

template <class Result, class Comparison>
Result Call::comparing(const Node& node, Comparison comparison) {
  const BoxType* type = types().keys;
  const bool guards = type != nullptr && !type->lingers && heldBin_ == nullptr;
  isComparing_ = true;
  const Finally end([&] {
    isComparing_ = false;
    if (guards) unguard(&Dead::keys);
  });
  if (guards) hazard_->guarded.store(Hazard::markOf(&ObjectBox::at(node.key)));
  return !guards || ObjectBox::at(node.key).isAlive() ? comparison() : Result();
}

bool Call::equals(const Key& key, const Node& node) {
  return comparing<bool>(node, [&] { return key.equals(node.key); });
}

int Call::compare(const Key& key, const Node& node) {
  return comparing<int>(node, [&] { return key.compareTo(node.key); });
}

bool Call::lendBox(Word value, Receiver receiver) {
  ObjectBox& box = ObjectBox::at(value);
  dead_.types = &types();  // The receiver may destroy the map.
  hazard_->guarded.store(Hazard::markOf(&box));
  const Finally lift([&] { unguard(&Dead::values); });
  if (!box.isAlive()) return false;
  if (hasWork_) handIn();
  const bool hadWork = std::exchange(hasWork_, false);
  leave();
  if (receiver(value)) return true;
  hasWork_ = hadWork;
  resume();
  return false;
}

void Call::unguard(DeadList dead) noexcept {
  const Hazard::Mark mark = hazard_->guarded.exchange(0);
  if ((mark & ObjectBox::DUTY) != 0) bury(ObjectBox::at(mark - ObjectBox::DUTY), dead);
}

void Call::bury(ObjectBox& box, DeadList dead) noexcept {
  Call* last = this;
  for (Call* call = outer_; call != nullptr; call = call->outer_) {
    if (&call->collector_ == &collector_ && call->heldBin_ != nullptr) last = call;
  }
  if (last->dead_.types == nullptr) last->dead_.types = &types();
  box.nextDead = std::exchange(last->dead_.*dead, &box);
}

void Call::Dead::finishAll() noexcept {
  while (values != nullptr) std::exchange(values, values->nextDead)->finish(*types->values);
  while (keys != nullptr) std::exchange(keys, keys->nextDead)->finish(*types->keys);
}

bool Call::show(const Node& node, Receiver receiver) {
  const Word value = node.val.load();
  return outside([&] { return receiver(value); });
}

bool Call::apply(Remapping function, const Node& node) {
  const Word old = node.val.load();
  return outside([&] { return function(node.key, &old); });
}

bool Call::applyToAbsent(Remapping function, Key& key) {
  return outside([&] {
    key.ensureMade();
    return function(key.word(), nullptr);
  });
}

void Call::setValue(Node& node, Argument& value) {
  requireOwnBin();
  if (!value.isMade()) outside([&] { value.ensureMade(); });
  value.isGiven = true;
  dropValue(node.val.exchange(value.word()));
}

void Call::dropValue(Word value) noexcept {
  if (types().values == nullptr) return;
  ObjectBox& box = ObjectBox::at(value);
  retire(box, Retired::Kind::VALUE);
  if (box.letGo()) bury(box, &Dead::values);
}

void Call::releaseKey(Word key) noexcept {
  if (types().keys != nullptr && ObjectBox::at(key).letGo()) bury(ObjectBox::at(key), &Dead::keys);
}

void Call::drop(Node& node, Retired::Kind kind) noexcept {
  dropValue(node.val.load());
  if (types().keys != nullptr) {
    retire(ObjectBox::at(node.key), Retired::Kind::KEY);
    if (!types().keys->lingers) releaseKey(node.key);
  }
  retire(node, kind);
}

Collector::Lane* Call::lane() noexcept {
  if (lane_ == nullptr) lane_ = collector_.laneFor(hazard_->number());
  return lane_;
}

void* Call::allocateNode() {
  Collector::Lane* own = lane();
  if (own == nullptr) return collector_.nodes.take(/*onlyOne=*/true);
  if (own->free == nullptr) own->free = collector_.nodes.take(/*onlyOne=*/false);
  return std::exchange(own->free, own->free->next);
}

void Call::prepare(Key& key, Argument& value) {
  requireOwnBin();
  if (!key.isMade() || !value.isMade()) {
    outside([&] {
      key.ensureMade();
      value.ensureMade();
    });
  }
}

Node* Call::newNode(Key& key, Argument& value) {
  prepare(key, value);
  Node* node = ::new (allocateNode()) Node(key.hash, key.word(), value.word(), nullptr);
  key.isGiven = value.isGiven = true;
  return node;
}

void Call::takeBack(Node& node, Key& key, Argument& value) noexcept {
  key.isGiven = value.isGiven = false;
  retire(node, Retired::Kind::NODE);
}

Node* Call::newReservation() { return ::new (allocateNode()) Node(RESERVED, 0, 0, nullptr); }

Node* Call::copyOf(const Node& node, Node* next) noexcept {
  void* memory = despiteMemoryShortage([&] { return allocateNode(); });
  return ::new (memory) Node(node.hash, node.key, node.val.load(), next);
}

void Call::retireList(Node* first, const Node* end, Retired::Kind kind) noexcept {
  for (Node* node = first; node != end; node = node->next.load()) retire(*node, kind);
}

void Call::retireTree(TreeBin& tree) noexcept {
  retireList(tree.first.load(), nullptr, Retired::Kind::TREE_NODE);
  retire(tree, Retired::Kind::TREE_BIN);
}

void Call::retireBins(Table& table) noexcept {
  table.bins.store(nullptr);
  retire(table, Retired::Kind::BINS);
  handIn();
  collector_.hurry(lane_);
}

bool Call::handIn() noexcept { return retired_.size() != 0 && collector_.retire(retired_, lane()); }

void Call::collectAndResume() noexcept {
  const Away away(*this);
  handIn();
  collector_.collect(lane_);
}

void Call::finish() noexcept {
  if (handIn() || collector_.isInAHurry()) {
    stepAway();
    collector_.collect(lane_);
  }
}

const Node* Call::heldOutside() const noexcept {
  const Node* held = nullptr;
  for (const Call* call = outer_; call != nullptr; call = call->outer_) {
    if (&call->collector_ != &collector_ || call->heldBin_ == nullptr) continue;
    held = call->heldBin_;
    if (held->hash == RESERVED) break;
  }
  return held;
}

bool Call::mayStartTransfer() const {
  const Node* held = heldOutside();
  if (held != nullptr && held->hash == RESERVED) throwRecursiveUpdate();
  return held == nullptr;
}

void Call::requireNotComparing() const {
  for (const Call* call = outer_; call != nullptr; call = call->outer_) {
    if (&call->collector_ == &collector_ && call->isComparing_)
      throw IllegalStateException("Recursive update: a key's comparison has updated its own map");
  }
}

void Call::throwRecursiveUpdate() {
  throw IllegalStateException(
      "Recursive update: a function that the map has called has changed the bin that it was "
      "called for, or made the table grow");
}

void BinLock::awaitOrBorrow() noexcept {
  for (const Call* call = call_.outer_; call != nullptr; call = call->outer_) {
    if (call->heldBin_ == &first_) {
      call_.isBinBorrowed_ = true;
      return;
    }
  }
  first_.monitor.awaitExit([&] { call_.stepAway(); });
  call_.resume();
}

}  // namespace juc::internal::hash_map
