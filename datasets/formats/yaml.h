// Reads one YAML document with libyaml, aliases and `<<` included.
#pragma once

#include "datasets/formats/tree.h"

// NULL after an error. A key that stands twice in one map is one.
const Tree *yaml_read(Arena *arena, const Source *source, Diagnostics *diagnostics);
