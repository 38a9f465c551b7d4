// Moves the numeric inputs of a vector: at random, or just far enough to make a comparison true.
#pragma once

#include "base/random.h"
#include "engine/suites/model/logic.h"

double number_between(const Port *port, double low, double high, Random *random); // uniform
// Changes one input of the comparison, if it is false, to the nearest value found that makes it true.
void numbers_mend(Logic *logic, Proposition comparison, double *values, Random *random);
// Gives one input another value for which the proposition, which holds, still does (slice sampling).
void numbers_loosen(Logic *logic, Proposition proposition, uint32_t port, double *values, Random *random);
