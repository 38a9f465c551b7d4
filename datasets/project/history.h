// Reads the `history` of a project file: which relations depend on time, and their types.
#pragma once

#include "datasets/project/settings.h"

void declare_history(const ProjectReader *reader, const Tree *node);
