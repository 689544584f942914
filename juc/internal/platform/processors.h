#pragma once

#include <string>

namespace juc::internal {

/// Java's `Runtime.availableProcessors`: how many cores the process may use, by its affinity mask
/// and by its control groups' quotas, rounded up. It is at least 1.
int availableProcessors();

/// The tightest of those quotas, or 0 if there is none. `/proc` and `/sys` are taken to be in
/// `root`.
int processorQuota(const std::string& root);

}  // namespace juc::internal
