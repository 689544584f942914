#undef _FORTIFY_SOURCE  // It takes a jump to another stack for corruption.

#include "tests/schedules/scheduler/fiber.h"

#include <cxxabi.h>
#include <ucontext.h>

#include <cstring>
#include <utility>

namespace juc::schedules {
namespace {

constexpr std::size_t STACK_SIZE = std::size_t{256} * 1024;

ucontext_t creator;
Fiber* created = nullptr;
void (*createdMain)() = nullptr;

// `swapcontext` makes a system call, so it is used only to get onto the new stack once.
void bootstrap() {
  void (*const volatile main)() = createdMain;
  if (_setjmp(created->registers) == 0) setcontext(&creator);
  main();
}

}  // namespace

void Fiber::create(void (*main)()) {
  stack.resize(STACK_SIZE);
  ucontext_t context;
  getcontext(&context);
  context.uc_stack.ss_sp = stack.data();
  context.uc_stack.ss_size = stack.size();
  context.uc_link = nullptr;
  makecontext(&context, bootstrap, 0);
  created = this;
  createdMain = main;
  swapcontext(&creator, &context);
}

void Fiber::switchTo(Fiber& next) noexcept {
  if (&next == this) return;
  locals = std::exchange(internal::threadLocals(), next.locals);
  internal::threadShortcut.id = internal::NO_THREAD;
  void* runtime = abi::__cxa_get_globals();
  std::memcpy(static_cast<void*>(exceptions.data()), runtime, sizeof(exceptions));
  std::memcpy(runtime, static_cast<const void*>(next.exceptions.data()), sizeof(exceptions));
  if (_setjmp(registers) == 0) _longjmp(next.registers, 1);
}

}  // namespace juc::schedules
