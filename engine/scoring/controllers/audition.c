// A switched mutant is the original until its site is reached. So if the original forgets everything at a
// reset, and the mutant's data after a reset is the very same, the tests up to the next that reaches the site
// would pass and lead to that state again. Anywhere else, the next test is run.
#include "engine/scoring/controllers/audition.h"

#include "engine/suites/running/worker.h"

#include <dlfcn.h>

enum { STEP_FLOOR = 10000, STEP_FACTOR = 100, USUAL_PATIENCE = 5, MOST_HANGS = 3 };
// Past its bound, a call is watched for so many steps, and then gets so many times the bound.
enum { WATCHED_STEPS = 2048, LENIENCE = 100, DEEPEST_WATCHED = 1 << 14 };
static const uint64_t ORIGINAL_BOUND = UINT64_MAX;

// Shared with the worker that runs the original.
typedef struct Notes {
    uint64_t most_steps;
    bool remembers;
    bool tabled;
    Word bits[]; // the sites that are reached, and then the tests for each
} Notes;

typedef struct Plug {
    const Auditorium *room;
    const Specimen *specimen;
    const Record *record;
    Image *image;   // the worker loads it once
    Notes *notes;   // NULL for a mutant
    bool *ran_away; // in this worker, some call has used up all of that
} Plug;

typedef struct Running {
    const Plug *plug;
    Arena *arena;
    Pool *pool;
    Driver library;
    void *controller;
    Switchboard board;
    const uint8_t *fresh; // the original's data and outputs after a reset, or NULL
    const uint8_t *top;   // of the stack of the call in hand
    uint32_t overruns;    // in that call
    uint8_t *seen;        // its state at an earlier step
    size_t seen_depth;
} Running;

Auditorium auditorium_new(Arena *arena, const Request *request, uint32_t sites, size_t most_failures) {
    return (Auditorium){request, sites, harness_new(arena, most_failures),
                        .unloadable = worker_share(arena, sizeof(bool))};
}

static uint32_t test_words(const Record *record) {
    return bits_words((uint32_t)suite_tests(record->suite));
}

// Brent's method: each state is compared with the one at the last power of two.
static bool has_come_round(Running *running, const uint8_t *low) {
    const Image *image = running->plug->image;
    const Pool *pool = running->pool;
    const size_t depth = (size_t)(running->top - low), width = pool->suite->outputs.width;
    if (depth > DEEPEST_WATCHED || running->plug->specimen->module->hidden || pool->misfit_count ||
        pool->strays->len) {
        running->seen_depth = 0;
        return false;
    }
    if (!running->seen)
        running->seen = arena_take(running->arena, DEEPEST_WATCHED + width + image->size);
    uint8_t *seen = running->seen;
    if (depth == running->seen_depth && !memcmp(seen, low, depth) &&
        !memcmp(seen + depth, pool->outputs, width) &&
        !memcmp(seen + depth + width, image->data, image->size))
        return true;
    if (running->overruns & (running->overruns - 1))
        return false;
    running->seen_depth = depth;
    memcpy(mempcpy(mempcpy(seen, low, depth), pool->outputs, width), image->data, image->size);
    return false;
}

// A call that comes to one state twice never ends. Any other may only be slow.
G_GNUC_NO_INLINE static void judge_overrun(Running *running) {
    const Plug *plug = running->plug;
    if (++running->overruns <= WATCHED_STEPS) {
        if (has_come_round(running, __builtin_dwarf_cfa()))
            harness_abandon(plug->room->harness, "it loops for ever");
        return;
    }
    *plug->ran_away |= running->overruns >= WATCHED_STEPS + LENIENCE;
    if (*plug->ran_away)
        harness_abandon(plug->room->harness, "it passed the bound on steps");
    running->board.steps = 0;
}

static void overrun(void *running) {
    __builtin_unwind_init(); // puts the registers on the stack
    judge_overrun(running);
    __asm__ volatile(""); // and no tail call takes them off again
}

static void count_steps(Running *running) {
    Notes *notes = running->plug->notes;
    if (notes)
        notes->most_steps = MAX(notes->most_steps, running->board.steps);
    running->board.steps = running->seen_depth = running->overruns = 0;
}

static void reset(void *data) {
    Running *running = data;
    running->top = __builtin_dwarf_cfa();
    running->library.reset(running->controller);
    count_steps(running);
}

static const char *step(void *data) {
    Running *running = data;
    running->top = __builtin_dwarf_cfa();
    const char *gone = running->library.step(running->controller);
    count_steps(running);
    return gone;
}

static void keep_fresh(Running *running) {
    const Image *image = running->plug->image;
    const uint32_t width = running->pool->suite->outputs.width;
    uint8_t *fresh = arena_take(running->arena, image->size + width);
    memcpy(fresh, image->data, image->size);
    memcpy(fresh + image->size, running->pool->outputs, width);
    running->fresh = fresh;
}

static bool is_fresh(const Running *running) {
    const Image *image = running->plug->image;
    const Pool *pool = running->pool;
    return running->fresh && !pool->misuse && !pool->misfit_count && !pool->strays->len &&
           !memcmp(running->fresh, image->data, image->size) &&
           !memcmp(running->fresh + image->size, pool->outputs, pool->suite->outputs.width);
}

static void *start(Arena *arena, const void *setting, Pool *pool, const char **reason) {
    const Plug *plug = setting;
    const Choices *choices = &plug->specimen->choices;
    Image *image = plug->image;
    if (!image->handle && !image_load(image, plug->specimen->module)) {
        *plug->room->unloadable = true;
        *reason = dlerror();
        return NULL;
    }
    Running *running = ARENA_NEW(arena, Running);
    *running = (Running){plug, arena, pool, driver_of_library(NULL),
                         .board = {.limit = plug->record->bound, .stop = overrun, .listener = running}};
    image_renew(arena, image, plug->room->sites, &(Choices){0}, &running->board);
    if (choices->count && plug->record->forgetful && plug->record->tests) {
        const uint8_t *plugged = arena_copy(arena, image->data, image->size);
        running->controller = library_start(arena, image->handle, pool, reason);
        count_steps(running);
        pool_clear(pool);
        reset(running);
        keep_fresh(running);
        pool_clear(pool);
        memcpy(image->data, plugged, image->size);
    }
    for (uint32_t i = 0; i < choices->count; i++)
        running->board.choices[choices->items[i].site] = choices->items[i].variant;
    running->top = __builtin_dwarf_cfa();
    running->controller = library_start(arena, image->handle, pool, reason);
    count_steps(running);
    return running->controller ? running : NULL;
}

// A reset that reads inputs sees those of whichever test ran before it.
static void note_read(void *listener, uint32_t input G_GNUC_UNUSED) {
    ((Notes *)listener)->remembers = true;
}

static void reset_noting(void *data) {
    Running *running = data;
    running->pool->listener = running->plug->notes;
    running->pool->on_read = note_read;
    reset(running);
    running->pool->on_read = NULL;
}

static size_t take_notes(void *data, size_t test) {
    Running *running = data;
    const Plug *plug = running->plug;
    const uint32_t sites = plug->room->sites;
    Notes *notes = plug->notes;
    Word *tests = notes->bits + bits_words(sites);
    unsigned char *probes = running->board.probes;
    for (unsigned char *at = probes; (at = memchr(at, 1, sites - (size_t)(at - probes))); *at++ = 0) {
        bits_add(notes->bits, (uint32_t)(at - probes));
        if (test)
            bits_add(tests + (size_t)(at - probes) * test_words(plug->record), (uint32_t)test - 1);
    }
    if (!test)
        keep_fresh(running);
    if (test < suite_tests(plug->record->suite) && !is_fresh(running))
        notes->remembers = true;
    notes->tabled = running->pool->tabled;
    return test;
}

static size_t skip_ahead(void *data, size_t test) {
    const Running *running = data;
    const Record *record = running->plug->record;
    const Choices *choices = &running->plug->specimen->choices;
    size_t next = suite_tests(record->suite);
    if (!running->fresh || test == next)
        return test;
    for (uint32_t i = 0; i < choices->count; i++)
        next = MIN(next, bits_next(record->tests + (size_t)choices->items[i].site * test_words(record),
                                   test_words(record), (uint32_t)test));
    return next > test && is_fresh(running) ? next : test;
}

static Session session_of(const Plug *plug, Wanted wanted) {
    const Request *request = plug->room->request;
    const Suite *suite = plug->record->suite;
    return (Session){
        .suite = suite,
        .table = plug->specimen->table ? plug->specimen->table : suite->table,
        .driver = {start, plug->notes ? reset_noting : reset, step, plug, !plug->specimen->module->hidden},
        .patience = request->timeout ? (double)request->timeout : USUAL_PATIENCE,
        .memory = request->memory,
        .silent = true,
        .terse = wanted != WANT_FIRST_EXPLAINED,
        .most_failures = wanted == WANT_ALL ? UINT32_MAX : 1,
        .most_hangs = MOST_HANGS,
        .choose = plug->notes ? take_notes : skip_ahead};
}

static Findings run_sessions(Auditorium *room, const Session *sessions, uint32_t count) {
    const Findings findings = harness_run(room->harness, sessions, count);
    if (findings.error)
        room->trouble = g_strerror(findings.error);
    if (*room->unloadable)
        room->trouble = "its object file cannot be loaded";
    return findings;
}

Findings audition_original(Arena *arena, Auditorium *room, const Specimen *original, Record *record) {
    g_autoptr(Arena) scratch = arena_new();
    const size_t size = (bits_words(room->sites) + (size_t)room->sites * test_words(record)) * sizeof(Word);
    Notes *notes = worker_share(scratch, sizeof *notes + size);
    *record = (Record){record->suite, .bound = ORIGINAL_BOUND};
    const Plug plug = {room, original, record, &(Image){0}, notes, &(bool){false}};
    const Session session = session_of(&plug, WANT_FIRST_EXPLAINED);
    const Findings findings = run_sessions(room, &session, 1);
    Word *bits = arena_copy(arena, notes->bits, size);
    *record = (Record){record->suite,
                       STEP_FLOOR + STEP_FACTOR * notes->most_steps,
                       !notes->remembers && !original->module->hidden,
                       notes->tabled,
                       bits,
                       bits + bits_words(room->sites)};
    return findings;
}

bool record_reaches(const Record *record, const Choices *choices) {
    bool reached = !choices->count;
    for (uint32_t i = 0; i < choices->count; i++)
        reached |= bits_has(record->reached, choices->items[i].site);
    return reached;
}

Findings audition(Auditorium *room, const Specimen *specimen, const Record *records, uint32_t count,
                  Wanted wanted) {
    g_autofree Plug *plugs = g_new(Plug, count);
    g_autofree Session *sessions = g_new(Session, count);
    Image image = {0};
    bool ran_away = false;
    for (uint32_t i = 0; i < count; i++) {
        plugs[i] = (Plug){room, specimen, &records[i], &image, NULL, &ran_away};
        sessions[i] = session_of(&plugs[i], wanted);
    }
    return run_sessions(room, sessions, count);
}
