#include "engine/mining/identity.h"

#include "base/hash.h"
#include "datasets/project.h"

#include <string.h>

enum { DIGEST_DIGITS = 12 };

// Numbers in place of these words would tie stored ids to the order of an enum.
static const char *const PATTERNS[] = {
    [PATTERN_SINGLE] = "single",     [PATTERN_MOVED] = "moved",        [PATTERN_TRADED] = "traded",
    [PATTERN_MIRRORED] = "mirrored", [PATTERN_COPIED] = "copied",      [PATTERN_CELL] = "cell",
    [PATTERN_ROW] = "row",           [PATTERN_SCATTERED] = "scattered"};
static const char *const MARKS[] = {[MARK_NONE] = "none",
                                    [MARK_LISTED] = "listed",
                                    [MARK_UNUSED] = "unused",
                                    [MARK_OWN_KEY] = "own-key",
                                    [MARK_PRESENT] = "present"};

const char *dataset_given_name(const Dataset *dataset) {
    return strcmp(dataset->name, UNNAMED_DATASET) ? dataset->name : NULL;
}

static int compare_texts(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

// Each part goes in with its length, so that no two lists give one text.
static char *joined(Arena *arena, GPtrArray *parts, bool sorted) {
    g_autoptr(GString) text = g_string_new(NULL);
    if (sorted)
        g_ptr_array_sort(parts, compare_texts);
    for (guint i = 0; i < parts->len; i++)
        g_string_append_printf(text, "%zu:%s", strlen(parts->pdata[i]), (const char *)parts->pdata[i]);
    return arena_text(arena, text->str, text->len);
}

static const char *digest_of(Arena *arena, const char *prefix, const char *text) {
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    return arena_printf(arena, "%s%.*s", prefix, DIGEST_DIGITS, digest);
}

static char *cell_text(Arena *arena, const Column *column, uint32_t key, Cell cell) {
    g_autoptr(GPtrArray) values = g_ptr_array_new();
    for (uint32_t i = 0; i < cell.count; i++)
        g_ptr_array_add(values, (void *)column_value_text(arena, column, cell.items[i]));
    return arena_printf(arena, "%s\n%s\n%s\n", column->name, column_key_text(arena, column, key),
                        joined(arena, values, !shape_is_ordered(column->shape)));
}

const char *survivor_id(Arena *arena, const Dataset *dataset, const Mutant *mutant, Damage damage) {
    g_autoptr(GPtrArray) edits = g_ptr_array_new();
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++)
        g_ptr_array_add(edits, arena_printf(arena, "%s%s",
                                            cell_text(arena, edit->column, edit->key, edit_before(edit)),
                                            cell_text(arena, edit->column, edit->key, edit->cell)));
    return digest_of(
        arena, "s-",
        arena_printf(arena, "%s\n%s\n%s", dataset->name, damage_name(damage), joined(arena, edits, true)));
}

const char *group_id(Arena *arena, const Dataset *dataset, const Hole *hole) {
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s\n%s\n%s\n%s\n%s", dataset->name, PATTERNS[hole->pattern],
                    damage_name(hole->damage), MARKS[hole->mark], hole->lister ? hole->lister->name : "");
    for (const Stroke *stroke = hole->strokes; stroke < hole->strokes + hole->count; stroke++)
        g_string_append_printf(text, "\n%s\n%s%s", stroke->column->name,
                               stroke->change & CHANGE_LOSES ? "-" : "",
                               stroke->change & CHANGE_GAINS ? "+" : "");
    return digest_of(arena, "g-", text->str);
}

const char *column_digest(Arena *arena, const Column *column, const Mutant *mutant) {
    g_autoptr(Arena) scratch = arena_new();
    g_autoptr(GPtrArray) cells = g_ptr_array_new();
    for (uint32_t key = 0; key < column->keys.count; key++)
        if (mutant_cell(mutant, column, key).count)
            g_ptr_array_add(cells, cell_text(scratch, column, key, mutant_cell(mutant, column, key)));
    return digest_of(arena, "", joined(scratch, cells, true));
}

uint64_t mutant_name_hash(Arena *arena, const Mutant *mutant) {
    const ArenaMark mark = arena_mark(arena);
    uint64_t sum = 0;
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++) {
        const Column *column = edit->column;
        const uint64_t cell =
            hash_text(hash_text(0, column->name), column_key_text(arena, column, edit->key));
        sum += cell;
        for (uint32_t i = 0; i < edit->cell.count; i++)
            sum += hash_text(cell + (shape_is_ordered(column->shape) ? i : 0),
                             column_value_text(arena, column, edit->cell.items[i]));
    }
    arena_release(arena, mark);
    return sum;
}
