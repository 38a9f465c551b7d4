// Loads Z3 when a command first needs it. A user lists the functions that it calls, without `Z3_`, in a
// macro, and expands that once with each of the two below.
#pragma once

#include "base/diagnostics.h"

#include <z3.h>

#define SMT_MEMBER(name) __typeof__(Z3_##name) *(name);
#define SMT_NAME(name) "Z3_" #name,

enum { SMT_EFFORT = 400000000 }; // in Z3's own units, so that giving up repeats

// Fills the structure of functions, and makes a context for the caller to delete. NULL after an error.
Z3_context smt_open(const char *const *names, void *functions, Diagnostics *diagnostics);
