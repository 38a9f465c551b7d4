// A route's row of the control table as a subject: the project's subject columns that its `controller`
// mapping reads. Only a mutant that changes this route's table is admitted.
#pragma once

#include "engine/scoring/subject.h"
#include "engine/suites/origin.h"

const Subject *table_subject(Arena *arena, const Origin *origin); // the origin must have a route
// The route's table under a mutant of that subject, which the arena owns. NULL if it is ill-defined.
const json_t *table_under(Arena *arena, const Subject *subject, const Mutant *mutant);
