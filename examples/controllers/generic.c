/* A controller for any route, which interprets the route's row of the control table. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wheeltap_controller.h>

enum { MOST_ELEMENTS = 256, LONGEST_NAME = 128 };

/* The first five are numbered as the model numbers the states of other routes. */
typedef enum Mode { FREE, MARKED, ALLOCATING, LOCKED, OCCUPIED, SAFE } Mode;
typedef enum Position { AT_PLUS, AT_MINUS } Position;
typedef enum Aspect { AT_HALT, AT_GO } Aspect;
typedef enum Throw { THROW_NONE, THROW_PLUS, THROW_MINUS } Throw;
typedef enum Show { SHOW_NONE, SHOW_HALT, SHOW_GO } Show;

typedef struct Element {
    int state;   /* the port that tells its state */
    int locked;  /* that tells whether another route holds a section */
    int command; /* that drives it */
    int place;   /* of a point: the section of the path that releases it */
    Position lie;
} Element;

typedef struct Elements {
    int count;
    Element at[MOST_ELEMENTS];
} Elements;

static Elements path, points, entry, signals, conflicts;
static int request, cancel, error;

static Mode mode;
static int rear; /* the first section of the path that is not yet released */

static const char *port_name(char *room, const char *first, const char *second) {
    if (snprintf(room, LONGEST_NAME, "%s_%s", first, second) >= LONGEST_NAME)
        abort();
    return room;
}

static Element *add(Elements *elements, const char *name, const char *state, const char *command) {
    char room[LONGEST_NAME];
    if (elements->count == MOST_ELEMENTS)
        abort();
    Element *element = &elements->at[elements->count++];
    element->state = wheeltap_input(port_name(room, name, state));
    if (command)
        element->command = wheeltap_output(port_name(room, name, command));
    return element;
}

/* A flank point lies off the path, and is released with its last section. */
static void add_point(const char *name, Position lie) {
    Element *point = add(&points, name, "pos", "throw");
    point->lie = lie;
    while (point->place < path.count - 1 &&
           strcmp(wheeltap_table("path", point->place), wheeltap_section_of(name)) != 0)
        point->place++;
}

void controller_connect(void) {
    char room[LONGEST_NAME];
    const char *name = NULL;
    request = wheeltap_input("request");
    cancel = wheeltap_input("cancel");
    error = wheeltap_output("error");
    for (int i = 0; (name = wheeltap_table("path", i)); i++)
        add(&path, name, "occ", "lock")->locked = wheeltap_input(port_name(room, name, "locked"));
    for (int i = 0; (name = wheeltap_table("normal", i)); i++)
        add_point(name, AT_PLUS);
    for (int i = 0; (name = wheeltap_table("reverse", i)); i++)
        add_point(name, AT_MINUS);
    for (int i = 0; (name = wheeltap_table("entry", i)); i++)
        add(&entry, name, "act", "show");
    for (int i = 0; (name = wheeltap_table("signals", i)); i++)
        add(&signals, name, "act", "show");
    for (int i = 0; (name = wheeltap_table("conflicts", i)); i++)
        add(&conflicts, "route", name, NULL);
}

static bool occupied(int section) {
    return wheeltap_read(path.at[section].state);
}

static bool cancelled(void) {
    return wheeltap_read(cancel) && !wheeltap_read(request);
}

static bool is_available(void) {
    for (int i = 0; i < path.count; i++)
        if (wheeltap_read(path.at[i].locked) || occupied(i))
            return false;
    for (int i = 0; i < conflicts.count; i++) {
        const int state = wheeltap_read(conflicts.at[i].state);
        if (state == ALLOCATING || state == LOCKED)
            return false;
    }
    return true;
}

static bool is_set(void) {
    for (int i = 0; i < points.count; i++)
        if (points.at[i].place >= rear && wheeltap_read(points.at[i].state) != (int)points.at[i].lie)
            return false;
    for (int i = 0; i < signals.count; i++)
        if (wheeltap_read(signals.at[i].state) != AT_HALT)
            return false;
    return true;
}

/* From section `ahead` on, one may be occupied only if the one before it is. */
static bool is_safe(int ahead) {
    for (int i = rear; i < path.count; i++)
        if (wheeltap_read(path.at[i].locked) || (i >= ahead && occupied(i) && !occupied(i - 1)))
            return false;
    return is_set();
}

static void show(const Elements *boards, Show aspect) {
    for (int i = 0; i < boards->count; i++)
        wheeltap_write(boards->at[i].command, (int)aspect);
}

static void hold(int section, bool held) {
    wheeltap_write(path.at[section].command, held);
    for (int i = 0; i < points.count; i++) {
        const Throw lie = points.at[i].lie == AT_PLUS ? THROW_PLUS : THROW_MINUS;
        if (points.at[i].place == section)
            wheeltap_write(points.at[i].command, held ? (int)lie : THROW_NONE);
    }
}

static void hold_all(bool held) {
    for (int i = 0; i < path.count; i++)
        hold(i, held);
    show(&signals, held ? SHOW_HALT : SHOW_NONE);
}

/* Always true, so that `advance` can return it. */
static bool enter(Mode next) {
    mode = next;
    if (next == FREE || next == ALLOCATING)
        hold_all(next == ALLOCATING);
    if (next == FREE) {
        show(&entry, SHOW_NONE);
        rear = 0;
    }
    if (next >= LOCKED)
        show(&entry, next == LOCKED ? SHOW_GO : SHOW_HALT);
    if (next == SAFE)
        wheeltap_write(error, true);
    return true;
}

static bool follow_train(void) {
    if (!is_safe(rear + 2))
        return enter(SAFE);
    if (occupied(rear))
        return false;
    if (rear == path.count - 1)
        return enter(FREE);
    if (!occupied(rear + 1))
        return false;
    hold(rear++, false);
    return true;
}

/* Takes one transition, if there is one. */
static bool advance(void) {
    switch (mode) {
    case FREE: return wheeltap_read(request) && enter(MARKED);
    case MARKED: return cancelled() ? enter(FREE) : is_available() && enter(ALLOCATING);
    case ALLOCATING: return cancelled() ? enter(FREE) : is_set() && enter(LOCKED);
    case LOCKED:
        if (!is_safe(1))
            return enter(SAFE);
        return occupied(0) ? enter(OCCUPIED) : cancelled() && enter(FREE);
    case OCCUPIED: return follow_train();
    default: return false;
    }
}

void controller_reset(void) {
    mode = FREE;
    rear = 0;
}

void controller_step(void) {
    while (advance())
        continue;
}
