#include "gp/interpreter.h"

typedef struct Interpreter {
    const Program *program;
    size_t at;
    Mutation *mutation;
} Interpreter;

static const Symbol *next_symbol(Interpreter *interpreter) {
    return symbol_of(interpreter->program->genes[interpreter->at++]);
}

static void pass_over(Interpreter *interpreter) {
    interpreter->at = program_skip(interpreter->program, interpreter->at);
}

// The neighbours of the set's members that are not members themselves.
static Cell hop(Mutation *mutation, Hops hops, Cell set) {
    uint32_t *out = mutation->scratch + MIN(mutation->steps, STEP_LIMIT);
    uint32_t count = 0;
    mutation->steps += set.count;
    if (mutation->steps > STEP_LIMIT)
        return (Cell){out, 0};
    const uint32_t stamp = ++mutation->stamp;
    for (uint32_t i = 0; i < set.count; i++)
        mutation->marks[set.items[i]] = stamp;
    for (uint32_t i = 0; i < set.count; i++) {
        const Cell near = hops_from(hops, set.items[i]);
        mutation->steps += near.count;
        if (mutation->steps > STEP_LIMIT)
            return (Cell){out, 0};
        for (uint32_t n = 0; n < near.count; n++) {
            if (mutation->marks[near.items[n]] != stamp) {
                mutation->marks[near.items[n]] = stamp;
                out[count++] = near.items[n];
            }
        }
    }
    return (Cell){out, count};
}

static Cell run_set(Interpreter *interpreter) {
    Mutation *mutation = interpreter->mutation;
    const Site *site = mutation->site;
    const Symbol *symbol = next_symbol(interpreter);
    switch (symbol->opcode) {
    case DO_FIXED: return site->sets[symbol->detail];
    case DO_CELL: return draft_cell(mutation->draft);
    case DO_KEY: return (Cell){&mutation->key, mutation->key != NO_ELEMENT};
    case DO_IT: return (Cell){&mutation->it, mutation->it_pool == site->pools[symbol->detail]};
    case DO_NEAR: return hops_from(site->hops[HOP_NEAR], mutation->key);
    default: return hop(mutation, site->hops[symbol->detail], run_set(interpreter));
    }
}

static uint32_t run_some(Interpreter *interpreter) {
    const Cell set = run_set(interpreter);
    return set.count ? set.items[random_below(interpreter->mutation->random, set.count)] : NO_ELEMENT;
}

static uint32_t run_position(Interpreter *interpreter) {
    const Mutation *mutation = interpreter->mutation;
    const Symbol *symbol = next_symbol(interpreter);
    if (symbol->opcode == DO_RANDOM)
        return mutation->draft->count ? random_below(mutation->random, mutation->draft->count) : 0;
    return symbol->opcode == DO_CARD ? run_set(interpreter).count : symbol->detail;
}

static bool run_condition(Interpreter *interpreter) {
    const Symbol *symbol = next_symbol(interpreter);
    if (symbol->opcode == DO_KIND)
        return interpreter->mutation->site->kind & symbol->detail;
    if (symbol->opcode == DO_MEMBER) {
        const uint32_t value = run_some(interpreter);
        return cell_has(run_set(interpreter), value) != symbol->detail;
    }
    if (symbol->opcode == DO_LESS || symbol->opcode == DO_EQUAL) {
        const uint32_t left = run_position(interpreter);
        const uint32_t right = run_position(interpreter);
        return symbol->opcode == DO_LESS ? left < right : left == right;
    }
    if (run_condition(interpreter) == (symbol->opcode == DO_AND))
        return run_condition(interpreter);
    pass_over(interpreter);
    return symbol->opcode == DO_OR;
}

// Chooses the value at the position, if there is one.
static uint32_t choose_at(Mutation *mutation, uint32_t position) {
    if (position < mutation->draft->count)
        mutation_choose(mutation, mutation->draft->items[position]);
    return position;
}

static void run_transformer(Interpreter *interpreter, const Symbol *symbol) {
    Mutation *mutation = interpreter->mutation;
    Draft *draft = mutation->draft;
    if (symbol->opcode == DO_EXCLUDE) {
        mutation_count(mutation, transform_exclude(draft), DAMAGE_EXCLUDE);
    } else if (symbol->opcode == DO_SWAP) {
        const uint32_t first = run_position(interpreter);
        mutation_count(mutation, transform_swap(draft, first, run_position(interpreter)), DAMAGE_SWAP);
    } else if (symbol->opcode == DO_ADD) {
        const uint32_t value = run_some(interpreter);
        const Damage damage = draft->count ? DAMAGE_ADD : DAMAGE_INSERT;
        if (value == NO_ELEMENT || (symbol->detail && draft->count))
            return;
        mutation_choose(mutation, value);
        mutation_count(mutation, transform_add(draft, value), damage);
    } else if (symbol->opcode == DO_REPLACE) {
        const uint32_t position = choose_at(mutation, draft_find(draft, run_some(interpreter)));
        const uint32_t value = run_some(interpreter);
        mutation_count(mutation, value != NO_ELEMENT && transform_replace(draft, position, value),
                       DAMAGE_REPLACE);
    } else {
        const uint32_t position = symbol->opcode == DO_REMOVE ? draft_find(draft, run_some(interpreter))
                                                              : run_position(interpreter);
        mutation_count(mutation, transform_remove(draft, choose_at(mutation, position)), DAMAGE_REMOVE);
    }
}

static void run_block(Interpreter *interpreter) {
    const Symbol *symbol = next_symbol(interpreter);
    if (symbol->opcode == DO_SEQUENCE) {
        run_block(interpreter);
        run_block(interpreter);
    } else if (symbol->opcode == DO_IF) {
        const bool holds = run_condition(interpreter);
        (holds ? run_block : pass_over)(interpreter);
        (holds ? pass_over : run_block)(interpreter);
    } else if (symbol->opcode == DO_REACH) {
        const uint32_t operand = symbol->arity ? run_some(interpreter) : 0;
        if (operand != NO_ELEMENT)
            mutation_reach(interpreter->mutation, symbol->detail, operand);
    } else if (symbol->opcode != DO_SKIP) {
        run_transformer(interpreter, symbol);
    }
}

void program_interpret(const Program *program, Mutation *mutation) {
    Interpreter interpreter = {program, 1, mutation};
    const uint32_t key = run_some(&interpreter);
    if (key == NO_ELEMENT)
        return;
    mutation_reach(mutation, REACH_AT, key);
    run_block(&interpreter);
}
