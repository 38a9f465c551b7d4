// Survivors, their groups and their verdicts, for a terminal.
#pragma once

#include "reports/text/page.h"

void text_group_heading(const Page *page, const json_t *group);
void text_survivor(const Page *page, const json_t *survivor);
// The ratings that harmless survivors change, the real errors with their state, and what is stale.
void text_verdicts(const Page *page, const json_t *document);
