// A safety kernel for the Naples line, for trains that run in the normal direction. It follows each train by
// the first and the last section of what is left of its route.
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <wheeltap_controller.h>

enum { SECTIONS = 6, ROUTES = 10 };

static const int LIMITS[SECTIONS + 1] = {0, 30, 65, 77, 77, 65, 30};
static const int FIRST[ROUTES + 1] = {0, 1, 2, 3, 4, 5, 6, 1, 2, 3, 4};
static const int LAST[ROUTES + 1] = {0, 6, 6, 6, 6, 6, 6, 4, 4, 4, 4};

static bool was_occupied[SECTIONS + 1];
static bool carried[ROUTES + 2]; // over from the step before

static int port(int (*find)(const char *), const char *form, int number) {
    char name[40];
    (void)snprintf(name, sizeof name, form, number);
    return find(name);
}

static bool reads(const char *form, int number, const char *value) {
    return !strcmp(wheeltap_read_text(port(wheeltap_input, form, number)), value);
}

static bool occupied(int section) {
    return section <= SECTIONS && reads("state(sba_%d)", section, "occupied");
}

static bool is_abnormal(int route) {
    const int second = FIRST[route] + 1;
    if (!wheeltap_read(wheeltap_input(LAST[route] == 6 ? "end_locked(pf6)" : "end_locked(pf4_5)")))
        return true;
    if (FIRST[route] <= 3 && reads("lie(sw_%d)", 3, "unlocked"))
        return true;
    return second <= LAST[route] &&
           (reads("aspect(sba_%d,normal)", second, "stop") || reads("aspect(sba_%d,normal)", second, "dark"));
}

static void allow(int section, int entry, int exit) {
    wheeltap_write(port(wheeltap_output, "entry(sba_%d)", section), entry);
    wheeltap_write(port(wheeltap_output, "exit(sba_%d)", section), exit);
}

void controller_reset(void) {
    memset(was_occupied, 0, sizeof was_occupied);
    memset(carried, 0, sizeof carried);
}

void controller_step(void) {
    bool next[ROUTES + 2] = {false};
    for (int section = 1; section <= SECTIONS; section++)
        allow(section, 0, 0);
    for (int route = 1; route <= ROUTES; route++) {
        if (!(carried[route] || wheeltap_read(port(wheeltap_input, "requested(it_%d)", route))) ||
            is_abnormal(route))
            continue;
        const bool left = was_occupied[FIRST[route]] && reads("state(sba_%d)", FIRST[route], "free");
        const int stop = LAST[route] - occupied(LAST[route] + 1);
        for (int section = FIRST[route] + left; section <= stop; section++)
            allow(section, LIMITS[section], section < stop ? LIMITS[section + 1] : 0);
        if (!left || FIRST[route] < LAST[route])
            next[route + left] = true;
    }
    memcpy(carried, next, sizeof carried);
    for (int section = 1; section <= SECTIONS; section++)
        was_occupied[section] = occupied(section);
}
