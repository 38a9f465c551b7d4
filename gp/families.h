// The single faults that replace, add or insert a value, in families. Their members are just those that
// `faults_each` visits, in the same order.
#pragma once

#include "datasets/family.h"
#include "gp/transformers.h"

static inline bool damage_has_families(Damage damage) {
    return damage == DAMAGE_REPLACE || damage == DAMAGE_ADD || damage == DAMAGE_INSERT;
}

uint32_t families_count(const Column *column, uint32_t key, Damage damage);

typedef struct Pick {
    const Column *column;
    uint32_t key;
    Damage damage;
    uint32_t index; // below the count
} Pick;

// The arena gets what the family points to.
Family family_of(Arena *arena, Pick pick);
// One member, without making the family; false if it has none of this value. `room` is for twice the column's
// longest cell, and two values more.
bool family_pick(Pick pick, uint32_t value, uint32_t *room, Edit *edit);
