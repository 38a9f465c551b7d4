// DOT as plain data, parsed by cgraph. The arena owns it. May be called from several threads.
#pragma once

#include "base/source.h"

typedef struct DotLabel {
    const char *text; // empty if there is none
    bool markup;      // it was written <thus>
} DotLabel;

typedef struct DotNode {
    const char *name;
    DotLabel label;
} DotNode;

typedef struct DotEdge {
    uint32_t tail; // both are indices of nodes
    uint32_t head;
    DotLabel label;
    Place place;
} DotEdge;

// Both lists are in the order of the file.
typedef struct DotGraph {
    GArray *nodes;
    GArray *edges;
} DotGraph;

const DotGraph *dot_parse(Arena *arena, const Source *source,
                          Diagnostics *diagnostics); // NULL after an error
