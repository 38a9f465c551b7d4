// Makes a file of the project a constant string of the program. The path is from the project's root. The
// build finds these lines when it is configured, and compiles again when such a file changes.
#pragma once

#define EMBED(name, path)                                                                                    \
    __asm__(".pushsection .rodata\n" #name ":\n.incbin \"" path "\"\n.byte 0\n.popsection");                 \
    extern const char(name)[] __attribute__((visibility("hidden")))
