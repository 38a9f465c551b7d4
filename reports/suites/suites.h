// The results of `generate` and `run`.
#pragma once

#include "reports/text/page.h"

Render text_generate;
Render text_run;
Render junit_run;

// A test's steps, each with only what differs from the one before.
void page_steps(const Page *page, const json_t *steps, unsigned indent);
