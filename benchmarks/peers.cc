// The workloads on other C++ libraries. Each is named workload:peer.

#include <absl/synchronization/mutex.h>
#include <concurrentqueue/blockingconcurrentqueue.h>
#include <nsync_mu.h>
#include <tbb/concurrent_hash_map.h>
#include <tbb/concurrent_queue.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>
#include <condition_variable>
#include <deque>
#include <future>
#include <libcuckoo/cuckoohash_map.hh>

#include "benchmarks/forks.h"
#include "benchmarks/maps.h"
#include "benchmarks/pools.h"

namespace juc::benchmarks {
namespace {

constexpr std::size_t CAPACITY = 1024;

struct AbslLock {
  void lock() { mutex.Lock(); }
  void unlock() { mutex.Unlock(); }
  absl::Mutex mutex;
};

struct NsyncLock {
  void lock() { nsync::nsync_mu_lock(&mutex); }
  void unlock() { nsync::nsync_mu_unlock(&mutex); }
  nsync::nsync_mu mutex{};
};

struct CondvarQueue {
  void put(Ticket ticket) {
    std::unique_lock guard(mutex);
    notFull.wait(guard, [this] { return items.size() < CAPACITY; });
    items.push_back(ticket);
    guard.unlock();
    notEmpty.notify_one();
  }

  Ticket take() {
    std::unique_lock guard(mutex);
    notEmpty.wait(guard, [this] { return !items.empty(); });
    const Ticket ticket = items.front();
    items.pop_front();
    guard.unlock();
    notFull.notify_one();
    return ticket;
  }

  std::mutex mutex;
  std::condition_variable notFull;
  std::condition_variable notEmpty;
  std::deque<Ticket> items;
};

struct TbbQueue {
  TbbQueue() { items.set_capacity(CAPACITY); }
  void put(Ticket ticket) { items.push(ticket); }
  Ticket take() {
    Ticket ticket{};
    items.pop(ticket);
    return ticket;
  }
  tbb::concurrent_bounded_queue<Ticket> items;
};

/// It has no bound, and no order between producers.
struct MoodycamelQueue {
  void put(Ticket ticket) { items.enqueue(ticket); }
  Ticket take() {
    Ticket ticket{};
    items.wait_dequeue(ticket);
    return ticket;
  }
  moodycamel::BlockingConcurrentQueue<Ticket> items;
};

template <class Queue>
struct Polled {
  void offer(Ticket ticket) {
    if constexpr (requires { items.push(ticket); }) {
      items.push(ticket);
    } else {
      items.enqueue(ticket);
    }
  }
  bool poll() {
    Ticket ticket{};
    if constexpr (requires { items.try_pop(ticket); }) {
      return items.try_pop(ticket);
    } else {
      return items.try_dequeue(ticket);
    }
  }
  Queue items;
};

/// The pool of the textbooks: a mutex, a condition variable and a deque.
class TextbookPool {
 public:
  explicit TextbookPool(int workers) {
    while (workers-- > 0) workers_.emplace_back([this] { work(); });
  }
  ~TextbookPool() {
    {
      const std::lock_guard guard(mutex_);
      stopping_ = true;
    }
    changed_.notify_all();
  }

  void execute(std::function<void()> task) {
    {
      const std::lock_guard guard(mutex_);
      tasks_.push_back(std::move(task));
    }
    changed_.notify_one();
  }

 private:
  void work() {
    while (true) {
      std::unique_lock guard(mutex_);
      changed_.wait(guard, [this] { return stopping_ || !tasks_.empty(); });
      if (tasks_.empty()) return;
      const std::function<void()> task = std::move(tasks_.front());
      tasks_.pop_front();
      guard.unlock();
      task();
    }
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::function<void()>> tasks_;
  bool stopping_ = false;
  std::vector<std::jthread> workers_;
};

double postToAsio(int operations, int submitters) {
  boost::asio::thread_pool pool(std::max(submitters, 2));
  std::latch submitted(submitters);
  return timeThreads(submitters, operations, [&](int index) {
    for (int left = operations / submitters; left > 0; --left) boost::asio::post(pool, [] {});
    submitted.arrive_and_wait();
    if (index == 0) pool.join();
  });
}

/// The caller is one of the arena's threads.
struct TbbForks {
  explicit TbbForks(int workers) : arena(workers) {}

  template <class Body>
  long invoke(Body body) {
    return arena.execute(body);
  }

  template <class Left, class Right>
  static long both(Left left, Right right) {
    long forked = 0;
    tbb::task_group group;
    group.run([&] { forked = left(); });
    const long own = right();
    group.wait();
    return own + forked;
  }

  tbb::task_arena arena;
};

double postToAsioThenGet(int operations, int submitters) {
  boost::asio::thread_pool pool(std::max(submitters, 2));
  return timeThreads(submitters, operations, [&](int) {
    for (int left = operations / submitters; left > 0; --left) {
      std::packaged_task<int()> task([] { return 1; });
      std::future<int> result = task.get_future();
      boost::asio::post(pool, [task = std::move(task)]() mutable { task(); });
      require(result.get() == 1);
    }
  });
}

template <class Key>
struct TbbMap {
  using Map = tbb::concurrent_hash_map<Key, int>;

  [[nodiscard]] int get(const Key& key) const {
    typename Map::const_accessor entry;
    return map.find(entry, key) ? entry->second : -1;
  }
  void put(const Key& key, int value) {
    typename Map::accessor entry;
    map.insert(entry, key);
    entry->second = value;
  }
  void remove(const Key& key) { map.erase(key); }

  Map map;
};

template <class Key>
struct CuckooMap {
  [[nodiscard]] int get(const Key& key) const {
    int value = -1;
    map.find(key, value);
    return value;
  }
  void put(const Key& key, int value) { map.insert_or_assign(key, value); }
  void remove(const Key& key) { map.erase(key); }

  libcuckoo::cuckoohash_map<Key, int> map;
};

}  // namespace
}  // namespace juc::benchmarks

int main(int argc, char** argv) {
  using namespace juc::benchmarks;
  Workloads workloads = withPoolWorkloads<TextbookPool>(
      ":textbook",
      {{"lock:std::mutex", lockAndUnlock<std::mutex>},
       {"lock:std::recursive_mutex", lockAndUnlock<std::recursive_mutex>},
       {"lock:absl", lockAndUnlock<AbslLock>},
       {"lock:nsync", lockAndUnlock<NsyncLock>},
       {"queue:condvar", putAndTake<CondvarQueue>},
       {"queue:TBB", putAndTake<TbbQueue>},
       {"queue:moodycamel", putAndTake<MoodycamelQueue>},
       {"concurrent:TBB", offerAndPoll<Polled<tbb::concurrent_queue<Ticket>>>},
       {"concurrent:moodycamel", offerAndPoll<Polled<moodycamel::ConcurrentQueue<Ticket>>>},
       {"fib:TBB", fib<TbbForks>},
       {"queens:TBB", queens<TbbForks>},
       {"sum:TBB", sum<TbbForks>},
       {"execute:Asio", postToAsio},
       {"submit_get:Asio", postToAsioThenGet}});
  workloads = withMapWorkloads<TbbMap>(":TBB", workloads);
  return run(withMapWorkloads<CuckooMap>(":libcuckoo", workloads), argc, argv);
}
