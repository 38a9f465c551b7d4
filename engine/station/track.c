#include "engine/station/track.h"

#include "base/random.h"

enum { MAINS = 2, ROADS = 4 };

// Where a road ends so far.
typedef struct Railhead {
    Piece *piece; // NULL if the road is not there
    Leg leg;
    uint32_t ways; // paths that lead here from the last signals; each will be a route in both directions
} Railhead;

typedef struct Gang {
    Arena *arena;
    Random random;
    GPtrArray *pieces;
    Railhead heads[ROADS];
    uint32_t wanted;
    uint32_t routes; // that are complete
    uint32_t area;
    uint32_t points;
    uint32_t signals;
    uint32_t platforms;
    uint32_t crossings;
} Gang;

static bool chance(Gang *gang, uint32_t percent) {
    return random_below(&gang->random, 100) < percent;
}

static int32_t metres(Gang *gang, uint32_t least, uint32_t most) {
    return (int32_t)(least + 5 * random_below(&gang->random, (most - least) / 5 + 1));
}

// Whether to build something that adds this many paths.
static bool affords(Gang *gang, uint32_t percent, uint32_t ways) {
    for (Road road = 0; road < ROAD_YARD; road++)
        ways += gang->heads[road].ways;
    return chance(gang, percent) && gang->routes + 2 * ways <= gang->wanted;
}

static void join(Railhead head, Piece *upper, Leg leg) {
    head.piece->next[HEADING_UP][head.leg] = upper;
    upper->next[HEADING_DOWN][leg] = head.piece;
    upper->chainage = MAX(upper->chainage, head.piece->chainage + head.piece->length);
}

static Piece *extend(Gang *gang, Railhead *head, Road road, int32_t length) {
    Piece *piece = ARENA_NEW(gang->arena, Piece);
    *piece = (Piece){.number = gang->pieces->len + 1, .area = gang->area, .road = road, .length = length};
    g_ptr_array_add(gang->pieces, piece);
    if (head->piece)
        join(*head, piece, LEG_NORMAL);
    *head = (Railhead){piece, LEG_NORMAL, head->ways};
    return piece;
}

static Piece *lay_point(Gang *gang, Road road) {
    Piece *piece = extend(gang, &gang->heads[road], road, metres(gang, 40, 80));
    piece->point = ++gang->points;
    return piece;
}

static Railhead diverge(Gang *gang, Road road) {
    return (Railhead){lay_point(gang, road), LEG_REVERSE, gang->heads[road].ways};
}

static void converge(Gang *gang, Railhead branch, Road road) {
    join(branch, lay_point(gang, road), LEG_REVERSE);
    gang->heads[road].ways += branch.ways;
}

static void put_post(Gang *gang, Piece *piece, Heading heading, Post post) {
    piece->posts[heading] = post;
    piece->signals[heading] = ++gang->signals;
}

static Piece *lay_siding(Gang *gang, Railhead *head, Heading way_out) {
    Piece *piece = extend(gang, head, ROAD_YARD, metres(gang, 100, 300));
    put_post(gang, piece, way_out, POST_SHUNT);
    put_post(gang, piece, heading_opposite(way_out), POST_BUFFER);
    return piece;
}

// A loop or a siding may join a main line.
static void gather(Gang *gang, Road road) {
    Railhead *loop = &gang->heads[road + MAINS];
    if (loop->piece)
        converge(gang, *loop, road);
    *loop = (Railhead){0};
    if (affords(gang, 15, 1)) {
        Railhead siding = {.ways = 1};
        Piece *piece = lay_siding(gang, &siding, HEADING_UP);
        converge(gang, siding, road);
        piece->chainage = gang->heads[road].piece->chainage - piece->length;
    }
}

static void spread(Gang *gang, Road road) {
    if (affords(gang, 15, gang->heads[road].ways)) {
        Railhead siding = diverge(gang, road);
        lay_siding(gang, &siding, HEADING_DOWN);
        gang->routes += 2 * siding.ways;
    }
    if (affords(gang, 35, gang->heads[road].ways))
        gang->heads[road + MAINS] = diverge(gang, road);
}

// The first throat always has a crossover and a level crossing, so that no table is without rows.
static void lay_throat(Gang *gang) {
    const bool first = gang->area == 1;
    const Road from = chance(gang, 50) ? ROAD_UP_MAIN : ROAD_DOWN_MAIN;
    const Road to = from == ROAD_UP_MAIN ? ROAD_DOWN_MAIN : ROAD_UP_MAIN;
    for (Road road = 0; road <= ROAD_DOWN_MAIN; road++)
        gather(gang, road);
    if (first || affords(gang, 75, gang->heads[from].ways))
        converge(gang, diverge(gang, from), to);
    const uint32_t crossing = first || chance(gang, 45) ? ++gang->crossings : 0;
    const int32_t length = metres(gang, 50, 150);
    for (Road road = 0; road <= ROAD_DOWN_MAIN; road++)
        extend(gang, &gang->heads[road], road, length)->crossing = crossing;
    if (affords(gang, 40, gang->heads[to].ways))
        converge(gang, diverge(gang, to), from);
    for (Road road = 0; road <= ROAD_DOWN_MAIN; road++)
        spread(gang, road);
}

// Against the usual direction of a road, a signal may be for shunting only.
static Post choose_post(Gang *gang, Road road, Heading heading, bool at_edge) {
    if (at_edge)
        return road <= ROAD_DOWN_MAIN ? POST_LIMIT : POST_BUFFER;
    const bool usual = (road == ROAD_UP_MAIN || road == ROAD_UP_LOOP) == (heading == HEADING_UP);
    return usual || chance(gang, 60) ? POST_MAIN : POST_SHUNT;
}

static void lay_stretch(Gang *gang) {
    const bool first = !gang->pieces->len;
    for (Road road = 0; road < ROAD_YARD; road++)
        gang->routes += 2 * gang->heads[road].ways;
    const uint32_t count = 2 + random_below(&gang->random, 2);
    const int32_t length = metres(gang, OVERLAP_METRES + 20, 400);
    for (Road road = 0; road < ROAD_YARD; road++) {
        Railhead *head = &gang->heads[road];
        if (road > ROAD_DOWN_MAIN && !head->piece)
            continue;
        const uint32_t platform = !gang->platforms || chance(gang, 45) ? ++gang->platforms : 0;
        const uint32_t uncovered = random_below(&gang->random, count);
        for (uint32_t i = 0; i < count; i++) {
            Piece *piece = extend(gang, head, road, length + metres(gang, 0, 40) - 20);
            piece->platform = i >= uncovered ? platform : 0;
            if (!i)
                put_post(gang, piece, HEADING_DOWN, choose_post(gang, road, HEADING_DOWN, first));
        }
        put_post(gang, head->piece, HEADING_UP,
                 choose_post(gang, road, HEADING_UP, gang->routes >= gang->wanted));
        head->ways = 1;
    }
}

GPtrArray *track_lay(Arena *arena, uint32_t routes, uint64_t seed) {
    Gang gang = {arena, random_stream(seed, 0), arena_list(arena), .wanted = routes, .area = 1};
    lay_stretch(&gang);
    for (; gang.routes < routes; gang.area++) {
        lay_throat(&gang);
        lay_stretch(&gang);
    }
    return gang.pieces;
}
