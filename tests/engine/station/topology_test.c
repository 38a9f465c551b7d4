// Reads a station's files as any project is read, and checks them with nothing of the generator's.
#include "tests/support/support.h"

SUITE(topology);

static const Column *column_of(const Dataset *data, const char *name) {
    const Column *column = g_hash_table_lookup(data->column_names, name);
    cr_assert(column, "%s", name);
    return column;
}

// A value's number is also its number as a key, as each pool holds its whole type.
static Cell cell_of(const Dataset *data, const char *name, uint32_t key) {
    return column_of(data, name)->cells[key];
}

static uint32_t one_of(const Dataset *data, const char *name, uint32_t key) {
    const Cell cell = cell_of(data, name, key);
    return cell.count ? cell.items[0] : NO_ELEMENT;
}

static bool is(const Dataset *data, const char *name, uint32_t key, const char *text) {
    return g_str_equal(column_value_text(scratch_arena(), column_of(data, name), one_of(data, name, key)),
                       text);
}

static int64_t number_of(const Dataset *data, const char *name, uint32_t key) {
    return column_of(data, name)->values.items[one_of(data, name, key)].number;
}

static uint32_t rows_of(const Dataset *data, const char *name) {
    return column_of(data, name)->keys.count;
}

static const Dataset *invent(unsigned routes, unsigned tables, unsigned seed) {
    const char *folder = TEXT("s%u-%u", routes, seed);
    wheeltap_json(TEXT("station --routes %u --tables %u --seed %u --output %s", routes, tables, seed, folder),
                  0);
    return ((const Station *)open_workspace(folder, NEED_INPUT)->stations->pdata[0])->dataset;
}

static void check_point(const Dataset *data, uint32_t point) {
    const uint32_t section = one_of(data, "point_section", point);
    const bool up = is(data, "point_facing", point, "UP");
    const Cell legs = cell_of(data, up ? "section_up" : "section_down", section);
    const Cell toe = cell_of(data, up ? "section_down" : "section_up", section);
    const uint32_t normal = one_of(data, "point_normal_leg", point);
    const uint32_t reverse = one_of(data, "point_reverse_leg", point);
    const uint32_t partner = one_of(data, "point_partner", point);
    cr_assert(toe.count == 1 && toe.items[0] == one_of(data, "point_toe", point));
    cr_assert(legs.count == 2 && normal != reverse && cell_has(legs, normal) && cell_has(legs, reverse));
    cr_assert_eq(one_of(data, "section_line", normal), one_of(data, "section_line", section));
    cr_assert_neq(one_of(data, "section_line", reverse), one_of(data, "section_line", section));
    cr_assert(partner == NO_ELEMENT || one_of(data, "point_reverse_leg", partner) == section);
}

static uint32_t flood(const Dataset *data, uint32_t section, bool *reached) {
    if (reached[section])
        return 0;
    reached[section] = true;
    uint32_t count = 1;
    for (unsigned up = 0; up < 2; up++) {
        const Cell next = cell_of(data, up ? "section_up" : "section_down", section);
        for (uint32_t i = 0; i < next.count; i++)
            count += flood(data, next.items[i], reached);
    }
    return count;
}

Test(topology, the_track_is_one_piece_that_branches_only_at_points_and_ends_only_at_stops) {
    for (unsigned seed = 0; seed < 6; seed++) {
        const Dataset *data = invent(4 + 40 * seed, 1, seed);
        const uint32_t sections = rows_of(data, "section_up");
        cr_assert_eq(flood(data, 0, ARENA_ARRAY(scratch_arena(), bool, sections)), sections);
        for (uint32_t section = 0; section < sections; section++) {
            const Cell up = cell_of(data, "section_up", section);
            const Cell down = cell_of(data, "section_down", section);
            cr_assert((up.count < 2 && down.count < 2) || cell_of(data, "section_point", section).count);
            cr_assert(up.count || cell_of(data, "section_up_signal", section).count);
            cr_assert(down.count || cell_of(data, "section_down_signal", section).count);
            for (uint32_t i = 0; i < up.count; i++) {
                cr_assert(cell_has(cell_of(data, "section_down", up.items[i]), section));
                cr_assert_geq(number_of(data, "section_chainage", up.items[i]),
                              number_of(data, "section_chainage", section) +
                                  number_of(data, "section_length", section));
            }
        }
        for (uint32_t point = 0; point < rows_of(data, "point_section"); point++)
            check_point(data, point);
        for (uint32_t signal = 0; signal < rows_of(data, "signal_kind"); signal++)
            cr_assert_eq(is(data, "signal_kind", signal, "BUFFER") ||
                             is(data, "signal_kind", signal, "LIMIT"),
                         !cell_of(data, "signal_ahead", signal).count);
    }
}

// Drives a train from the entry signal, over the points as the table sets them.
static void drive(const Dataset *data, uint32_t route) {
    const uint32_t entry = one_of(data, "entry", route);
    const bool up = is(data, "signal_direction", entry, "UP");
    const Cell path = cell_of(data, "path", route);
    uint32_t behind = one_of(data, "signal_berth", entry);
    uint32_t here = one_of(data, up ? "section_up" : "section_down", behind);
    uint32_t points = 0;
    for (uint32_t i = 0; i < path.count; i++) {
        cr_assert_eq(here, path.items[i]);
        cr_assert_eq(one_of(data, up ? "section_up_signal" : "section_down_signal", here),
                     i + 1 == path.count ? one_of(data, "exit", route) : NO_ELEMENT);
        uint32_t next = one_of(data, up ? "section_up" : "section_down", here);
        const uint32_t point = one_of(data, "section_point", here);
        if (point != NO_ELEMENT) {
            const bool reverse = cell_has(cell_of(data, "reverse", route), point);
            const uint32_t leg = one_of(data, reverse ? "point_reverse_leg" : "point_normal_leg", point);
            const uint32_t toe = one_of(data, "point_toe", point);
            cr_assert_neq(reverse, cell_has(cell_of(data, "normal", route), point));
            cr_assert(behind == toe || behind == leg, "the train runs through a point");
            next = behind == toe ? leg : toe;
            points++;
        }
        behind = here;
        here = next;
    }
    cr_assert_eq(points, cell_of(data, "normal", route).count + cell_of(data, "reverse", route).count);
}

static uint32_t ways_to_a_signal(const Dataset *data, uint32_t section, bool up) {
    const Cell next = cell_of(data, up ? "section_up" : "section_down", section);
    uint32_t ways = 0;
    for (uint32_t i = 0; i < next.count; i++)
        ways += cell_of(data, up ? "section_up_signal" : "section_down_signal", next.items[i]).count
                    ? 1
                    : ways_to_a_signal(data, next.items[i], up);
    return ways;
}

Test(topology, the_routes_are_all_the_ways_from_signal_to_signal_and_can_be_driven) {
    for (unsigned seed = 0; seed < 6; seed++) {
        const Dataset *data = invent(4 + 40 * seed, 1, seed);
        uint32_t ways = 0;
        for (uint32_t signal = 0; signal < rows_of(data, "signal_berth"); signal++)
            ways += ways_to_a_signal(data, one_of(data, "signal_berth", signal),
                                     is(data, "signal_direction", signal, "UP"));
        cr_assert_eq(ways, rows_of(data, "path"));
        for (uint32_t route = 0; route < ways; route++) {
            drive(data, route);
            for (uint32_t other = 0; other < route; other++)
                cr_assert(one_of(data, "entry", route) != one_of(data, "entry", other) ||
                          !cell_equal(cell_of(data, "path", route), cell_of(data, "path", other)));
        }
    }
}

static bool meet(const Dataset *data, const char *first, uint32_t a, const char *second, uint32_t b) {
    const Cell cell = cell_of(data, first, a);
    return cell_count_missing(cell, cell_of(data, second, b)) < cell.count;
}

static bool endangers(const Dataset *data, uint32_t a, uint32_t b) {
    const bool opposed = one_of(data, "route_direction", a) != one_of(data, "route_direction", b);
    const bool successive = one_of(data, "exit", a) == one_of(data, "entry", b) ||
                            one_of(data, "exit", b) == one_of(data, "entry", a);
    const char *const normal[] = {"normal", "flank", "lock_overlap_normal"};
    bool contend = false;
    for (size_t i = 0; i < G_N_ELEMENTS(normal); i++)
        contend |=
            meet(data, normal[i], a, "reverse", b) || meet(data, normal[i], a, "lock_overlap_reverse", b);
    return meet(data, "path", a, "path", b) || (opposed && meet(data, "overlap", a, "path", b)) ||
           (contend && !successive);
}

Test(topology, routes_conflict_exactly_when_one_endangers_the_other) {
    const Dataset *data = invent(120, 2, 9);
    for (uint32_t a = 0; a < rows_of(data, "path"); a++)
        for (uint32_t b = 0; b < rows_of(data, "path"); b++)
            cr_assert_eq(cell_has(cell_of(data, "conflicts", a), b),
                         a != b && (endangers(data, a, b) || endangers(data, b, a)));
}

Test(topology, a_bigger_station_has_no_longer_routes_or_conflict_lists) {
    const Dataset *data = invent(2000, 1, 1);
    cr_assert_geq(rows_of(data, "path"), 2000);
    cr_assert_leq(column_of(data, "path")->longest, 12);
    cr_assert_leq(column_of(data, "conflicts")->longest, 100);
}
