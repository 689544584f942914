// Asks three shops for a price at once. One answers, one fails and one hangs, and the last two get
// a fallback.

#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

#include "juc/aqs/count_down_latch.h"
#include "juc/executors/completable_future.h"
#include "juc/executors/executors.h"

using namespace std::chrono_literals;

std::string fallback(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const juc::CompletionException& wrapper) {
    // A stage that fails because its source did has the source's exception as its cause.
    return fallback(wrapper.getCause());
  } catch (const juc::TimeoutException&) {
    return "no answer in time";
  } catch (const std::exception& failure) {
    return std::string("no price: ") + failure.what();
  }
}

int main() {
  juc::CountDownLatch hangUp(1);
  const auto pool = juc::Executors::newFixedThreadPool(3);

  const auto quote = [&](auto askShop, auto patience) {
    return juc::CompletableFuture<>::supplyAsync(askShop, pool)
        .orTimeout(patience)
        .thenApply([](int price) { return std::to_string(price) + " euros"; })
        .exceptionally(fallback);
  };
  const std::vector<juc::CompletableFuture<std::string>> quotes{
      quote([] { return 12; }, 1min),
      quote([]() -> int { throw std::runtime_error("sold out"); }, 1min),
      quote(
          [&] {
            hangUp.await();
            return 9;
          },
          50ms)};

  juc::CompletableFuture<>::allOf(quotes).join();
  for (const auto& each : quotes) std::cout << each.join() << "\n";

  // The timeout has completed the future, and has not stopped the task. The pool would wait for it.
  hangUp.countDown();
}

// Output:
// 12 euros
// no price: sold out
// no answer in time
