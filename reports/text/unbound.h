// The rules of a pack that were not run, with the words that they lack.
#pragma once

#include "reports/text/page.h"

void text_not_run(const Page *page, const json_t *document);
