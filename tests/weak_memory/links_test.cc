// Counted links. Relacy fails a run in which a node is leaked, or is freed without every read of it
// happening before.

#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/link.h"
#include "tests/weak_memory/model/model.h"

namespace juc::weak_memory::links {
namespace {

using internal::Link;
using internal::makeNode;
using internal::Ref;
using internal::WeakLink;
using internal::WeakRef;

struct Node final : internal::Counted {
  explicit Node(int number) : value(number) {}

  Ref<Counted> dropLinks() noexcept override {
    previous.clear();
    return next.take();
  }

  Plain value;
  Link<Node> next;
  WeakLink<Node> previous;
};

void walk(const Link<Node>& head) {
  for (Ref<Node> node = head.load(); node; node = node->next.load()) expect(node->value.read() > 0);
}

/// Puts a new node in front of those that `head` leads to.
void push(Link<Node>& head, int number) {
  const Ref<Node> node = makeNode<Node>(number);
  Ref<Node> first;
  do {
    first = head.load();
    node->next.store(first);
  } while (!head.compareAndSet(first, node));
  if (first) first->previous.store(node);
}

const Scenario LOADS("LoadsAgainstStores", [] {
  Link<Node> head;
  push(head, 1);
  push(head, 2);
  together({[&] { walk(head); }, [&] { walk(head); },
            [&] {
              head.store(makeNode<Node>(3));
              head.seal();
            }});
});

const Scenario PUSHES("CompareAndSetAgainstTake", [] {
  Link<Node> head;
  push(head, 1);
  int taken = 0;
  const auto takeAll = [&] {
    for (Ref<Node> node = head.take(); node; node = node->next.load()) taken += node->value.read();
  };
  together({[&] { push(head, 2); }, [&] { push(head, 4); }, takeAll});
  takeAll();
  expect(taken == 1 + 2 + 4);
});

const Scenario WEAK_LINKS("AWeakLinkAgainstDeath", [] {
  Link<Node> head;
  push(head, 1);
  const Ref<Node> last = head.load();
  push(head, 2);
  together({[&] {
              const WeakRef<Node> first = last->previous.load();
              if (!first) return;
              expect(first->value.read() == 2);
              walk(first->next);
            },
            [&] { head.clear(); }, [&] { last->previous.clear(); }});
});

void topUpAgainstStore() {
  Link<Node> head;
  push(head, 1);
  // The second reader from now on finds Link::TOP_UP units taken.
  for (int taken = 0; taken < 1023; ++taken) expect(static_cast<bool>(head.load()));
  const auto walkTwice = [&] {
    walk(head);
    walk(head);
  };
  together({walkTwice, walkTwice, [&] {
              walk(head);
              head.store(makeNode<Node>(2));
            }});
}
const Scenario TOP_UPS("ATopUpAgainstAStore", topUpAgainstStore, /*cost=*/20);

}  // namespace
}  // namespace juc::weak_memory::links
