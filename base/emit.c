#include "base/emit.h"

Emitter emitter_new(const JitApi *api, gcc_jit_context *context) {
    gcc_jit_type *number = api->context_get_type(context, GCC_JIT_TYPE_UNSIGNED_INT);
    gcc_jit_type *word = api->context_get_type(context, GCC_JIT_TYPE_UNSIGNED_LONG_LONG);
    return (Emitter){.api = api,
                     .context = context,
                     .nothing = api->context_get_type(context, GCC_JIT_TYPE_VOID),
                     .number = number,
                     .numbers = api->type_get_pointer(number),
                     .word = word,
                     .words = api->type_get_pointer(word),
                     .integer = api->context_get_type(context, GCC_JIT_TYPE_LONG_LONG),
                     .bytes = api->type_get_pointer(api->context_get_type(context, GCC_JIT_TYPE_CHAR))};
}

static gcc_jit_block *new_block(const Emitter *emitter) {
    return emitter->api->function_new_block(emitter->function, NULL);
}

gcc_jit_function *emit_function(Emitter *emitter, const char *name, bool exported, gcc_jit_type *result,
                                gcc_jit_type *const *parameters) {
    gcc_jit_param *made[MOST_PARAMETERS];
    int count = 0;
    for (; parameters[count]; count++)
        made[count] = emitter->api->context_new_param(emitter->context, NULL, parameters[count], "parameter");
    emitter->function = emitter->api->context_new_function(
        emitter->context, NULL, exported ? GCC_JIT_FUNCTION_EXPORTED : GCC_JIT_FUNCTION_INTERNAL, result,
        name, count, made, 0);
    emitter->block = new_block(emitter);
    return emitter->function;
}

Expression *emit_parameter(const Emitter *emitter, int index) {
    return emitter->api->param_as_rvalue(emitter->api->function_get_param(emitter->function, index));
}

void emit_return(Emitter *emitter, Expression *result) {
    if (result)
        emitter->api->block_end_with_return(emitter->block, NULL, result);
    else
        emitter->api->block_end_with_void_return(emitter->block, NULL);
    emitter->block = NULL;
}

static int count_of(Expression *const *arguments) {
    int count = 0;
    while (arguments[count])
        count++;
    return count;
}

Expression *emit_call(const Emitter *emitter, gcc_jit_function *function, Expression **arguments) {
    return emitter->api->context_new_call(emitter->context, NULL, function, count_of(arguments), arguments);
}

Expression *emit_call_field(const Emitter *emitter, Expression *base, size_t offset, gcc_jit_type *result,
                            Expression **arguments) {
    const JitApi *api = emitter->api;
    const int count = count_of(arguments);
    gcc_jit_type *types[MOST_PARAMETERS];
    for (int i = 0; i < count; i++)
        types[i] = api->rvalue_get_type(arguments[i]);
    gcc_jit_type *pointer =
        api->context_new_function_ptr_type(emitter->context, NULL, result, count, types, 0);
    return api->context_new_call_through_ptr(emitter->context, NULL,
                                             emit_read(emitter, emit_field(emitter, base, offset, pointer)),
                                             count, arguments);
}

void emit_discard(const Emitter *emitter, Expression *call) {
    emitter->api->block_add_eval(emitter->block, NULL, call);
}

Expression *emit_number(const Emitter *emitter, uint32_t number) {
    return emit_constant(emitter, emitter->number, number);
}

Expression *emit_constant(const Emitter *emitter, gcc_jit_type *type, int64_t number) {
    return emitter->api->context_new_rvalue_from_long(emitter->context, type, (long)number);
}

Expression *emit_cast(const Emitter *emitter, Expression *value, gcc_jit_type *type) {
    return emitter->api->context_new_cast(emitter->context, NULL, value, type);
}

Expression *emit_builtin(const Emitter *emitter, const char *name, Expression *word) {
    return emit_call(emitter, emitter->api->context_get_builtin_function(emitter->context, name),
                     (Expression *[]){word, NULL});
}

Expression *emit_words(const Emitter *emitter, uint32_t count) {
    gcc_jit_type *type =
        emitter->api->context_new_array_type(emitter->context, NULL, emitter->word, (int)count);
    Location *array = emitter->api->function_new_local(emitter->function, NULL, type, "words");
    return emit_address(emitter, emit_item(emitter, emit_read(emitter, array), emit_number(emitter, 0)));
}

Expression *emit_binary(const Emitter *emitter, enum gcc_jit_binary_op op, Expression *left,
                        Expression *right) {
    return emitter->api->context_new_binary_op(emitter->context, NULL, op,
                                               emitter->api->rvalue_get_type(left), left, right);
}

Expression *emit_plus(const Emitter *emitter, Expression *left, int32_t amount) {
    return emit_binary(emitter, GCC_JIT_BINARY_OP_PLUS, left, emit_number(emitter, (uint32_t)amount));
}

Expression *emit_compare(const Emitter *emitter, Expression *left, enum gcc_jit_comparison op,
                         Expression *right) {
    return emitter->api->context_new_comparison(emitter->context, NULL, op, left, right);
}

Expression *emit_as_number(const Emitter *emitter, Expression *truth) {
    return emit_cast(emitter, truth, emitter->number);
}

Location *emit_item(const Emitter *emitter, Expression *array, Expression *index) {
    return emitter->api->context_new_array_access(emitter->context, NULL, array, index);
}

Expression *emit_address(const Emitter *emitter, Location *location) {
    return emitter->api->lvalue_get_address(location, NULL);
}

Location *emit_field(const Emitter *emitter, Expression *base, size_t offset, gcc_jit_type *type) {
    const JitApi *api = emitter->api;
    Expression *address =
        emit_address(emitter, emit_item(emitter, base, emit_number(emitter, (uint32_t)offset)));
    return api->rvalue_dereference(
        api->context_new_cast(emitter->context, NULL, address, api->type_get_pointer(type)), NULL);
}

Expression *emit_read(const Emitter *emitter, Location *location) {
    return emitter->api->lvalue_as_rvalue(location);
}

void emit_write(const Emitter *emitter, Location *location, Expression *value) {
    emitter->api->block_add_assignment(emitter->block, NULL, location, value);
}

void emit_increase(const Emitter *emitter, Location *location, Expression *amount) {
    emit_write(emitter, location,
               emit_binary(emitter, GCC_JIT_BINARY_OP_PLUS, emit_read(emitter, location), amount));
}

Location *emit_variable(const Emitter *emitter, Expression *initial) {
    Location *variable = emitter->api->function_new_local(emitter->function, NULL,
                                                          emitter->api->rvalue_get_type(initial), "local");
    emit_write(emitter, variable, initial);
    return variable;
}

Expression *emit_now(const Emitter *emitter, Expression *expression) {
    return emit_read(emitter, emit_variable(emitter, expression));
}

// Ends the current block with a jump, unless it has returned, and goes on in `next`.
static void jump(Emitter *emitter, gcc_jit_block *target, gcc_jit_block *next) {
    if (emitter->block)
        emitter->api->block_end_with_jump(emitter->block, NULL, target);
    emitter->block = next;
}

Scope emit_if(Emitter *emitter, Expression *condition) {
    gcc_jit_block *inside = new_block(emitter);
    const Scope scope = {.after = new_block(emitter)};
    emitter->api->block_end_with_conditional(emitter->block, NULL, condition, inside, scope.after);
    emitter->block = inside;
    return scope;
}

void emit_else(Emitter *emitter, Scope *scope) {
    gcc_jit_block *otherwise = scope->after;
    scope->after = new_block(emitter);
    jump(emitter, scope->after, otherwise);
}

Scope emit_while(Emitter *emitter, Expression *condition) {
    gcc_jit_block *again = new_block(emitter);
    jump(emitter, again, again);
    return (Scope){.after = emit_if(emitter, condition).after, .again = again};
}

Scope emit_for(Emitter *emitter, Expression *from, Expression *below) {
    Location *counter = emit_variable(emitter, from);
    Scope scope =
        emit_while(emitter, emit_compare(emitter, emit_read(emitter, counter), GCC_JIT_COMPARISON_LT, below));
    scope.counter = counter;
    return scope;
}

void emit_end(Emitter *emitter, Scope scope) {
    if (scope.counter)
        emit_increase(emitter, scope.counter, emit_number(emitter, 1));
    jump(emitter, scope.again ? scope.again : scope.after, scope.after);
}

void emit_leave_if(Emitter *emitter, Expression *condition, Scope loop) {
    gcc_jit_block *next = new_block(emitter);
    emitter->api->block_end_with_conditional(emitter->block, NULL, condition, loop.after, next);
    emitter->block = next;
}

void emit_return_if(Emitter *emitter, Expression *condition, Expression *result) {
    const Scope scope = emit_if(emitter, condition);
    emit_return(emitter, result);
    emit_end(emitter, scope);
}
