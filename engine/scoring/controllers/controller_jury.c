// Our suites as a jury for a controller in C, whose source or table is the subject.
#include "engine/scoring/controllers/inquest.h"
#include "engine/scoring/controllers/table.h"
#include "engine/scoring/controllers/venue.h"
#include "engine/scoring/rulings.h"

typedef struct Controller {
    const Request *request;
    const Origin *origin;
    const Subject *subject;
    Workshop *workshop;
    bool of_table;
    bool modelled; // the origin's blueprint has the ports of the suites
} Controller;

typedef struct Court {
    const Controller *controller;
    Docket docket;
    Record *records;
    Coroner *coroner;
} Court;

typedef struct Seat {
    const Court *court;
    Arena *arena;
    Auditorium room;
    Fate fate;
    const char *disagreement;
} Seat;

uint32_t venue_weigh(void *seat G_GNUC_UNUSED, const uint32_t *detecting G_GNUC_UNUSED, uint32_t count) {
    return count;
}

const char *venue_test_name(Arena *arena, const void *judge G_GNUC_UNUSED, uint32_t test) {
    return arena_printf(arena, "test %u", test + 1);
}

static Defect defect_of(Arena *arena, const Controller *controller, const Mutant *mutant) {
    return controller->of_table
               ? (Defect){.table = table_under(arena, controller->subject, mutant)}
               : (Defect){.choices = code_choices(workshop_code(controller->workshop), mutant)};
}

static uint32_t sites_of(const Controller *controller) {
    return code_sites(workshop_code(controller->workshop));
}

// A mutant that cannot start fails every test.
static uint32_t name_killers(const Docket *docket, Findings findings, uint32_t *killers) {
    uint32_t kills = 0;
    for (const Failure *failure = findings.failures; failure < findings.failures + findings.count;
         failure++) {
        killers[kills++] = docket->by_suite ? failure->session : failure->test;
        for (uint32_t test = failure->test + 1;
             failure->unstarted && docket->matrix && test < docket_checks(docket); test++)
            killers[kills++] = test;
    }
    return kills;
}

// The switched text is slower than the plain one, so an end by the clock must come again on a build of its
// own.
static uint32_t try_defect(Seat *seat, const Defect *defect, Make make, bool alone, uint32_t *killers) {
    static const Fate FATES[] = {
        [MISHAP_DIFFERS] = FATE_KILLED, [MISHAP_CRASHED] = FATE_CRASHED, [MISHAP_HUNG] = FATE_TIMED_OUT};
    const Court *court = seat->court;
    const Specimen specimen = defect_specimen(court->controller->workshop, defect, make, alone);
    bool reached = false;
    for (uint32_t i = 0; i < court->docket.count; i++)
        reached |= record_reaches(&court->records[i], &specimen.choices);
    seat->fate = !specimen.module ? FATE_UNBUILT : reached ? FATE_SURVIVED : FATE_UNREACHED;
    if (seat->fate != FATE_SURVIVED)
        return 0;
    const Findings findings = audition(&seat->room, &specimen, court->records, court->docket.count,
                                       court->docket.matrix ? WANT_ALL : WANT_FIRST);
    if (findings.hangs && !alone)
        return try_defect(seat, defect, make, true, killers);
    if (findings.count)
        seat->fate = FATES[findings.failures->mishap];
    return name_killers(&court->docket, findings, killers);
}

static uint32_t hear(void *data, const Mutant *mutant, uint32_t *detecting) {
    Seat *seat = data;
    g_autoptr(Arena) arena = arena_new();
    const Defect defect = defect_of(arena, seat->court->controller, mutant);
    return try_defect(seat, &defect, MAKE_COUNTED, false, detecting);
}

// The plain text is what `run` builds. Only one that is known to loop is spared the wait for the clock.
static void audit(void *data, const Mutant *mutant, const uint32_t *detecting, uint32_t count) {
    Seat *seat = data;
    const Subject *subject = seat->court->controller->subject;
    const Docket *docket = &seat->court->docket;
    g_autoptr(Arena) arena = arena_new();
    const Defect defect = defect_of(arena, seat->court->controller, mutant);
    const Fate heard = seat->fate;
    uint32_t *killers = ARENA_ARRAY(arena, uint32_t, docket_checks(docket));
    const bool may_loop = heard == FATE_TIMED_OUT || docket->matrix;
    const uint32_t kills = try_defect(seat, &defect, may_loop ? MAKE_COUNTED : MAKE_PLAIN, true, killers);
    const Fate alone = seat->fate;
    seat->fate = heard;
    if (seat->disagreement || ((alone == FATE_UNBUILT) == (heard == FATE_UNBUILT) && kills == count &&
                               !memcmp(killers, detecting, count * sizeof *killers)))
        return;
    const Account account = subject->account(arena, subject->own, mutant);
    seat->disagreement = arena_printf(
        seat->arena, "%s in %s, line %u: %s when switched, but %s in a build of its own", account.sentence,
        account.unit, account.place.source ? place_position(account.place).line : 0, fate_name(heard),
        alone == heard ? "by other tests" : fate_name(alone));
}

static Inquest inquire(Arena *arena, void *data, const Mutant *mutant) {
    Seat *seat = data;
    g_autoptr(Arena) scratch = arena_new();
    const Defect defect = defect_of(scratch, seat->court->controller, mutant);
    return coroner_inquire(arena, seat->court->coroner, &seat->room, &defect);
}

static void *open_seat(const void *judge) {
    const Court *court = judge;
    Arena *arena = arena_new();
    const Seat seat = {court, arena,
                       .room = auditorium_new(arena, court->controller->request, sites_of(court->controller),
                                              docket_checks(&court->docket))};
    return arena_copy(arena, &seat, sizeof seat);
}

static bool close_seat(void *data, Diagnostics *diagnostics) {
    const Seat *seat = data;
    g_autoptr(Arena) arena G_GNUC_UNUSED = seat->arena;
    if (seat->room.trouble)
        return diagnose_error(diagnostics, NOWHERE, "a mutant could not be run: %s", seat->room.trouble);
    return !seat->disagreement ||
           diagnose_internal(diagnostics, "%s; where a mutant has undefined behaviour, use --rebuild",
                             seat->disagreement);
}

static Fate last_fate(const void *seat) {
    return ((const Seat *)seat)->fate;
}

static bool refuse_suite(const Failure *failure, Diagnostics *diagnostics) {
    if (failure->unstarted)
        return diagnose_error(diagnostics, NOWHERE, "the unmutated controller cannot start: %s",
                              failure->remark);
    diagnose_error(diagnostics, NOWHERE,
                   "test %u fails on the unmutated controller, so the suite cannot be scored; in step %u, %s",
                   failure->test + 1, failure->step, failure->remark);
    diagnose_note(diagnostics, NOWHERE, "wheeltap run shows the steps");
    return false;
}

// The suite must pass on the plain text, and then on the one that mutants are heard in.
static bool take_record(Arena *arena, const Controller *controller, Auditorium *room, Record *record,
                        Diagnostics *diagnostics) {
    Workshop *workshop = controller->workshop;
    const Specimen plain = defect_specimen(workshop, &(Defect){0}, MAKE_PLAIN, true);
    Findings findings = audition(room, &plain, record, 1, WANT_FIRST_EXPLAINED);
    if (findings.count)
        return refuse_suite(findings.failures, diagnostics);
    const Specimen original = defect_specimen(workshop, &(Defect){0}, MAKE_COUNTED, false);
    findings = audition_original(arena, room, &original, record);
    if (findings.count && workshop_is_switching(workshop)) {
        workshop_stop_switching(workshop);
        diagnose_warning(diagnostics, NOWHERE,
                         "this controller cannot switch between mutants in one build, so each gets its own");
        return take_record(arena, controller, room, record, diagnostics);
    }
    if (findings.count)
        return refuse_suite(findings.failures, diagnostics);
    module_preload(original.module);
    return !controller->of_table || record->tabled ||
           diagnose_error(
               diagnostics, NOWHERE,
               "this controller never calls wheeltap_table, so no fault of the table can reach it");
}

static const Jury *empanel(Arena *arena, void *own, const Docket *docket, Diagnostics *diagnostics) {
    const Controller *controller = own;
    Court *court = ARENA_NEW(arena, Court);
    *court = (Court){controller, *docket, ARENA_ARRAY(arena, Record, docket->count), NULL};
    Auditorium room = auditorium_new(arena, controller->request, sites_of(controller), 1);
    for (uint32_t i = 0; i < docket->count; i++) {
        court->records[i].suite = docket->suites[i];
        if (!take_record(arena, controller, &room, &court->records[i], diagnostics))
            return NULL;
    }
    if (!docket->by_suite)
        court->coroner = coroner_new(arena, controller->workshop, court->records,
                                     controller->origin->blueprint, controller->modelled);
    const Jury jury = {{court, docket_checks(docket), open_seat, hear, venue_weigh, audit, close_seat, NULL},
                       last_fate,
                       venue_test_name,
                       court->coroner ? inquire : NULL};
    return arena_copy(arena, &jury, sizeof jury);
}

const Venue *venue_of_controller(Arena *arena, const Request *request, const Origin *origin,
                                 Diagnostics *diagnostics) {
    Controller *controller = ARENA_NEW(arena, Controller);
    *controller =
        (Controller){request, origin, .of_table = request->mutate,
                     .modelled = origin->blueprint &&
                                 (!origin->suite || blueprint_adopt(origin->blueprint, origin->suite))};
    controller->workshop =
        workshop_open(arena, request, !controller->of_table && !request->rebuild, diagnostics);
    if (!controller->workshop)
        return NULL;
    const Code *code = workshop_code(controller->workshop);
    for (uint32_t file = 0; file < code_files(code); file++)
        document_add_input(origin->document, code_source(code, file)->path, code_source(code, file)->sha256);
    controller->subject = controller->of_table ? table_subject(arena, origin) : code_subject(code);
    return arena_copy(arena, &(Venue){controller->subject, controller, empanel}, sizeof(Venue));
}
