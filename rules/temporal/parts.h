// What the rewriting of time builds with: typed nodes that have no facts or plans yet, and instants. No node
// is shared, since analysis changes each in place. The formula's arena owns them.
#pragma once

#include "datasets/histories/history.h"
#include "rules/formula.h"

typedef struct Rewriter {
    Arena *arena;
    const History *history;
    Type *integer;
    Type *predicate;
    size_t size;   // of what has been built
    bool doubtful; // something may be read outside the history
} Rewriter;

// The instant `base + offset`.
typedef struct Instant {
    Variable *base;
    int64_t offset;
    bool not_early; // it is known not to lie before the history
    bool not_late;
} Instant;

Rewriter rewriter_new(Arena *arena, const History *history);
bool rewriter_is_full(const Rewriter *rewriter); // what is built from then on is of no use

// `second` may be NULL.
Node *part_new(Rewriter *rewriter, Op op, Type *type, Place place, Node *first, Node *second);
Node *part_predicate(Rewriter *rewriter, Op op, Place place, Node *first, Node *second);
Node *part_value(Rewriter *rewriter, Value value, Type *type, Place place);
Node *part_number(Rewriter *rewriter, int64_t number, Place place);
Node *part_truth(Rewriter *rewriter, bool truth, Place place);
Node *part_variable(Rewriter *rewriter, Variable *variable, Place place);
Node *part_choice(Rewriter *rewriter, Place place, Node *condition, Node *then, Node *otherwise);
Node *part_both(Rewriter *rewriter, Node *first, Node *second); // NULL is true, here and in the result
Node *part_binding(Rewriter *rewriter, Node *node, Variable *variable); // makes the node its binder
Node *part_lambda(Rewriter *rewriter, Variable *variable, Node *predicate, Node *value);
// The predicate where `known` holds, and elsewhere true if `kind`, or else false. `known` may be NULL.
Node *part_guarded(Rewriter *rewriter, Node *known, Node *predicate, bool kind);

Variable *variable_new(Rewriter *rewriter, const char *name, Type *type, Place place);
Instant instant_new(Rewriter *rewriter, Place place); // a fresh variable, of which nothing is known
Instant instant_moved(Instant instant, int64_t distance);
Node *part_instant(Rewriter *rewriter, Instant instant, Place place);
Node *part_inside(Rewriter *rewriter, Instant instant, Place place); // NULL if that is sure

static inline bool instant_is_inside(Instant instant) {
    return instant.not_early && instant.not_late;
}
