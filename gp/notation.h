// Mutators as text. What is printed parses to a program that does the same.
#pragma once

#include "base/arena.h"
#include "base/diagnostics.h"
#include "gp/language.h"

const char *program_text(Arena *arena, const Program *program);
bool program_parse(Place span, Program *program, Diagnostics *diagnostics); // false after an error
// For programs that are part of the source, and so are known to parse.
Program program_of(const char *text);
