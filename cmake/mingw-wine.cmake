# Cross-compiles for 64-bit Windows with Debian's MinGW-w64, and runs the results under Wine.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-posix)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
# Unoptimised templates make more sections than a plain COFF object can hold.
set(CMAKE_CXX_FLAGS_INIT -Wa,-mbig-obj)
# Some tests replace operator new, which a DLL would not notice.
set(CMAKE_EXE_LINKER_FLAGS_INIT -static)
set(CMAKE_CROSSCOMPILING_EMULATOR wine)
