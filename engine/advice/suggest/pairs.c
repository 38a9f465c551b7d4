#include "engine/advice/suggest/pairs.h"

#include "base/hash.h"

#include <string.h>

// A join through a hub, such as a direction, relates nearly everything and costs rows × rows.
enum { MOST_STEPS_PER_ROW = 256 };

// Both are ascending.
static uint32_t cells_shared(Cell a, Cell b) {
    uint32_t shared = 0;
    for (uint32_t i = 0, j = 0; i < a.count && j < b.count;) {
        const uint32_t left = a.items[i], right = b.items[j];
        shared += left == right;
        i += left <= right;
        j += right <= left;
    }
    return shared;
}

uint64_t pairs_hash(const Pairs *pairs) {
    uint64_t hash = pairs->count;
    for (uint32_t row = 0; row < pairs->rows; row++)
        for (uint32_t at = pairs->starts[row]; at < pairs->starts[row + 1]; at++)
            hash += hash_mix(0, (uint64_t)row << 32 | pairs->items[at]);
    return hash;
}

bool pairs_equal(const Pairs *a, const Pairs *b) {
    return a->rows == b->rows && a->count == b->count &&
           !memcmp(a->starts, b->starts, a->rows * sizeof(uint32_t)) &&
           !memcmp(a->items, b->items, a->count * sizeof(uint32_t));
}

Loom loom_new(Arena *arena, uint32_t widest) {
    GArray *items = arena_vector(arena, sizeof(uint32_t));
    g_array_set_size(items, 1);
    return (Loom){.arena = arena, .items = items, .row = ARENA_ARRAY(arena, Word, bits_words(widest))};
}

void loom_start(Loom *loom, uint32_t rows, uint32_t width) {
    loom->starts = ARENA_ARRAY(loom->arena, uint32_t, (size_t)rows + 1);
    loom->done = 0;
    loom->made = (Pairs){.rows = rows, .width = width, .starts = loom->starts};
}

void loom_append(Loom *loom, uint32_t value) {
    if (loom->made.count == loom->items->len)
        g_array_set_size(loom->items, 2 * loom->items->len);
    g_array_index(loom->items, uint32_t, loom->made.count++) = value;
}

void loom_end_row(Loom *loom) {
    for (uint32_t w = 0; w < bits_words(loom->made.width); w++)
        for (Word *word = &loom->row[w]; *word; *word &= *word - 1)
            loom_append(loom, w * WORD_BITS + (uint32_t)__builtin_ctzll(*word));
    loom->starts[++loom->done] = loom->made.count;
}

Pairs loom_finish(Loom *loom) {
    g_assert(loom->done == loom->made.rows);
    loom->made.items =
        arena_copy(loom->arena, loom->items->data, MAX(loom->made.count, 1) * sizeof(uint32_t));
    return loom->made;
}

static void add_cell(Loom *loom, Cell cell) {
    bits_add_all(loom->row, cell.items, cell.count);
}

Pairs pairs_sorted(Loom *loom, const Pairs *lists) {
    loom_start(loom, lists->rows, lists->width);
    for (uint32_t row = 0; row < lists->rows; row++) {
        add_cell(loom, pairs_row(lists, row));
        loom_end_row(loom);
    }
    return loom_finish(loom);
}

Pairs pairs_inverse(Loom *loom, const Pairs *pairs) {
    uint32_t *starts = ARENA_ARRAY(loom->arena, uint32_t, (size_t)pairs->width + 2);
    uint32_t *items = ARENA_ARRAY(loom->arena, uint32_t, (size_t)pairs->count + 1);
    for (uint32_t at = 0; at < pairs->count; at++)
        starts[pairs->items[at] + 2]++;
    for (uint32_t value = 0; value < pairs->width; value++)
        starts[value + 2] += starts[value + 1];
    for (uint32_t row = 0; row < pairs->rows; row++)
        for (uint32_t at = pairs->starts[row]; at < pairs->starts[row + 1]; at++)
            items[starts[pairs->items[at] + 1]++] = row;
    return (Pairs){pairs->width, pairs->rows, pairs->count, starts, items};
}

Pairs pairs_compose(Loom *loom, const Pairs *first, const Pairs *second) {
    uint64_t steps = 0;
    for (uint32_t at = 0; at < first->count; at++)
        steps += pairs_row(second, first->items[at]).count;
    if (!steps || steps > (uint64_t)MOST_STEPS_PER_ROW * MAX(first->rows, second->width))
        return (Pairs){0};
    loom_start(loom, first->rows, second->width);
    for (uint32_t row = 0; row < first->rows; row++) {
        for (uint32_t at = first->starts[row]; at < first->starts[row + 1]; at++)
            add_cell(loom, pairs_row(second, first->items[at]));
        loom_end_row(loom);
    }
    return loom_finish(loom);
}

Pairs pairs_closure(Loom *loom, const Pairs *pairs) {
    g_autofree uint32_t *queue = g_new(uint32_t, (size_t)pairs->rows + 1);
    loom_start(loom, pairs->rows, pairs->width);
    for (uint32_t row = 0; row < pairs->rows; row++) {
        queue[0] = row;
        for (uint32_t done = 0, count = 1; done < count; done++) {
            const Cell next = pairs_row(pairs, queue[done]);
            for (uint32_t i = 0; i < next.count; i++) {
                if (!bits_has(loom->row, next.items[i]))
                    queue[count++] = next.items[i];
                loom_add(loom, next.items[i]);
            }
        }
        loom_end_row(loom);
        if (loom->made.count > (uint64_t)MOST_STEPS_PER_ROW * pairs->rows)
            return (Pairs){0};
    }
    return loom_finish(loom);
}

Pairs pairs_steps(Loom *loom, const Pairs *lists) {
    loom_start(loom, lists->count, lists->width);
    for (uint32_t row = 0; row < lists->rows; row++) {
        for (uint32_t at = lists->starts[row]; at < lists->starts[row + 1]; at++) {
            if (at + 1 < lists->starts[row + 1])
                loom_append(loom, lists->items[at + 1]);
            loom_end_row(loom);
        }
    }
    const Pairs successors = loom_finish(loom);
    loom_start(loom, lists->count, lists->width);
    for (uint32_t at = 0; at < lists->count; at++) {
        loom_append(loom, lists->items[at]);
        loom_end_row(loom);
    }
    const Pairs values = loom_finish(loom);
    const Pairs places = pairs_inverse(loom, &values);
    return pairs_compose(loom, &places, &successors);
}

Pairs pairs_merge(Loom *loom, const Pairs *a, const Pairs *b, Merge merge) {
    loom_start(loom, a->rows, a->width);
    for (uint32_t row = 0; row < a->rows; row++) {
        const Cell left = pairs_row(a, row), right = pairs_row(b, row);
        for (uint32_t i = 0; i < left.count; i++)
            if (merge == MERGE_UNION || cell_has(right, left.items[i]) == (merge == MERGE_INTERSECTION))
                loom_add(loom, left.items[i]);
        if (merge == MERGE_UNION)
            add_cell(loom, right);
        loom_end_row(loom);
    }
    return loom_finish(loom);
}

bool cells_bonded(Cell subject, Cell bound, Bond bond) {
    switch (bond) {
    case BOND_EQUAL: return subject.count == bound.count && cells_shared(subject, bound) == bound.count;
    case BOND_WITHIN: return subject.count <= bound.count && cells_shared(subject, bound) == subject.count;
    case BOND_COVERS: return cells_bonded(bound, subject, BOND_WITHIN);
    case BOND_APART: break;
    }
    return !cells_shared(subject, bound);
}

uint32_t pairs_exceptions(const Pairs *subject, const Pairs *bound, Bond bond, uint32_t enough) {
    uint32_t count = 0;
    for (uint32_t row = 0; row < subject->rows && count < enough; row++)
        count += !cells_bonded(pairs_row(subject, row), pairs_row(bound, row), bond);
    return count;
}
