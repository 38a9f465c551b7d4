// The results of abstract tests: of `instantiate`, and of a `run` whose document has an "abstract".
#pragma once

#include "reports/render.h"

Render text_instantiate;
Render text_abstract_run;
Render junit_abstract_run;
