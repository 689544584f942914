"""gdb pretty-printers for juc. They read memory, and never call into the program."""
