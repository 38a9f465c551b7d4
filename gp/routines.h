// The loops that compiled mutators share, emitted once in each module: searching, hopping and the
// transformers.
#pragma once

#include "base/emit.h"

typedef struct Routines {
    gcc_jit_function *find; // (items, count, value): its position, or the count
    gcc_jit_function *hop;  // (mutation, starts, neighbours, items, count): how many it wrote to the scratch
    gcc_jit_function *add;  // (draft, value); this and the rest return whether they changed the draft
    gcc_jit_function *remove;  // (draft, position)
    gcc_jit_function *replace; // (draft, position, value)
    gcc_jit_function *swap;    // (draft, first, second)
} Routines;

Routines routines_emit(Emitter *emitter);

// A field of one of our structures, as a location and as its value. `e` is the emitter in scope.
#define FIELD(base, owner, member, type) emit_field(e, (base), offsetof(owner, member), e->type)
#define READ(base, owner, member, type) emit_read(e, FIELD(base, owner, member, type))
#define IS(left, op, right) emit_compare(e, (left), GCC_JIT_COMPARISON_##op, (right))
#define ITEM(array, index) emit_read(e, emit_item(e, (array), (index)))
#define CALL(function, ...) emit_now(e, emit_call(e, (function), (Expression *[]){__VA_ARGS__, NULL}))
