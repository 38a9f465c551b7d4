// Invents the track of a double line. Stretches, where trains stand between signals, alternate with throats,
// which hold the points. A longer station has more of both, and no route is longer for it.
#pragma once

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum Heading { HEADING_UP, HEADING_DOWN, HEADING_COUNT } Heading;
typedef enum Leg { LEG_NORMAL, LEG_REVERSE, LEG_COUNT } Leg;
typedef enum Road { ROAD_UP_MAIN, ROAD_DOWN_MAIN, ROAD_UP_LOOP, ROAD_DOWN_LOOP, ROAD_YARD } Road;
// The last two only end routes: at a buffer stop, and at the edge of the station.
typedef enum Post { POST_NONE, POST_MAIN, POST_SHUNT, POST_BUFFER, POST_LIMIT } Post;

enum {
    OVERLAP_METRES = 180
}; // no section of a stretch is shorter, so an overlap ends before the next signal

// A track section, with at most one point. Things are numbered from 1, and 0 is none.
typedef struct Piece {
    struct Piece *next[HEADING_COUNT][LEG_COUNT]; // only a point has a reverse leg, on the side that it faces
    Post posts[HEADING_COUNT];                    // at the end where a train of that heading leaves
    uint32_t signals[HEADING_COUNT];
    uint32_t number;
    uint32_t point;
    uint32_t area;
    uint32_t platform;
    uint32_t crossing;
    Road road;
    int32_t chainage; // of its down end
    int32_t length;
} Piece;

static inline Heading heading_opposite(Heading heading) {
    return heading == HEADING_UP ? HEADING_DOWN : HEADING_UP;
}

static inline Heading piece_facing(const Piece *point) {
    return point->next[HEADING_UP][LEG_REVERSE] ? HEADING_UP : HEADING_DOWN;
}

// Of Piece, in the order of their numbers, with at least this many routes and only a few more. The arena
// owns them.
GPtrArray *track_lay(Arena *arena, uint32_t routes, uint64_t seed);
