#pragma once

// After an #error the compiler would go on to complain of every `throw`. A missing file stops it.
#ifndef __cpp_exceptions
#include "juc needs exceptions: compile this file without -fno-exceptions"
#endif
