#include "engine/abstract/combinations.h"

static uint8_t lowest(unsigned values) {
    return (uint8_t)__builtin_ctz(values);
}

static uint8_t usual(const Dial *dial) {
    return lowest(dial->holding ? dial->holding : dial->allowed);
}

static bool must_fail(const Case *item) {
    return item->pattern->test->parts[PART_FAILING];
}

static bool is_instance(const Case *item, const uint8_t *row) {
    for (const Dial *dial = item->dials; dial < item->dials + item->dial_count; dial++)
        if (!(dial->holding >> row[dial->port->offset] & 1))
            return true;
    return !must_fail(item);
}

// As an odometer does; false once it has gone round.
static bool advance(const Case *item, uint8_t *row) {
    for (const Dial *dial = item->dials; dial < item->dials + item->dial_count; dial++) {
        uint8_t *value = &row[dial->port->offset];
        const unsigned higher = dial->allowed & ~((2U << *value) - 1);
        *value = lowest(higher ? higher : dial->allowed);
        if (higher)
            return true;
    }
    return false;
}

typedef struct Walk {
    Case *item;
    uint8_t *row;
    CombinationVisit *visit;
    void *data;
} Walk;

static bool turn(const Walk *walk, const Dial *dial, unsigned values) {
    uint8_t *value = &walk->row[dial->port->offset];
    const uint8_t before = *value;
    for (values &= ~(1U << before); values; values &= values - 1) {
        *value = lowest(values);
        if (!walk->visit(walk->item, walk->row, walk->data))
            return false;
    }
    *value = before;
    return true;
}

// Each failing value alone. Then, with the first of those in place if one is needed, each other value alone.
static bool one_at_a_time(const Walk *walk) {
    const Dial *dials = walk->item->dials, *end = dials + walk->item->dial_count, *broken = NULL;
    const bool stands = is_instance(walk->item, walk->row);
    if (stands && !walk->visit(walk->item, walk->row, walk->data))
        return false;
    for (const Dial *dial = dials; dial < end; dial++) {
        if (!turn(walk, dial, dial->allowed & ~dial->holding))
            return false;
        if (!stands && !broken && dial->allowed != dial->holding)
            broken = dial;
    }
    if (broken)
        walk->row[broken->port->offset] = lowest(broken->allowed & ~broken->holding);
    for (const Dial *dial = dials; (stands || broken) && dial < end; dial++)
        if (dial != broken && !turn(walk, dial, dial->holding))
            return false;
    return true;
}

bool combinations_visit(Case *item, uint32_t width, bool all, CombinationVisit *visit, void *data) {
    g_autofree uint8_t *row = g_malloc0(width);
    for (const Dial *dial = item->dials; dial < item->dials + item->dial_count; dial++) {
        if (!dial->allowed)
            return true;
        row[dial->port->offset] = all ? lowest(dial->allowed) : usual(dial);
    }
    if (!all)
        return one_at_a_time(&(Walk){item, row, visit, data});
    do {
        if (is_instance(item, row) && !visit(item, row, data))
            return false;
    } while (advance(item, row));
    return true;
}

static bool keep(Case *item, const uint8_t *inputs, void *data) {
    for (const Dial *dial = item->dials; dial < item->dials + item->dial_count; dial++)
        ((uint8_t *)data)[dial->port->offset] = inputs[dial->port->offset];
    return false;
}

uint8_t *combination_first(Arena *arena, Case *item, uint32_t width) {
    uint8_t *row = arena_zero(arena, width);
    return combinations_visit(item, width, false, keep, row) ? NULL : row;
}

double combinations_of_all(const Case *item) {
    double allowed = 1, failing = 0;
    for (const Dial *dial = item->dials; dial < item->dials + item->dial_count; dial++) {
        failing = failing * __builtin_popcount(dial->holding) +
                  allowed * __builtin_popcount(dial->allowed & ~dial->holding);
        allowed *= __builtin_popcount(dial->allowed);
    }
    return must_fail(item) ? failing : allowed;
}

const char *combination_text(Arena *arena, const Case *item, const uint8_t *inputs) {
    const char *text = "";
    for (const Dial *dial = item->dials; dial < item->dials + item->dial_count; dial++) {
        const uint8_t value = inputs[dial->port->offset];
        if (value != usual(dial) || !dial->holding)
            text = arena_printf(arena, "%s%s%s=%s", text, *text ? " " : "", dial->port->name,
                                dial->port->members ? (const char *)dial->port->members->pdata[value]
                                : value             ? "TRUE"
                                                    : "FALSE");
    }
    return text;
}
