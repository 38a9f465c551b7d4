// Makes the columns of a history from what the project declares and its files state.
#pragma once

#include "datasets/dataset.h"
#include "datasets/project.h"

// The types must have all their elements. False after an error, which a gap in an input is.
bool signals_add(Dataset *dataset, const Project *project, const GArray *statements,
                 Diagnostics *diagnostics);
