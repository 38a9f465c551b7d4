// Abstract tests, which name no element, made into tests of each route's controller. See
// `docs/abstract-tests.md`.
#pragma once

#include "engine/request.h"

Action instantiate_tests;
