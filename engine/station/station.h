// The `station` command: writes a project with an invented layout, its control tables and their rules.
// The routes and the seed decide the layout, whatever the number of tables.
#pragma once

#include "engine/request.h"

Action make_station;
