// Looks at data files, and writes a project file that declares what was found. No file is ever replaced.
#pragma once

#include "engine/request.h"

Action init_project;
