#include "engine/advice/sides.h"

#include "engine/describe.h"
#include "engine/rating/statistics.h"
#include "reports/document.h"

typedef enum Lapse { LAPSE_MISSING, LAPSE_EXTRA, LAPSE_COUNT } Lapse;

typedef struct LapseTally {
    Tally *tally;
    bool drawn;
} LapseTally;

static void add_row(LapseTally *side, const KillRow *row) {
    side->drawn |= row->drawn;
    for (guint s = 0; s < row->sets->len; s++) {
        const KillSet *set = &g_array_index(row->sets, KillSet, s);
        side->tally->mutants += set->faults;
        side->tally->detected += set->rules.count ? set->faults : 0;
        for (uint32_t i = 0; i < set->rules.count; i++)
            side->tally->by_check[set->rules.items[i]] += set->faults;
    }
}

static Level rule_level(const LapseTally *side, uint32_t rule, const Project *project) {
    return level_of((double)side->tally->by_check[rule] / (double)side->tally->mutants, project->thresholds);
}

// NULL if no rule is blind to that side alone, or if other rules make up for it.
static json_t *describe_side(const Kills *kills, const KillColumn *column,
                             const LapseTally sides[LAPSE_COUNT], Lapse blind, const Project *project) {
    const LapseTally *open = &sides[blind], *seen = &sides[!blind];
    if (!seen->tally->mutants || open->tally->detected == open->tally->mutants)
        return NULL;
    g_autoptr(json_t) rules = json_array();
    for (guint i = 0; i < column->readers->len; i++) {
        const uint32_t rule = g_array_index(column->readers, uint32_t, i);
        if (rule_level(seen, rule, project) >= LEVEL_LOW && rule_level(open, rule, project) == LEVEL_NONE)
            json_array_append_new(rules, json_string(((const RuleText *)kills->rules->pdata[rule])->name));
    }
    if (!json_array_size(rules))
        return NULL;
    return json_pack("{s:s, s:s, s:O, s:o, s:o, s:f, s:b}", "column", column->name, "blind_to",
                     blind == LAPSE_EXTRA ? "extra" : "missing", "rules", rules, "faults",
                     json_count(open->tally->mutants), "detected", json_count(open->tally->detected), "ratio",
                     (double)open->tally->detected / (double)open->tally->mutants, "drawn", open->drawn);
}

static int weakest_first(const void *a, const void *b) {
    const json_t *x = *(const json_t *const *)a, *y = *(const json_t *const *)b;
    const double gap = field_number(x, "ratio") - field_number(y, "ratio");
    const double size = field_number(y, "faults") - field_number(x, "faults");
    return gap != 0 ? (gap > 0) - (gap < 0) : (size > 0) - (size < 0);
}

json_t *sides_describe(const Kills *kills, const Project *project) {
    g_autoptr(Arena) arena = arena_new();
    GPtrArray *found = arena_list(arena);
    for (guint c = 0; c < kills->columns->len; c++) {
        const KillColumn *column = kills->columns->pdata[c];
        LapseTally sides[LAPSE_COUNT] = {{.tally = tally_new(arena, kills->rules->len)},
                                         {.tally = tally_new(arena, kills->rules->len)}};
        for (guint r = 0; r < column->rows->len; r++) {
            const KillRow *row = column->rows->pdata[r];
            if (row->damage == DAMAGE_REMOVE || row->damage == DAMAGE_ADD || row->damage == DAMAGE_INSERT)
                add_row(&sides[row->damage == DAMAGE_REMOVE ? LAPSE_MISSING : LAPSE_EXTRA], row);
        }
        for (Lapse blind = 0; blind < LAPSE_COUNT; blind++) {
            json_t *entry = describe_side(kills, column, sides, blind, project);
            if (entry)
                g_ptr_array_add(found, entry);
        }
    }
    g_ptr_array_sort(found, weakest_first);
    json_t *list = json_array();
    for (guint i = 0; i < found->len; i++)
        json_array_append_new(list, found->pdata[i]);
    return list;
}
