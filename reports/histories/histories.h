// What `complete` found, for a terminal.
#pragma once

#include "reports/render.h"

Render text_complete;
