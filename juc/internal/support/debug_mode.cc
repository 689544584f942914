#include "juc/internal/support/debug_mode.h"

#ifdef _GLIBCXX_DEBUG
bool juc::internal::needs_juc_built_with_GLIBCXX_DEBUG() noexcept { return true; }
#endif
