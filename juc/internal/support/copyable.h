#pragma once

/// @file
/// Whether a copy of a type really compiles.
///
/// A standard container declares its copy constructor whatever its elements are. So
/// `std::vector<std::unique_ptr<int>>` claims to be copyable, and so does everything that holds
/// one. The test here asks about the parts too, wherever it can find them, and believes the claim
/// where it cannot. `Outer` lists the types that are being asked about already, since a tree holds
/// itself.

#include <cstddef>
#include <exception>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>

#include "juc/move_only.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

template <class T, class... Outer>
constexpr bool isCopyable();

template <class T>
concept Container = requires {
  typename T::allocator_type;
  typename T::value_type;
};

/// What a standard wrapper holds. A class derived from one does not match, as it may copy itself.
template <class T>
struct Parts {
  using Types = std::tuple<>;
};

template <template <class...> class Template, class... Arguments>
  requires Container<Template<Arguments...>>
struct Parts<Template<Arguments...>> {
  using Types = std::tuple<typename Template<Arguments...>::value_type>;
};

/// `std::queue`, `std::stack` and `std::priority_queue`.
template <template <class...> class Template, class Element, Container Storage, class... Rest>
  requires(std::is_same_v<typename Template<Element, Storage, Rest...>::container_type, Storage> &&
           !Container<Template<Element, Storage, Rest...>>)
struct Parts<Template<Element, Storage, Rest...>> {
  using Types = std::tuple<Storage>;
};

template <class Value>
struct Parts<std::optional<Value>> {
  using Types = std::tuple<Value>;
};

template <class First, class Second>
struct Parts<std::pair<First, Second>> {
  using Types = std::tuple<First, Second>;
};

template <class... Values>
struct Parts<std::tuple<Values...>> {
  using Types = std::tuple<Values...>;
};

template <class... Values>
struct Parts<std::variant<Values...>> {
  using Types = std::tuple<Values...>;
};

template <class... Outer, class... Values>
constexpr bool areCopyable(std::type_identity<std::tuple<Values...>> /*values*/) {
  return (isCopyable<std::remove_cv_t<Values>, Outer...>() && ...);
}

// An aggregate's members have no names that a template can use, but they can be initialised. So it
// is offered a list of values that convert to anything, and then one of values that convert only to
// what is copyable. If it takes the first list and not the second, one of its members is not.

/// Initialises a member of any type. The qualifiers leave references to the first conversion and
/// values to the second, and let a constructor that takes anything win over both.
struct AnyMember {
  template <class Member>
  operator Member&() const& {
    std::terminate();
  }
  template <class Member>
  operator Member() const&& {
    std::terminate();
  }
};

template <class Member, class Value>
concept OtherThan = !std::is_same_v<std::remove_cv_t<Member>, Value>;

template <class... Outer>
struct CopyableMember {
  template <class Member>
  operator Member&() const& {
    std::terminate();
  }
  template <class Member>
    requires OtherThan<Member, CopyableMember> && (isCopyable<std::remove_cv_t<Member>, Outer...>())
  operator Member() const&& {
    std::terminate();
  }
  /// Not const, so that not even a constructor that takes anything wins over it.
  template <class Member>
    requires OtherThan<Member, CopyableMember> &&
                 (!isCopyable<std::remove_cv_t<Member>, Outer...>())
  operator Member() && = delete;
};

template <class Value, std::size_t>
using Repeat = Value;

template <class Aggregate, class Value, std::size_t... INDICES>
constexpr bool takesList(std::index_sequence<INDICES...> /*indices*/) {
  return requires { Aggregate{Repeat<Value, INDICES>()...}; };
}

template <class Aggregate, class Value, std::size_t COUNT>
concept TakesList = takesList<Aggregate, Value>(std::make_index_sequence<COUNT>());

/// How many members are looked at. Each element of a built-in array counts as one.
inline constexpr std::size_t MAX_MEMBERS = 64;

template <class Aggregate, class Checked, std::size_t COUNT = 1>
constexpr bool hasCopyableMembers() {
  // A list can be too short as well as too long, if a later member has no default constructor.
  if constexpr (TakesList<Aggregate, AnyMember, COUNT> &&
                (COUNT == MAX_MEMBERS || !TakesList<Aggregate, AnyMember, COUNT + 1>)) {
    return TakesList<Aggregate, Checked, COUNT>;
  } else if constexpr (COUNT < MAX_MEMBERS) {
    return hasCopyableMembers<Aggregate, Checked, COUNT + 1>();
  } else {
    return true;
  }
}

template <class T, class... Outer>
constexpr bool isCopyable() {
  if constexpr (IS_MOVE_ONLY<T>) {
    return false;
  } else if constexpr (std::is_array_v<T>) {
    return isCopyable<std::remove_cv_t<std::remove_all_extents_t<T>>, Outer...>();
    // NOLINTNEXTLINE(bugprone-sizeof-expression): it only asks whether the type is complete.
  } else if constexpr ((std::is_same_v<T, Outer> || ...) || !requires { sizeof(T); }) {
    return !std::is_void_v<T>;
  } else if constexpr (!std::is_copy_constructible_v<T> ||
                       std::is_trivially_copy_constructible_v<T>) {
    return std::is_copy_constructible_v<T>;
  } else if constexpr (std::is_aggregate_v<T>) {
    return hasCopyableMembers<T, CopyableMember<T, Outer...>>();
  } else {
    return areCopyable<T, Outer...>(std::type_identity<typename Parts<T>::Types>());
  }
}

/// A type that a future or a queue may copy. A container of any origin needs copyable elements.
template <class T>
concept Copyable = isCopyable<std::remove_cv_t<T>>() &&
                   (!Container<T> || std::is_copy_constructible_v<typename T::value_type>);

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
