// The `rate` command.
#pragma once

#include "engine/request.h"

Action rate_rules;
