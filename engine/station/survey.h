// Writes down the facts of a track: its geometry, its equipment, and the routes and overlaps that are found
// by walking it. Every other column follows from these.
#pragma once

#include "engine/station/recipes.h"

void survey_track(const Cookbook *book, const GPtrArray *pieces, uint64_t seed);
