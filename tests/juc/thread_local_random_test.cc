#include "juc/thread_local_random.h"

#include <array>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <limits>
#include <map>
#include <random>
#include <set>

#include "juc/internal/platform/processors.h"
#include "juc/internal/threads/probe.h"
#include "tests/support/support.h"

namespace juc::testing {
namespace {

static_assert(std::uniform_random_bit_generator<ThreadLocalRandom>);

// Each bound below lies more than ten standard deviations from its mean.

TEST(ThreadLocalRandom, ARangeIsCoveredEvenlyAndNeverLeft) {
  ThreadLocalRandom& random = ThreadLocalRandom::current();
  std::map<int, int> counts;
  for (int draw = 0; draw < 60'000; ++draw) ++counts[random.nextInt(-1, 2)];
  ASSERT_EQ(counts.size(), 3U);
  for (const int value : {-1, 0, 1}) EXPECT_NEAR(counts[value], 20'000, 1500);

  using Long = std::numeric_limits<std::int64_t>;
  constexpr double HUGE_BOUND = std::numeric_limits<double>::max();
  std::array<int, 4> negative{};
  for (int draw = 0; draw < 10'000; ++draw) {
    ASSERT_EQ(random.nextInt(1) + random.nextLong(1), 0);
    ASSERT_EQ(random.nextFloat(1, std::nextafter(1.0F, 2.0F)), 1);
    ASSERT_LT(random.nextDouble(), 1);
    negative[0] += random.nextLong(Long::min(), Long::max()) < 0;
    negative[1] += random.nextDouble(-HUGE_BOUND, HUGE_BOUND) < 0;
    negative[2] += random.nextBoolean();
    negative[3] += std::abs(random.nextGaussian()) < 0.6745;
  }
  for (const int count : negative) EXPECT_NEAR(count, 5000, 600);
}

TEST(ThreadLocalRandom, AnEmptyOrEndlessRangeIsNamed) {
  ThreadLocalRandom& random = ThreadLocalRandom::current();
  EXPECT_THROWS(random.nextInt(0), IllegalArgumentException, "from 0 to 0");
  EXPECT_THROWS(random.nextLong(5, -5), IllegalArgumentException, "from 5 to -5");
  EXPECT_THROWS(random.nextDouble(INFINITY), IllegalArgumentException, "inf");
  EXPECT_THROWS(random.nextFloat(NAN, 1), IllegalArgumentException, "nan");
}

TEST(ThreadLocalRandom, EachThreadHasItsOwnSeedAndProbe) {
  ThreadLocalRandom& shared = ThreadLocalRandom::current();
  std::set<std::uint64_t> draws;
  std::set<std::uint32_t> probes{0};
  for (int count = 0; count < 20; ++count) {
    const TestThread thread([&] {
      draws.insert(shared());
      probes.insert(internal::Probes::getProbe());
      probes.insert(internal::Probes::advanceProbe(internal::Probes::getProbe()));
    });
  }
  EXPECT_EQ(draws.size(), 20U);
  EXPECT_EQ(probes.size(), 41U);
}

TEST(AvailableProcessors, TheTightestQuotaOfAnyAncestorCountsRoundedUp) {
  const std::string root =
      ::testing::TempDir() + "/cgroups-" + std::to_string(ThreadLocalRandom::current()());
  const auto write = [&](const std::string& path, const char* text) {
    std::filesystem::create_directories(std::filesystem::path(root + path).parent_path());
    std::ofstream(root + path) << text;
  };
  EXPECT_EQ(internal::processorQuota(root), 0);
  write("/proc/self/cgroup", "0::/a/b\n");
  write("/sys/fs/cgroup/a/b/cpu.max", "max 100000\n");
  EXPECT_EQ(internal::processorQuota(root), 0);
  write("/sys/fs/cgroup/cpu.max", "800000 100000\n");
  write("/sys/fs/cgroup/a/cpu.max", "250000 100000\n");
  EXPECT_EQ(internal::processorQuota(root), 3);

  write("/proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/docker/1\n");
  write("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  write("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(internal::processorQuota(root), 0);
  write("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  EXPECT_EQ(internal::processorQuota(root), 1);
  std::filesystem::remove_all(root);
}

}  // namespace
}  // namespace juc::testing
