// The XML parts of a ZIP archive, read from memory with libzip, which is loaded on demand.
#pragma once

#include "datasets/formats/input.h"
#include "datasets/formats/tree.h"

typedef struct Archive Archive;

Archive *archive_open(const Input *input); // the input's arena closes it; NULL after an error
bool archive_has(const Archive *archive, const char *name);
// The root element of a part, which `arena` owns. NULL after an error, as when the parts expand too far.
const Tree *archive_part(Archive *archive, Arena *arena, const char *name);
