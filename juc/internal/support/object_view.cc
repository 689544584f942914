// The language has no cast from an object whose static type is gone, so `findBase` reads the list
// of bases that follows a class's `type_info`. The Itanium C++ ABI lays that list out, and g++ and
// clang follow it with any standard library, though only libstdc++ declares it in a header.

#include "juc/internal/support/object_view.h"

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace juc::internal {

/// What `toString` calls an object from a file without RTTI.
struct UnknownType {};

namespace {

// The class of a `type_info` tells what follows it. These types provide one of each class.
struct WithOneBase : UnknownType {};
struct WithBaseList : virtual UnknownType {};

struct BaseListHeader {
  unsigned flags;
  unsigned count;
};

struct BaseEntry {
  static constexpr std::intptr_t VIRTUAL = 1;
  static constexpr std::intptr_t PUBLIC = 2;
  static constexpr int OFFSET_SHIFT = 8;

  const std::type_info* type;
  std::intptr_t offsetAndFlags;
};

template <class T>
T readAt(const void* start, std::ptrdiff_t offset) noexcept {
  T value;
  // NOLINTNEXTLINE(bugprone-sizeof-expression): some of the values are pointers.
  std::memcpy(static_cast<void*>(&value), static_cast<const std::byte*>(start) + offset, sizeof(T));
  return value;
}

bool isOfSameClass(const std::type_info& type, const std::type_info& sample) noexcept {
  return typeid(type) == typeid(sample);
}

/// A walk over all of an object's bases, in search of one type.
struct BaseSearch {
  void visit(const std::type_info& type, std::byte* object, bool isPublic) noexcept {
    constexpr std::ptrdiff_t START = sizeof(std::type_info);
    if (type == wanted) {
      // A virtual base is met once for each path to it, and one public path is enough.
      ambiguous = ambiguous || (found != nullptr && found != object);
      accessible = accessible || isPublic;
      found = object;
    } else if (isOfSameClass(type, typeid(WithOneBase))) {
      visit(*readAt<const std::type_info*>(&type, START), object, isPublic);
    } else if (isOfSameClass(type, typeid(WithBaseList))) {
      std::ptrdiff_t next = START + sizeof(BaseListHeader);
      for (unsigned left = readAt<BaseListHeader>(&type, START).count; left > 0; --left) {
        visitBase(readAt<BaseEntry>(&type, next), object, isPublic);
        next += sizeof(BaseEntry);
      }
    }
  }

  void visitBase(BaseEntry base, std::byte* derived, bool isPublic) noexcept {
    std::ptrdiff_t offset = base.offsetAndFlags >> BaseEntry::OFFSET_SHIFT;
    if ((base.offsetAndFlags & BaseEntry::VIRTUAL) != 0) {
      // The offset then says where in the vtable the real one is.
      offset = readAt<std::ptrdiff_t>(readAt<const void*>(derived, 0), offset);
    }
    visit(*base.type, derived + offset, isPublic && (base.offsetAndFlags & BaseEntry::PUBLIC) != 0);
  }

  const std::type_info& wanted;
  std::byte* found = nullptr;
  bool accessible = false;
  bool ambiguous = false;
};

}  // namespace

const std::type_info& unknownType() noexcept { return typeid(UnknownType); }

void* findBase(const std::type_info& type, void* object, const std::type_info& base) noexcept {
  BaseSearch search{base};
  search.visit(type, static_cast<std::byte*>(object), /*isPublic=*/true);
  return search.accessible && !search.ambiguous ? search.found : nullptr;
}

}  // namespace juc::internal
