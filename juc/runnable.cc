#include "juc/runnable.h"

#include "juc/exceptions.h"

namespace juc {

// Not inline, so that the class's vtable and type come from a file that has RTTI.
internal::ObjectView internal::Task::view() const noexcept { return ObjectView::of(*this); }

std::string Runnable::toString() const { return task_ ? task_->toString() : "null"; }

bool Runnable::operator==(const Runnable& other) const noexcept {
  if (task_ == other.task_) return true;
  if (!task_ || !other.task_) return false;
  // The types matter too, since an object and its first member share an address.
  const internal::ObjectView mine = task_->view();
  const internal::ObjectView theirs = other.task_->view();
  return mine.address() == theirs.address() && mine.type() == theirs.type();
}

void Runnable::throwEmpty() { throw NullPointerException("cannot run an empty Runnable"); }

}  // namespace juc
