// Reads XML with libxml2, which is loaded on demand. Nothing but the given text is ever read: a DTD is not
// fetched, and a file that declares entities is refused.
#pragma once

#include "datasets/formats/tree.h"

// The root element; NULL after an error.
const Tree *xml_read(Arena *arena, const Source *source, Diagnostics *diagnostics);
