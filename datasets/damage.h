// The kinds of single fault, and the ratings that rules earn against them.
#pragma once

#include <stdbool.h>

typedef enum Damage {
    DAMAGE_REPLACE,
    DAMAGE_ADD,
    DAMAGE_REMOVE,
    DAMAGE_SWAP,
    DAMAGE_EXCLUDE,
    DAMAGE_INSERT,
    DAMAGE_MIXED, // steps of several kinds; no single fault is one
    DAMAGE_COUNT
} Damage;

enum { SINGLE_DAMAGES = DAMAGE_MIXED };

// For replace: -, m, mm, M and MM.
typedef enum Level { LEVEL_NONE, LEVEL_VERY_LOW, LEVEL_LOW, LEVEL_HIGH, LEVEL_VERY_HIGH, LEVEL_COUNT } Level;

const char *damage_name(Damage damage);
Damage damage_named(const char *name); // DAMAGE_COUNT for any other name, or none
const char *damage_rating(Damage damage, Level level);
bool damage_of_letter(char letter, Damage *damage); // in either case; E is read as X
