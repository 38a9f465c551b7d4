// Files that nobody here wrote. The expected figures were counted over the raw files by a separate script.
#include "tests/support/tables.h"

SUITE(public_data);

#define DATA SHARED "/data/"

static void assert_column(const json_t *document, const char *name, size_t filled, const char *key,
                          const char *values) {
    const json_t *cells = shown_cells(document, name);
    cr_assert_eq(json_object_size(cells), filled, "%s has %zu cells", name, json_object_size(cells));
    assert_json(json_object_get(cells, key), values);
}

static size_t count_values(const json_t *document, const char *name) {
    size_t count = 0;
    const char *key = NULL;
    const json_t *values = NULL;
    json_object_foreach((json_t *)shown_cells(document, name), key, values)
        count += json_array_size(values);
    return count;
}

static size_t count_elements(const json_t *document, const char *type) {
    return field_size(find_item(json_object_get(document, "types"), "name", type), "elements");
}

Test(public_data, planpro_has_96_routes_and_34_overlaps) {
    NEEDS_SHARED();
    const json_t *routes = wheeltap_json("show " DATA "planpro/sslz.csv", 0);
    cr_assert_eq(count_elements(routes, "Row"), 96);
    assert_column(routes, "Grundsatzangaben>Bezeichnung", 96, "26", "['60ZR4/60L123X (D1)']");
    assert_column(routes, "Grundsatzangaben>Fahrweg>Ziel", 96, "96", "['60PHPM']");
    assert_json(json_object_get(
                    shown_cells(routes, "Grundsatzangaben>Fahrweg>Entscheidungs- weiche mit Stellung"), "26"),
                "['60W28AB R']");
    const json_t *overlaps = wheeltap_json("show " DATA "planpro/ssld.csv", 0);
    cr_assert_eq(count_elements(overlaps, "Row"), 34);
    assert_column(overlaps, "Eigenschaften>Maßgebende Neigung", 34, "3", "['-0.9']");
    assert_column(overlaps, "Abhängigkeiten>relevante FmA", 34, "34", "['60W3','60W4']");
    assert_json(json_object_get(shown_cells(overlaps, "Grundsatzangaben>Gefahrpunkt"), "1"),
                "['Ra 10 km: 119,183']");
    cr_assert_eq(
        count_elements(
            wheeltap_json("show --subject " DATA "planpro/sslz.csv --subject " DATA "planpro/ssld.csv", 0),
            "Row"),
        96);
}

Test(public_data, swtbahn_tables_and_their_configuration) {
    NEEDS_SHARED();
    const struct {
        const char *name;
        size_t routes, path, conflicts, normal, reverse, segments, points;
        const char *length;
    } layouts[] = {{"lite", 75, 872, 4582, 117, 132, 29, 7, "['71.20cm']"},
                   {"full", 162, 1447, 8392, 342, 409, 105, 30, "['220.20cm']"}};
    for (size_t i = 0; i < G_N_ELEMENTS(layouts); i++) {
        const json_t *table =
            wheeltap_json(TEXT("show " DATA "swtbahn/%s/interlocking_table.yml", layouts[i].name), 0);
        cr_assert_eq(count_elements(table, "interlocking_table"), layouts[i].routes);
        cr_assert_eq(count_values(table, "path"), layouts[i].path);
        cr_assert_eq(count_values(table, "conflicts"), layouts[i].conflicts);
        cr_assert_eq(count_values(table, "points>normal"), layouts[i].normal);
        cr_assert_eq(count_values(table, "points>reverse"), layouts[i].reverse);
        const json_t *track =
            wheeltap_json(TEXT("show " DATA "swtbahn/%s/bidib_track_config.yml", layouts[i].name), 0);
        cr_assert_eq(count_elements(track, "segments"), layouts[i].segments);
        cr_assert_eq(count_elements(track, "points_board"), layouts[i].points);
        const json_t *extras =
            wheeltap_json(TEXT("show " DATA "swtbahn/%s/extras_config.yml", layouts[i].name), 0);
        assert_json(json_object_get(shown_cells(extras, "blocks_length"), "block1"), layouts[i].length);
    }
    const json_t *workbook = wheeltap_json("show " DATA "swtbahn/interlocking_table_old.xlsx", 0);
    assert_column(workbook, "Path (Track Segments)", 10, "0", "['seg31','seg30','seg29']");
    cr_assert_eq(count_values(workbook, "Conflicts (Route IDs)"), 90);
}

Test(public_data, osrd_has_70_routes) {
    NEEDS_SHARED();
    const json_t *document = wheeltap_json("show " DATA "osrd/small_infra.json", 0);
    cr_assert_eq(count_elements(document, "routes"), 70);
    cr_assert_eq(count_elements(document, "switches"), 17);
    assert_column(document, "exit_point>id", 70, "rt.DA0->DA5", "['DA5']");
    cr_assert_eq(count_values(document, "switches_directions>A_B1"), 30);
}

Test(public_data, the_gtfs_feed_is_linked_tables) {
    NEEDS_SHARED();
    const json_t *plain = wheeltap_json("show $(printf -- '--subject %s ' " DATA "gtfs/*.txt)", 0);
    cr_assert_eq(field_size(plain, "inputs"), 11);
    assert_column(plain, "stop_lon", 9, "FUR_CREEK_RES", "['-117.133162']");
    assert_column(plain, "price", 2, "a", "['5.25']");
    put_project(DATA "gtfs/routes.txt, " DATA "gtfs/stops.txt, " DATA "gtfs/trips.txt, " DATA
                     "gtfs/stop_times.txt, " DATA "gtfs/frequencies.txt",
                "trips.txt: {key: {header: trip_id}}, stop_times.txt: {key: [trip_id, stop_sequence]}, "
                "frequencies.txt: {key: [trip_id, start_time]}");
    const json_t *keyed = wheeltap_json("show", 0);
    assert_column(keyed, "arrival_time", 28, "CITY1/2", "['6:05:00']");
    assert_column(keyed, "headway_secs", 11, "STBA/6:00:00", "['1800']");
    assert_column(keyed, "trips_route_id", 11, "AB2", "['AB']");
    cr_assert_str_eq(
        wheeltap("eval 'ran(stop_times_stop_id) <: stop_id & ran(stop_times_trip_id) = trip_id'").out,
        "TRUE\n");
}

static void assert_rates_as(const json_t *expected, const char *layout, const char *table) {
    const json_t *rated =
        wheeltap_json(TEXT("rate --exact --rules " SHARED "/cases/carlisle/draft.rules --reference " DATA
                           "carlisle/%s --subject " DATA "carlisle/%s",
                           layout, table),
                      1);
    cr_assert_eq(field_size(rated, "exact"), field_size(expected, "exact"));
    for (size_t i = 0; i < field_size(expected, "exact"); i++) {
        const json_t *row = field_item(expected, "exact", i);
        assert_json(
            find_row(json_object_get(rated, "exact"), field_text(row, "column"), field_text(row, "kind")),
            compact(row));
    }
}

Test(public_data, carlisle_rates_the_same_from_xml) {
    NEEDS_SHARED();
    const json_t *machines = wheeltap_json("rate --exact " CARLISLE, 1);
    cr_assert_gt(field_size(machines, "exact"), 0);
    assert_rates_as(machines, "layout.xml", "signalling.xml");
    assert_rates_as(machines, "layout.mch", "signalling.xml");
    const char *formula =
        "eval '(card(id_route_tracks), card(id_route_subroutes(T_N301_A6)), card(dom(id_point_offset)), "
        "card(id_Route_signal))' --reference " DATA "carlisle/layout";
    const Result from_xml = wheeltap(TEXT("%s.xml", formula));
    assert_has(from_xml.out, "688");
    cr_assert_str_eq(from_xml.out, wheeltap(TEXT("%s.mch", formula)).out);
}
