// Works out the columns of a generated station from their recipes.
#pragma once

#include "engine/station/recipes.h"

// The survey must be complete. The book's arena owns the result, which is worked out once.
const Links *recipe_cook(const Cookbook *book, Recipe *recipe);
