// Each function here emits what its namesake in the interpreter does, in the same order of random draws.
#include "gp/compiler.h"

#include "gp/routines.h"

#include <string.h>

typedef struct Compiler {
    Emitter *emitter;
    Routines routines;
    const Program *program;
    size_t at;
    Expression *mutation;
} Compiler;

typedef struct SetCode {
    Expression *items;
    Expression *count;
} SetCode;

#define OWN(member, type) READ(compiler->mutation, Mutation, member, type)

static const Symbol *next_symbol(Compiler *compiler) {
    return symbol_of(compiler->program->genes[compiler->at++]);
}

static Expression *site_field(const Compiler *compiler, size_t offset, gcc_jit_type *type) {
    const Emitter *e = compiler->emitter;
    return emit_read(e, emit_field(e, OWN(site, bytes), offset, type));
}

static Expression *hops_field(const Compiler *compiler, uint32_t hop, size_t offset) {
    return site_field(compiler, offsetof(Site, hops) + hop * sizeof(Hops) + offset,
                      compiler->emitter->numbers);
}

static Expression *site_pool(const Compiler *compiler, uint32_t side) {
    return site_field(compiler, offsetof(Site, pools) + side * sizeof(uint32_t), compiler->emitter->number);
}

static SetCode cell_in_hand(const Compiler *compiler) {
    const Emitter *e = compiler->emitter;
    return (SetCode){READ(OWN(draft, bytes), Draft, items, numbers),
                     READ(OWN(draft, bytes), Draft, count, number)};
}

static SetCode compile_set(Compiler *compiler);

static SetCode compile_hop(Compiler *compiler, uint32_t hop) {
    const Emitter *e = compiler->emitter;
    const SetCode set = compile_set(compiler);
    Expression *first = emit_now(e, OWN(steps, number));
    return (SetCode){emit_address(e, emit_item(e, OWN(scratch, numbers), first)),
                     CALL(compiler->routines.hop, compiler->mutation,
                          hops_field(compiler, hop, offsetof(Hops, starts)),
                          hops_field(compiler, hop, offsetof(Hops, items)), set.items, set.count)};
}

static SetCode compile_near(const Compiler *compiler) {
    const Emitter *e = compiler->emitter;
    Expression *starts = hops_field(compiler, HOP_NEAR, offsetof(Hops, starts));
    Expression *first = emit_now(e, ITEM(starts, OWN(key, number)));
    return (SetCode){
        emit_address(e, emit_item(e, hops_field(compiler, HOP_NEAR, offsetof(Hops, items)), first)),
        emit_binary(e, GCC_JIT_BINARY_OP_MINUS, ITEM(starts, emit_plus(e, OWN(key, number), 1)), first)};
}

static SetCode compile_set(Compiler *compiler) {
    const Emitter *e = compiler->emitter;
    const Symbol *symbol = next_symbol(compiler);
    const size_t fixed = offsetof(Site, sets) + symbol->detail * sizeof(Cell);
    switch (symbol->opcode) {
    case DO_FIXED:
        return (SetCode){site_field(compiler, fixed + offsetof(Cell, items), e->numbers),
                         site_field(compiler, fixed + offsetof(Cell, count), e->number)};
    case DO_CELL: return cell_in_hand(compiler);
    case DO_KEY:
        return (SetCode){emit_address(e, FIELD(compiler->mutation, Mutation, key, number)),
                         emit_as_number(e, IS(OWN(key, number), NE, emit_number(e, NO_ELEMENT)))};
    case DO_IT:
        return (SetCode){
            emit_address(e, FIELD(compiler->mutation, Mutation, it, number)),
            emit_as_number(e, IS(OWN(it_pool, number), EQ, site_pool(compiler, symbol->detail)))};
    case DO_NEAR: return compile_near(compiler);
    default: return compile_hop(compiler, symbol->detail);
    }
}

// A random member of the set, or with no items a random position in it.
static Expression *compile_draw(const Compiler *compiler, SetCode set, uint32_t otherwise) {
    Emitter *e = compiler->emitter;
    Location *drawn = emit_variable(e, emit_number(e, otherwise));
    const Scope any = emit_if(e, IS(set.count, GT, emit_number(e, 0)));
    Expression *index =
        emit_now(e, emit_call_field(e, compiler->mutation, offsetof(Mutation, below), e->number,
                                    (Expression *[]){OWN(random, bytes), set.count, NULL}));
    emit_write(e, drawn, set.items ? ITEM(set.items, index) : index);
    emit_end(e, any);
    return emit_read(e, drawn);
}

static Expression *compile_some(Compiler *compiler) {
    return compile_draw(compiler, compile_set(compiler), NO_ELEMENT);
}

static Expression *compile_position(Compiler *compiler) {
    const Emitter *e = compiler->emitter;
    const Symbol *symbol = next_symbol(compiler);
    if (symbol->opcode == DO_RANDOM)
        return compile_draw(compiler, (SetCode){NULL, cell_in_hand(compiler).count}, 0);
    return symbol->opcode == DO_CARD ? emit_now(e, compile_set(compiler).count)
                                     : emit_number(e, symbol->detail);
}

static Expression *compile_find(const Compiler *compiler, SetCode set, Expression *value) {
    const Emitter *e = compiler->emitter;
    return CALL(compiler->routines.find, set.items, set.count, value);
}

static Expression *compile_condition(Compiler *compiler) {
    Emitter *e = compiler->emitter;
    const Symbol *symbol = next_symbol(compiler);
    if (symbol->opcode == DO_KIND) {
        Expression *kind = site_field(compiler, offsetof(Site, kind), e->number);
        return IS(emit_binary(e, GCC_JIT_BINARY_OP_BITWISE_AND, kind, emit_number(e, symbol->detail)), NE,
                  emit_number(e, 0));
    }
    if (symbol->opcode == DO_MEMBER) {
        Expression *value = compile_some(compiler);
        const SetCode set = compile_set(compiler);
        Expression *position = compile_find(compiler, set, value);
        return symbol->detail ? IS(position, EQ, set.count) : IS(position, LT, set.count);
    }
    if (symbol->opcode == DO_LESS || symbol->opcode == DO_EQUAL) {
        Expression *left = compile_position(compiler);
        Expression *right = compile_position(compiler);
        return symbol->opcode == DO_LESS ? IS(left, LT, right) : IS(left, EQ, right);
    }
    Location *truth = emit_variable(e, compile_condition(compiler));
    Scope open = emit_if(e, emit_read(e, truth));
    if (symbol->opcode == DO_OR)
        emit_else(e, &open);
    Expression *right = compile_condition(compiler);
    emit_write(e, truth, right);
    emit_end(e, open);
    return emit_read(e, truth);
}

static void compile_count(const Compiler *compiler, Expression *changed, Expression *damage) {
    const Emitter *e = compiler->emitter;
    emit_write(e, FIELD(compiler->mutation, Mutation, kinds, number),
               emit_binary(e, GCC_JIT_BINARY_OP_BITWISE_OR, OWN(kinds, number),
                           emit_binary(e, GCC_JIT_BINARY_OP_LSHIFT, changed, damage)));
    emit_increase(e, FIELD(compiler->mutation, Mutation, changes, number), changed);
}

static void compile_choose(const Compiler *compiler, Expression *value) {
    const Emitter *e = compiler->emitter;
    emit_write(e, FIELD(compiler->mutation, Mutation, it, number), value);
    emit_write(e, FIELD(compiler->mutation, Mutation, it_pool, number), site_pool(compiler, SIDE_VALUES));
}

// The position that a step is about, having chosen the value there.
static Expression *compile_target(Compiler *compiler, bool by_position) {
    Emitter *e = compiler->emitter;
    const SetCode cell = cell_in_hand(compiler);
    Expression *position =
        by_position ? compile_position(compiler) : compile_find(compiler, cell, compile_some(compiler));
    const Scope within = emit_if(e, IS(position, LT, cell.count));
    compile_choose(compiler, ITEM(cell.items, position));
    emit_end(e, within);
    return position;
}

static void compile_add(Compiler *compiler, bool only_to_empty) {
    Emitter *e = compiler->emitter;
    Expression *value = compile_some(compiler);
    Expression *empty = IS(cell_in_hand(compiler).count, EQ, emit_number(e, 0));
    Expression *drawn = IS(value, NE, emit_number(e, NO_ELEMENT));
    const Scope possible =
        emit_if(e, only_to_empty ? emit_binary(e, GCC_JIT_BINARY_OP_LOGICAL_AND, drawn, empty) : drawn);
    Location *damage = emit_variable(e, emit_number(e, DAMAGE_ADD));
    const Scope inserting = emit_if(e, empty);
    emit_write(e, damage, emit_number(e, DAMAGE_INSERT));
    emit_end(e, inserting);
    compile_choose(compiler, value);
    compile_count(compiler, CALL(compiler->routines.add, OWN(draft, bytes), value), emit_read(e, damage));
    emit_end(e, possible);
}

static void compile_transformer(Compiler *compiler, const Symbol *symbol) {
    const Emitter *e = compiler->emitter;
    const Routines *routines = &compiler->routines;
    Expression *draft = OWN(draft, bytes);
    if (symbol->opcode == DO_EXCLUDE) {
        Expression *changed =
            emit_now(e, emit_as_number(e, IS(cell_in_hand(compiler).count, GT, emit_number(e, 0))));
        emit_write(e, FIELD(draft, Draft, count, number), emit_number(e, 0));
        compile_count(compiler, changed, emit_number(e, DAMAGE_EXCLUDE));
    } else if (symbol->opcode == DO_SWAP) {
        Expression *first = compile_position(compiler);
        Expression *second = compile_position(compiler);
        compile_count(compiler, CALL(routines->swap, draft, first, second), emit_number(e, DAMAGE_SWAP));
    } else if (symbol->opcode == DO_ADD) {
        compile_add(compiler, symbol->detail);
    } else if (symbol->opcode == DO_REPLACE) {
        Expression *position = compile_target(compiler, false);
        Expression *value = compile_some(compiler);
        compile_count(compiler, CALL(routines->replace, draft, position, value),
                      emit_number(e, DAMAGE_REPLACE));
    } else {
        Expression *position = compile_target(compiler, symbol->opcode == DO_REMOVE_AT);
        compile_count(compiler, CALL(routines->remove, draft, position), emit_number(e, DAMAGE_REMOVE));
    }
}

// Leaves open the branch in which there was an operand.
static Scope compile_reach(const Compiler *compiler, Reach reach, Expression *operand) {
    Emitter *e = compiler->emitter;
    const Scope drawn = emit_if(e, IS(operand, NE, emit_number(e, NO_ELEMENT)));
    emit_discard(e,
                 emit_call_field(e, compiler->mutation, offsetof(Mutation, reach), e->nothing,
                                 (Expression *[]){compiler->mutation, emit_number(e, reach), operand, NULL}));
    return drawn;
}

static void compile_block(Compiler *compiler) {
    Emitter *e = compiler->emitter;
    const Symbol *symbol = next_symbol(compiler);
    if (symbol->opcode == DO_SEQUENCE) {
        compile_block(compiler);
        compile_block(compiler);
    } else if (symbol->opcode == DO_IF) {
        Scope branch = emit_if(e, compile_condition(compiler));
        compile_block(compiler);
        emit_else(e, &branch);
        compile_block(compiler);
        emit_end(e, branch);
    } else if (symbol->opcode == DO_REACH) {
        emit_end(e, compile_reach(compiler, symbol->detail,
                                  symbol->arity ? compile_some(compiler) : emit_number(e, 0)));
    } else if (symbol->opcode != DO_SKIP) {
        compile_transformer(compiler, symbol);
    }
}

static char *function_name(const Program *program) {
    GString *name = g_string_new("mutator_");
    for (size_t i = 0; i < program->length; i++)
        g_string_append_printf(name, "%02x", program->genes[i]);
    return g_string_free(name, FALSE);
}

static gboolean compile_program(void *name, void *program, void *data) {
    Compiler *compiler = data;
    Emitter *e = compiler->emitter;
    emit_function(e, name, true, e->nothing, (gcc_jit_type *[]){e->bytes, NULL});
    *compiler = (Compiler){e, compiler->routines, program, 1, emit_parameter(e, 0)};
    const Scope picked = compile_reach(compiler, REACH_AT, compile_some(compiler));
    compile_block(compiler);
    emit_end(e, picked);
    emit_return(e, NULL);
    return FALSE;
}

static void build(const JitApi *api, gcc_jit_context *context, const void *input) {
    Emitter emitter = emitter_new(api, context);
    Compiler compiler = {.emitter = &emitter, .routines = routines_emit(&emitter)};
    g_tree_foreach((GTree *)input, compile_program, &compiler);
}

static gboolean describe(void *name, void *program G_GNUC_UNUSED, void *description) {
    g_string_append_printf(description, "%s\n", (const char *)name);
    return FALSE;
}

static int compare_names(const void *a, const void *b) {
    return strcmp(a, b);
}

Compilation programs_compile(Arena *arena, const Program *const *programs, size_t count,
                             MutatorFunction **functions) {
    g_autoptr(GTree) distinct = g_tree_new(compare_names);
    const char **names = ARENA_ARRAY(arena, const char *, count);
    for (size_t i = 0; i < count; i++) {
        names[i] = arena_adopt(arena, function_name(programs[i]), g_free);
        g_tree_insert(distinct, (void *)names[i], (void *)programs[i]);
    }
    g_autoptr(GString) description = g_string_new(NULL);
    g_tree_foreach(distinct, describe, description);
    g_autofree char *reason = NULL;
    JitModule *module = arena_adopt(arena, jit_load(description->str, JIT_QUICK, build, distinct, &reason),
                                    (GDestroyNotify)jit_free);
    for (size_t i = 0; i < count; i++)
        functions[i] = module ? (MutatorFunction *)jit_function(module, names[i]) : NULL;
    return (Compilation){(size_t)g_tree_nnodes(distinct), module && jit_was_cached(module),
                         module ? NULL : arena_string(arena, reason)};
}
