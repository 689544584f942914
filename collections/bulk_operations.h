#pragma once

/// @file
/// Include this to use those methods of ConcurrentHashMap that take a `parallelismThreshold`. They
/// run on the common ForkJoinPool, which the map's own header therefore need not bring in.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "juc/collections/concurrent_hash_map.h"
#include "juc/collections/internal/hash_map/bulk_task.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

/// The three kinds of bulk operation. Each function is given a whole entry.
template <class Entry>
struct Bulk {
  template <class Action>
  static void forEach(const Map& map, std::int64_t threshold, const Action& action) {
    BulkWalk walk(map, threshold);
    visit(walk, [&](const Entry& entry, std::size_t /*part*/) { action(entry); });
  }

  template <class Function>
  static auto search(const Map& map, std::int64_t threshold, const Function& function) {
    using Result = std::decay_t<std::invoke_result_t<const Function&, const Entry&>>;
    static_assert(IS_OPTIONAL<Result>, "a search function must return a std::optional");
    BulkWalk walk(map, threshold);
    Result result;
    visit(walk, [&](const Entry& entry, std::size_t /*part*/) {
      Result found = function(entry);
      if (found && walk.stop()) result.emplace(std::move(*found));
    });
    return result;
  }

  /// `transformer` returns an optional, and the empty ones are left out.
  template <class Transformer, class Reducer>
  static auto reduce(const Map& map, std::int64_t threshold, const Transformer& transformer,
                     Reducer& reducer) {
    using Result = std::invoke_result_t<const Transformer&, const Entry&>;
    using Value = typename Result::value_type;
    struct Partial {
      Result result;
      CacheLineGap gap;
    };
    const auto combine = [&](Result& sum, Result&& more) {
      if (more)
        sum.emplace(sum ? Value(reducer(std::move(*sum), std::move(*more))) : std::move(*more));
    };
    BulkWalk walk(map, threshold);
    std::vector<Partial> partials(walk.parts());
    visit(walk, [&](const Entry& entry, std::size_t part) {
      combine(partials[part].result, transformer(entry));
    });
    Result total;
    for (Partial& partial : partials) combine(total, std::move(partial.result));
    return total;
  }

 private:
  template <class Action>
  static void visit(BulkWalk& walk, const Action& action) {
    walk.run([&](Cursor entries, std::size_t part) {
      for (Cursor::Found found{}; !walk.isStopped() && entries.next(found);)
        action(Entry(found), part);
    });
  }
};

}  // namespace juc::internal::hash_map

#include "juc/internal/support/restore_macros.inc"
