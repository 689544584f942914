#pragma once

#include <utility>

#include "juc/internal/memory/edge.h"
#include "juc/internal/platform/process.h"
#include "juc/internal/threads/current_thread.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// A queue's Root of its list. Each family of copies of the library has epochs of its own, and
/// would free nodes under another's readers. So a use from another family ends the process.
template <class List>
class OwnList {
 public:
  OwnList() = default;
  OwnList(Root<List> list) noexcept : list_(std::move(list)), family_(currentFamily()) {}

  List& operator*() const noexcept {
    if (currentFamily() != family_) failOnForeignObject();
    return *list_;
  }
  List* operator->() const noexcept { return &**this; }

 private:
  static ThreadId currentFamily() noexcept { return currentThreadId() >> FAMILY_SHIFT; }

  Root<List> list_;
  ThreadId family_ = 0;
};

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
