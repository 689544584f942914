# Builds for 32-bit x86 with a 64-bit time_t. An x86-64 kernel runs the results itself. The compiler
# is Debian's cross compiler, since g++-multilib cannot be installed beside the one for aarch64.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR i686)
set(CMAKE_C_COMPILER i686-linux-gnu-gcc)
set(CMAKE_CXX_COMPILER i686-linux-gnu-g++)
set(CMAKE_CXX_FLAGS_INIT "-D_TIME_BITS=64 -D_FILE_OFFSET_BITS=64")
# The programs load the cross compiler's own libraries, so the host needs no 32-bit ones.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,--dynamic-linker=/usr/i686-linux-gnu/lib/ld-linux.so.2 \
-Wl,--disable-new-dtags,-rpath,/usr/i686-linux-gnu/lib")
