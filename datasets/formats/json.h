// Reads JSON, also with comments, with a comma after a last item, or with one value a line, which gives a
// list. Jansson is no use here, as it keeps neither places nor the spelling of numbers.
#pragma once

#include "datasets/formats/tree.h"

// NULL after an error. A key that stands twice in one object is one.
const Tree *json_read(Arena *arena, const Source *source, Diagnostics *diagnostics);
