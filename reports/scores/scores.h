// The renderers of `score`.
#pragma once

#include "reports/render.h"

Render text_score;
Render text_study;
Render stryker_report;    // the mutation-testing-report-schema
Render sarif_report;      // SARIF 2.1.0, with a result for each survivor
Render sheet_kill_matrix; // CSV, with a row for each mutant and a column for each test
