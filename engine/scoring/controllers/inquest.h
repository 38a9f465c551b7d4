// A closer look at a controller's survivor: a walk beside the original gives a proof or the shortest killing
// test.
#pragma once

#include "engine/scoring/controllers/audition.h"
#include "engine/scoring/controllers/workshop.h"
#include "engine/suites/blueprint.h"

// A mutant of the source or of the table. All zero is the original.
typedef struct Defect {
    Choices choices;
    const json_t *table;
} Defect;

static inline Specimen defect_specimen(Workshop *workshop, const Defect *defect, Make make, bool alone) {
    Specimen specimen = workshop_specimen(workshop, &defect->choices, make, alone);
    specimen.table = defect->table;
    return specimen;
}

typedef struct Coroner Coroner;

// The blueprint may be NULL. It gives the expected outputs if it `fits` the ports of the record's suite. The
// arena owns the result, which any thread may ask.
Coroner *coroner_new(Arena *arena, Workshop *workshop, const Record *record, const Blueprint *blueprint,
                     bool fits);
Inquest coroner_inquire(Arena *arena, Coroner *coroner, Auditorium *room, const Defect *defect);
