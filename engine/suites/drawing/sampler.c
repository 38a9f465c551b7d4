// The search assumes all that a proposition forces, then one alternative of each disjunction, chosen at
// random, and backtracks a little. That leaves a set of values for each enumeration, and some comparisons to
// mend.
#include "engine/suites/drawing/sampler.h"

#include "engine/suites/drawing/numbers.h"

enum { DEAD_ENDS = 600, DEEPEST_CHOICE = 4000, SEARCHES = 12, MENDING_ROUNDS = 3 };

typedef struct Stack {
    uint32_t *items;
    uint32_t count;
} Stack;

// What is known of a pair of propositions where the search did not simply succeed.
typedef struct Lead {
    uint64_t pair;
    double *values; // the last solution, or NULL if there is none
} Lead;

struct Sampler {
    Arena *arena;
    Logic *logic;
    Solver *solver;
    GHashTable *leads;
    Random *random;
    uint32_t capacity; // in gates
    bool *assumed;     // by proposition
    Stack trail;
    Stack choices;
    uint64_t *allowed; // for each enumeration, a bit for each value
    uint64_t *before;  // for each place on the trail, what was allowed until then
    int fuel;
};

Sampler *sampler_new(Arena *arena, Logic *logic, Solver *solver) {
    Sampler *sampler = ARENA_NEW(arena, Sampler);
    *sampler = (Sampler){.arena = arena, .logic = logic, .solver = solver};
    sampler->leads =
        arena_adopt(arena, g_hash_table_new(g_int64_hash, g_int64_equal), (GDestroyNotify)g_hash_table_unref);
    sampler->allowed = ARENA_ARRAY(arena, uint64_t, ports_count(logic->inputs));
    for (uint32_t i = 0; i < ports_count(logic->inputs); i++)
        if (ports_at(logic->inputs, i)->sort <= SORT_ENUM)
            sampler->allowed[i] = (UINT64_C(2) << (unsigned)ports_at(logic->inputs, i)->high) - 1;
    return sampler;
}

static void make_room(Sampler *sampler) {
    if (sampler->capacity >= sampler->logic->gates->len)
        return;
    sampler->capacity = 2 * sampler->logic->gates->len;
    sampler->assumed = ARENA_ARRAY(sampler->arena, bool, 2 * (size_t)sampler->capacity);
    sampler->trail.items = ARENA_ARRAY(sampler->arena, uint32_t, sampler->capacity);
    sampler->choices.items = ARENA_ARRAY(sampler->arena, uint32_t, sampler->capacity);
    sampler->before = ARENA_ARRAY(sampler->arena, uint64_t, sampler->capacity);
}

static bool assume(Sampler *sampler, Proposition proposition) {
    if (sampler->assumed[proposition] || sampler->assumed[logic_not(proposition)])
        return sampler->assumed[proposition];
    const Gate *gate = logic_gate(sampler->logic, proposition);
    sampler->assumed[proposition] = true;
    sampler->before[sampler->trail.count] = sampler->allowed[gate->port];
    sampler->trail.items[sampler->trail.count++] = proposition;
    if (gate->tag == GATE_IS) {
        const uint64_t value = UINT64_C(1) << gate->value;
        return sampler->allowed[gate->port] &= logic_is_negated(proposition) ? ~value : value;
    }
    if (gate->tag == GATE_AND && logic_is_negated(proposition)) {
        sampler->choices.items[sampler->choices.count++] = proposition;
        return true;
    }
    for (uint32_t i = 0; i < gate->count; i++)
        if (!assume(sampler, gate->parts[i]))
            return false;
    return true;
}

static void retract(Sampler *sampler, uint32_t trail, uint32_t choices) {
    while (sampler->trail.count > trail) {
        const Proposition proposition = sampler->trail.items[--sampler->trail.count];
        sampler->assumed[proposition] = false;
        sampler->allowed[logic_gate(sampler->logic, proposition)->port] =
            sampler->before[sampler->trail.count];
    }
    sampler->choices.count = choices;
}

// How many alternatives of a disjunction are still open; UINT32_MAX if one holds already.
static uint32_t openings(const Sampler *sampler, const Gate *gate) {
    uint32_t open = 0;
    for (uint32_t i = 0; i < gate->count; i++) {
        if (sampler->assumed[logic_not(gate->parts[i])])
            return UINT32_MAX;
        open += !sampler->assumed[gate->parts[i]];
    }
    return open;
}

static uint32_t coprime_stride(Random *random, uint32_t count) {
    for (;;) {
        const uint32_t stride = 1 + random_below(random, count);
        uint32_t a = stride;
        for (uint32_t b = count; b;) {
            const uint32_t rest = a % b;
            a = b;
            b = rest;
        }
        if (a == 1)
            return stride;
    }
}

// Whether some disjunction from `next` on has lost all of its alternatives.
static bool is_doomed(const Sampler *sampler, uint32_t next) {
    for (uint32_t i = next; i < sampler->choices.count; i++)
        if (!openings(sampler, logic_gate(sampler->logic, sampler->choices.items[i])))
            return true;
    return false;
}

static bool choose(Sampler *sampler, uint32_t next) {
    while (next < sampler->choices.count &&
           openings(sampler, logic_gate(sampler->logic, sampler->choices.items[next])) == UINT32_MAX)
        next++;
    if (next == sampler->choices.count)
        return true;
    const Gate *gate = logic_gate(sampler->logic, sampler->choices.items[next]);
    if (next > DEEPEST_CHOICE)
        sampler->fuel = 0;
    if (!gate->count)
        return false;
    const uint32_t trail = sampler->trail.count, choices = sampler->choices.count;
    const uint32_t stride = coprime_stride(sampler->random, gate->count);
    uint32_t part = random_below(sampler->random, gate->count);
    for (uint32_t i = 0; i < gate->count && sampler->fuel > 0; i++, part = (part + stride) % gate->count) {
        if (sampler->assumed[gate->parts[part]])
            continue;
        if (assume(sampler, logic_not(gate->parts[part])) && !is_doomed(sampler, next + 1) &&
            choose(sampler, next + 1))
            return true;
        retract(sampler, trail, choices);
        sampler->fuel--;
    }
    return false;
}

static double pick(const Port *port, uint64_t allowed, Random *random) {
    if (port->sort > SORT_ENUM)
        return number_between(port, port->low, port->high, random);
    if (allowed & (allowed - 1))
        for (uint32_t skip = random_below(random, (uint32_t)__builtin_popcountll(allowed)); skip; skip--)
            allowed &= allowed - 1;
    return __builtin_ctzll(allowed);
}

// Returns whether there were comparisons, which may still be false.
static bool fill(const Sampler *sampler, double *values) {
    Logic *logic = sampler->logic;
    for (uint32_t i = 0; i < ports_count(logic->inputs); i++)
        values[i] = pick(ports_at(logic->inputs, i), sampler->allowed[i], sampler->random);
    bool numeric = true;
    for (int round = 0; numeric && round < MENDING_ROUNDS; round++) {
        numeric = false;
        for (uint32_t i = 0; i < sampler->trail.count; i++)
            if (logic_gate(logic, sampler->trail.items[i])->left) {
                numbers_mend(logic, sampler->trail.items[i], values, sampler->random);
                numeric = true;
            }
    }
    return numeric;
}

static void loosen(const Sampler *sampler, Proposition proposition, Sort least, double *values) {
    const uint32_t count = ports_count(sampler->logic->inputs), first = random_below(sampler->random, count);
    for (uint32_t i = 0; i < count; i++)
        if (ports_at(sampler->logic->inputs, (first + i) % count)->sort >= least)
            numbers_loosen(sampler->logic, proposition, (first + i) % count, values, sampler->random);
}

typedef enum Luck { LUCK_FOUND, LUCK_MISSED, LUCK_NONE } Luck;

static Luck search(Sampler *sampler, Proposition first, Proposition second, double *values) {
    make_room(sampler);
    sampler->fuel = DEAD_ENDS;
    const bool chosen = assume(sampler, first) && assume(sampler, second) && choose(sampler, 0);
    const bool numeric = chosen && fill(sampler, values);
    retract(sampler, 0, 0);
    if (!numeric)
        return chosen ? LUCK_FOUND : sampler->fuel > 0 ? LUCK_NONE : LUCK_MISSED;
    const Proposition both = logic_and(sampler->logic, first, second);
    logic_assign(sampler->logic, values);
    if (!logic_holds(sampler->logic, both))
        return LUCK_MISSED;
    loosen(sampler, both, SORT_INTEGER, values);
    return LUCK_FOUND;
}

bool sampler_draw(Sampler *sampler, Proposition first, Proposition second, Random *random, double *values) {
    const uint64_t pair = ((uint64_t)first * 0x9e3779b1U + second) << 32 | first;
    const size_t size = ports_count(sampler->logic->inputs) * sizeof *values;
    Lead *lead = g_hash_table_lookup(sampler->leads, &pair);
    if (lead && !lead->values)
        return false;
    sampler->random = random;
    Luck luck = LUCK_MISSED;
    for (int i = 0; luck == LUCK_MISSED && i < SEARCHES; i++)
        luck = search(sampler, first, second, values);
    if (luck == LUCK_FOUND)
        return true;
    const Proposition both = luck == LUCK_NONE ? NEVER : logic_and(sampler->logic, first, second);
    if (!lead) {
        lead = ARENA_NEW(sampler->arena, Lead);
        *lead = (Lead){pair, solver_solve(sampler->solver, both, values)
                                 ? arena_copy(sampler->arena, values, size)
                                 : NULL};
        g_hash_table_insert(sampler->leads, &lead->pair, lead);
    }
    if (!lead->values)
        return false;
    loosen(sampler, both, SORT_BOOL, lead->values);
    memcpy(values, lead->values, size);
    return true;
}
