#include "engine/mining/findings.h"

#include "engine/describe.h"
#include "engine/mining/identity.h"
#include "gp/notation.h"

// A group with the sieve that it is in.
typedef struct Heap {
    const Sieve *sieve;
    const Group *group;
    GArray *shown;
} Heap;

static bool shares_row(const Site *site, uint32_t key, const Edit *edit, const Ground *ground) {
    return edit->key == key && g_ptr_array_find(site->row, ground_site(ground, edit->column), NULL);
}

// The cells that stay as they are, in each row that the mutant changes.
static json_t *describe_rows(Arena *arena, const Ground *ground, const Mutant *mutant) {
    json_t *rows = json_array();
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++) {
        const Site *site = ground_site(ground, edit->column);
        const Edit *first = mutant->edits;
        while (!shares_row(site, edit->key, first, ground))
            first++;
        if (first != edit)
            continue;
        json_t *cells = json_object();
        for (guint i = 0; i < site->row->len; i++) {
            const Column *column = ((const Site *)site->row->pdata[i])->column;
            if (cell_equal(mutant_cell(mutant, column, edit->key), column->cells[edit->key]))
                json_object_set_new(cells, column->name,
                                    describe_cell(arena, column, column->written[edit->key]));
        }
        json_array_append_new(
            rows,
            json_pack("{s:s, s:o}", "key", column_key_text(arena, edit->column, edit->key), "cells", cells));
    }
    return rows;
}

// A compound fault whose steps are all of one kind counts under that kind.
static Damage mutant_damage(const Mutant *mutant, Damage damage) {
    unsigned kinds = 0;
    for (const Edit *edit = mutant->edits; damage == DAMAGE_MIXED && edit < mutant->edits + mutant->count;
         edit++) {
        const Cell before = edit_before(edit);
        const uint32_t lost = cell_count_missing(before, edit->cell);
        const uint32_t gained = cell_count_missing(edit->cell, before);
        kinds |= 1U << (lost == gained          ? lost ? DAMAGE_REPLACE : DAMAGE_SWAP
                        : !gained               ? DAMAGE_REMOVE
                        : !lost && before.count ? DAMAGE_ADD
                        : !lost && gained == 1  ? DAMAGE_INSERT
                                                : DAMAGE_MIXED);
    }
    return kinds && !(kinds & (kinds - 1)) ? (Damage)__builtin_ctz(kinds) : damage;
}

static void set_ruling(json_t *described, const Dataset *dataset, const Ruling *ruling) {
    json_object_set_new(described, "verdict",
                        ruling ? json_string(verdict_name(ruling->verdict)) : json_null());
    if (ruling)
        json_object_set_new(described, "reason", json_string(ruling->reason));
    if (dataset_given_name(dataset))
        json_object_set_new(described, "dataset", json_string(dataset->name));
}

static json_t *describe_find(const Heap *heap, const Find *find) {
    g_autoptr(Arena) arena = arena_new();
    const Station *station = heap->sieve->station;
    const Damage damage = heap->group->hole.damage;
    json_t *passed = json_array();
    for (guint i = 0; i < station->rules->len; i++)
        if (rule_reads_any(station->rules->pdata[i], &find->mutant))
            json_array_append_new(passed, json_string(((const Rule *)station->rules->pdata[i])->text->name));
    json_t *described =
        json_pack("{s:s, s:s, s:s, s:o, s:o, s:o, s:b, s:s?}", "id",
                  survivor_id(arena, station->dataset, &find->mutant, damage), "kind",
                  damage_name(mutant_damage(&find->mutant, damage)), "group", heap->group->id, "edits",
                  describe_edits(arena, &find->mutant), "rows",
                  describe_rows(arena, station->ground, &find->mutant), "passed", passed, "near_miss",
                  find_is_near(find), "mutator", find->finder ? program_text(arena, find->finder) : NULL);
    json_object_set_new(described, "compound", json_boolean(find->finder));
    set_ruling(described, station->dataset, find->ruling);
    return described;
}

static json_t *describe_group(const Heap *heap) {
    g_autoptr(Arena) arena = arena_new();
    const Group *group = heap->group;
    json_t *data = json_object();
    for (const Stroke *stroke = group->hole.strokes; stroke < group->hole.strokes + group->hole.count;
         stroke++)
        json_object_set_new(data, stroke->column->name,
                            json_string(column_digest(arena, stroke->column, &(Mutant){0})));
    const Find *example = group->finds->len ? &g_array_index(group->finds, Find, 0) : NULL;
    if (example)
        g_array_append_val(heap->shown, example->mutant);
    json_t *described =
        json_pack("{s:s, s:s, s:s, s:b, s:o, s:o, s:o, s:o, s:o}", "id", group->id, "sentence",
                  hole_sentence(arena, &group->hole), "kind", damage_name(group->hole.damage), "compound",
                  group->hole.pattern != PATTERN_SINGLE, "count", json_count(group->count), "unreviewed",
                  json_count(group->count - group->reviewed), "harmless", json_count(group->harmless), "data",
                  data, "example", example ? describe_find(heap, example) : json_null());
    set_ruling(described, heap->sieve->station->dataset, group->ruling);
    return described;
}

// In a harmless group, only a survivor with another verdict of its own stays in the queue.
static const Find *queued_find(const Group *group, guint turn) {
    const bool harmless = group->ruling && group->ruling->verdict == VERDICT_HARMLESS;
    if (turn >= group->finds->len)
        return NULL;
    const Find *find = &g_array_index(group->finds, Find, harmless ? group->finds->len - 1 - turn : turn);
    return !harmless || find->ruling ? find : NULL;
}

static void deal(json_t *survivors, const GArray *heaps, uint64_t limit) {
    bool dealt = true;
    for (guint turn = 0; dealt; turn++) {
        dealt = false;
        for (guint i = 0; i < heaps->len && (!limit || json_array_size(survivors) < limit); i++) {
            const Heap *heap = &g_array_index(heaps, Heap, i);
            const Find *find = queued_find(heap->group, turn);
            if (!find)
                continue;
            json_t *described = describe_find(heap, find);
            if (!find->ruling && heap->group->ruling)
                json_object_set_new(described, "group_verdict",
                                    json_string(verdict_name(heap->group->ruling->verdict)));
            json_array_append_new(survivors, described);
            g_array_append_vals(heap->shown, &find->mutant,
                                find != &g_array_index(heap->group->finds, Find, 0));
            dealt = true;
        }
    }
}

void findings_describe(json_t *document, const GPtrArray *sieves, uint64_t limit, GArray *const *shown) {
    g_autoptr(GArray) heaps = g_array_new(false, false, sizeof(Heap));
    for (guint turn = 0, before = 1; before != heaps->len; turn++) {
        before = heaps->len;
        for (guint s = 0; s < sieves->len; s++) {
            const Sieve *sieve = sieves->pdata[s];
            if (turn < sieve->groups->len)
                g_array_append_vals(heaps, &(Heap){sieve, sieve->groups->pdata[turn], shown[s]}, 1);
        }
    }
    json_t *groups = json_array();
    json_t *survivors = json_array();
    json_t *wanted = json_array();
    for (guint i = 0; i < heaps->len; i++) {
        const Heap *heap = &g_array_index(heaps, Heap, i);
        json_array_append_new(groups, describe_group(heap));
        for (guint w = 0; w < heap->group->wanted->len; w++)
            json_array_append_new(wanted, describe_find(heap, &g_array_index(heap->group->wanted, Find, w)));
    }
    deal(survivors, heaps, limit);
    json_object_set_new(document, "groups", groups);
    json_object_set_new(document, "survivors", survivors);
    if (json_array_size(wanted))
        json_object_set(document, "wanted", wanted);
    json_decref(wanted);
}
