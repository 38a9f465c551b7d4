// The `apply` command: a copy of the inputs with one survivor written into it.
#pragma once

#include "engine/request.h"

Action apply_survivor;
