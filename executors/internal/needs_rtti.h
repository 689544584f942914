#pragma once

// A result's type is erased and checked again with `typeid`. needs_exceptions.h says why this is no
// #error.
#ifndef __cpp_rtti
#include "juc futures and executors need RTTI: compile this file without -fno-rtti"
#endif
