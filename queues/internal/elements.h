#pragma once

/// @file
/// What the queues need to do with elements of any type.

#include <type_traits>
#include <utility>

#include "juc/internal/support/ranges.h"
#include "juc/internal/support/traits.h"
#include "juc/queues/internal/errors.h"

#include "juc/internal/support/hide_macros.inc"

namespace juc::internal {

/// Refuses the library's own empty handles. Other types have no "null" that the queues know of.
template <class E>
void requireNonNull(const E& element) {
  if constexpr (IS_HANDLE<E>) {
    if (!element) throwNullElement();
  }
}

/// Something that `drainTo` can add to: a standard container or another queue.
template <class Target, class E>
concept Collects =
    requires(Target& target, E&& element) { target.add(std::move(element)); } ||
    requires(Target& target, E&& element) { target.push_back(std::move(element)); } ||
    requires(Target& target, E&& element) { target.insert(std::move(element)); };

template <class E, Collects<E> Target>
void addTo(Target& target, std::type_identity_t<E>&& element) {
  if constexpr (requires { target.add(std::move(element)); }) {
    target.add(std::move(element));
  } else if constexpr (requires { target.push_back(std::move(element)); }) {
    target.push_back(std::move(element));
  } else {
    target.insert(std::move(element));
  }
}

}  // namespace juc::internal

#include "juc/internal/support/restore_macros.inc"
