// Several copies of the library in one process. A plugin stays loaded, so each case has a process
// of its own.

#include "tests/process/plugin.h"

#include <dlfcn.h>
#include <unistd.h>

#include <climits>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <future>
#include <set>
#include <stdexcept>
#include <string>
#include <thread>
#include <tuple>

#include <gtest/gtest.h>

namespace juc::testing {
namespace {

// NOLINTBEGIN(concurrency-mt-unsafe): one thread loads plugins, and `exit` is part of the test.

/// A new file, since the loader opens each file only once.
std::string copyOf(const std::string& plugin) {
  static int copies = 0;
  const std::string path = ::testing::TempDir() + "/" + std::to_string(++copies) + ".so";
  std::filesystem::remove(path);
  std::filesystem::copy_file("tests/process/" + plugin + ".so", path);
  return path;
}

const PluginApi& apiOf(void* handle) {
  if (handle == nullptr) throw std::runtime_error(dlerror());
  return *reinterpret_cast<decltype(&pluginApi)>(dlsym(handle, "pluginApi"))();
}

const PluginApi& load(const std::string& plugin, int flags = RTLD_LOCAL) {
  return apiOf(dlopen(copyOf(plugin).c_str(), RTLD_NOW | flags));
}

/// For a child process: runs `body`, and exits with whether its expectations held.
void runAndExit(const std::function<void()>& body) {
  alarm(60);
  body();
  std::exit(::testing::Test::HasFailure() ? 1 : 0);
}

void expectSuccessInNewProcess(const std::function<void()>& body) {
  EXPECT_EXIT(runAndExit(body), ::testing::ExitedWithCode(0), "^$");
}

/// Each copy meets one of the two threads first, so copies that counted alone would give both the
/// same id.
void expectOwnLocksExclude(const PluginApi& first, const PluginApi& second) {
  ASSERT_TRUE(first.tryLock(first.globalLock));
  std::thread([&] {
    EXPECT_TRUE(second.tryLock(second.globalLock));
    EXPECT_FALSE(first.tryLock(first.globalLock));
  }).join();
  EXPECT_FALSE(second.tryLock(second.globalLock));
  first.unlock(first.globalLock);
}

/// Has a thread queue for `lock` through one copy, and wakes it through the other.
void handOver(void* lock, const PluginApi& holder, const PluginApi& waiter) {
  holder.lock(lock);
  std::thread next([&] {
    waiter.lock(lock);
    holder.unlock(lock);
  });
  while (!holder.hasQueuedThreads(lock)) std::this_thread::yield();
  holder.unlock(lock);
  next.join();
}

class TwoCopies : public ::testing::TestWithParam<std::tuple<const char*, const char*, int>> {
 protected:
  static void withBoth(void (*body)(const PluginApi&, const PluginApi&)) {
    expectSuccessInNewProcess([&] {
      const auto& [firstName, secondName, flags] = GetParam();
      const PluginApi& first = load(firstName, flags);
      body(first, load(secondName, flags));
    });
  }
};

INSTANTIATE_TEST_SUITE_P(Flags, TwoCopies,
                         ::testing::Combine(::testing::Values("default", "hidden", "symbolic"),
                                            ::testing::Values("default", "hidden", "symbolic"),
                                            ::testing::Values(RTLD_LOCAL, RTLD_GLOBAL,
                                                              RTLD_DEEPBIND)));

TEST_P(TwoCopies, EachOnesLockExcludes) { withBoth(expectOwnLocksExclude); }

TEST_P(TwoCopies, ShareThreadsLocksAndPools) {
  withBoth([](const PluginApi& first, const PluginApi& second) {
    EXPECT_EQ(first.currentThreadId(), second.currentThreadId());
    first.interruptSelf();
    EXPECT_TRUE(second.interrupted());
    EXPECT_FALSE(first.interrupted());
    handOver(first.globalLock, first, second);
    handOver(first.globalLock, second, first);
    EXPECT_EQ(second.submit(first.globalPool(), 42), 42);
  });
}

/// Has a new thread offer through one copy, while this one polls through the other.
void stream(void* queue, const PluginApi& producer, const PluginApi& consumer) {
  constexpr int COUNT = 20'000;
  const std::jthread offering([&] {
    for (int value = 0; value < COUNT; ++value) producer.offer(queue, value);
  });
  for (int expected = 0; expected < COUNT;) {
    const int value = consumer.poll(queue);
    if (value == -1) {
      std::this_thread::yield();
    } else {
      ASSERT_EQ(value, expected++);
    }
  }
}

TEST_P(TwoCopies, ShareAConcurrentQueue) {
  withBoth([](const PluginApi& first, const PluginApi& second) {
    stream(first.globalQueue(), first, second);
    stream(first.globalQueue(), second, first);
    EXPECT_EQ(first.poll(first.globalQueue()), -1);
  });
}

TEST_P(TwoCopies, ShareAMap) {
  withBoth([](const PluginApi& first, const PluginApi& second) {
    const auto countAll = [map = first.globalMap()](const PluginApi& plugin) {
      for (int key = 0; key < 2000; ++key) plugin.count(map, key % 1000);
    };
    std::thread other(countAll, std::cref(second));
    countAll(first);
    other.join();
    for (int key = 0; key < 1000; ++key) ASSERT_EQ(second.count(first.globalMap(), key), 5);
  });
}

const PluginApi& loadWithOwnAllocator() { return load("own_new"); }

const PluginApi& loadInNewNamespace() {
  return apiOf(dlmopen(LM_ID_NEWLM, copyOf("default").c_str(), RTLD_NOW));
}

class CopiesThatCannotShare : public ::testing::TestWithParam<const PluginApi& (*)()> {};

INSTANTIATE_TEST_SUITE_P(Causes, CopiesThatCannotShare,
                         ::testing::Values(loadWithOwnAllocator, loadInNewNamespace));

TEST_P(CopiesThatCannotShare, WorkSideBySide) {
  expectSuccessInNewProcess([] {
    const PluginApi& first = load("default");
    const PluginApi& second = GetParam()();
    handOver(first.globalLock, first, first);
    handOver(second.globalLock, second, second);
    expectOwnLocksExclude(first, second);
  });
}

TEST_P(CopiesThatCannotShare, SayWhyWhenOneWaitsOnTheOthersObject) {
  const auto mix = [] {
    const PluginApi& first = load("default");
    handOver(first.globalLock, first, GetParam()());
  };
  EXPECT_DEATH(runAndExit(mix), "two copies of juc that cannot work together");
}

TEST_P(CopiesThatCannotShare, SayWhyWhenOneUsesTheOthersConcurrentQueue) {
  const auto mix = [] {
    void* queue = load("default").globalQueue();
    GetParam()().offer(queue, 1);
  };
  EXPECT_DEATH(runAndExit(mix), "two copies of juc that cannot work together");
}

TEST_P(CopiesThatCannotShare, SayWhyWhenBothUseOneMap) {
  const auto mix = [] {
    const PluginApi& first = load("default");
    first.count(first.globalMap(), 1);
    GetParam()().count(first.globalMap(), 1);
  };
  EXPECT_DEATH(runAndExit(mix), "two copies of juc that cannot work together");
}

class Unloading : public ::testing::TestWithParam<const char*> {};

INSTANTIATE_TEST_SUITE_P(Flags, Unloading, ::testing::Values("default", "hidden", "symbolic"));

TEST_P(Unloading, DoesNotCrashAThreadThatEndsLater) {
  expectSuccessInNewProcess([] {
    void* handle = dlopen(copyOf(GetParam()).c_str(), RTLD_NOW);
    std::thread([&] {
      EXPECT_GT(apiOf(handle).currentThreadId(), 0);
      EXPECT_EQ(dlclose(handle), 0);
    }).join();
  });
}

TEST_P(Unloading, LeavesRetiredNodesForAnotherCopyToFree) {
  expectSuccessInNewProcess([] {
    const PluginApi& other = load("hidden");
    void* handle = dlopen(copyOf(GetParam()).c_str(), RTLD_NOW);
    const double before = cratesOnHeap();
    apiOf(handle).passCrates();
    EXPECT_EQ(dlclose(handle), 0);
    EXPECT_NEAR(cratesOnHeap() - before, CRATES, 0.5);
    for (int value = 0; value < 1000; ++value) {
      other.offer(other.globalQueue(), value);
      EXPECT_EQ(other.poll(other.globalQueue()), value);
    }
    EXPECT_NEAR(cratesOnHeap() - before, 0, 0.5);
  });
}

TEST_P(Unloading, AndReloadingUsesUpNeitherKeysNorIds) {
  expectSuccessInNewProcess([] {
    const std::string path = copyOf(GetParam());
    constexpr std::size_t ROUNDS = PTHREAD_KEYS_MAX + 10;
    std::set<std::int64_t> ids;
    for (std::size_t round = 0; round < ROUNDS; ++round) {
      void* handle = dlopen(path.c_str(), RTLD_NOW);
      ids.insert(std::async(std::launch::async, apiOf(handle).currentThreadId).get());
      dlclose(handle);
    }
    EXPECT_EQ(ids.size(), ROUNDS);
    pthread_key_t key{};
    EXPECT_EQ(pthread_key_create(&key, nullptr), 0);
  });
}

// NOLINTEND(concurrency-mt-unsafe)

}  // namespace
}  // namespace juc::testing
