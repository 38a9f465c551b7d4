// The coverage grid: columns down, kinds across.
#pragma once

#include "reports/text/page.h"

void grid_cell(const Page *page, Sheet *sheet, const json_t *row); // its rating and figure; n/a for NULL
// `rows` are exact, or sampled if they have intervals. `columns` gives the order.
void text_grid(const Page *page, const json_t *columns, const json_t *rows);
void text_grid_key(const Page *page, const json_t *thresholds);
