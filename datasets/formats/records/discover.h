// The mappings that a structured file gets where the project gives none. They are paths like any that a
// project could write. The arena owns them.
#pragma once

#include "datasets/formats/tree.h"

typedef struct MappedColumn {
    const char *header;
    const char *path; // within a record; NULL numbers the records
    Place place;
    bool of_ids;
    bool declared;
} MappedColumn;

typedef struct Mapping {
    const char *name;    // NULL for records that are the whole file
    const char *records; // a path
    bool by_name;        // the records are the entries of a map, and their names are the keys
    GArray *columns;     // the key first
} Mapping;

// Of Mapping. Adds the values that are in no table to `strays`.
GPtrArray *discover_tables(Arena *arena, const Tree *root, GPtrArray *strays);
// Fills in the key and the columns for these records. Records within them make no tables of their own.
void discover_columns(Arena *arena, const Tree *root, const GPtrArray *records, Mapping *mapping);
// What a path that ends in `*` leads to, but with lists left whole and nulls kept.
void entries_of(const GPtrArray *maps, GPtrArray *entries);
