#include "tests/support/process.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>
#endif

#include <array>
#include <csignal>
#include <cstddef>
#include <fstream>
#include <stdexcept>

namespace juc::testing {

#ifdef _WIN32

std::int64_t mappedKilobytes() {
  std::int64_t bytes = 0;
  MEMORY_BASIC_INFORMATION region;
  for (const char* address = nullptr; VirtualQuery(address, &region, sizeof(region)) != 0;
       address = static_cast<const char*>(region.BaseAddress) + region.RegionSize) {
    if (region.State != MEM_FREE) bytes += static_cast<std::int64_t>(region.RegionSize);
  }
  return bytes / 1024;
}

[[noreturn]] static void needsLinux() { throw std::logic_error("this test needs Linux"); }

int kernelThreadId() { needsLinux(); }
std::string threadStatus(int /*kernelThread*/, const std::string& /*field*/) { needsLinux(); }
std::int64_t contextSwitches(int /*kernelThread*/) { needsLinux(); }
std::int64_t residentKilobytes() { needsLinux(); }
void sendSignal(pthread_t /*thread*/) { needsLinux(); }
void forbidSystemCalls() { needsLinux(); }
void failFutexCalls(int /*error*/) { needsLinux(); }
void exitAtOnce(int /*status*/) { needsLinux(); }

#else

namespace {

std::string statusField(const std::string& path, const std::string& field) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with(field + ":\t")) return line.substr(field.size() + 2);
  }
  throw std::runtime_error("no " + field + " in " + path);
}

void filterSystemCalls(std::uint32_t call, std::uint32_t forThatCall, std::uint32_t forOthers) {
  std::array<sock_filter, 4> filter{{
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(seccomp_data, nr)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, call, 0, 1),
      BPF_STMT(BPF_RET | BPF_K, forThatCall),
      BPF_STMT(BPF_RET | BPF_K, forOthers),
  }};
  const sock_fprog program{filter.size(), filter.data()};
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
      prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) != 0) {
    throw std::runtime_error("seccomp is not available");
  }
}

}  // namespace

int kernelThreadId() { return gettid(); }

std::string threadStatus(int kernelThread, const std::string& field) {
  return statusField("/proc/self/task/" + std::to_string(kernelThread) + "/status", field);
}

std::int64_t contextSwitches(int kernelThread) {
  return std::stoll(threadStatus(kernelThread, "voluntary_ctxt_switches")) +
         std::stoll(threadStatus(kernelThread, "nonvoluntary_ctxt_switches"));
}

std::int64_t mappedKilobytes() { return std::stoll(statusField("/proc/self/status", "VmSize")); }

std::int64_t residentKilobytes() { return std::stoll(statusField("/proc/self/status", "VmRSS")); }

void sendSignal(pthread_t thread) {
  struct sigaction action{};
  action.sa_handler = [](int) {};
  sigaction(SIGUSR1, &action, nullptr);
  pthread_kill(thread, SIGUSR1);
}

void forbidSystemCalls() {
  filterSystemCalls(SYS_exit_group, SECCOMP_RET_ALLOW, SECCOMP_RET_KILL_PROCESS);
}

void failFutexCalls(int error) {
  filterSystemCalls(SYS_futex, SECCOMP_RET_ERRNO | error, SECCOMP_RET_ALLOW);
}

void exitAtOnce(int status) { syscall(SYS_exit_group, status); }

#endif

}  // namespace juc::testing
