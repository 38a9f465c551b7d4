// A history as run documents give it. The caller owns each JSON value.
#pragma once

#include "datasets/histories/history.h"
#include "engine/request.h"

// {"dataset", "from", "to", "signals": [{"name", "input", "internal", "numeric", "spans": [[from, to,
// "value"]]}]}
json_t *describe_history(const Dataset *dataset);
// The spans of one track, without its gaps. Unless `keys` is NULL, only of the cells that it has.
json_t *describe_spans(const History *history, const Signal *signal, uint32_t track, const Word *keys);
bool signal_is_numeric(
    const Signal *signal); // it has numbers, or elements that are all spelled as whole ones
