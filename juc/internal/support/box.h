#pragma once

#include <memory>
#include <utility>

namespace juc::internal {

/// Gives a box's memory back, without destroying anything in it.
template <class T>
struct FreeBox {
  void operator()(T* memory) const noexcept { std::allocator<T>().deallocate(memory, 1); }
};

template <class T>
struct DestroyBox {
  void operator()(T* object) const noexcept {
    std::destroy_at(object);
    FreeBox<T>()(object);
  }
};

/// A value of the user's on the heap. As in a standard container, the type's own `operator new` is
/// not used, so it may be deleted or take other arguments.
template <class T>
using Box = std::unique_ptr<T, DestroyBox<T>>;

template <class T, class Source>
Box<T> makeBox(Source&& source) {
  std::unique_ptr<T, FreeBox<T>> memory(std::allocator<T>().allocate(1));
  std::construct_at(memory.get(), std::forward<Source>(source));
  return Box<T>(memory.release());
}

}  // namespace juc::internal
