#include "engine/advice/suggest/evidence.h"

#include "base/hash.h"

#include <math.h>

enum { CELLS_TRIED = 48, SPARE_BITS = 7 };

static uint64_t cell_hash(Cell cell) {
    uint64_t hash = 1;
    for (uint32_t i = 0; i < cell.count; i++)
        hash = hash_mix(hash, cell.items[i]);
    return hash;
}

static void count_row(Evidence *evidence, HashBag *seen, Cell cell) {
    evidence->rows++;
    evidence->cases += !hash_bag_add(seen, cell_hash(cell));
}

// The share of the data set's cells that would do in this row, from an even sample and the row's own. An
// empty cell is within any bound, so it is no rival there.
static double chance_of_row(const Pairs *subject, uint32_t first, uint32_t end, Cell bound, Bond bond) {
    const uint32_t tries = MIN(end - first, CELLS_TRIED);
    uint32_t tried = 1, fitting = 1;
    for (uint32_t i = 0; i < tries; i++) {
        const Cell cell = pairs_row(subject, first + (uint32_t)((uint64_t)i * (end - first) / tries));
        if (cell.count || bond == BOND_EQUAL || bond == BOND_COVERS) {
            tried++;
            fitting += cells_bonded(cell, bound, bond);
        }
    }
    return (double)fitting / tried;
}

static Evidence of_rows(const Vocabulary *vocabulary, const Expression *subject, const Pairs *bound,
                        Bond bond) {
    Evidence evidence = {0};
    HashBag seen = {0};
    const uint32_t *offsets = subject->from->offsets;
    for (uint32_t s = 0; s < vocabulary->datasets; s++) {
        for (uint32_t row = offsets[s]; row < offsets[s + 1]; row++) {
            const Cell cell = pairs_row(&subject->pairs, row), limit = pairs_row(bound, row);
            if (!cell.count || !limit.count || !cells_bonded(cell, limit, bond))
                continue;
            count_row(&evidence, &seen, bond == BOND_COVERS ? limit : cell);
            evidence.bits -= log2(chance_of_row(&subject->pairs, offsets[s], offsets[s + 1], limit, bond));
        }
    }
    hash_bag_free(&seen);
    return evidence;
}

// Members are drawn one by one from the type, and each must fall in the larger set, or outside the other.
static Evidence of_sets(const Expression *subject, const Pairs *bound, Bond bond) {
    Evidence evidence = {0};
    for (uint32_t s = 0; s < bound->rows; s++) {
        const uint32_t size = subject->to->offsets[s + 1] - subject->to->offsets[s];
        const uint32_t own = pairs_row(&subject->pairs, s).count, other = pairs_row(bound, s).count;
        const uint32_t room = bond == BOND_APART ? size - other : MAX(own, other);
        const uint32_t drawn = bond == BOND_APART ? own : MIN(own, other);
        for (uint32_t i = 0; i < MIN(drawn, room); i++)
            evidence.bits += log2((double)(size - i) / (room - i));
        evidence.rows += drawn;
    }
    evidence.cases = evidence.rows;
    return evidence;
}

Evidence evidence_of_bond(const Vocabulary *vocabulary, const Expression *subject, const Pairs *bound,
                          Bond bond) {
    return expression_is_set(subject) ? of_sets(subject, bound, bond)
                                      : of_rows(vocabulary, subject, bound, bond);
}

Evidence evidence_of_shape(const Pairs *subject) {
    Evidence evidence = {0};
    HashBag seen = {0};
    for (uint32_t row = 0; row < subject->rows; row++)
        if (pairs_row(subject, row).count)
            count_row(&evidence, &seen, pairs_row(subject, row));
    hash_bag_free(&seen);
    return evidence;
}

bool evidence_beats_chance(Evidence evidence, double rivals) {
    return evidence.bits >= log2(MAX(rivals, 1)) + SPARE_BITS;
}
