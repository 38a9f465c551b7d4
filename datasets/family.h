// Single faults that differ only in the one value that they bring into a cell. A judge can often tell that
// many of those fare alike, and try just one.
#pragma once

#include "datasets/edit.h"

// Borrows all that it points to.
typedef struct Family {
    const Column *column;
    uint32_t key;
    Cell rest;          // the cell without that value
    uint32_t position;  // where the value goes, if the column is ordered
    const Word *values; // one for each member
} Family;

// `room` takes the new cell, which may be one longer than the column's longest.
static inline Edit family_member(const Family *family, uint32_t value, uint32_t *room) {
    const Cell rest = family->rest;
    const bool ordered = shape_is_ordered(family->column->shape);
    uint32_t from = 0, count = 0;
    while (from < rest.count && (ordered ? from < family->position : rest.items[from] < value))
        room[count++] = rest.items[from++];
    if (ordered || from == rest.count || rest.items[from] != value)
        room[count++] = value;
    while (from < rest.count)
        room[count++] = rest.items[from++];
    return (Edit){family->column, family->key, {room, count}};
}
