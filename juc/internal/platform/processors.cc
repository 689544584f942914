#include "juc/internal/platform/processors.h"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <limits>
#include <thread>

#include "juc/internal/platform/uncancellable.h"

namespace juc::internal {
namespace {

int allowedCores() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(getpid(), sizeof(allowed), &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return static_cast<int>(std::thread::hardware_concurrency());
}

/// Zero stands for no limit.
int tighter(int left, int right) {
  return left == 0 || right == 0 ? left + right : std::min(left, right);
}

/// Version 2 has both numbers in one file, and says `max` for no limit. Version 1 says -1.
int quotaOf(const std::string& group) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (!(std::ifstream(group + "/cpu.max") >> quota >> period)) {
    std::ifstream(group + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(group + "/cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return 0;
  return static_cast<int>(
      std::min<std::int64_t>((quota - 1) / period + 1, std::numeric_limits<int>::max()));
}

}  // namespace

int processorQuota(const std::string& root) {
  const Uncancellable uncancellable;
  int limit = 0;
  std::ifstream groups(root + "/proc/self/cgroup");
  // Each line is NUMBER:CONTROLLERS:PATH, and version 2 names no controllers.
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos)
      continue;
    const std::string mount = (root + "/sys/fs/cgroup/").append(controllers);
    // A group's ancestors limit it too, and a container sees its own group as the topmost.
    for (path += '/'; path.find('/') != std::string::npos;) {
      path.erase(path.rfind('/'));
      limit = tighter(limit, quotaOf(mount + path));
    }
  }
  return limit;
}

int availableProcessors() { return std::max(tighter(allowedCores(), processorQuota("")), 1); }

}  // namespace juc::internal
