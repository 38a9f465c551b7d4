// A mutant's edits as before and after.
#pragma once

#include "reports/text/page.h"

void text_edits(const Page *page, const json_t *edits, unsigned indent);
