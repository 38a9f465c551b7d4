#include "datasets/damage.h"

#include <glib.h>

typedef struct DamageRow {
    const char *name;
    const char *ratings[LEVEL_COUNT];
} DamageRow;

static const DamageRow DAMAGES[DAMAGE_COUNT] = {
    [DAMAGE_REPLACE] = {"replace", {"-", "m", "mm", "M", "MM"}},
    [DAMAGE_ADD] = {"add", {"-", "a", "aa", "A", "AA"}},
    [DAMAGE_REMOVE] = {"remove", {"-", "r", "rr", "R", "RR"}},
    [DAMAGE_SWAP] = {"swap", {"-", "s", "ss", "S", "SS"}},
    [DAMAGE_EXCLUDE] = {"exclude", {"-", "x", "xx", "X", "XX"}},
    [DAMAGE_INSERT] = {"insert", {"-", "i", "ii", "I", "II"}},
    [DAMAGE_MIXED] = {"mixed", {"-", "c", "cc", "C", "CC"}},
};

const char *damage_name(Damage damage) {
    return DAMAGES[damage].name;
}

Damage damage_named(const char *name) {
    Damage damage = 0;
    while (damage < DAMAGE_COUNT && g_strcmp0(name, DAMAGES[damage].name) != 0)
        damage++;
    return damage;
}

const char *damage_rating(Damage damage, Level level) {
    return DAMAGES[damage].ratings[level];
}

bool damage_of_letter(char letter, Damage *damage) {
    const int lower = letter == 'e' || letter == 'E' ? 'x' : g_ascii_tolower(letter);
    for (*damage = 0; *damage < DAMAGE_MIXED; (*damage)++)
        if (*DAMAGES[*damage].ratings[LEVEL_VERY_LOW] == lower)
            return true;
    return false;
}
