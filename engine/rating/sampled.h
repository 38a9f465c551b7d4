// Sampled figures: the distinct mutants that a library's mutators make, drawn until each row has converged.
#pragma once

#include "engine/rating/figures.h"
#include "gp/library.h"

// The data set's arena owns the result; NULL after an error.
Figures *rate_by_sampling(const Rater *rater, const Ground *ground, const Library *library,
                          Diagnostics *diagnostics);
