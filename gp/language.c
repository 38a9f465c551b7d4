#include "gp/language.h"

#include "base/hash.h"
#include "gp/mutation.h"

#include <string.h>

static const Symbol SYMBOLS[] = {
    {"pick", SORT_PROGRAM, DO_PICK, 0, 1, 2, {SORT_KEYS, SORT_BLOCK}},

    {"if", SORT_BLOCK, DO_IF, 0, 2, 3, {SORT_CONDITION, SORT_BLOCK, SORT_BLOCK}},
    {" ", SORT_BLOCK, DO_SEQUENCE, 0, 4, 2, {SORT_BLOCK, SORT_BLOCK}},
    {"skip", SORT_BLOCK, DO_SKIP, 0, 1, 0, {0}},
    {"mutate", SORT_BLOCK, DO_REPLACE, 0, 4, 2, {SORT_VALUES, SORT_VALUES}},
    {"add", SORT_BLOCK, DO_ADD, false, 3, 1, {SORT_VALUES}},
    {"insert", SORT_BLOCK, DO_ADD, true, 2, 1, {SORT_VALUES}},
    {"remove", SORT_BLOCK, DO_REMOVE, 0, 2, 1, {SORT_VALUES}},
    {"remove", SORT_BLOCK, DO_REMOVE_AT, 0, 1, 1, {SORT_NUMBER}},
    {"swap", SORT_BLOCK, DO_SWAP, 0, 2, 2, {SORT_NUMBER, SORT_NUMBER}},
    {"exclude", SORT_BLOCK, DO_EXCLUDE, 0, 2, 0, {0}},

    {"move", SORT_BLOCK, DO_REACH, REACH_MOVE, 3, 1, {SORT_VALUES}},
    {"flip", SORT_BLOCK, DO_REACH, REACH_FLIP, 1, 0, {0}},
    {"mirror", SORT_BLOCK, DO_REACH, REACH_MIRROR, 2, 0, {0}},
    {"everywhere", SORT_BLOCK, DO_REACH, REACH_EVERYWHERE, 1, 0, {0}},
    {"exchange", SORT_BLOCK, DO_REACH, REACH_EXCHANGE, 2, 1, {SORT_KEYS}},
    {"copy", SORT_BLOCK, DO_REACH, REACH_COPY, 2, 1, {SORT_KEYS}},
    {"exchange-row", SORT_BLOCK, DO_REACH, REACH_EXCHANGE_ROW, 2, 1, {SORT_KEYS}},
    {"copy-row", SORT_BLOCK, DO_REACH, REACH_COPY_ROW, 2, 1, {SORT_KEYS}},
    {"at", SORT_BLOCK, DO_REACH, REACH_AT, 1, 1, {SORT_KEYS}},
    {"across", SORT_BLOCK, DO_REACH, REACH_ACROSS, 2, 0, {0}},
    {"follow", SORT_BLOCK, DO_REACH, REACH_FOLLOW, 1, 0, {0}},

    {"total", SORT_CONDITION, DO_KIND, KIND_TOTAL, 2, 0, {0}},
    {"func", SORT_CONDITION, DO_KIND, KIND_FUNCTIONAL, 2, 0, {0}},
    {"surj", SORT_CONDITION, DO_KIND, KIND_SURJECTIVE, 1, 0, {0}},
    {"<", SORT_CONDITION, DO_LESS, 0, 5, 2, {SORT_NUMBER, SORT_NUMBER}},
    {"=", SORT_CONDITION, DO_EQUAL, 0, 2, 2, {SORT_NUMBER, SORT_NUMBER}},
    {"in", SORT_CONDITION, DO_MEMBER, false, 1, 2, {SORT_VALUES, SORT_VALUES}},
    {"notin", SORT_CONDITION, DO_MEMBER, true, 1, 2, {SORT_VALUES, SORT_VALUES}},
    {"and", SORT_CONDITION, DO_AND, 0, 1, 2, {SORT_CONDITION, SORT_CONDITION}},
    {"or", SORT_CONDITION, DO_OR, 0, 1, 2, {SORT_CONDITION, SORT_CONDITION}},

    {"0", SORT_NUMBER, DO_CONSTANT, 0, 2, 0, {0}},
    {"1", SORT_NUMBER, DO_CONSTANT, 1, 2, 0, {0}},
    {"2", SORT_NUMBER, DO_CONSTANT, 2, 1, 0, {0}},
    {"rnd", SORT_NUMBER, DO_RANDOM, 0, 4, 0, {0}},
    {"card", SORT_NUMBER, DO_CARD, 0, 2, 1, {SORT_VALUES}},

    {"img", SORT_VALUES, DO_CELL, 0, 8, 0, {0}},
    {"ran", SORT_VALUES, DO_FIXED, SET_RANGE, 2, 0, {0}},
    {"dom", SORT_VALUES, DO_FIXED, SET_DOMAIN_AS_VALUES, 1, 0, {0}},
    {"all", SORT_VALUES, DO_FIXED, SET_VALUES, 1, 0, {0}},
    {"unused", SORT_VALUES, DO_FIXED, SET_UNUSED, 1, 0, {0}},
    {"near", SORT_VALUES, DO_NEAR, 0, 2, 0, {0}},
    {"it", SORT_VALUES, DO_IT, SIDE_VALUES, 2, 0, {0}},
    {"l-hop", SORT_VALUES, DO_HOP, HOP_VALUES_LAYOUT, 3, 1, {SORT_VALUES}},
    {"c-hop", SORT_VALUES, DO_HOP, HOP_VALUES_CONTROL, 3, 1, {SORT_VALUES}},

    {"dom", SORT_KEYS, DO_FIXED, SET_DOMAIN, 6, 0, {0}},
    {"img", SORT_KEYS, DO_FIXED, SET_WEIGHTED, 4, 0, {0}},
    {"ran", SORT_KEYS, DO_FIXED, SET_RANGE_AS_KEYS, 1, 0, {0}},
    {"empty", SORT_KEYS, DO_FIXED, SET_EMPTY, 3, 0, {0}},
    {"key", SORT_KEYS, DO_KEY, 0, 3, 0, {0}},
    {"it", SORT_KEYS, DO_IT, SIDE_KEYS, 1, 0, {0}},
    {"l-hop", SORT_KEYS, DO_HOP, HOP_KEYS_LAYOUT, 2, 1, {SORT_KEYS}},
    {"c-hop", SORT_KEYS, DO_HOP, HOP_KEYS_CONTROL, 2, 1, {SORT_KEYS}},
    {"r-hop", SORT_KEYS, DO_HOP, HOP_KEYS_ORDER, 1, 1, {SORT_KEYS}},
};

G_STATIC_ASSERT(G_N_ELEMENTS(SYMBOLS) == SYMBOL_COUNT);

const Symbol *symbol_of(Gene gene) {
    return &SYMBOLS[gene];
}

Gene symbol_find(Sort sort, const char *spelling) {
    Gene gene = 0;
    while (gene < SYMBOL_COUNT &&
           (SYMBOLS[gene].sort != sort || strcmp(SYMBOLS[gene].spelling, spelling) != 0))
        gene++;
    return gene;
}

Gene symbol_for(Opcode opcode) {
    Gene gene = 0;
    while (SYMBOLS[gene].opcode != opcode)
        gene++;
    return gene;
}

static bool symbol_transforms(const Symbol *symbol) {
    return symbol->opcode == DO_REACH ? symbol->detail < REACH_AT
                                      : symbol->opcode >= DO_REPLACE && symbol->opcode <= DO_EXCLUDE;
}

bool symbol_is_infix(const Symbol *symbol) {
    return symbol->sort == SORT_CONDITION && symbol->arity;
}

size_t program_skip(const Program *program, size_t at) {
    for (size_t owed = 1; owed; at++)
        owed = owed - 1 + SYMBOLS[program->genes[at]].arity;
    return at;
}

bool program_graft(Program *program, size_t at, const Program *donor, size_t from) {
    const size_t end = program_skip(program, at);
    const size_t size = program_skip(donor, from) - from;
    const size_t length = program->length - (end - at) + size;
    if (length > LONGEST_PROGRAM)
        return false;
    Program grafted = {.length = (uint8_t)length};
    memcpy(grafted.genes, program->genes, at);
    memcpy(grafted.genes + at, donor->genes + from, size);
    memcpy(grafted.genes + at + size, program->genes + end, program->length - end);
    *program = grafted;
    return true;
}

unsigned program_transformers(const Program *program) {
    unsigned count = 0;
    for (size_t i = 0; i < program->length; i++)
        count += symbol_transforms(&SYMBOLS[program->genes[i]]);
    return count;
}

bool program_reaches(const Program *program) {
    for (size_t i = 0; i < program->length; i++)
        if (SYMBOLS[program->genes[i]].opcode == DO_REACH)
            return true;
    return false;
}

bool program_equal(const Program *a, const Program *b) {
    return a->length == b->length && !memcmp(a->genes, b->genes, a->length);
}

uint64_t program_hash(const Program *program) {
    uint64_t hash = program->length;
    for (size_t i = 0; i < program->length; i++)
        hash = hash_mix(hash, program->genes[i]);
    return hash;
}
