// A mutant is heard on the switched build where it can be, and otherwise on a build of its own, of the very
// text that the report gives. Each test starts from the folder as the build left it.
#include "engine/scoring/commands/command_jury.h"

#include "engine/describe.h"
#include "engine/scoring/commands/rehearsal.h"
#include "engine/scoring/rulings.h"
#include "engine/workspace.h"

#include <signal.h>

// Each bound is a floor, and so many times what the unmutated test needs.
enum { STEP_FLOOR = 2000000, STEP_FACTOR = 100, CLOCK_FLOOR = 5, CLOCK_FACTOR = 20, BUILD_FLOOR = 30 };
enum { OUTPUT_FLOOR = 1 << 26, OUTPUT_FACTOR = 100, CONTROL_EVERY = 32, SHELL_SIGNAL = 128 };
static const double GLANCE_FLOOR = 0.25;
static const double GLANCE_FACTOR = 4;

typedef struct Seat {
    Booth *booth;
    bool ready;
    bool taken;
    bool afresh; // the build does not notice a changed source, so each begins in a new copy
    Fate fate;
    unsigned kills;
    uint64_t builds;
    char *disagreement;
} Seat;

typedef struct Court {
    Brief brief;
    Seat *seats;
} Court;

// The tests that have killed a mutant so far, and how the first of them did.
typedef struct Hearing {
    Choices choices;
    uint32_t *killers;
    uint32_t kills;
    Fate fate;
} Hearing;

static uint64_t step_bound(const Brief *brief, uint32_t test) {
    return STEP_FLOOR + STEP_FACTOR * brief->baselines[test].steps;
}

static Limits limits_of(const Brief *brief, uint32_t test) {
    Limits limits = survey_limits(brief->request);
    if (!brief->request->timeout)
        limits.seconds = CLOCK_FLOOR + CLOCK_FACTOR * brief->baselines[test].seconds;
    limits.output = OUTPUT_FLOOR + OUTPUT_FACTOR * brief->baselines[test].printed;
    return limits;
}

static Finish run_test(const Booth *booth, uint32_t test, Shelf shelf, const Choices *choices,
                       Limits limits) {
    stage_restore(booth->stage, shelf);
    booth_prepare(booth, choices, step_bound(booth->brief, test));
    return stage_run(booth->stage, booth->brief->request->tests->pdata[test], limits);
}

static Fate fate_of(const Booth *booth, const Finish *finish) {
    const int signal = finish->end == END_EXITED ? finish->code - SHELL_SIGNAL : 0;
    if (booth->board->overrun || finish->end == END_CLOCK)
        return FATE_TIMED_OUT;
    if (finish_is_success(finish) || finish->end == END_LOST)
        return FATE_SURVIVED;
    const bool fault =
        signal == SIGSEGV || signal == SIGABRT || signal == SIGFPE || signal == SIGBUS || signal == SIGILL;
    return finish->end == END_EXITED && !fault ? FATE_KILLED : FATE_CRASHED;
}

// Returns whether the hearing goes on.
static bool record(const Brief *brief, Hearing *hearing, uint32_t test, Fate fate) {
    if (!fate_is_detected(fate))
        return true;
    if (!hearing->kills)
        hearing->fate = fate;
    hearing->killers[hearing->kills++] = test;
    return brief->request->matrix;
}

static bool is_switched(const Brief *brief, const Choices *choices) {
    return brief->instrumented && code_switchable(brief->code, choices, brief->off);
}

static bool reaches(const Brief *brief, uint32_t test, const Choices *choices) {
    for (uint32_t i = 0; i < choices->count; i++)
        if (bits_has(brief->baselines[test].reached, choices->items[i].site))
            return true;
    return false;
}

static Hearing hearing_new(const Brief *brief, const Choices *choices, uint32_t *killers) {
    bool reached = !is_switched(brief, choices);
    for (uint32_t test = 0; test < brief->request->tests->len; test++)
        reached |= reaches(brief, test, choices);
    return (Hearing){*choices, killers, 0, reached ? FATE_SURVIVED : FATE_UNREACHED};
}

// A test that fails for reasons of its own would seem to kill, so now and then it is run with no mutant.
static void control(const Booth *booth, uint32_t test) {
    const Finish finish = run_test(booth, test, SHELF_BASE, NULL, limits_of(booth->brief, test));
    if (fate_of(booth, &finish) != FATE_SURVIVED)
        stage_fail(
            booth->stage,
            "the test '%s' passed on the unmutated source and later failed on it, so it cannot be scored; if "
            "its runs share a file or a port outside the current folder, use --jobs 1",
            (const char *)booth->brief->request->tests->pdata[test]);
}

static void make_ready(Seat *seat) {
    const Booth *booth = seat->booth;
    if (seat->ready)
        return;
    seat->ready = true;
    if (booth->brief->instrumented)
        booth_write_switched(booth, "");
    else
        stage_renew(booth->stage);
    const Finish finish = booth_build(booth, "", 0);
    if (!finish_is_success(&finish))
        stage_fail(booth->stage, "the build passed and then failed in another copy; if its runs share a file "
                                 "outside the current folder, use --jobs 1");
    stage_keep(booth->stage, SHELF_BASE);
}

// Onto the mutant's shelf. Returns FATE_UNBUILT, or FATE_SURVIVED if it cannot tell, or else FATE_COUNT.
static Fate build_own(Seat *seat, const Choices *choices, bool counted) {
    const Booth *booth = seat->booth;
    const Brief *brief = booth->brief;
    g_autoptr(Arena) arena = arena_new();
    if (seat->afresh || !brief->instrumented)
        stage_renew(booth->stage);
    else
        stage_restore(booth->stage, SHELF_BASE);
    for (uint32_t file = 0; file < code_files(brief->code); file++) {
        if (counted)
            booth_write_instrumented(booth, file, code_counted(arena, brief->code, file, choices));
        else
            stage_write(booth->stage, brief->paths[file], code_patched(arena, brief->code, file, choices));
    }
    const Finish finish = booth_build(booth, "", BUILD_FLOOR + CLOCK_FACTOR * brief->survey->build_seconds);
    seat->builds++;
    if (!finish_is_success(&finish))
        return finish.end == END_EXITED ? FATE_UNBUILT : FATE_SURVIVED;
    stage_keep(booth->stage, SHELF_MUTANT);
    return FATE_COUNT;
}

// Where it is a test command that compiles the source, its failing to is no kill.
static bool is_compile_error(const Brief *brief, const Choices *choices, const Finish *finish) {
    g_autofree char *name = g_path_get_basename(brief->paths[choices->items->file]);
    g_autofree char *escaped = g_regex_escape_string(name, -1);
    g_autofree char *pattern = g_strconcat(escaped, ":\\d+:\\d+: error: ", NULL);
    return !finish_is_success(finish) && strstr(finish->output, ": error: ") &&
           g_regex_match_simple(pattern, finish->output, G_REGEX_RAW, 0);
}

// A plain text counts no steps. If its test is slow, a counted text shows whether it passes the bound, which
// is sooner known than that it passes the clock limit. Leaves the plain build on the mutant's shelf.
static Finish run_own(Seat *seat, const Choices *choices, uint32_t test) {
    const Booth *booth = seat->booth;
    const Limits limits = limits_of(booth->brief, test);
    Limits glance = limits;
    if (booth->brief->instrumented)
        glance.seconds =
            MIN(limits.seconds, GLANCE_FLOOR + GLANCE_FACTOR * booth->brief->baselines[test].seconds);
    const Finish finish = run_test(booth, test, SHELF_MUTANT, NULL, glance);
    if (finish.end != END_CLOCK || glance.seconds >= limits.seconds || booth->board->attached)
        return finish;
    bool overrun = false;
    if (build_own(seat, choices, true) == FATE_COUNT) {
        run_test(booth, test, SHELF_MUTANT, NULL, limits);
        overrun = booth->board->overrun;
    }
    if ((!overrun || booth->brief->request->matrix) && build_own(seat, choices, false) != FATE_COUNT)
        stage_fail(booth->stage, "the build of a mutant passed and then failed");
    booth_prepare(booth, NULL, 0);
    return overrun ? (Finish){.end = END_CLOCK, .output = ""}
                   : run_test(booth, test, SHELF_MUTANT, NULL, limits);
}

static Hearing hear_own(Seat *seat, const Choices *choices, uint32_t *killers) {
    const Brief *brief = seat->booth->brief;
    Hearing hearing = hearing_new(brief, choices, killers);
    const Fate unbuilt = build_own(seat, choices, false);
    if (unbuilt != FATE_COUNT)
        return (Hearing){.fate = unbuilt};
    for (uint32_t test = 0; test < brief->request->tests->len; test++) {
        const Finish finish = run_own(seat, choices, test);
        if (seat->booth->board->attached && !seat->afresh) {
            seat->afresh = true; // that was still the switched program
            return hear_own(seat, choices, killers);
        }
        if (is_compile_error(brief, choices, &finish))
            return (Hearing){.fate = FATE_UNBUILT};
        if (!record(brief, &hearing, test, fate_of(seat->booth, &finish)))
            break;
    }
    return hearing;
}

// The switched text is slower than the plain one, so only that may be ended by the clock.
static Hearing hear_switched(Seat *seat, const Choices *choices, uint32_t *killers) {
    const Booth *booth = seat->booth;
    const Brief *brief = booth->brief;
    Hearing hearing = hearing_new(brief, choices, killers);
    for (uint32_t test = 0; test < brief->request->tests->len; test++) {
        if (!reaches(brief, test, choices))
            continue;
        const Finish finish = run_test(booth, test, SHELF_BASE, choices, limits_of(brief, test));
        if (finish.end == END_CLOCK && !booth->board->overrun)
            return hear_own(seat, choices, killers);
        if (!record(brief, &hearing, test, fate_of(booth, &finish)))
            break;
    }
    return hearing;
}

static bool needs_own_build(const Brief *brief, const Choices *choices) {
    return brief->request->rebuild || !is_switched(brief, choices) ||
           (brief->strict &&
            (choices->count > 1 || bits_has(brief->doubted, choice_number(choices->items[0]))));
}

static uint32_t hear(void *data, const Mutant *mutant, uint32_t *detecting) {
    Seat *seat = data;
    const Brief *brief = seat->booth->brief;
    const Choices choices = code_choices(brief->code, mutant);
    seat->fate = FATE_SURVIVED;
    make_ready(seat);
    if (stage_failure(seat->booth->stage))
        return 0;
    const Hearing hearing =
        (needs_own_build(brief, &choices) ? hear_own : hear_switched)(seat, &choices, detecting);
    if (hearing.kills && seat->kills++ % CONTROL_EVERY == 0)
        control(seat->booth, detecting[0]);
    seat->fate = hearing.fate;
    return hearing.kills;
}

static void audit(void *data, const Mutant *mutant, const uint32_t *detecting, uint32_t count) {
    Seat *seat = data;
    const Brief *brief = seat->booth->brief;
    const Choices choices = code_choices(brief->code, mutant);
    if (needs_own_build(brief, &choices) || seat->disagreement || stage_failure(seat->booth->stage))
        return;
    g_autoptr(Arena) arena = arena_new();
    uint32_t *killers = ARENA_ARRAY(arena, uint32_t, brief->request->tests->len);
    const Hearing own = hear_own(seat, &choices, killers);
    if (own.fate != FATE_UNBUILT && own.kills == count &&
        !memcmp(killers, detecting, count * sizeof *killers))
        return;
    const Account account = code_subject(brief->code)->account(arena, brief->code, mutant);
    seat->disagreement = g_strdup_printf("%s:%u: %s: %s when switched, but %s in a build of its own",
                                         account.place.source->path, place_position(account.place).line,
                                         account.sentence, fate_name(seat->fate),
                                         own.fate == seat->fate ? "by other tests" : fate_name(own.fate));
}

static uint32_t weigh(void *seat G_GNUC_UNUSED, const uint32_t *detecting G_GNUC_UNUSED, uint32_t count) {
    return count;
}

static void *open_seat(const void *judge) {
    const Court *court = judge;
    Seat *seat = court->seats;
    while (seat->taken)
        seat++;
    g_assert(seat->booth);
    seat->taken = true;
    return seat;
}

static bool close_seat(void *data, Diagnostics *diagnostics) {
    Seat *seat = data;
    g_autofree char *disagreement = g_steal_pointer(&seat->disagreement);
    seat->taken = false;
    if (stage_failure(seat->booth->stage))
        return diagnose_error(diagnostics, NOWHERE, "%s", stage_failure(seat->booth->stage));
    return !disagreement ||
           diagnose_internal(diagnostics,
                             "%s; where a mutant has undefined behaviour, only --rebuild is exact",
                             disagreement);
}

static Fate last_fate(const void *seat) {
    return ((const Seat *)seat)->fate;
}

static const char *test_name(Arena *arena G_GNUC_UNUSED, const void *judge, uint32_t test) {
    return ((const Court *)judge)->brief.request->tests->pdata[test];
}

const Jury *command_jury(Arena *arena, const Code *code, const BuildSurvey *survey, const Request *request,
                         Diagnostics *diagnostics) {
    Court *court = ARENA_NEW(arena, Court);
    *court = (Court){{.code = code,
                      .request = request,
                      .survey = survey,
                      .paths = ARENA_ARRAY(arena, const char *, code_files(code))},
                     ARENA_ARRAY(arena, Seat, request->jobs + 1)};
    for (uint32_t file = 0; file < code_files(code); file++) {
        if (!(court->brief.paths[file] = stage_path(arena, code_source(code, file)->path))) {
            diagnose_error(diagnostics, NOWHERE, "'%s' is no longer in the current folder",
                           code_source(code, file)->path);
            return NULL;
        }
    }
    for (uint64_t i = 0; i < request->jobs; i++)
        if (!(court->seats[i].booth = booth_new(arena, &court->brief, diagnostics)))
            return NULL;
    if (!rehearse(arena, &court->brief, court->seats->booth, diagnostics))
        return NULL;
    court->seats->ready = true;
    if (!court->brief.instrumented)
        diagnose_warning(diagnostics, NOWHERE,
                         "these commands cannot switch between mutants in one build, so each gets its own, "
                         "and only the clock ends a loop");
    const Jury jury = {{court, request->tests->len, open_seat, hear, weigh, audit, close_seat, NULL},
                       last_fate,
                       test_name,
                       NULL};
    return arena_copy(arena, &jury, sizeof jury);
}

void command_jury_describe(const Jury *jury, json_t *document) {
    const Court *court = jury->panel.judge;
    const Brief *brief = &court->brief;
    json_t *bounds = json_array();
    uint64_t builds = 0;
    for (const Seat *seat = court->seats; seat->booth; seat++)
        builds += seat->builds;
    for (uint32_t test = 0; test < jury->panel.checks; test++)
        json_array_append_new(bounds,
                              brief->instrumented ? json_count(step_bound(brief, test)) : json_null());
    json_object_set_new(document, "build",
                        brief->request->build ? json_text(brief->request->build) : json_null());
    json_object_update_new(document_environment(document),
                           json_pack("{s:o, s:o}", "own_builds", json_count(builds), "step_bounds", bounds));
}
