// Puts arbitrary bytes before one of the readers that we wrote, and does with the result what a command
// would.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Writes files into the current folder. False if there is no such reader; an internal fault ends the process.
bool fuzz_read(const char *reader, const uint8_t *bytes, size_t size);
