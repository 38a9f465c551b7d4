// Writes structured code through libgccjit: expressions, variables, branches and loops. Compiled code reaches
// our structures by byte offsets, so it needs no declaration of them. The context owns all that is made here.
#pragma once

#include "base/jit.h"

#include <stddef.h>
#include <stdint.h>

typedef gcc_jit_rvalue Expression;
typedef gcc_jit_lvalue Location;

typedef struct Emitter {
    const JitApi *api;
    gcc_jit_context *context;
    gcc_jit_function *function;
    gcc_jit_block *block; // where the next statement goes
    gcc_jit_type *nothing;
    gcc_jit_type *number;  // uint32_t
    gcc_jit_type *numbers; // a pointer to them
    gcc_jit_type *word;    // uint64_t
    gcc_jit_type *words;
    gcc_jit_type *integer; // int64_t
    gcc_jit_type *bytes;   // a pointer to anything else
} Emitter;

enum { MOST_PARAMETERS = 6 };

Emitter emitter_new(const JitApi *api, gcc_jit_context *context);

// Statements go to the new function from here on. Lists of types and of arguments end with NULL.
gcc_jit_function *emit_function(Emitter *emitter, const char *name, bool exported, gcc_jit_type *result,
                                gcc_jit_type *const *parameters);
Expression *emit_parameter(const Emitter *emitter, int index);
void emit_return(Emitter *emitter, Expression *result); // NULL for none
Expression *emit_call(const Emitter *emitter, gcc_jit_function *function, Expression **arguments);
// Calls the function that a field points to.
Expression *emit_call_field(const Emitter *emitter, Expression *base, size_t offset, gcc_jit_type *result,
                            Expression **arguments);
void emit_discard(const Emitter *emitter, Expression *call);

Expression *emit_number(const Emitter *emitter, uint32_t number);
Expression *emit_constant(const Emitter *emitter, gcc_jit_type *type, int64_t number);
Expression *emit_cast(const Emitter *emitter, Expression *value, gcc_jit_type *type);
Expression *emit_builtin(const Emitter *emitter, const char *name,
                         Expression *word);                     // such as __builtin_ctzll
Expression *emit_words(const Emitter *emitter, uint32_t count); // a pointer to a new local array
Expression *emit_binary(const Emitter *emitter, enum gcc_jit_binary_op op, Expression *left,
                        Expression *right);
Expression *emit_plus(const Emitter *emitter, Expression *left, int32_t amount);
Expression *emit_compare(const Emitter *emitter, Expression *left, enum gcc_jit_comparison op,
                         Expression *right);
Expression *emit_as_number(const Emitter *emitter, Expression *truth);

Location *emit_field(const Emitter *emitter, Expression *base, size_t offset, gcc_jit_type *type);
Location *emit_item(const Emitter *emitter, Expression *array, Expression *index);
Expression *emit_address(const Emitter *emitter, Location *location);
Expression *emit_read(const Emitter *emitter, Location *location);
void emit_write(const Emitter *emitter, Location *location, Expression *value);
void emit_increase(const Emitter *emitter, Location *location, Expression *amount);
Location *emit_variable(const Emitter *emitter, Expression *initial);
// The value that the expression has now. An expression is otherwise computed wherever it is used.
Expression *emit_now(const Emitter *emitter, Expression *expression);

// An open branch or loop. `emit_else` may follow `emit_if`, and `emit_end` closes any.
typedef struct Scope {
    gcc_jit_block *after;
    gcc_jit_block *again; // of a loop
    Location *counter;    // of a counted loop
} Scope;

Scope emit_if(Emitter *emitter, Expression *condition);
void emit_else(Emitter *emitter, Scope *scope);
Scope emit_while(Emitter *emitter, Expression *condition);
Scope emit_for(Emitter *emitter, Expression *from, Expression *below);
void emit_end(Emitter *emitter, Scope scope);
void emit_leave_if(Emitter *emitter, Expression *condition, Scope loop);
void emit_return_if(Emitter *emitter, Expression *condition, Expression *result);
