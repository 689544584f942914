#pragma once

#include <array>
#include <cstddef>
#include <new>

namespace juc::internal {

/// A global that is never destroyed, for threads that outlive `main` and for static destructors.
/// Declare it as a function's `static`, so that it is also there for static constructors.
template <class T>
class Immortal {
  alignas(T) std::array<std::byte, sizeof(T)> storage_;

 public:
  T& value = *new (storage_.data()) T();
};

}  // namespace juc::internal
