#include "juc/collections/internal/copy_on_write.h"

#include <algorithm>
#include <list>

#include "juc/atomic/internal/bounds.h"
#include "juc/exceptions.h"
#include "juc/internal/threads/current_thread.h"

namespace juc::internal {

/// Java's `synchronized (lock)`. It keeps the array that it found, so an element that is removed is
/// destroyed after the lock has been released.
class CopyOnWriteList::Writing {
 public:
  explicit Writing(CopyOnWriteList& list) noexcept
      : list_(list), isOutermost_(list.writer_.load() != currentThreadId()) {
    if (isOutermost_) {
      list.lock_.enter();
      list.writer_.store(currentThreadId());
    }
    found_ = list.getArray();
  }
  Writing(const Writing&) = delete;
  Writing& operator=(const Writing&) = delete;
  ~Writing() {
    if (!isOutermost_) return;
    list_.writer_.store(NO_THREAD);
    list_.lock_.exit();
  }

  [[nodiscard]] const Snapshot& getArray() const noexcept { return found_; }

  /// @throws ConcurrentModificationException if the user's code has changed the list meanwhile.
  /// @deviation Java looks only in `bulkRemove`, and elsewhere loses that change.
  void requireUnchanged() const {
    if (list_.array_ != found_.array_)
      throw ConcurrentModificationException("a callback has changed the list that was calling it");
  }

  /// @java CopyOnWriteArrayList#setArray(Object[])
  void setArray(Elements elements) {
    requireUnchanged();
    Ref<Snapshot::Array> made;
    if (!elements.empty()) made = makeNode<Snapshot::Array>(std::move(elements));
    leaving_.enter(list_.leaving_);
    list_.array_.store(made);
    published_ = Snapshot(std::move(made));
  }

 private:
  CopyOnWriteList& list_;
  const bool isOutermost_;
  Snapshot found_;
  Snapshot published_;
  /// The last member, so that it goes before the arrays, whose elements may own the list.
  InFlight::Scope leaving_;
};

CopyOnWriteList::Elements CopyOnWriteList::Snapshot::copy(std::size_t spare) const {
  Elements copied;
  copied.reserve(elements().size() + spare);
  copied.assign(elements().begin(), elements().end());
  return copied;
}

CopyOnWriteList::~CopyOnWriteList() {
  leaving_.awaitNone();
  while (array_.take()) {  // An element's destructor may have added another.
  }
}

const CopyOnWriteList::Element& CopyOnWriteList::elementAt(const Snapshot& snapshot, Index index) {
  return snapshot.elements()[checkIndex(index, snapshot.elements().size())];
}

CopyOnWriteList::Index CopyOnWriteList::indexOfRange(Test isWanted,
                                                     std::span<const Element> elements, Index from,
                                                     Index to) {
  for (Index index = from; index < to; ++index) {
    if (isWanted(elements[checkIndex(index, elements.size())].get())) return index;
  }
  return -1;
}

CopyOnWriteList::Index CopyOnWriteList::lastIndexOfRange(Test isWanted,
                                                         std::span<const Element> elements,
                                                         Index from, Index to) {
  for (Index index = to - 1; index >= from; --index) {
    if (isWanted(elements[checkIndex(index, elements.size())].get())) return index;
  }
  return -1;
}

void CopyOnWriteList::set(Index index, const Element& element,
                          FunctionRef<void(const Element&)> oldValue) {
  Writing writing(*this);
  const Snapshot& current = writing.getArray();
  oldValue(elementAt(current, index));
  Elements elements = current.copy();
  elements[static_cast<std::size_t>(index)] = element;
  writing.setArray(std::move(elements));
}

void CopyOnWriteList::add(const Element& element) {
  Writing writing(*this);
  const Snapshot& current = writing.getArray();
  Elements elements = current.copy(1);
  elements.push_back(element);
  writing.setArray(std::move(elements));
}

bool CopyOnWriteList::addAll(Index index, std::span<const Element> added) {
  Writing writing(*this);
  const Snapshot& current = writing.getArray();
  if (index > current.length() || index < 0) throwOutOfBounds(index, current.elements().size());
  if (added.empty()) return false;
  Elements elements = current.copy(added.size());
  elements.insert(elements.begin() + index, added.begin(), added.end());
  writing.setArray(std::move(elements));
  return true;
}

bool CopyOnWriteList::addAll(std::span<const Element> added) {
  if (added.empty()) return false;
  Writing writing(*this);
  const Snapshot& current = writing.getArray();
  Elements elements = current.copy(added.size());
  elements.insert(elements.end(), added.begin(), added.end());
  writing.setArray(std::move(elements));
  return true;
}

std::size_t CopyOnWriteList::addAllAbsent(std::span<const Element> added, Relation areEqual) {
  if (added.empty()) return 0;
  Writing writing(*this);
  const Snapshot& current = writing.getArray();
  Elements elements = current.copy();
  for (const Element& element : added) {
    const auto isWanted = [&](const void* other) { return areEqual(element.get(), other); };
    if (indexOfRange(isWanted, elements, 0, std::ssize(elements)) < 0) elements.push_back(element);
  }
  const std::size_t count = elements.size() - current.elements().size();
  if (count > 0) writing.setArray(std::move(elements));
  return count;
}

void CopyOnWriteList::removeAt(Index index, FunctionRef<void(const Element&)> oldValue) {
  Writing writing(*this);
  const Snapshot& current = writing.getArray();
  oldValue(elementAt(current, index));
  Elements elements = current.copy();
  elements.erase(elements.begin() + index);
  writing.setArray(std::move(elements));
}

bool CopyOnWriteList::remove(Test isWanted, const Snapshot& snapshot, Index index) {
  Writing writing(*this);
  const Snapshot& current = writing.getArray();
  const Index length = current.length();
  if (snapshot != current) {
    const Index prefix = std::min(index, length);
    Index earlier = 0;
    for (; earlier < prefix; ++earlier) {
      const Element& element = elementAt(current, earlier);
      if (element != elementAt(snapshot, earlier) && isWanted(element.get())) break;
    }
    index = earlier < prefix ? earlier : indexOfRange(isWanted, current.elements(), index, length);
    if (index < 0) return false;
  }
  Elements elements = current.copy();
  elements.erase(elements.begin() + index);
  writing.setArray(std::move(elements));
  return true;
}

bool CopyOnWriteList::addIfAbsent(Test isWanted, FunctionRef<Element()> make,
                                  const Snapshot& snapshot) {
  Element added;
  Writing writing(*this);
  const Snapshot& current = writing.getArray();
  const Index length = current.length();
  if (snapshot != current) {
    const Index common = std::min(snapshot.length(), length);
    for (Index index = 0; index < common; ++index) {
      const Element& element = elementAt(current, index);
      if (element != elementAt(snapshot, index) && isWanted(element.get())) return false;
    }
    if (indexOfRange(isWanted, current.elements(), common, length) >= 0) return false;
  }
  Elements elements = current.copy(1);
  added = make();
  elements.push_back(added);
  writing.setArray(std::move(elements));
  return true;
}

void CopyOnWriteList::clear() {
  Writing writing(*this);
  writing.setArray({});
}

bool CopyOnWriteList::bulkRemove(Test filter) {
  Writing writing(*this);
  const Snapshot& current = writing.getArray();
  Elements survivors;
  for (const Element& element : current.elements()) {
    if (!filter(element.get())) survivors.push_back(element);
  }
  writing.requireUnchanged();
  if (std::ssize(survivors) == current.length()) return false;
  writing.setArray(std::move(survivors));
  return true;
}

void CopyOnWriteList::replaceAll(FunctionRef<Element(const void*)> replacement) {
  Elements elements;  // If this fails, the new ones too are destroyed outside the lock.
  Writing writing(*this);
  elements = writing.getArray().copy();
  for (Element& element : elements) element = replacement(element.get());
  writing.setArray(elements);
}

void CopyOnWriteList::sort(Relation isLess) {
  Writing writing(*this);
  const std::span<const Element> current = writing.getArray().elements();
  std::list<Element> sorted(current.begin(), current.end());  // Its sort is stable.
  sorted.sort(
      [&](const Element& left, const Element& right) { return isLess(left.get(), right.get()); });
  writing.setArray(Elements(sorted.begin(), sorted.end()));
}

}  // namespace juc::internal
