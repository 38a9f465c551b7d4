// A state is stored as its outputs, the chunks of data that differ from those after connecting, and for a
// stop within a step, the context and the live part of the stack. Dead values there keep equal stops apart,
// which costs time and never soundness.
#include "engine/scoring/controllers/stepper.h"

#include "engine/scoring/controllers/diagram.h"
#include "engine/suites/running/driver.h"
#include "engine/suites/running/worker.h"

#include <signal.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

// A stack is copied whole, with the gaps that the address sanitizer keeps between its variables.
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#define OPEN_STACK(low, size) ASAN_UNPOISON_MEMORY_REGION(low, size)
#else
#define OPEN_STACK(low, size) ((void)0)
#endif

enum { STACK_SIZE = 1 << 20, SIGNAL_STACK_SIZE = 1 << 17, SCRUBBED = 2048, CHUNK = 64, BLOCK = 2048 };
static const uint32_t NO_MORE = UINT32_MAX;

struct Rig {
    uint8_t signal_stack[SIGNAL_STACK_SIZE]; // first, so that a handler finds the rig by it
    Arena *arena;
    const Suite *suite;
    uint32_t sites;
    uint64_t bound;
    Feed feed;
    Image images[2];
    const Module *modules[2];
    uint8_t *top; // of the controllers' stack
    ucontext_t home;
    ucontext_t launch;
    ucontext_t paused;
    const uint8_t *low; // of the live stack, in a pause
    Stepper *running;
    bool resetting;
    Stop stop;
    GByteArray *draft;
};

struct Stepper {
    Rig *rig;
    const Image *image;
    Pool *pool;
    Driver library;
    void *controller;
    Switchboard board;
    const uint8_t *base;
    guint strays; // after connecting
    bool reads_in_reset;
    Catalogue *states;
};

static _Noreturn void come_home(Rig *rig, Halt halt) {
    if (rig->running) {
        rig->stop.halt = halt;
        setcontext(&rig->home);
    }
    _exit(1);
}

static Rig *rig_of_worker(void) {
    stack_t stack = {0};
    (void)sigaltstack(NULL, &stack);
    return stack.ss_sp;
}

static void on_crash(int signal) {
    come_home(rig_of_worker(), signal == SIGILL || signal == SIGTRAP ? HALT_UNDEFINED : HALT_FAILED);
}

static void on_overrun(void *rig) {
    come_home(rig, HALT_FAILED);
}

Rig *rig_new(Arena *arena, const Suite *suite, uint32_t sites, uint64_t bound, const Feed *feed) {
    static const int CRASHES[] = {SIGSEGV, SIGBUS, SIGFPE, SIGABRT, SIGILL, SIGTRAP};
    Rig *rig = ARENA_NEW(arena, Rig);
    uint8_t *stack = worker_share(arena, STACK_SIZE);
    (void)mprotect(stack, STACK_SIZE / 8, PROT_NONE);
    rig->arena = arena;
    rig->suite = suite;
    rig->sites = sites;
    rig->bound = bound;
    rig->feed = *feed;
    rig->top = stack + STACK_SIZE;
    rig->draft = g_byte_array_new();
    (void)getcontext(&rig->launch);
    rig->launch.uc_stack = (stack_t){.ss_sp = stack, .ss_size = STACK_SIZE};
    rig->launch.uc_link = &rig->home;
    (void)sigaltstack(&(stack_t){.ss_sp = rig, .ss_size = SIGNAL_STACK_SIZE}, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(CRASHES); i++)
        (void)sigaction(CRASHES[i], &(struct sigaction){.sa_handler = on_crash, .sa_flags = SA_ONSTACK},
                        NULL);
    return rig;
}

G_GNUC_NO_INLINE static void mark_low(Rig *rig) {
    rig->low = __builtin_frame_address(0);
}

static void on_read(void *listener, uint32_t input) {
    Stepper *stepper = listener;
    Rig *rig = stepper->rig;
    stepper->reads_in_reset |= rig->resetting;
    if (rig->resetting)
        return;
    if (bits_has(rig->feed.given, input)) {
        bits_add(rig->feed.read, input);
        return;
    }
    rig->stop = (Stop){HALT_READING, 0, input};
    mark_low(rig);
    (void)swapcontext(&rig->paused, &rig->home);
    __asm__ volatile(""); // no tail call, or the frame that was marked would be gone
}

static void append(Rig *rig, const void *bytes, size_t size) {
    g_byte_array_append(rig->draft, bytes, (guint)size);
}

static void append_changes(const Stepper *stepper, uint32_t from, size_t to) {
    for (uint32_t at = from; at < to; at += CHUNK) {
        const size_t size = MIN(CHUNK, to - at);
        if (!memcmp(stepper->image->data + at, stepper->base + at, size))
            continue;
        append(stepper->rig, &at, sizeof at);
        append(stepper->rig, stepper->image->data + at, size);
    }
}

static uint32_t capture(Stepper *stepper, bool paused) {
    Rig *rig = stepper->rig;
    const Image *image = stepper->image;
    g_byte_array_set_size(rig->draft, 0);
    append(rig, stepper->pool->outputs, rig->suite->outputs.width);
    for (uint32_t at = 0; at < image->size; at += BLOCK)
        if (memcmp(image->data + at, stepper->base + at, MIN(BLOCK, image->size - at)) != 0)
            append_changes(stepper, at, MIN((size_t)at + BLOCK, image->size));
    append(rig, &NO_MORE, sizeof NO_MORE);
    if (paused) {
        append(rig, &rig->stop.input, sizeof rig->stop.input);
        append(rig, &rig->paused, sizeof rig->paused);
        OPEN_STACK(rig->low, (size_t)(rig->top - rig->low));
        append(rig, rig->low, (size_t)(rig->top - rig->low));
    }
    return catalogue_add(stepper->states, rig->draft->data, rig->draft->len);
}

static const uint8_t *take(void *to, const uint8_t *from, size_t size) {
    memcpy(to, from, size);
    return from + size;
}

static void restore(const Stepper *stepper, uint32_t state) {
    Rig *rig = stepper->rig;
    const Image *image = stepper->image;
    size_t size = 0;
    const uint8_t *from = catalogue_at(stepper->states, state, &size), *end = from + size;
    pool_clear(stepper->pool);
    stepper->pool->misuse = NULL;
    from = take(stepper->pool->outputs, from, rig->suite->outputs.width);
    memcpy(image->data, stepper->base, image->size);
    uint32_t at = 0;
    for (from = take(&at, from, sizeof at); at != NO_MORE; from = take(&at, from, sizeof at))
        from = take(image->data + at, from, MIN(CHUNK, image->size - at));
    if (from < end)
        from = take(&rig->paused, from + sizeof rig->stop.input, sizeof rig->paused);
    uint8_t *low = rig->top - (end - from);
    OPEN_STACK(low - SCRUBBED, (size_t)(end - from) + SCRUBBED);
    take(low, from, (size_t)(end - from));
    if (low - SCRUBBED > rig->top - STACK_SIZE / 2)
        memset(low - SCRUBBED, 0, SCRUBBED);
}

// Two specimens may be switches of one module, and then share its image.
static const Image *image_of(Rig *rig, const Module *module) {
    const size_t slot = rig->modules[0] && rig->modules[0] != module;
    if (rig->modules[slot] != module && !image_load(&rig->images[slot], module))
        return NULL;
    rig->modules[slot] = module;
    return &rig->images[slot];
}

Stepper *stepper_new(Rig *rig, const Specimen *specimen) {
    Arena *arena = rig->arena;
    Stepper *stepper = ARENA_NEW(arena, Stepper);
    *stepper = (Stepper){rig,
                         image_of(rig, specimen->module),
                         pool_new(arena, rig->suite, specimen->table ? specimen->table : rig->suite->table),
                         driver_of_library(NULL),
                         .board = {.limit = rig->bound, .stop = on_overrun, .listener = rig},
                         .states = catalogue_new(arena)};
    if (!stepper->image)
        return NULL;
    image_renew(arena, stepper->image, rig->sites, &specimen->choices, &stepper->board);
    stepper->controller = library_start(arena, stepper->image->handle, stepper->pool, &(const char *){NULL});
    stepper->base = arena_copy(arena, stepper->image->data, stepper->image->size);
    stepper->strays = stepper->pool->strays->len;
    stepper->pool->inputs = rig->feed.row;
    stepper->pool->on_read = on_read;
    stepper->pool->listener = stepper;
    capture(stepper, false);
    return stepper->controller ? stepper : NULL;
}

static Stop go(Stepper *stepper, const ucontext_t *context) {
    Rig *rig = stepper->rig;
    bits_clear(rig->feed.read, bits_words(ports_count(&rig->suite->inputs)));
    stepper->board.steps = 0;
    rig->running = stepper;
    (void)swapcontext(&rig->home, context);
    rig->running = NULL;
    rig->resetting = false;
    if (rig->stop.halt <= HALT_AT_REST && (stepper->pool->misuse || stepper->pool->misfit_count))
        rig->stop.halt = HALT_FAILED;
    if (rig->stop.halt <= HALT_AT_REST)
        rig->stop.state = capture(stepper, rig->stop.halt == HALT_READING);
    return rig->stop;
}

static void take_step(void) {
    Rig *rig = rig_of_worker();
    const Stepper *stepper = rig->running;
    if (rig->resetting) {
        pool_clear(stepper->pool);
        stepper->library.reset(stepper->controller);
    }
    rig->resetting = false;
    stepper->library.step(stepper->controller);
    rig->stop.halt = HALT_AT_REST;
}

Stop stepper_step(Stepper *stepper, uint32_t state, bool after_reset) {
    restore(stepper, state);
    stepper->rig->resetting = after_reset;
    makecontext(&stepper->rig->launch, take_step, 0);
    return go(stepper, &stepper->rig->launch);
}

Stop stepper_resume(Stepper *stepper, uint32_t state) {
    restore(stepper, state);
    return go(stepper, &stepper->rig->paused);
}

const uint8_t *stepper_outputs(const Stepper *stepper, uint32_t state) {
    return catalogue_at(stepper->states, state, NULL);
}

uint32_t *stepper_note(const Stepper *stepper, uint32_t state) {
    return catalogue_note(stepper->states, state);
}

size_t stepper_bytes(const Stepper *stepper) {
    return catalogue_bytes(stepper->states);
}

// A port that the suite lacks reads 0 here, and may read anything in the plant.
const char *stepper_doubt(const Stepper *stepper) {
    const Pool *pool = stepper->pool;
    if (pool->strayed)
        return arena_printf(stepper->rig->arena, "it uses the port %s, which the suite does not have",
                            pool->strayed);
    if (pool->strays->len > stepper->strays)
        return "it looks up a port that the suite does not have";
    return stepper->reads_in_reset ? "its reset reads inputs" : NULL;
}
