#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <type_traits>
#include <utility>

#include "juc/collections/internal/hash_map/iterator.h"
#include "juc/collections/internal/hash_map/typed.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal::hash_map {

/// Defined in bulk_operations.h.
template <class Entry>
struct Bulk;

/// ConcurrentHashMap's methods that walk it on the common pool. To call them, include
/// `juc/collections/bulk_operations.h`.
///
/// ```cpp
/// std::int64_t words = counts.reduceValuesToLong(1000, std::identity(), 0, std::plus<>());
/// ```
///
/// A map with fewer than `threshold` entries is walked by the caller alone. Otherwise the functions
/// are called from several threads at once. A transformer may return a `std::optional`, and an
/// empty one leaves the entry out. A reducer must be associative and commutative. An exception
/// stops the walk and is rethrown. No function is still running when a method returns.
/// @pairs batchFor=threshold
template <class Owner>
class BulkMethods {  // NOLINT(bugprone-crtp-constructor-accessibility): it is internal.
 public:
  /// Calls `action` with each key and its value.
  /// @java ConcurrentHashMap#forEach(long,BiConsumer)
  /// @pairs invoke=walk
  template <class Action>
  void forEach(std::int64_t threshold, Action&& action) const {
    walk<BothParts>(threshold, action);
  }

  /// Calls `action` with what `transformer` makes of each key and its value.
  /// @java ConcurrentHashMap#forEach(long,BiFunction,Consumer)
  /// @pairs invoke=walk
  template <class Transformer, class Action>
  void forEach(std::int64_t threshold, Transformer&& transformer, Action&& action) const {
    walk<BothParts>(threshold, transformer, action);
  }

  /// Asks `function` about each key and its value, and returns one of the optionals that are not
  /// empty.
  /// @java ConcurrentHashMap#search(long,BiFunction)
  /// @pairs invoke=find
  template <class Function>
  [[nodiscard]] auto search(std::int64_t threshold, Function&& function) const {
    return find<BothParts>(threshold, function);
  }

  /// Combines what `transformer` makes of each key and its value. The optional is empty if that is
  /// nothing.
  /// @java ConcurrentHashMap#reduce(long,BiFunction,BiFunction)
  /// @pairs invoke=fold
  template <class Transformer, class Reducer>
  [[nodiscard]] auto reduce(std::int64_t threshold, Transformer&& transformer,
                            Reducer&& reducer) const {
    return fold<BothParts>(threshold, transformer, reducer);
  }

  /// `reduce` to a number. `basis` must be the reducer's identity.
  /// @java ConcurrentHashMap#reduceToDouble(long,ToDoubleBiFunction,double,DoubleBinaryOperator)
  /// @pairs invoke=foldTo
  template <class Transformer, class Reducer>
  [[nodiscard]] double reduceToDouble(std::int64_t threshold, Transformer&& transformer,
                                      double basis, Reducer&& reducer) const {
    return foldTo<BothParts>(threshold, transformer, basis, reducer);
  }

  /// `reduce` to a number. `basis` must be the reducer's identity.
  /// @java ConcurrentHashMap#reduceToLong(long,ToLongBiFunction,long,LongBinaryOperator)
  /// @pairs invoke=foldTo
  template <class Transformer, class Reducer>
  [[nodiscard]] std::int64_t reduceToLong(std::int64_t threshold, Transformer&& transformer,
                                          std::int64_t basis, Reducer&& reducer) const {
    return foldTo<BothParts>(threshold, transformer, basis, reducer);
  }

  /// `reduce` to a number. `basis` must be the reducer's identity.
  /// @java ConcurrentHashMap#reduceToInt(long,ToIntBiFunction,int,IntBinaryOperator)
  /// @pairs invoke=foldTo
  template <class Transformer, class Reducer>
  [[nodiscard]] std::int32_t reduceToInt(std::int64_t threshold, Transformer&& transformer,
                                         std::int32_t basis, Reducer&& reducer) const {
    return foldTo<BothParts>(threshold, transformer, basis, reducer);
  }

  /// Calls `action` with each key.
  /// @java ConcurrentHashMap#forEachKey(long,Consumer)
  /// @pairs invoke=walk
  template <class Action>
  void forEachKey(std::int64_t threshold, Action&& action) const {
    walk<OnePart<Part::KEY>>(threshold, action);
  }

  /// Calls `action` with what `transformer` makes of each key.
  /// @java ConcurrentHashMap#forEachKey(long,Function,Consumer)
  /// @pairs invoke=walk
  template <class Transformer, class Action>
  void forEachKey(std::int64_t threshold, Transformer&& transformer, Action&& action) const {
    walk<OnePart<Part::KEY>>(threshold, transformer, action);
  }

  /// Asks `function` about each key, and returns one of the optionals that are not empty.
  /// @java ConcurrentHashMap#searchKeys(long,Function)
  /// @pairs invoke=find
  template <class Function>
  [[nodiscard]] auto searchKeys(std::int64_t threshold, Function&& function) const {
    return find<OnePart<Part::KEY>>(threshold, function);
  }

  /// Combines all keys. The optional is empty if the map is.
  /// @java ConcurrentHashMap#reduceKeys(long,BiFunction)
  /// @pairs invoke=foldCopies
  template <class Reducer>
  [[nodiscard]] auto reduceKeys(std::int64_t threshold, Reducer&& reducer) const {
    return foldCopies<OnePart<Part::KEY>>(threshold, reducer);
  }

  /// Combines what `transformer` makes of each key. The optional is empty if that is nothing.
  /// @java ConcurrentHashMap#reduceKeys(long,Function,BiFunction)
  /// @pairs invoke=fold
  template <class Transformer, class Reducer>
  [[nodiscard]] auto reduceKeys(std::int64_t threshold, Transformer&& transformer,
                                Reducer&& reducer) const {
    return fold<OnePart<Part::KEY>>(threshold, transformer, reducer);
  }

  /// `reduceKeys` to a number. `basis` must be the reducer's identity.
  /// @java ConcurrentHashMap#reduceKeysToDouble(long,ToDoubleFunction,double,DoubleBinaryOperator)
  /// @pairs invoke=foldTo
  template <class Transformer, class Reducer>
  [[nodiscard]] double reduceKeysToDouble(std::int64_t threshold, Transformer&& transformer,
                                          double basis, Reducer&& reducer) const {
    return foldTo<OnePart<Part::KEY>>(threshold, transformer, basis, reducer);
  }

  /// `reduceKeys` to a number. `basis` must be the reducer's identity.
  /// @java ConcurrentHashMap#reduceKeysToLong(long,ToLongFunction,long,LongBinaryOperator)
  /// @pairs invoke=foldTo
  template <class Transformer, class Reducer>
  [[nodiscard]] std::int64_t reduceKeysToLong(std::int64_t threshold, Transformer&& transformer,
                                              std::int64_t basis, Reducer&& reducer) const {
    return foldTo<OnePart<Part::KEY>>(threshold, transformer, basis, reducer);
  }

  /// `reduceKeys` to a number. `basis` must be the reducer's identity.
  /// @java ConcurrentHashMap#reduceKeysToInt(long,ToIntFunction,int,IntBinaryOperator)
  /// @pairs invoke=foldTo
  template <class Transformer, class Reducer>
  [[nodiscard]] std::int32_t reduceKeysToInt(std::int64_t threshold, Transformer&& transformer,
                                             std::int32_t basis, Reducer&& reducer) const {
    return foldTo<OnePart<Part::KEY>>(threshold, transformer, basis, reducer);
  }

  /// Calls `action` with each value.
  /// @java ConcurrentHashMap#forEachValue(long,Consumer)
  /// @pairs invoke=walk
  template <class Action>
  void forEachValue(std::int64_t threshold, Action&& action) const {
    walk<OnePart<Part::VALUE>>(threshold, action);
  }

  /// Calls `action` with what `transformer` makes of each value.
  /// @java ConcurrentHashMap#forEachValue(long,Function,Consumer)
  /// @pairs invoke=walk
  template <class Transformer, class Action>
  void forEachValue(std::int64_t threshold, Transformer&& transformer, Action&& action) const {
    walk<OnePart<Part::VALUE>>(threshold, transformer, action);
  }

  /// Asks `function` about each value, and returns one of the optionals that are not empty.
  /// @java ConcurrentHashMap#searchValues(long,Function)
  /// @pairs invoke=find
  template <class Function>
  [[nodiscard]] auto searchValues(std::int64_t threshold, Function&& function) const {
    return find<OnePart<Part::VALUE>>(threshold, function);
  }

  /// Combines all values. The optional is empty if the map is.
  /// @java ConcurrentHashMap#reduceValues(long,BiFunction)
  /// @pairs invoke=foldCopies
  template <class Reducer>
  [[nodiscard]] auto reduceValues(std::int64_t threshold, Reducer&& reducer) const {
    return foldCopies<OnePart<Part::VALUE>>(threshold, reducer);
  }

  /// Combines what `transformer` makes of each value. The optional is empty if that is nothing.
  /// @java ConcurrentHashMap#reduceValues(long,Function,BiFunction)
  /// @pairs invoke=fold
  template <class Transformer, class Reducer>
  [[nodiscard]] auto reduceValues(std::int64_t threshold, Transformer&& transformer,
                                  Reducer&& reducer) const {
    return fold<OnePart<Part::VALUE>>(threshold, transformer, reducer);
  }

  /// `reduceValues` to a number. `basis` must be the reducer's identity.
  /// @java ConcurrentHashMap#reduceValuesToDouble(long,ToDoubleFunction,double,DoubleBinaryOperator)
  /// @pairs invoke=foldTo
  template <class Transformer, class Reducer>
  [[nodiscard]] double reduceValuesToDouble(std::int64_t threshold, Transformer&& transformer,
                                            double basis, Reducer&& reducer) const {
    return foldTo<OnePart<Part::VALUE>>(threshold, transformer, basis, reducer);
  }

  /// `reduceValues` to a number. `basis` must be the reducer's identity.
  /// @java ConcurrentHashMap#reduceValuesToLong(long,ToLongFunction,long,LongBinaryOperator)
  /// @pairs invoke=foldTo
  template <class Transformer, class Reducer>
  [[nodiscard]] std::int64_t reduceValuesToLong(std::int64_t threshold, Transformer&& transformer,
                                                std::int64_t basis, Reducer&& reducer) const {
    return foldTo<OnePart<Part::VALUE>>(threshold, transformer, basis, reducer);
  }

  /// `reduceValues` to a number. `basis` must be the reducer's identity.
  /// @java ConcurrentHashMap#reduceValuesToInt(long,ToIntFunction,int,IntBinaryOperator)
  /// @pairs invoke=foldTo
  template <class Transformer, class Reducer>
  [[nodiscard]] std::int32_t reduceValuesToInt(std::int64_t threshold, Transformer&& transformer,
                                               std::int32_t basis, Reducer&& reducer) const {
    return foldTo<OnePart<Part::VALUE>>(threshold, transformer, basis, reducer);
  }

  /// Calls `action` with each entry.
  /// @java ConcurrentHashMap#forEachEntry(long,Consumer)
  /// @pairs invoke=walk
  template <class Action>
  void forEachEntry(std::int64_t threshold, Action&& action) const {
    walk<OnePart<Part::ENTRY>>(threshold, action);
  }

  /// Calls `action` with what `transformer` makes of each entry.
  /// @java ConcurrentHashMap#forEachEntry(long,Function,Consumer)
  /// @pairs invoke=walk
  template <class Transformer, class Action>
  void forEachEntry(std::int64_t threshold, Transformer&& transformer, Action&& action) const {
    walk<OnePart<Part::ENTRY>>(threshold, transformer, action);
  }

  /// Asks `function` about each entry, and returns one of the optionals that are not empty.
  /// @java ConcurrentHashMap#searchEntries(long,Function)
  /// @pairs invoke=find
  template <class Function>
  [[nodiscard]] auto searchEntries(std::int64_t threshold, Function&& function) const {
    return find<OnePart<Part::ENTRY>>(threshold, function);
  }

  /// Combines all entries. The optional is empty if the map is.
  /// @java ConcurrentHashMap#reduceEntries(long,BiFunction)
  /// @pairs invoke=foldCopies
  template <class Reducer>
  [[nodiscard]] auto reduceEntries(std::int64_t threshold, Reducer&& reducer) const {
    return foldCopies<OnePart<Part::ENTRY>>(threshold, reducer);
  }

  /// Combines what `transformer` makes of each entry. The optional is empty if that is nothing.
  /// @java ConcurrentHashMap#reduceEntries(long,Function,BiFunction)
  /// @pairs invoke=fold
  template <class Transformer, class Reducer>
  [[nodiscard]] auto reduceEntries(std::int64_t threshold, Transformer&& transformer,
                                   Reducer&& reducer) const {
    return fold<OnePart<Part::ENTRY>>(threshold, transformer, reducer);
  }

  /// `reduceEntries` to a number. `basis` must be the reducer's identity.
  /// @java ConcurrentHashMap#reduceEntriesToDouble(long,ToDoubleFunction,double,DoubleBinaryOperator)
  /// @pairs invoke=foldTo
  template <class Transformer, class Reducer>
  [[nodiscard]] double reduceEntriesToDouble(std::int64_t threshold, Transformer&& transformer,
                                             double basis, Reducer&& reducer) const {
    return foldTo<OnePart<Part::ENTRY>>(threshold, transformer, basis, reducer);
  }

  /// `reduceEntries` to a number. `basis` must be the reducer's identity.
  /// @java ConcurrentHashMap#reduceEntriesToLong(long,ToLongFunction,long,LongBinaryOperator)
  /// @pairs invoke=foldTo
  template <class Transformer, class Reducer>
  [[nodiscard]] std::int64_t reduceEntriesToLong(std::int64_t threshold, Transformer&& transformer,
                                                 std::int64_t basis, Reducer&& reducer) const {
    return foldTo<OnePart<Part::ENTRY>>(threshold, transformer, basis, reducer);
  }

  /// `reduceEntries` to a number. `basis` must be the reducer's identity.
  /// @java ConcurrentHashMap#reduceEntriesToInt(long,ToIntFunction,int,IntBinaryOperator)
  /// @pairs invoke=foldTo
  template <class Transformer, class Reducer>
  [[nodiscard]] std::int32_t reduceEntriesToInt(std::int64_t threshold, Transformer&& transformer,
                                                std::int32_t basis, Reducer&& reducer) const {
    return foldTo<OnePart<Part::ENTRY>>(threshold, transformer, basis, reducer);
  }

 private:
  // How a function is called with an entry.

  struct BothParts {
    static decltype(auto) call(auto& function, const auto& entry) {
      return std::invoke(function, entry.first, entry.second);
    }
  };
  template <Part PART>
  struct OnePart {
    static decltype(auto) call(auto& function, const auto& entry) {
      return std::invoke(function, partOf<PART>(entry));
    }
  };

  template <class Returned>
  static auto asOptional(Returned&& returned) {
    using Plain = std::decay_t<Returned>;
    return std::conditional_t<IS_OPTIONAL<Plain>, Plain, std::optional<Plain>>(
        std::forward<Returned>(returned));
  }

  /// `Unused` puts the check off until a method is called.
  template <class Unused>
  static auto bulk() {
    using Operations = Bulk<typename Owner::Entry>;
    static_assert(
        requires(Unused*) { sizeof(Operations); },
        "to use this method, include juc/collections/bulk_operations.h");
    return Operations();
  }

  [[nodiscard]] const Map& map() const noexcept { return static_cast<const Owner&>(*this).map_; }

  template <class Pick, class Action>
  void walk(std::int64_t threshold, Action& action) const {
    requireFunction(action);
    bulk<Pick>().forEach(map(), threshold, [&](const auto& entry) { Pick::call(action, entry); });
  }

  template <class Pick, class Transformer, class Action>
  void walk(std::int64_t threshold, Transformer& transformer, Action& action) const {
    requireFunction(transformer);
    requireFunction(action);
    bulk<Pick>().forEach(map(), threshold, [&](const auto& entry) {
      if (auto made = asOptional(Pick::call(transformer, entry)))
        std::invoke(action, std::move(*made));
    });
  }

  template <class Pick, class Function>
  [[nodiscard]] auto find(std::int64_t threshold, Function& function) const {
    requireFunction(function);
    return bulk<Pick>().search(map(), threshold,
                               [&](const auto& entry) { return Pick::call(function, entry); });
  }

  template <class Pick, class Transformer, class Reducer>
  [[nodiscard]] auto fold(std::int64_t threshold, Transformer& transformer,
                          Reducer& reducer) const {
    requireFunction(transformer);
    requireFunction(reducer);
    const auto transform = [&](const auto& entry) {
      return asOptional(Pick::call(transformer, entry));
    };
    return bulk<Pick>().reduce(map(), threshold, transform, reducer);
  }

  template <class Pick, class Reducer>
  [[nodiscard]] auto foldCopies(std::int64_t threshold, Reducer& reducer) const {
    const auto copy = [](const auto& part) { return std::make_optional(part); };
    return fold<Pick>(threshold, copy, reducer);
  }

  template <class Pick, class Transformer, class Number, class Reducer>
  [[nodiscard]] Number foldTo(std::int64_t threshold, Transformer& transformer, Number basis,
                              Reducer& reducer) const {
    requireFunction(transformer);
    const auto toNumber = [&](const auto&... parts) {
      return static_cast<Number>(std::invoke(transformer, parts...));
    };
    const std::optional<Number> result = fold<Pick>(threshold, toNumber, reducer);
    return result ? static_cast<Number>(std::invoke(reducer, basis, *result)) : basis;
  }
};

}  // namespace juc::internal::hash_map

#include "juc/internal/support/restore_macros.inc"
