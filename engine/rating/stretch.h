// The single faults of one kind in a range of a column's keys, which are one piece of work. Each has a place
// in a row of bits, so that a check's verdicts on them are such a row too.
#pragma once

#include "engine/campaign/campaign.h"

#include <jansson.h>

typedef struct Stretch {
    const Column *column;
    Damage damage;
    uint32_t from;
    uint32_t to;
    uint32_t draws; // if not 0, only so many faults, drawn at random
} Stretch;

// The arena that made it owns it.
typedef struct Docket {
    Stretch stretch;
    GArray *families; // this or the next is empty
    GArray *edits;
    uint64_t population; // that the faults were drawn from, as estimated by the draws
    uint32_t words;
    Word *faults; // the places that are taken
    uint32_t *room;
} Docket;

Docket docket_new(Arena *arena, Stretch stretch, uint64_t seed);
Edit docket_fault(const Docket *docket, uint32_t place); // valid until the next is asked for
void docket_judge(const Docket *docket, const Trial *trial, uint32_t check, Word *detected);

// Verdicts as a short text, for the ledger. Reading gives false if the text is of another docket.
json_t *docket_pack(const Docket *docket, const Word *detected);
bool docket_unpack(const Docket *docket, const json_t *packed, Word *detected);
