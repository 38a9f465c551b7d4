#include "engine/scoring/controllers/inquest.h"

#include "engine/describe.h"
#include "engine/scoring/controllers/walk.h"
#include "reports/document.h"

#include <math.h>

// An input with more values than the first is given only some: at most the second from each kind of hint.
enum { MOST_VALUES = 1024, MOST_HINTS = 48 };

struct Coroner {
    Workshop *workshop;
    const Record *record;
    const Blueprint *blueprint; // NULL unless it fits
    GMutex lock;                // of its model
    Menu *menus;
    const char *bar; // to any proof, or NULL
    GOnce walkable;  // gives the coroner if the original can be walked to its end
};

static void offer(GArray *values, const Port *port, double value) {
    for (guint i = 0; i < values->len; i++)
        if (g_array_index(values, double, i) == value)
            return;
    if (port_allows(port, value))
        g_array_append_val(values, value);
}

static void offer_around(GArray *values, const Port *port, double value) {
    for (int nudge = -1; value >= port->low && value <= port->high && nudge <= 1; nudge++)
        offer(values, port, port_ranked(port, port_rank(port, value) + nudge));
}

static void offer_literals(GArray *values, const Port *port, const char *text) {
    const guint most = values->len + MOST_HINTS;
    for (const char *at = text; *at && values->len < most; at++) {
        char *end = NULL;
        if (!g_ascii_isdigit(*at) || (at > text && (g_ascii_isalnum(at[-1]) || at[-1] == '_')))
            continue;
        const double value = g_ascii_strtod(at, &end);
        offer_around(values, port, value);
        offer_around(values, port, 0 - value);
        at = end - 1;
    }
}

static int by_size(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

// A value of a large range that a suite has again and again is likely to lie on a boundary.
static void offer_repeats(GArray *values, const Port *port, const Suite *suite) {
    const size_t steps = suite_steps(suite);
    const guint most = values->len + MOST_HINTS;
    g_autofree double *used = g_new(double, steps);
    for (size_t step = 0; step < steps; step++)
        used[step] = port_get(port, suite_inputs(suite, step));
    qsort(used, steps, sizeof *used, by_size);
    for (size_t times = steps / 2; times; times /= 2)
        for (size_t i = times; i < steps && values->len < most; i++)
            if (used[i] == used[i - times])
                offer_around(values, port, used[i]);
}

static Menu menu_of(Arena *arena, const Code *code, const Suite *suite, const Port *port) {
    GArray *values = arena_vector(arena, sizeof(double));
    const bool whole = port->sort != SORT_FLOAT && port->high - port->low < MOST_VALUES;
    for (uint32_t i = 0; whole && i <= port->high - port->low; i++)
        g_array_append_vals(values, &(double){port->low + i}, 1);
    if (!whole) {
        offer(values, port, port->low);
        offer(values, port, port->high);
        offer_repeats(values, port, suite);
        for (uint32_t file = 0; file < code_files(code); file++)
            offer_literals(values, port, code_source(code, file)->text);
    }
    return (Menu){&g_array_index(values, double, 0), values->len, whole};
}

static const char *bar_of(const Code *code, const Suite *suite, const Blueprint *blueprint, bool fits) {
    if (blueprint && !fits)
        return "the suite's ports are not those of the model";
    if (suite->symbolic && !blueprint)
        return "a suite need not have every input symbol; name its Mealy machine too";
    for (uint32_t file = 0; file < code_files(code); file++)
        if (g_regex_match_simple("\\b(__)?asm(__)?\\b|rdtsc|rdrand|rdseed|readcyclecounter",
                                 code_source(code, file)->text, G_REGEX_RAW, 0))
            return "it may read the state of the processor";
    return NULL;
}

Coroner *coroner_new(Arena *arena, Workshop *workshop, const Record *record, const Blueprint *blueprint,
                     bool fits) {
    const Suite *suite = record->suite;
    const Code *code = workshop_code(workshop);
    Coroner *coroner = ARENA_NEW(arena, Coroner);
    *coroner = (Coroner){workshop, record, fits ? blueprint : NULL,
                         .menus = ARENA_ARRAY(arena, Menu, ports_count(&suite->inputs)),
                         .bar = bar_of(code, suite, blueprint, fits)};
    g_mutex_init(&coroner->lock);
    for (uint32_t i = 0; i < ports_count(&suite->inputs); i++)
        coroner->menus[i] = menu_of(arena, code, suite, ports_at(&suite->inputs, i));
    return coroner;
}

static Trail walk_once(Arena *arena, const Coroner *coroner, const Auditorium *room, const Defect *defect,
                       Make make, bool brief) {
    const Defect none = {0};
    const Walk walk = {coroner->record->suite,
                       coroner->menus,
                       room->sites,
                       coroner->record->bound,
                       room->request->memory,
                       defect_specimen(coroner->workshop, &none, make, false),
                       defect_specimen(coroner->workshop, defect, make, false),
                       brief};
    return walk.original.module && walk.mutant.module
               ? walk_together(arena, &walk)
               : (Trail){.doubt = "the compiler cannot build it with checks for undefined behaviour"};
}

typedef struct Survey {
    Coroner *coroner;
    const Auditorium *room;
} Survey;

static void *walk_original(void *data) {
    const Survey *survey = data;
    g_autoptr(Arena) arena = arena_new();
    return walk_once(arena, survey->coroner, survey->room, &(Defect){0}, MAKE_CHECKED, false).exhausted
               ? NULL
               : survey->coroner;
}

// If even the original has too many states, no long walk gives a proof, and each survivor would pay for one.
static Trail walk_as(Arena *arena, Coroner *coroner, const Auditorium *room, const Defect *defect,
                     Make make) {
    const Trail trail = walk_once(arena, coroner, room, defect, make, true);
    Survey survey = {coroner, room};
    return trail.exhausted && g_once(&coroner->walkable, walk_original, &survey)
               ? walk_once(arena, coroner, room, defect, make, false)
               : trail;
}

static json_t *describe_trail(const Trail *trail, const char *failure) {
    const Suite *tests = trail->tests;
    const bool *decisive = trail->decisive;
    json_t *steps = json_array(), *described = NULL;
    for (size_t test = 0; test < suite_tests(tests); test++) {
        for (size_t step = suite_start(tests, test); step < suite_start(tests, test + 1); step++) {
            json_t *names = json_array();
            for (uint32_t i = 0; i < ports_count(&tests->inputs); i++)
                if (*decisive++)
                    json_array_append_new(names, json_text(ports_at(&tests->inputs, i)->name));
            json_array_append_new(steps, described = suite_describe_step(tests, step));
            json_object_set_new(described, "decisive", names);
            if (test && step == suite_start(tests, test))
                json_object_set_new(described, "reset", json_true());
        }
    }
    json_object_set_new(described, "failure", json_text(failure));
    return steps;
}

// The walk only proposes a test. It counts once the original has passed it and the mutant has failed it.
static Inquest confirm(Arena *arena, Coroner *coroner, Auditorium *room, const Defect *defect,
                       const Trail *trail) {
    if (coroner->blueprint) {
        g_autoptr(GMutexLocker) locked G_GNUC_UNUSED = g_mutex_locker_new(&coroner->lock);
        blueprint_answer(coroner->blueprint, trail->tests);
    }
    const Record record = {trail->tests, .bound = coroner->record->bound};
    const Specimen original = defect_specimen(coroner->workshop, &(Defect){0}, MAKE_PLAIN, true);
    const Specimen mutant = defect_specimen(coroner->workshop, defect, MAKE_COUNTED, false);
    Findings findings = audition(room, &original, &record, 1, WANT_FIRST_EXPLAINED);
    if (findings.count)
        return (Inquest){
            .remark = arena_printf(arena, "the unmutated controller fails the test that tells them apart: %s",
                                   findings.failures->remark)};
    findings = audition(room, &mutant, &record, 1, WANT_FIRST_EXPLAINED);
    if (findings.count)
        return (Inquest){.test = arena_json(arena, describe_trail(trail, findings.failures->remark))};
    return (Inquest){
        .remark = trail->doubt
                      ? arena_string(arena, trail->doubt)
                      : "it differs in the walk only, as if it is very slow or reads an unset variable"};
}

static const char *proof_text(Arena *arena, const Record *record, uint32_t pairs) {
    return arena_printf(
        arena,
        "an exhaustive walk beside the original%s%s, through %u pair%s of states, with resets and "
        "every declared value of each input, built with checks for undefined behaviour",
        record->tabled ? ", for the table of route " : "",
        record->tabled ? field_text(record->suite->table, "route") : "", pairs, pairs == 1 ? "" : "s");
}

// What an unset variable holds is hidden state, so a proof must stand with two fillings. Without a proof, the
// build that the suite ran on may still show a killing test.
Inquest coroner_inquire(Arena *arena, Coroner *coroner, Auditorium *room, const Defect *defect) {
    g_autoptr(Arena) scratch = arena_new();
    Trail trail = walk_as(scratch, coroner, room, defect, MAKE_CHECKED);
    if (!trail.tests && !trail.doubt && !coroner->bar)
        trail = walk_as(scratch, coroner, room, defect, MAKE_ZEROED);
    if (!trail.tests && !trail.doubt && !coroner->bar)
        return (Inquest){.proof = proof_text(arena, coroner->record, trail.pairs)};
    const char *doubt = trail.doubt ? trail.doubt : coroner->bar;
    if (!trail.tests && (strstr(doubt, "undefined behaviour")))
        trail = walk_as(scratch, coroner, room, defect, MAKE_COUNTED);
    return trail.tests ? confirm(arena, coroner, room, defect, &trail)
                       : (Inquest){.remark = arena_string(arena, doubt)};
}
