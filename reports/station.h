// What `station` wrote, for a terminal.
#pragma once

#include "reports/render.h"

Render text_station;
