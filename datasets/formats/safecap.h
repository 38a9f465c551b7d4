// Reads the XML that SafeCap exports. Each function that has values becomes a column, with the name and the
// type that SafeCap's B machines give it: `ct:route:clear` is id_ct_route_clear, over tp_Route and tp_Track.
// Elements keep their spelling, and formulas may also use that of the machines.
#pragma once

#include "datasets/formats/input.h"
#include "datasets/formats/tree.h"

bool safecap_recognises(const Tree *root);
void safecap_read(const Input *input, const Tree *root);
