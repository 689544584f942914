// Epochs and edges. Relacy fails a run in which a node is leaked, or is freed without every read of
// it happening before.

#include "juc/internal/memory/epochs.h"

#include <utility>

#include "juc/internal/memory/edge.h"
#include "tests/weak_memory/model/model.h"

namespace juc::weak_memory::epochs {
namespace {

using internal::Edge;
using internal::Pin;
using internal::Reader;
using internal::Root;
using internal::Section;

struct Node final : internal::Collected {
  explicit Node(int number) : value(number) {}

  Collected* freezeEdges() noexcept override { return next.freeze(); }
  void dispose() noexcept override { delete this; }

  Plain value;
  Edge<Node> next;
};

/// Gives the calling thread a Reader, for the length of a scope.
struct Attached : Reader {
  Attached() { attach(); }
  ~Attached() { detach(); }
};

/// The nodes 1, 2, 3 and 4.
struct List {
  List() {
    Edge<Node>* edge = &head;
    for (int number = 1; number <= 4; ++number) {
      edge->initialize(Root(new Node(number)));
      edge = &edge->load()->next;
    }
  }
  ~List() { head.freeze()->release(); }

  /// Reads each node from `node` on, and returns the last.
  static Node* walkFrom(Node* node) {
    for (Node* next = node->next.load(); next != nullptr && next != node;
         next = node->next.load()) {
      expect(next->value.read() > node->value.read());
      node = next;
    }
    return node;
  }

  void walk(Reader* reader) const {
    const Section section(reader);
    walkFrom(head.load());
  }

  void tryAppend(Reader* reader, int number) const {
    Root node(new Node(number));
    const Section section(reader);
    walkFrom(head.load())->next.tryAppend(node);
  }

  /// Tries to unlink the first node, `times` times.
  void pop(Reader* reader, int times, bool pointAtItself = false) {
    while (times-- > 0) {
      const Section section(reader);
      Node* first = head.load();
      Node* second = first->next.load();
      if (second == nullptr || second == first || !head.compareAndSet(first, second)) continue;
      expect(first->value.read() > 0);
      if (pointAtItself) first->next.pointAtOwner(first);
    }
  }

  Edge<Node> head;
};

const Scenario WALKS("WalksAgainstUnlinking", [] {
  List list;
  together({[&] {
              Attached reader;
              list.walk(&reader);
              list.walk(&reader);
            },
            [&] {
              Attached reader;
              list.pop(&reader, 2);
            },
            [&] {
              Attached reader;
              list.tryAppend(&reader, 5);
              list.pop(&reader, 1, /*pointAtItself=*/true);
            }});
});

const Scenario PINS("PinsOutliveTheirSections", [] {
  List list;
  const auto pinFirst = [&] {
    Attached reader;
    Section section(&reader);
    const Pin pin(list.head.load());
    section.leave();
    giveWay();
    expect(pin->value.read() > 0);
    section.enter();
    if (pin->isAlive()) List::walkFrom(pin.get());
  };
  together({pinFirst, pinFirst, [&] {
              Attached reader;
              list.pop(&reader, 3);
            }});
});

const Scenario FROZEN_EDGE("AnEdgeFreezesUnderASplice", [] {
  List list;
  together({[&] {
              Attached reader;
              const Section section(&reader);
              Node* first = list.head.load();
              Node* second = first->next.load();
              Node* third = second != nullptr ? second->next.load() : nullptr;
              if (third != nullptr) first->next.compareAndSet(second, third);
              List::walkFrom(first);
            },
            [&] {
              Attached reader;
              Section section(&reader);
              Node* first = list.head.load();
              if (list.head.compareAndSet(first, first->next.load())) {
                // Nothing else pointed to it, so it died in that call.
                expect(!first->isAlive());
                expect(!first->next.compareAndSet(first->next.load(), list.head.load()));
                List::walkFrom(first);
              }
              section.leave();
              list.pop(&reader, 2);
            }});
});

const Scenario RETAINS("TryRetainAgainstDeath", [] {
  List list;
  const auto retainFirst = [&] {
    Attached reader;
    Section section(&reader);
    Node* first = list.head.load();
    const Root<Node> root = Root<Node>::share(first);
    expect(first->isAlive() == static_cast<bool>(root));
    section.leave();
    if (!root) return;
    expect(root->value.read() > 0);
    section.enter();
    List::walkFrom(root.get());
    section.leave();  // So the node may die outside any section.
  };
  together({retainFirst, retainFirst, [&] {
              Attached reader;
              list.pop(&reader, 3);
            }});
});

const Scenario STRANGERS("ThreadsWithoutAReader", [] {
  List list;
  together({[&] { list.walk(nullptr); }, [&] { list.pop(nullptr, 2); },
            [&] {
              Attached reader;
              list.pop(&reader, 1);
              list.walk(&reader);
            }});
});

}  // namespace
}  // namespace juc::weak_memory::epochs
