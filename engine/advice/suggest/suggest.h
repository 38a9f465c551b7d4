// The `suggest` command: proposes rules that hold on the data and catch what the present ones miss.
#pragma once

#include "engine/request.h"

Outcome suggest_rules(Arena *arena, const Request *request, Diagnostics *diagnostics);
