#include "juc/internal/threads/probe.h"

namespace juc::internal {
namespace {

constinit ProcessWide<Probes> probes("probes");

}  // namespace

Probes::Probes() noexcept
    : seeder(mixMurmur64(static_cast<std::uint64_t>(wallTime())) ^
             mixMurmur64(~static_cast<std::uint64_t>(nanoTime()))) {}

Probes& Probes::instance() noexcept { return *probes; }

void Probes::localInit() noexcept {
  const std::uint32_t next = probes->probeGenerator.fetch_add(PROBE_INCREMENT) + PROBE_INCREMENT;
  const std::uint32_t probe = next == 0 ? 1 : next;
  const std::uint64_t seed = mixMurmur64(probes->seeder.fetch_add(SEEDER_INCREMENT));
  ThreadLocals& thread = threadLocals();
  thread.seed = seed;
  thread.probe = probe;
}

void Probes::onFork(Fork moment) noexcept {
  if (moment == Fork::IN_PARENT) seeder.fetch_add(SEEDER_INCREMENT);
  if (moment != Fork::IN_CHILD) return;
  seeder.store(mixMurmur64(~seeder.load()));
  threadLocals().seed = mixMurmur64(seeder.fetch_add(SEEDER_INCREMENT));
}

}  // namespace juc::internal
