// The fixed names by which a test speaks of the route in hand. Each is a define that stands for a variable,
// so that a formula is typed once and evaluated for every route.
#pragma once

#include "engine/suites/ports.h"
#include "engine/suites/route/table.h"

// These follow the members of Role. Each is also the slot of its variable.
enum { FIXED_ROUTE = ROLE_COUNT, FIXED_SECTIONS, FIXED_POINTS, FIXED_SIGNALS, FIXED_ROUTES, FIXED_COUNT };

// The arena owns it.
typedef struct Roles {
    const Mapping *mapping;
    Type *elements[FIXED_COUNT]; // the type of what each name holds
    GHashTable *defines;         // the project's, and the fixed names
} Roles;

const Roles *roles_new(Arena *arena, const Mapping *mapping, Diagnostics *diagnostics); // NULL after an error
bool is_fixed_name(const char *name);
// Fills the first slots for the route of this table, whose controller has these inputs.
void roles_bind(Arena *arena, const Roles *roles, const json_t *table, const Ports *inputs, Value *variables);
