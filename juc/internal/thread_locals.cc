#include "juc/internal/thread_locals.h"

#include "juc/internal/process.h"

namespace juc::internal {
namespace {

constinit thread_local ThreadLocals ownThreadLocals;

struct ThreadLocalsOwner {
  ThreadLocals& (*const find)() = []() -> ThreadLocals& { return ownThreadLocals; };
};

constinit ProcessWide<ThreadLocalsOwner> threadLocalsOwner("thread locals");

}  // namespace

constinit thread_local ThreadShortcut threadShortcut;

ThreadLocals& findThreadLocals() noexcept {
  threadShortcut.locals = &threadLocalsOwner->find();
  return *threadShortcut.locals;
}

}  // namespace juc::internal
