// Reads interval facts, such as `speed(s1) = 30 : [1..60]`, into the input's statements.
#pragma once

#include "datasets/formats/input.h"

void facts_read(const Input *input);
