// TRIO's operators as quantifiers over instants.
#pragma once

#include "rules/temporal/readings.h"

Node *interval_truth(Rewriter *rewriter, const Node *node, Setting setting, bool kind);

// Past and Futr. The first says where their operand is read. The second wraps what was read there, so that it
// can stand `here`.
Setting shift_setting(Rewriter *rewriter, const Node *shift, Setting here);
Node *shift_around(Rewriter *rewriter, const Node *shift, Setting here, Setting there, Node *read);

static inline bool node_spans_all_time(const Node *node) {
    return (node->op == OP_ALWAYS || node->op == OP_SOMETIME) && (node->flavour & FLAVOUR_FORWARD) &&
           (node->flavour & FLAVOUR_BACKWARD);
}
