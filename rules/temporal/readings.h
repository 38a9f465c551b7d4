// Rewrites a typed formula about time as an ordinary one about instants. Outside its history a signal is
// unknown, so a predicate has two readings: the kind one is false only if Kleene's logic makes it false, and
// the strict one true only if that makes it true. A value has one reading, and a predicate that says where
// that counts.
#pragma once

#include "rules/temporal/parts.h"

// Where a part is read.
typedef struct Setting {
    Instant instant;
    const struct Renaming *renaming; // each copy of a binder has variables of its own
    const struct Doubt *doubt;       // guards before it that were passed although they may be unknown
} Setting;

Node *reading_truth(Rewriter *rewriter, const Node *predicate, Setting setting, bool kind);
Node *reading_value(Rewriter *rewriter, const Node *node, Setting setting);
Node *reading_known(Rewriter *rewriter, const Node *node, Setting setting); // NULL if it always is

static inline bool node_reads_signal(const Node *node) {
    return node->op == OP_COLUMN && column_is_timed(node->column);
}
