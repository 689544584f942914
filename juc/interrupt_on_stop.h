#pragma once

#include <optional>
#include <stop_token>

#include "juc/thread.h"

namespace juc {

/// An extension, not in Java. While it lives, a stop request interrupts the thread that made
/// it.
///
/// ```cpp
/// std::jthread consumer([&](std::stop_token stop) {
///   juc::InterruptOnStop scope(stop);
///   try { while (true) handle(queue.take()); } catch (const juc::InterruptedException&) {}
/// });  // its destructor now ends the take()
/// ```
///
/// A request that was made earlier interrupts at once. It interrupts only once, and does not
/// outlast the scope: if there has been a request, leaving the scope clears the interrupt flag.
class InterruptOnStop {
 public:
  /// Listens to `token` for the calling thread, which must also be the one to destroy this.
  explicit InterruptOnStop(const std::stop_token& token) {
    callback_.emplace(token, Interrupter{Thread::currentThread(), fired_});
  }

  InterruptOnStop(const InterruptOnStop&) = delete;
  InterruptOnStop& operator=(const InterruptOnStop&) = delete;

  ~InterruptOnStop() {
    callback_.reset();  // Waits for a callback that is under way.
    if (fired_) Thread::interrupted();
  }

 private:
  struct Interrupter {
    void operator()() const {
      fired = true;
      thread.interrupt();
    }

    Thread thread;
    bool& fired;
  };

  bool fired_ = false;
  std::optional<std::stop_callback<Interrupter>> callback_;
};

}  // namespace juc
