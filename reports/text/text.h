// Each command's result for a terminal.
#pragma once

#include "reports/render.h"

Render text_init;
Render text_show;
Render text_shard;
Render text_eval;
Render text_check;
Render text_rate;
Render text_mutators;
Render text_mine;
Render text_review;
Render text_apply;
