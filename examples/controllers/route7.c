/* The controller of route 7 of the eight-routes network, from mb20 over t11 and t10 to mb11, as a state
 * machine: one function for each mode, which returns the next. */
#include <stdbool.h>
#include <wheeltap_controller.h>

typedef enum Mode { FREE, MARKED, ALLOCATING, LOCKED, OCCUPIED_1, OCCUPIED_2, SAFE } Mode;

/* As the model numbers them. */
typedef enum Position { AT_PLUS, AT_MINUS } Position;
typedef enum Aspect { AT_HALT, AT_GO } Aspect;
typedef enum Throw { THROW_NONE, THROW_PLUS, THROW_MINUS } Throw;
typedef enum Show { SHOW_NONE, SHOW_HALT, SHOW_GO } Show;

static Mode mode;

static int in(const char *name) {
    return wheeltap_read(wheeltap_input(name));
}

static void out(const char *name, int value) {
    wheeltap_write(wheeltap_output(name), value);
}

static bool cancelled(void) {
    return in("cancel") && !in("request");
}

static bool is_being_set(const char *route) {
    const int state = in(route);
    return state == ALLOCATING || state == LOCKED;
}

static bool point_is_set(void) {
    return in("t11_pos") == AT_MINUS;
}

static bool is_protected(void) {
    return in("mb10_act") == AT_HALT && in("mb12_act") == AT_HALT;
}

static void release_t11(void) {
    out("t11_lock", false);
    out("t11_throw", THROW_NONE);
}

static Mode release(void) {
    release_t11();
    out("t10_lock", false);
    out("mb20_show", SHOW_NONE);
    out("mb10_show", SHOW_NONE);
    out("mb12_show", SHOW_NONE);
    return FREE;
}

static Mode fail_safe(void) {
    out("error", true);
    out("mb20_show", SHOW_HALT);
    return SAFE;
}

static Mode when_free(void) {
    return in("request") ? MARKED : FREE;
}

static Mode when_marked(void) {
    if (cancelled())
        return FREE;
    if (in("t11_locked") || in("t11_occ") || in("t10_locked") || in("t10_occ"))
        return MARKED;
    if (is_being_set("route_1") || is_being_set("route_2") || is_being_set("route_3"))
        return MARKED;
    out("t11_lock", true);
    out("t10_lock", true);
    out("t11_throw", THROW_MINUS);
    out("mb10_show", SHOW_HALT);
    out("mb12_show", SHOW_HALT);
    return ALLOCATING;
}

static Mode when_allocating(void) {
    if (cancelled())
        return release();
    if (!point_is_set() || !is_protected())
        return ALLOCATING;
    out("mb20_show", SHOW_GO);
    return LOCKED;
}

static Mode when_locked(void) {
    if (in("t11_locked") || in("t10_locked") || !point_is_set() || !is_protected())
        return fail_safe();
    if (in("t11_occ")) {
        out("mb20_show", SHOW_HALT);
        return OCCUPIED_1;
    }
    if (in("t10_occ"))
        return fail_safe();
    return cancelled() ? release() : LOCKED;
}

static Mode when_occupied_1(void) {
    if (in("t11_locked") || in("t10_locked") || !point_is_set() || !is_protected())
        return fail_safe();
    if (in("t11_occ") || !in("t10_occ"))
        return OCCUPIED_1;
    release_t11();
    return OCCUPIED_2;
}

static Mode when_occupied_2(void) {
    if (in("t10_locked") || !is_protected())
        return fail_safe();
    return in("t10_occ") ? OCCUPIED_2 : release();
}

static Mode next_mode(void) {
    switch (mode) {
    case FREE: return when_free();
    case MARKED: return when_marked();
    case ALLOCATING: return when_allocating();
    case LOCKED: return when_locked();
    case OCCUPIED_1: return when_occupied_1();
    case OCCUPIED_2: return when_occupied_2();
    default: return SAFE;
    }
}

void controller_reset(void) {
    mode = FREE;
}

void controller_step(void) {
    for (Mode next = next_mode(); next != mode; next = next_mode())
        mode = next;
}
