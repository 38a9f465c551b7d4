// What a mutator may know of each subject column: its sets, its neighbourhoods and the columns beside it.
// Built once for a data set, and then only read. The data set's arena owns it.
#pragma once

#include "datasets/edit.h"
#include "datasets/project.h"
#include "gp/proximity.h"

typedef enum SiteSet {
    SET_DOMAIN,   // keys whose cells have values
    SET_WEIGHTED, // the same, each as often as it has values
    SET_EMPTY,
    SET_RANGE_AS_KEYS, // this and the next are empty unless keys and values are of one type
    SET_DOMAIN_AS_VALUES,
    SET_RANGE,
    SET_UNUSED,
    SET_VALUES,
    SITE_SETS
} SiteSet;

typedef enum SiteHop {
    HOP_VALUES_LAYOUT,
    HOP_VALUES_CONTROL,
    HOP_KEYS_LAYOUT,
    HOP_KEYS_CONTROL,
    HOP_KEYS_ORDER,
    HOP_NEAR, // from a key to values
    SITE_HOPS
} SiteHop;

typedef enum Side { SIDE_KEYS, SIDE_VALUES, SIDE_COUNT } Side;

typedef struct Site {
    Cell sets[SITE_SETS];
    Hops hops[SITE_HOPS];
    uint32_t pools[SIDE_COUNT]; // equal where the same index means the same element; never 0
    uint32_t kind;
    const Column *column;
    GPtrArray *row;       // of Site: the subject columns of its file that have its keys, itself among them
    GPtrArray *peers;     // the other subject columns, of any file, that have its keys
    GPtrArray *siblings;  // those of the peers that have its values too
    GPtrArray *followers; // the subject columns whose keys are its values
} Site;

typedef struct Ground {
    const Dataset *dataset;
    GPtrArray *sites;
    const Site **by_column;
    uint32_t longest_cell;
    uint32_t largest_pool;
    uint32_t widest_row;
} Ground;

// NULL after an error in the project's choice of graphs.
const Ground *ground_new(const Dataset *dataset, const Project *project, Diagnostics *diagnostics);
const Site *ground_site(const Ground *ground, const Column *column);

// Whether that holds for every value that the mutant brings in.
bool ground_is_near(const Ground *ground, const Mutant *mutant);
