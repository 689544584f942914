#include "juc/internal/platform/copies.h"

#if defined(__ELF__)
#include <dlfcn.h>
#include <link.h>

#include <algorithm>
#include <cstring>
#include <span>
#include <string_view>

#include "juc/internal/platform/native_atomic.h"

// Weak, so that a static program needs no loader. Whatever has been loaded as a plugin has one.
#pragma weak dlopen
#pragma weak dlinfo

// Each copy has an ELF note that leads to its badge. Unlike a symbol, a note cannot be hidden,
// stripped or interposed. It holds the distance from itself to the variable.
extern "C" {
[[gnu::visibility("hidden"),
  gnu::used]] constinit juc::internal::NativeAtomic<juc::internal::FamilyBadge*> jucFamilyBadge{
    nullptr};
}
asm(R"(.pushsection .note.juc, "a", %note
       .balign 4
       .long 4, 4, 1
       .asciz "juc"
       .long jucFamilyBadge - .
       .popsection)");

namespace juc::internal {
namespace {

using BadgeSlot = decltype(jucFamilyBadge);

template <class Visit>
void forEachSegment(ElfW(Word) type, Visit visit) {
  auto visitObject = [&](const dl_phdr_info& object) {
    for (const auto& segment : std::span(object.dlpi_phdr, object.dlpi_phnum)) {
      if (segment.p_type == type) visit(object, segment);
    }
  };
  dl_iterate_phdr(
      [](dl_phdr_info* object, std::size_t /*size*/, void* visitor) {
        (*static_cast<decltype(visitObject)*>(visitor))(*object);
        return 0;
      },
      &visitObject);
}

/// Calls `visit(file name, slot)` for each copy of the library.
template <class Visit>
void forEachCopy(Visit visit) {
  // NOLINTBEGIN(performance-no-int-to-ptr): the loader gives addresses as numbers.
  forEachSegment(PT_NOTE, [&](const dl_phdr_info& object, const ElfW(Phdr) & segment) {
    const std::uintptr_t step = segment.p_align == 8 ? 8 : 4;
    const auto aligned = [&](std::uintptr_t address) { return (address + step - 1) / step * step; };
    std::uintptr_t next = object.dlpi_addr + segment.p_vaddr;
    for (const std::uintptr_t end = next + segment.p_memsz; next + sizeof(ElfW(Nhdr)) <= end;) {
      const auto* note = reinterpret_cast<const ElfW(Nhdr)*>(next);
      const std::uintptr_t content = aligned(next + sizeof(*note) + note->n_namesz);
      next = aligned(content + note->n_descsz);
      if (next > end || note->n_namesz != 4 || std::memcmp(note + 1, "juc", 4) != 0) continue;
      const std::intptr_t distance = *reinterpret_cast<const std::int32_t*>(content);
      visit(object.dlpi_name, *reinterpret_cast<BadgeSlot*>(content + distance));
    }
  });
  // NOLINTEND(performance-no-int-to-ptr)
}

/// Pins the shared object called `file`, and returns the number of its `dlmopen` namespace.
long keepLoaded(const char* file) {
  long space = 0;
  if (file == nullptr || *file == '\0' || &dlopen == nullptr) return space;  // The program itself.
  [[maybe_unused]] void* handle = dlopen(file, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
#ifdef __GLIBC__
  if (handle != nullptr && &dlinfo != nullptr) dlinfo(handle, RTLD_DI_LMID, &space);
#endif
  return space;
}

}  // namespace

FamilyBadge* joinOrFoundFamily(FamilyBadge& own) noexcept {
  FamilyBadge* joined = &own;
  const char* ownFile = nullptr;
  int unusedNumber = 0;
  forEachCopy([&](const char* file, const BadgeSlot& slot) {
    if (&slot == &jucFamilyBadge) ownFile = file;
    FamilyBadge* other = slot.load();
    if (other == nullptr) return;
    unusedNumber = std::max(unusedNumber, other->number + 1);
    if (other->allocator == own.allocator && std::string_view(other->layout) == own.layout) {
      joined = other;
    }
  });
  // A copy sees only its own namespace, of which there are at most 16.
  const long firstOfNamespace = FAMILIES_PER_NAMESPACE * keepLoaded(ownFile);
  own.number = static_cast<std::uint16_t>(std::max<long>(unusedNumber, firstOfNamespace));
  jucFamilyBadge.store(joined);
  return joined;
}

std::size_t staticTlsSize() noexcept {
  std::size_t total = 0;
  forEachSegment(PT_TLS, [&](const dl_phdr_info& /*object*/, const ElfW(Phdr) & segment) {
    total += segment.p_memsz + segment.p_align;
  });
  return total;
}

}  // namespace juc::internal

#else

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#include <pthread.h>
#endif

namespace juc::internal {

// Without notes to look through, each copy is a family of its own. The index of a thread-local slot
// serves as its number, since the system gives no two of them the same.
FamilyBadge* joinOrFoundFamily(FamilyBadge& own) noexcept {
#ifdef _WIN32
  HMODULE module = nullptr;
  GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<const char*>(&own), &module);
  own.number = static_cast<std::uint16_t>(TlsAlloc());
#else
  Dl_info object{};
  if (dladdr(&own, &object) != 0) dlopen(object.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
  pthread_key_t key{};
  pthread_key_create(&key, nullptr);
  own.number = static_cast<std::uint16_t>(key);
#endif
  return &own;
}

std::size_t staticTlsSize() noexcept { return 0; }

}  // namespace juc::internal

#endif
