// The single faults that replace, add or insert a value, in families. Their members are just those that
// `faults_each` visits, in the same order.
#pragma once

#include "datasets/family.h"
#include "gp/transformers.h"

static inline bool damage_has_families(Damage damage) {
    return damage == DAMAGE_REPLACE || damage == DAMAGE_ADD || damage == DAMAGE_INSERT;
}

uint32_t families_count(const Column *column, uint32_t key, Damage damage);
// The arena gets what the family points to.
Family family_of(Arena *arena, const Column *column, uint32_t key, Damage damage, uint32_t index);
