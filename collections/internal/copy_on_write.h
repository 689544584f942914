#pragma once

/// @file
/// CopyOnWriteArrayList's algorithm, which knows nothing of the elements' type.
///
/// An array is never changed once it has been published. A reader takes the present one, and may
/// keep it for as long as it likes. A writer locks, makes a changed copy, and publishes that. As in
/// Java the arrays hold pointers, so no element is copied, and old and new arrays share them.

#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "juc/internal/memory/counted.h"
#include "juc/internal/memory/in_flight.h"
#include "juc/internal/memory/link.h"
#include "juc/internal/platform/thread_locals.h"
#include "juc/internal/support/debug_mode.h"
#include "juc/internal/support/function_ref.h"
#include "juc/internal/threads/monitor.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// @java CopyOnWriteArrayList
/// @pairs lock=Writing copyOf=copy clone=copy IndexOutOfBoundsException=checkIndex equals=isWanted
/// @pairs arraycopy=insert
class CopyOnWriteList {
 public:
  using Element = std::shared_ptr<const void>;
  using Elements = std::vector<Element>;
  using Index = std::ptrdiff_t;
  using Test = FunctionRef<bool(const void* element)>;
  using Relation = FunctionRef<bool(const void* left, const void* right)>;

  /// One version of the list, which it keeps alive.
  class Snapshot {
   public:
    Snapshot() = default;

    [[nodiscard]] std::span<const Element> elements() const noexcept {
      return array_ ? std::span<const Element>(array_->elements) : std::span<const Element>();
    }
    [[nodiscard]] Index length() const noexcept { return std::ssize(elements()); }
    [[nodiscard]] Elements copy(std::size_t spare = 0) const;
    bool operator==(const Snapshot& other) const noexcept { return array_ == other.array_; }

   private:
    friend class CopyOnWriteList;

    struct Array final : Counted {
      explicit Array(Elements all) noexcept : elements(std::move(all)) {}
      Ref<Counted> dropLinks() noexcept override { return nullptr; }

      const Elements elements;
    };

    explicit Snapshot(Ref<Array> array) noexcept : array_(std::move(array)) {}

    /// Null for an empty list.
    Ref<Array> array_;
  };

  constexpr CopyOnWriteList() noexcept = default;
  CopyOnWriteList(const CopyOnWriteList&) = delete;
  CopyOnWriteList& operator=(const CopyOnWriteList&) = delete;
  ~CopyOnWriteList();

  /// @java CopyOnWriteArrayList#getArray()
  [[nodiscard]] Snapshot getArray() const noexcept { return Snapshot(array_.load()); }
  /// For a list that no other thread can see yet.
  void share(const Snapshot& snapshot) noexcept { array_.store(snapshot.array_); }

  /// @throws IndexOutOfBoundsException
  /// @java CopyOnWriteArrayList#elementAt(Object[],int)
  static const Element& elementAt(const Snapshot& snapshot, Index index);
  /// The first match from `from` up to `to`, or -1.
  /// @java CopyOnWriteArrayList#indexOfRange(Object,Object[],int,int)
  /// @omits *: No element is null, so one loop serves.
  static Index indexOfRange(Test isWanted, std::span<const Element> elements, Index from, Index to);
  /// @java CopyOnWriteArrayList#lastIndexOfRange(Object,Object[],int,int)
  /// @omits *: No element is null, so one loop serves.
  static Index lastIndexOfRange(Test isWanted, std::span<const Element> elements, Index from,
                                Index to);

  // These two show `oldValue` the element before they change anything.

  /// @java CopyOnWriteArrayList#set(int,E)
  /// @omits *: The new element is never the old one, and `oldValue` has been shown that.
  void set(Index index, const Element& element, FunctionRef<void(const Element&)> oldValue);
  /// @java CopyOnWriteArrayList#remove(int)
  /// @omits *: A vector closes the gap.
  void removeAt(Index index, FunctionRef<void(const Element&)> oldValue);

  /// @java CopyOnWriteArrayList#add(E)
  /// @omits *: A vector keeps its own length.
  void add(const Element& element);
  /// @java CopyOnWriteArrayList#add(int,E)
  /// @java CopyOnWriteArrayList#addAll(int,Collection)
  /// @omits *: A vector makes the gap.
  bool addAll(Index index, std::span<const Element> added);
  /// @java CopyOnWriteArrayList#addAll(Collection)
  /// @omits *: A vector keeps its own length.
  bool addAll(std::span<const Element> added);
  /// @java CopyOnWriteArrayList#addAllAbsent(Collection)
  /// @omits *: It appends to the copy as it goes, so one search finds old and new elements.
  std::size_t addAllAbsent(std::span<const Element> added, Relation areEqual);

  // These two have searched `snapshot` without the lock, and need search again only what is new.

  /// @java CopyOnWriteArrayList#remove(Object,Object[],int)
  /// @omits *: A vector closes the gap.
  bool remove(Test isWanted, const Snapshot& snapshot, Index index);
  /// `make` gives the element, and is called only if that is to be added.
  /// @java CopyOnWriteArrayList#addIfAbsent(E,Object[])
  /// @omits newElements: A vector keeps its own length.
  bool addIfAbsent(Test isWanted, FunctionRef<Element()> make, const Snapshot& snapshot);

  /// @java CopyOnWriteArrayList#clear()
  void clear();
  /// @java CopyOnWriteArrayList#bulkRemove(Predicate)
  /// @java CopyOnWriteArrayList#bulkRemove(Predicate,int,int)
  /// @pairs test=filter
  /// @omits *: It gathers the survivors in one pass, and `setArray` looks for a change meanwhile.
  bool bulkRemove(Test filter);
  /// @java CopyOnWriteArrayList#replaceAllRange(UnaryOperator,int,int)
  /// @pairs apply=replacement
  /// @omits requireNonNull: The caller has checked.
  void replaceAll(FunctionRef<Element(const void*)> replacement);
  /// @java CopyOnWriteArrayList#sortRange(Comparator,int,int)
  /// @pairs Arrays=sorted
  void sort(Relation isLess);

 private:
  class Writing;

  /// @java CopyOnWriteArrayList#array
  Link<Snapshot::Array> array_;
  /// Held by a writer, and by no reader.
  /// @java CopyOnWriteArrayList#lock
  Monitor lock_;
  /// The holder, since Java's monitors are reentrant.
  Atomic<ThreadId> writer_{NO_THREAD};
  /// The writers that have published their array, and have yet to unlock.
  InFlight leaving_;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
