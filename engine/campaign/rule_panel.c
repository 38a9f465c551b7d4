#include "engine/campaign/rule_panel.h"

#include "engine/describe.h"
#include "rules/reference/search.h"

enum { VIOLATIONS_WEIGHED = 8 }; // of each rule

typedef struct Bench {
    const Station *station;
    Cell *readers; // for each column, the rules that read it
} Bench;

typedef struct Seat {
    const Bench *bench;
    Checker *checker;
    char *disagreement; // the first
    const Rule *limited;
    Fault limit;
} Seat;

static void *open_seat(const void *judge) {
    const Bench *bench = judge;
    const Seat seat = {.bench = bench, .checker = checker_new(bench->station->judge)};
    return g_memdup2(&seat, sizeof seat);
}

static uint32_t hear(void *data, const Mutant *mutant, uint32_t *detecting) {
    const Seat *seat = data;
    const Station *station = seat->bench->station;
    const Cell *readers = mutant->count == 1 ? &seat->bench->readers[mutant->edits->column->index] : NULL;
    uint32_t count = 0;
    checker_load(seat->checker, mutant);
    for (uint32_t i = 0; i < (readers ? readers->count : station->rules->len); i++) {
        const uint32_t rule = readers ? readers->items[i] : i;
        if (checker_count(seat->checker, rule, 1))
            detecting[count++] = rule;
    }
    return count;
}

static Cell concerned(const void *judge, const Column *column) {
    return ((const Bench *)judge)->readers[column->index];
}

static bool detects(void *data, uint32_t rule, const Mutant *mutant) {
    Checker *checker = ((const Seat *)data)->checker;
    checker_load(checker, mutant);
    return checker_count(checker, rule, 1);
}

static void sweep(void *data, uint32_t rule, const Family *family, Word *detected) {
    checker_sweep(((const Seat *)data)->checker, rule, family, detected);
}

static bool is_sound(const void *data) {
    const Seat *seat = data;
    return checker_sound(seat->checker, NULL) && !seat->limited && !seat->disagreement;
}

static uint32_t weigh(void *data, const uint32_t *detecting, uint32_t count) {
    uint32_t violations = 0;
    for (uint32_t i = 0; i < count; i++)
        violations += checker_count(((const Seat *)data)->checker, detecting[i], VIOLATIONS_WEIGHED);
    return violations;
}

static void audit(void *data, const Mutant *mutant, const uint32_t *detecting, uint32_t count) {
    Seat *seat = data;
    const Station *station = seat->bench->station;
    for (guint i = 0; i < station->rules->len && !seat->disagreement && !seat->limited; i++) {
        const Rule *rule = station->rules->pdata[i];
        const bool fast = cell_has((Cell){detecting, count}, i);
        const bool reference =
            rule_reads_any(rule, mutant) &&
            search_detects(rule->formula, judge_known(station->judge, i), mutant, &seat->limit);
        if (seat->limit.trouble) {
            seat->limited = rule;
        } else if (fast != reference) {
            g_autoptr(Arena) arena = arena_new();
            seat->disagreement = g_strdup_printf(
                "the evaluators disagree: by the %s one alone, the rule '%s' detects the mutant %s",
                fast ? "fast" : "reference", rule->text->name, mutant_text(arena, mutant));
        }
    }
}

static bool close_seat(void *data, Diagnostics *diagnostics) {
    g_autofree Seat *seat = data;
    g_autofree char *disagreement = seat->disagreement;
    g_autoptr(Checker) checker = seat->checker;
    return checker_sound(checker, diagnostics) &&
           (!seat->limited || rule_limit_error(seat->limited, &seat->limit, diagnostics)) &&
           (!disagreement || diagnose_internal(diagnostics, "%s", disagreement));
}

static Cell readers_of(Arena *arena, const GPtrArray *rules, const Column *column) {
    uint32_t *items = ARENA_ARRAY(arena, uint32_t, rules->len);
    uint32_t count = 0;
    for (guint i = 0; i < rules->len; i++)
        if (rule_reads(rules->pdata[i], column))
            items[count++] = i;
    return (Cell){items, count};
}

// Real data often breaks a rule already. That must not pass for detection, nor go unmentioned.
static void warn_of_known(const Station *station, Diagnostics *diagnostics) {
    for (guint i = 0; i < station->rules->len; i++) {
        const Rule *rule = station->rules->pdata[i];
        const guint count = judge_known(station->judge, i)->bindings->len;
        if (count)
            diagnose_warning(diagnostics, rule->text->place,
                             "'%s' has %u violation%s on the unmutated %s; only new ones count as detections",
                             rule->text->name, count, count == 1 ? "" : "s", station->label);
    }
}

const Panel *rule_panel_new(Station *station, Diagnostics *diagnostics) {
    const Dataset *dataset = station->dataset;
    Arena *arena = dataset->arena;
    station->judge = judge_new(dataset, station->rules, diagnostics);
    if (!station->judge)
        return NULL;
    warn_of_known(station, diagnostics);
    Bench *bench = ARENA_NEW(arena, Bench);
    *bench = (Bench){station, ARENA_ARRAY(arena, Cell, dataset->columns->len)};
    for (guint i = 0; i < dataset->columns->len; i++)
        bench->readers[i] = readers_of(arena, station->rules, dataset_column(dataset, i));
    static const Sweeper SWEEPER = {concerned, detects, sweep, is_sound};
    const Panel panel = {bench, station->rules->len, open_seat, hear, weigh, audit, close_seat, &SWEEPER};
    return arena_copy(arena, &panel, sizeof panel);
}
