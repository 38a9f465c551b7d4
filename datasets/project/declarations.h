// Reads one entry under `types` or `tables`, and adds it to the project.
#pragma once

#include "datasets/project/settings.h"

void declare_type(const ProjectReader *reader, const Tree *node);
void declare_table(const ProjectReader *reader, const Tree *node);
