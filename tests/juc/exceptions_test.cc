#include "juc/exceptions.h"

#include <type_traits>

#include "tests/support/allocations.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

static_assert(std::is_base_of_v<std::exception, Throwable>);
static_assert(std::is_base_of_v<IllegalStateException, CancellationException>);
static_assert(std::is_base_of_v<IllegalArgumentException, IllegalThreadStateException>);
static_assert(!std::is_base_of_v<RuntimeException, InterruptedException>);
static_assert(!std::is_base_of_v<Exception, Error>);
static_assert(std::is_nothrow_copy_constructible_v<ExecutionException>);

TEST(Exceptions, KeepTheirMessageAndHaveNoCauseByDefault) {
  const IllegalStateException exception("count is 3");
  EXPECT_STREQ(exception.what(), "count is 3");
  EXPECT_EQ(exception.getCause(), nullptr);
}

TEST(Exceptions, TakeTheirMessageFromTheCause) {
  const std::exception_ptr cause = std::make_exception_ptr(Boom());
  const ExecutionException exception(cause);
  EXPECT_STREQ(exception.what(), "juc::testing::Boom: boom");
  EXPECT_EQ(exception.getCause(), cause);
}

TEST(Exceptions, NameACauseThatIsNoException) {
  EXPECT_STREQ(ExecutionException(std::make_exception_ptr(7)).what(), "int");
}

TEST(Exceptions, AnInterruptCanBeReportedWithoutMemory) {
  const std::int64_t before = allocationsByThisThread();
  const InterruptedException exception;
  EXPECT_EQ(allocationsByThisThread(), before);
  EXPECT_STREQ(exception.what(), "the thread was interrupted");
}

}  // namespace
}  // namespace juc::testing
