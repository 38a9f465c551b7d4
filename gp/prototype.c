#include "gp/prototype.h"

// Below this depth, no symbol is drawn that would go deeper in its own sort.
enum { DEEPEST_BRANCH = 4 };
// The share of draws that ignore what was learnt, so that no symbol dies out.
static const double EXPLORATION = 0.15;

typedef struct Slot {
    double chances[SYMBOL_COUNT]; // those of one sort add up to 1
    struct Slot *operands[MOST_OPERANDS];
} Slot;

struct Prototype {
    Arena *arena;
    Slot prior;
    Slot *root;
};

Prototype *prototype_new(Arena *arena, bool reaching) {
    Prototype *prototype = ARENA_NEW(arena, Prototype);
    double totals[SORT_COUNT] = {0};
    double *chances = prototype->prior.chances;
    for (Gene gene = 0; gene < SYMBOL_COUNT; gene++) {
        const Symbol *symbol = symbol_of(gene);
        chances[gene] = reaching || symbol->opcode != DO_REACH ? symbol->weight : 0;
        totals[symbol->sort] += chances[gene];
    }
    for (Gene gene = 0; gene < SYMBOL_COUNT; gene++)
        chances[gene] /= totals[symbol_of(gene)->sort];
    prototype->arena = arena;
    prototype->root = arena_copy(arena, &prototype->prior, sizeof(Slot));
    return prototype;
}

static bool recurs(const Symbol *symbol) {
    return symbol->arity && symbol->operands[symbol->arity - 1] == symbol->sort;
}

static Gene draw_symbol(const Prototype *prototype, const Slot *slot, Sort sort, bool shallow,
                        Random *random) {
    const Slot *source = !slot || random_unit(random) < EXPLORATION ? &prototype->prior : slot;
    double chances[SYMBOL_COUNT];
    double total = 0;
    for (Gene gene = 0; gene < SYMBOL_COUNT; gene++) {
        const Symbol *symbol = symbol_of(gene);
        chances[gene] = symbol->sort == sort && (shallow || !recurs(symbol)) ? source->chances[gene] : 0;
        total += chances[gene];
    }
    double left = random_unit(random) * total;
    Gene drawn = 0;
    for (Gene gene = 0; gene < SYMBOL_COUNT && left >= 0; gene++) {
        drawn = chances[gene] > 0 ? gene : drawn;
        left -= chances[gene];
    }
    return drawn;
}

// False if the program grew too long.
static bool grow(const Prototype *prototype, const Slot *slot, Sort sort, unsigned depth, Program *program,
                 Random *random) {
    if (program->length == LONGEST_PROGRAM)
        return false;
    const Gene gene = draw_symbol(prototype, slot, sort, depth < DEEPEST_BRANCH, random);
    const Symbol *symbol = symbol_of(gene);
    program->genes[program->length++] = gene;
    for (unsigned i = 0; i < symbol->arity; i++)
        if (!grow(prototype, slot ? slot->operands[i] : NULL, symbol->operands[i], depth + 1, program,
                  random))
            return false;
    return true;
}

Program prototype_draw(Prototype *prototype, Random *random) {
    Program program = {0};
    while (!grow(prototype, prototype->root, SORT_PROGRAM, 0, &program, random))
        program.length = 0;
    return program;
}

void prototype_redraw(Prototype *prototype, Program *program, size_t at, Random *random) {
    const Slot *slot = prototype->root;
    unsigned depth = 0;
    for (size_t here = 0; here != at; depth++) {
        unsigned operand = 0;
        for (here++; program_skip(program, here) <= at; here = program_skip(program, here))
            operand++;
        slot = slot ? slot->operands[operand] : NULL;
    }
    Program subtree = {0};
    if (grow(prototype, slot, symbol_of(program->genes[at])->sort, depth, &subtree, random))
        program_graft(program, at, &subtree, 0);
}

static size_t learn(Prototype *prototype, Slot *slot, const Program *program, size_t at, double rate) {
    const Gene chosen = program->genes[at++];
    const Symbol *symbol = symbol_of(chosen);
    for (Gene gene = 0; gene < SYMBOL_COUNT; gene++)
        if (symbol_of(gene)->sort == symbol->sort && prototype->prior.chances[chosen] > 0)
            slot->chances[gene] += rate * ((gene == chosen) - slot->chances[gene]);
    for (unsigned i = 0; i < symbol->arity; i++) {
        if (!slot->operands[i])
            slot->operands[i] = arena_copy(prototype->arena, &prototype->prior, sizeof(Slot));
        at = learn(prototype, slot->operands[i], program, at, rate);
    }
    return at;
}

void prototype_learn(Prototype *prototype, const Program *program, double rate) {
    learn(prototype, prototype->root, program, 0, rate);
}
