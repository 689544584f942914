// Attributes that depend on the build, such as clang's for thread safety. A header includes this
// after its other includes, and annotations_end.inc at its end, so that the macros do not reach its
// users.

#ifdef __clang__
#define JUC_TSA(...) __attribute__((__VA_ARGS__))
#else
#define JUC_TSA(...)
#endif

// For a function that gives a standard container from the library to its caller. libstdc++'s debug
// mode changes the container's layout but not the function's symbol, so this changes the symbol.
#ifdef _GLIBCXX_DEBUG
#define JUC_GIVES_CONTAINER gnu::abi_tag("needs_juc_built_with_GLIBCXX_DEBUG")
#else
#define JUC_GIVES_CONTAINER
#endif

// A function that takes or gives up a lock does so in ways that the analysis cannot follow.
#define JUC_ACQUIRES JUC_TSA(acquire_capability(), no_thread_safety_analysis)
#define JUC_TRIES JUC_TSA(try_acquire_capability(true), no_thread_safety_analysis)
#define JUC_RELEASES JUC_TSA(release_capability(), no_thread_safety_analysis)
#define JUC_ACQUIRES_SHARED JUC_TSA(acquire_shared_capability(), no_thread_safety_analysis)
#define JUC_TRIES_SHARED JUC_TSA(try_acquire_shared_capability(true), no_thread_safety_analysis)
#define JUC_RELEASES_SHARED JUC_TSA(release_shared_capability(), no_thread_safety_analysis)
