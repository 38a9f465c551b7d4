#include "engine/station/survey.h"

#include "base/hash.h"
#include "base/random.h"
#include "engine/station/track.h"

static const char *const HEADINGS[] = {"UP", "DOWN"};
static const char *const LEGS[] = {"NORMAL", "REVERSE"};
static const char *const ROADS[] = {"UP_MAIN", "DOWN_MAIN", "UP_LOOP", "DOWN_LOOP", "YARD"};
static const char *const POSTS[] = {NULL, "MAIN", "SHUNT", "BUFFER", "LIMIT"};
static const char *const HEADS[] = {"TWO_ASPECT", "THREE_ASPECT", "FOUR_ASPECT"};

// One way through a section.
typedef struct Passage {
    const Piece *piece;
    Heading heading;
    Leg leg;
} Passage;

typedef struct Surveyor {
    const Cookbook *book;
    Arena *names; // of one section and what starts there
    uint64_t seed;
    GArray *walk;    // of Passage
    uint32_t routes; // from the present signal
} Surveyor;

static const char *name(const Surveyor *surveyor, const char *prefix, uint32_t number) {
    return arena_printf(surveyor->names, "%s%u", prefix, number);
}

static const char *passage_name(const Surveyor *surveyor, Passage passage) {
    return arena_printf(surveyor->names, "U%u%c%.*s", passage.piece->number, *HEADINGS[passage.heading],
                        passage.piece->point ? 1 : 0, LEGS[passage.leg]);
}

// An attribute depends on nothing but the seed, its column, and the number of what has it.
static int32_t draw(const Surveyor *surveyor, const char *column, uint32_t number, uint32_t choices) {
    Random random = random_stream(surveyor->seed, hash_text(number, column));
    return (int32_t)random_below(&random, choices);
}

// What is drawn for one thing: in each column, one of a number of evenly spaced values or of first elements.
typedef struct Attribute {
    const char *column;
    uint32_t choices;
    int32_t least;
    int32_t step;
} Attribute;

static const Attribute OF_POINTS[] = {{"point_speed", 4, 25, 15},
                                      {"point_throw_time", 5, 3, 1},
                                      {"point_drive", 2, 0, 1},
                                      {"point_heated", 2, 0, 1},
                                      {0}};
static const Attribute OF_CROSSINGS[] = {{"crossing_barrier", 2, 0, 1},
                                         {"crossing_road_speed", 6, 30, 10},
                                         {"crossing_width", 9, 6, 1},
                                         {"crossing_footway", 2, 0, 1},
                                         {0}};
static const Attribute OF_PLATFORMS[] = {{"platform_side", 2, 0, 1}, {"platform_staffed", 2, 0, 1}, {0}};
static const Attribute OF_AREAS[] = {{"area_staffed", 2, 0, 1}, {0}};

// Does nothing for a thing that is known already. They are met in the order of their numbers.
static void equip(const Surveyor *surveyor, const Attribute *attributes, const char *prefix,
                  uint32_t number) {
    const Recipe *recipe = g_hash_table_lookup(surveyor->book->recipes, attributes->column);
    if (recipe->facts->len >= number)
        return;
    for (const Attribute *row = attributes; row->column; row++)
        cookbook_note_number(surveyor->book, row->column, name(surveyor, prefix, number),
                             row->least + row->step * draw(surveyor, row->column, number, row->choices));
}

static void note_thing(const Surveyor *surveyor, const char *column, const char *key, const char *prefix,
                       uint32_t number) {
    if (number)
        cookbook_note(surveyor->book, column, key, name(surveyor, prefix, number));
}

static void note_piece(const Surveyor *surveyor, const char *column, const char *key, const Piece *piece) {
    note_thing(surveyor, column, key, "T", piece ? piece->number : 0);
}

static void survey_section(const Surveyor *surveyor, const Piece *piece) {
    const Cookbook *book = surveyor->book;
    const char *key = name(surveyor, "T", piece->number);
    const int32_t pace = draw(surveyor, "section_speed", piece->area * 8 + piece->road, 4);
    cookbook_note_number(book, "section_length", key, piece->length);
    cookbook_note_number(book, "section_chainage", key, piece->chainage);
    cookbook_note_number(book, "section_speed", key,
                         piece->road == ROAD_YARD       ? 15
                         : piece->road > ROAD_DOWN_MAIN ? 40 + 10 * pace
                                                        : 80 + 20 * pace);
    cookbook_note_number(book, "section_gradient", key,
                         draw(surveyor, "section_gradient", (uint32_t)piece->chainage / 500, 21) - 10);
    cookbook_note(book, "section_line", key, ROADS[piece->road]);
    cookbook_note(book, "section_detection", key,
                  draw(surveyor, "section_detection", piece->number / 4, 3) ? "CIRCUIT" : "COUNTER");
    cookbook_note_number(
        book, "section_electrified", key,
        piece->road <= ROAD_DOWN_MAIN ||
            (piece->road != ROAD_YARD && draw(surveyor, "section_electrified", piece->area, 2)));
    note_thing(surveyor, "section_area", key, "A", piece->area);
    note_thing(surveyor, "section_platform", key, "PL", piece->platform);
    note_thing(surveyor, "section_crossing", key, "X", piece->crossing);
    equip(surveyor, OF_AREAS, "A", piece->area);
    equip(surveyor, OF_PLATFORMS, "PL", piece->platform);
    equip(surveyor, OF_CROSSINGS, "X", piece->crossing);
    equip(surveyor, OF_POINTS, "P", piece->point);
}

static void survey_point(const Surveyor *surveyor, const Piece *piece) {
    const char *key = name(surveyor, "P", piece->point);
    const Heading facing = piece_facing(piece);
    const Piece *branch = piece->next[facing][LEG_REVERSE];
    note_piece(surveyor, "point_section", key, piece);
    note_piece(surveyor, "point_toe", key, piece->next[heading_opposite(facing)][LEG_NORMAL]);
    note_piece(surveyor, "point_normal_leg", key, piece->next[facing][LEG_NORMAL]);
    note_piece(surveyor, "point_reverse_leg", key, branch);
    note_thing(surveyor, "point_partner", key, "P", branch->point);
    cookbook_note(surveyor->book, "point_facing", key, HEADINGS[facing]);
    // Trains keep left. A crossover turns towards the other main line, and any other branch away from it.
    const bool usual = (piece->road == ROAD_UP_MAIN) == (facing == HEADING_UP);
    cookbook_note(surveyor->book, "point_hand", key, usual == (branch->point != 0) ? "RIGHT" : "LEFT");
}

static const Piece *passage_to(Passage passage) {
    g_assert(passage.piece);
    Piece *const *next = passage.piece->next[passage.heading];
    return next[next[LEG_REVERSE] ? passage.leg : LEG_NORMAL];
}

static const Piece *passage_from(Passage passage) {
    return passage_to((Passage){passage.piece, heading_opposite(passage.heading), passage.leg});
}

static void survey_passage(const Surveyor *surveyor, Passage passage) {
    const char *key = passage_name(surveyor, passage);
    note_piece(surveyor, "sub_section", key, passage.piece);
    note_piece(surveyor, "sub_from", key, passage_from(passage));
    note_piece(surveyor, "sub_to", key, passage_to(passage));
    cookbook_note(surveyor->book, "sub_direction", key, HEADINGS[passage.heading]);
    if (passage.piece->point)
        cookbook_note(surveyor->book, "sub_lie", key, LEGS[passage.leg]);
}

static void survey_signal(const Surveyor *surveyor, const Piece *berth, Heading heading) {
    const Cookbook *book = surveyor->book;
    const uint32_t number = berth->signals[heading];
    const char *key = name(surveyor, "S", number);
    const Post post = berth->posts[heading];
    note_piece(surveyor, "signal_berth", key, berth);
    note_piece(surveyor, "signal_ahead", key, berth->next[heading][LEG_NORMAL]);
    cookbook_note(book, "signal_direction", key, HEADINGS[heading]);
    cookbook_note(book, "signal_kind", key, POSTS[post]);
    cookbook_note(book, "signal_mounting", key,
                  post != POST_MAIN                              ? "GROUND"
                  : draw(surveyor, "signal_mounting", number, 3) ? "POST"
                                                                 : "GANTRY");
    if (post != POST_MAIN)
        return;
    cookbook_note_number(book, "signal_sighting", key,
                         200 + 25 * draw(surveyor, "signal_sighting", number, 12));
    cookbook_note(book, "signal_heads", key, HEADS[draw(surveyor, "signal_heads", number, 3)]);
}

static void survey_fittings(const Surveyor *surveyor, const Piece *piece) {
    for (Leg leg = 0; leg < LEG_COUNT; leg++)
        note_piece(surveyor, "section_up", name(surveyor, "T", piece->number), piece->next[HEADING_UP][leg]);
    if (piece->point)
        survey_point(surveyor, piece);
    for (Heading heading = 0; heading < HEADING_COUNT; heading++) {
        survey_passage(surveyor, (Passage){piece, heading, LEG_NORMAL});
        if (piece->point)
            survey_passage(surveyor, (Passage){piece, heading, LEG_REVERSE});
        if (piece->posts[heading])
            survey_signal(surveyor, piece, heading);
    }
}

// An overlap follows the normal leg of a facing point.
static void walk_overlap(const Surveyor *surveyor, Passage passage) {
    const uint32_t signal = passage.piece->signals[passage.heading];
    const char *key = name(surveyor, "O", signal);
    note_thing(surveyor, "overlap_signal", key, "S", signal);
    for (int32_t length = 0; length < OVERLAP_METRES; length += passage.piece->length) {
        const Piece *from = passage.piece;
        passage = (Passage){passage_to(passage), passage.heading, LEG_NORMAL};
        if (passage_from(passage) != from)
            passage.leg = LEG_REVERSE;
        cookbook_note(surveyor->book, "overlap_steps", key, passage_name(surveyor, passage));
    }
}

static void note_route(Surveyor *surveyor, const Piece *berth, Passage last) {
    const Heading heading = last.heading;
    const Post exit = last.piece->posts[heading];
    const bool running = berth->posts[heading] == POST_MAIN && (exit == POST_MAIN || exit == POST_LIMIT);
    const char *key =
        arena_printf(surveyor->names, "R%u%c", berth->signals[heading], (char)('A' + surveyor->routes++));
    note_thing(surveyor, "route_entry", key, "S", berth->signals[heading]);
    note_thing(surveyor, "route_exit", key, "S", last.piece->signals[heading]);
    cookbook_note(surveyor->book, "route_class", key, running ? "RUNNING" : "SHUNTING");
    for (guint i = 0; i < surveyor->walk->len; i++)
        cookbook_note(surveyor->book, "route_steps", key,
                      passage_name(surveyor, g_array_index(surveyor->walk, Passage, i)));
}

// Every way on from this passage to the next signal of its heading is a route.
static void walk_routes(Surveyor *surveyor, const Piece *berth, Passage behind) {
    const Piece *piece = passage_to(behind);
    for (Leg leg = 0; piece && leg <= (piece->point ? LEG_REVERSE : LEG_NORMAL); leg++) {
        const Passage passage = {piece, behind.heading, leg};
        if (passage_from(passage) != behind.piece)
            continue;
        g_array_append_vals(surveyor->walk, &passage, 1);
        if (piece->posts[passage.heading])
            note_route(surveyor, berth, passage);
        else
            walk_routes(surveyor, berth, passage);
        g_array_set_size(surveyor->walk, surveyor->walk->len - 1);
    }
}

void survey_track(const Cookbook *book, const GPtrArray *pieces, uint64_t seed) {
    g_autoptr(Arena) names = arena_new();
    g_autoptr(GArray) walk = g_array_new(false, false, sizeof(Passage));
    Surveyor surveyor = {book, names, seed, walk, 0};
    const ArenaMark mark = arena_mark(names);
    // Each pass names its things before the next refers to them, which keeps rows in the order of the track.
    for (guint i = 0; i < pieces->len; i++, arena_release(names, mark))
        survey_section(&surveyor, pieces->pdata[i]);
    for (guint i = 0; i < pieces->len; i++, arena_release(names, mark))
        survey_fittings(&surveyor, pieces->pdata[i]);
    for (guint i = 0; i < pieces->len * HEADING_COUNT; i++, arena_release(names, mark)) {
        const Passage start = {pieces->pdata[i / HEADING_COUNT], i % HEADING_COUNT, LEG_NORMAL};
        surveyor.routes = 0;
        if (start.piece->posts[start.heading])
            walk_routes(&surveyor, start.piece, start);
        if (start.piece->posts[start.heading] == POST_MAIN)
            walk_overlap(&surveyor, start);
    }
}
