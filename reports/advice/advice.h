// Advice on a set of rules, for a terminal.
#pragma once

#include "reports/render.h"

Render text_diagnose;
Render text_plan;
Render text_compare;
