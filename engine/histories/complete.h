// The `complete` command: finds values for the open cells of a history that break no rule.
#pragma once

#include "engine/request.h"

Action complete_history;
