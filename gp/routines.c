#include "gp/routines.h"

#include "gp/mutation.h"

#define ROUTINE(name, ...) emit_function(e, (name), false, e->number, (gcc_jit_type *[]){__VA_ARGS__, NULL})

static gcc_jit_function *emit_find(Emitter *e) {
    gcc_jit_function *function = ROUTINE("find", e->numbers, e->number, e->number);
    const Scope each = emit_for(e, emit_number(e, 0), emit_parameter(e, 1));
    Expression *position = emit_read(e, each.counter);
    emit_return_if(e, IS(ITEM(emit_parameter(e, 0), position), EQ, emit_parameter(e, 2)), position);
    emit_end(e, each);
    emit_return(e, emit_parameter(e, 1));
    return function;
}

static void emit_steps(Emitter *e, Expression *mutation, Expression *amount) {
    Location *steps = FIELD(mutation, Mutation, steps, number);
    emit_increase(e, steps, amount);
    emit_return_if(e, IS(emit_read(e, steps), GT, emit_number(e, STEP_LIMIT)), emit_number(e, 0));
}

static gcc_jit_function *emit_hop(Emitter *e) {
    gcc_jit_function *function = ROUTINE("hop", e->bytes, e->numbers, e->numbers, e->numbers, e->number);
    Expression *mutation = emit_parameter(e, 0);
    Expression *starts = emit_parameter(e, 1);
    Expression *members = emit_parameter(e, 3);
    Expression *size = emit_parameter(e, 4);
    Expression *first = emit_now(e, READ(mutation, Mutation, steps, number));
    emit_steps(e, mutation, size);
    Expression *out =
        emit_now(e, emit_address(e, emit_item(e, READ(mutation, Mutation, scratch, numbers), first)));
    Expression *marks = emit_now(e, READ(mutation, Mutation, marks, numbers));
    emit_increase(e, FIELD(mutation, Mutation, stamp, number), emit_number(e, 1));
    Expression *stamp = emit_now(e, READ(mutation, Mutation, stamp, number));
    Location *count = emit_variable(e, emit_number(e, 0));

    Scope each = emit_for(e, emit_number(e, 0), size);
    emit_write(e, emit_item(e, marks, ITEM(members, emit_read(e, each.counter))), stamp);
    emit_end(e, each);

    each = emit_for(e, emit_number(e, 0), size);
    Expression *member = emit_now(e, ITEM(members, emit_read(e, each.counter)));
    Expression *end = emit_now(e, ITEM(starts, emit_plus(e, member, 1)));
    emit_steps(e, mutation, emit_binary(e, GCC_JIT_BINARY_OP_MINUS, end, ITEM(starts, member)));
    const Scope near = emit_for(e, ITEM(starts, member), end);
    Expression *neighbour = emit_now(e, ITEM(emit_parameter(e, 2), emit_read(e, near.counter)));
    const Scope fresh = emit_if(e, IS(ITEM(marks, neighbour), NE, stamp));
    emit_write(e, emit_item(e, marks, neighbour), stamp);
    emit_write(e, emit_item(e, out, emit_read(e, count)), neighbour);
    emit_increase(e, count, emit_number(e, 1));
    emit_end(e, fresh);
    emit_end(e, near);
    emit_end(e, each);
    emit_return(e, emit_read(e, count));
    return function;
}

// The draft that a transformer's routine was given, as it is on entry.
typedef struct DraftParts {
    Expression *draft;
    Expression *items;
    Expression *count;
    Expression *is_set;
} DraftParts;

static DraftParts draft_parts(const Emitter *e) {
    Expression *draft = emit_parameter(e, 0);
    return (DraftParts){draft, emit_now(e, READ(draft, Draft, items, numbers)),
                        emit_now(e, READ(draft, Draft, count, number)),
                        IS(READ(draft, Draft, ordered, number), EQ, emit_number(e, 0))};
}

static gcc_jit_function *emit_add(Emitter *e, const Routines *routines) {
    gcc_jit_function *function = ROUTINE("add", e->bytes, e->number);
    const DraftParts parts = draft_parts(e);
    Expression *value = emit_parameter(e, 1);
    emit_return_if(e, IS(CALL(routines->find, parts.items, parts.count, value), LT, parts.count),
                   emit_number(e, 0));
    emit_write(e, FIELD(parts.draft, Draft, count, number), emit_plus(e, parts.count, 1));
    Location *position = emit_variable(e, parts.count);
    Expression *previous = emit_plus(e, emit_read(e, position), -1);
    Expression *movable = emit_binary(e, GCC_JIT_BINARY_OP_LOGICAL_AND, parts.is_set,
                                      IS(emit_read(e, position), GT, emit_number(e, 0)));
    const Scope shifting = emit_while(e, emit_binary(e, GCC_JIT_BINARY_OP_LOGICAL_AND, movable,
                                                     IS(ITEM(parts.items, previous), GT, value)));
    emit_write(e, emit_item(e, parts.items, emit_read(e, position)), ITEM(parts.items, previous));
    emit_write(e, position, previous);
    emit_end(e, shifting);
    emit_write(e, emit_item(e, parts.items, emit_read(e, position)), value);
    emit_return(e, emit_number(e, 1));
    return function;
}

static gcc_jit_function *emit_remove(Emitter *e) {
    gcc_jit_function *function = ROUTINE("cut", e->bytes, e->number);
    const DraftParts parts = draft_parts(e);
    emit_return_if(e, IS(emit_parameter(e, 1), GE, parts.count), emit_number(e, 0));
    emit_write(e, FIELD(parts.draft, Draft, count, number), emit_plus(e, parts.count, -1));
    const Scope each = emit_for(e, emit_parameter(e, 1), emit_plus(e, parts.count, -1));
    Expression *position = emit_read(e, each.counter);
    emit_write(e, emit_item(e, parts.items, position), ITEM(parts.items, emit_plus(e, position, 1)));
    emit_end(e, each);
    emit_return(e, emit_number(e, 1));
    return function;
}

static gcc_jit_function *emit_replace(Emitter *e, const Routines *routines) {
    gcc_jit_function *function = ROUTINE("replace", e->bytes, e->number, e->number);
    const DraftParts parts = draft_parts(e);
    Expression *position = emit_parameter(e, 1);
    Expression *value = emit_parameter(e, 2);
    emit_return_if(e, IS(value, EQ, emit_number(e, NO_ELEMENT)), emit_number(e, 0));
    emit_return_if(e, IS(position, GE, parts.count), emit_number(e, 0));
    emit_return_if(e, IS(ITEM(parts.items, position), EQ, value), emit_number(e, 0));
    Scope unordered = emit_if(e, parts.is_set);
    CALL(routines->remove, parts.draft, position);
    CALL(routines->add, parts.draft, value);
    emit_else(e, &unordered);
    emit_write(e, emit_item(e, parts.items, position), value);
    emit_end(e, unordered);
    emit_return(e, emit_number(e, 1));
    return function;
}

static gcc_jit_function *emit_swap(Emitter *e) {
    gcc_jit_function *function = ROUTINE("swap", e->bytes, e->number, e->number);
    const DraftParts parts = draft_parts(e);
    Expression *values[2];
    emit_return_if(e, parts.is_set, emit_number(e, 0));
    for (int i = 0; i < 2; i++) {
        emit_return_if(e, IS(emit_parameter(e, 1 + i), GE, parts.count), emit_number(e, 0));
        values[i] = emit_now(e, ITEM(parts.items, emit_parameter(e, 1 + i)));
    }
    for (int i = 0; i < 2; i++)
        emit_write(e, emit_item(e, parts.items, emit_parameter(e, 1 + i)), values[!i]);
    emit_return(e, emit_as_number(e, IS(values[0], NE, values[1])));
    return function;
}

Routines routines_emit(Emitter *emitter) {
    Routines routines = {0};
    routines.find = emit_find(emitter);
    routines.hop = emit_hop(emitter);
    routines.add = emit_add(emitter, &routines);
    routines.remove = emit_remove(emitter);
    routines.replace = emit_replace(emitter, &routines);
    routines.swap = emit_swap(emitter);
    return routines;
}
