// The formats for CI: JUnit XML for a gate, and Markdown for a merge request.
#pragma once

#include "reports/render.h"

Render junit_check;
Render junit_rate;
Render markdown_check;
Render markdown_rate;
Render markdown_mine;
Render markdown_compare;
