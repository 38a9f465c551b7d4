// The refined partition: each input class cut into pieces on the faces of its guards, and what is left
// inside.
#pragma once

#include "engine/suites/model/abstraction.h"

typedef struct Piece {
    uint32_t class;
    Proposition holds;
} Piece;

// Of Piece; the model's arena owns it. Pieces are not empty, do not overlap, and make up their classes.
GArray *partition_refine(const Abstraction *abstraction);
