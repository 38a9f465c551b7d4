// Suggestions as a rules file. All that is not a rule is a comment.
#pragma once

#include "reports/render.h"

Render text_suggest;
