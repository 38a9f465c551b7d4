// Reads an Office Open XML workbook: a grid for each sheet that holds something.
#pragma once

#include "datasets/formats/input.h"

void xlsx_read(const Input *input);
