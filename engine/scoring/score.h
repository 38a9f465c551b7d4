// The command `score`: a subject, its mutants, a jury, and what the jury makes of them.
#pragma once

#include "engine/request.h"

Action score_suite;
