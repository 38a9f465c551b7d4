// One station: its types, elements and columns, and the formulas that its B machines bring along.
// The arena given to `dataset_new` owns all of it. Once loaded, it is only read, by any number of threads.
#pragma once

#include "base/text.h"
#include "datasets/column.h"

typedef struct Node Node;

typedef struct Element {
    const Domain *domain;
    uint32_t index;
    Place place;              // where it was first named
    struct Element *namesake; // the next of this name, in another type
} Element;

// A conjunct of PROPERTIES that neither defines nor types a column, or an ASSERTION.
typedef struct Property {
    const char *name;
    const Node *formula;
    bool typing; // of a derived constant, which may be endless
} Property;

typedef struct Dataset {
    Arena *arena;
    const char *name;
    Domain *boolean;
    GPtrArray *sources; // the files that it was read from
    GPtrArray *tables;  // of Table
    GPtrArray *domains;
    GPtrArray *columns;
    GPtrArray *properties;
    GHashTable *domain_names;
    GHashTable *element_names;
    GHashTable *column_names;      // names and identifiers
    GHashTable *definitions;       // of Definition: derived constants and the machines' DEFINITIONS
    const struct History *history; // NULL unless the project declares one
    GHashTable *hints;             // see `datasets/hints.h`; may be NULL
    Type **probes; // set only while hints are gathered: the open type of each column that has one
} Dataset;

Dataset *dataset_new(Arena *arena, const char *name);

Domain *dataset_domain(Dataset *dataset, const char *name); // found, or else added
// Finds or adds the element. A name that another type has already is an error, and gives NULL.
const Element *dataset_add_element(Dataset *dataset, Domain *domain, const char *name, Place place,
                                   Diagnostics *diagnostics);
// The same, where the name is sure to be meant: another type may have it too, as two tables may count from 1.
const Element *dataset_add_namesake(Dataset *dataset, Domain *domain, const char *name, Place place);
const Element *dataset_element(const Dataset *dataset, const Domain *domain, const char *name); // or NULL
bool dataset_add_column(Dataset *dataset, Column *column, Diagnostics *diagnostics);

static inline const Column *dataset_column(const Dataset *dataset, uint32_t index) {
    return dataset->columns->pdata[index];
}

// By name, by identifier, or by the last parts of its header path. NULL after an error.
const Column *dataset_find_column(const Dataset *dataset, const char *name, Place place,
                                  Diagnostics *diagnostics);
void dataset_offer_names(const Dataset *dataset, Nearest *nearest);
