#include "rules/fast/detours.h"

#include "rules/fast/cells.h"

// `a` gives the keys, or with the flag the one key. `b` is the usual term, and `c` the detour.
static int64_t run_detour(const Term *term, Frame *frame) {
    const uint32_t probe = frame->like.probe;
    const bool probed =
        like_follows(&frame->like, term->domain) &&
        (term->flag ? run_number(term->a, frame) == probe : bits_has(run_bits(term->a, frame), probe));
    return run_number(probed ? term->c : term->b, frame);
}

static bool is_plain(const Node *relation) {
    if (!is_matrix(relation->type) || node_has(relation, FACT_OPEN | FACT_PARTIAL | FACT_LAZY))
        return false;
    if (node_is_constant(relation) || indexed_column(relation))
        return true;
    return (relation->op == OP_INVERSE || relation->op == OP_UNION || relation->op == OP_COMPOSE) &&
           is_plain(relation->operands[0]) && is_plain(relation->operands[relation->count - 1]);
}

static bool may_hold_probe(const Lowering *lowering, const Node *keys) {
    for (guint i = 0; !node_is_constant(keys) && i < lowering->dataset->columns->len; i++) {
        const Column *column = dataset_column(lowering->dataset, i);
        if (column->subject && domain_of(column->value_type) == keys->type->first->domain)
            return true;
    }
    return false;
}

static Term *joined(Lowering *lowering, const Term *usual, TermKind kind, const Term *a, const Term *b) {
    return term_connective(lowering, usual->node, kind, a, b);
}

// `keys` must keep clear of `shunned`. `guard`, if there is one, comes first.
static Term *detour_at(Lowering *lowering, Term *usual, Bearing bearing, const Node *keys,
                       const Node *shunned, const Term *guard) {
    Formula *formula = lowering->formula;
    const bool one = keys->op == OP_SET && keys->count == 1;
    const Node *meets = one ? derive_predicate(formula, OP_IN, keys->operands[0], shunned) : NULL;
    const Node *apart =
        one ? derive_predicate(formula, OP_NOT, meets, NULL)
            : derive_predicate(formula, OP_EQUAL, derive(formula, OP_INTERSECTION, keys->type, keys, shunned),
                               derive_empty(formula, keys));
    const Term *way = lower_number(lowering, apart);
    if (bearing != BEARING_SAME)
        way = joined(lowering, usual, bearing == BEARING_OPPOSITE ? TERM_NOT : TERM_AND, way,
                     bearing == BEARING_NEEDS ? usual : NULL);
    Term *term = term_new(lowering, usual->node);
    *term = (Term){{.number = run_detour},
                   TERM_DETOUR,
                   .node = usual->node,
                   .b = usual,
                   .c = guard ? joined(lowering, usual, TERM_AND, guard, way) : way,
                   .domain = keys->type->first->domain,
                   .flag = one};
    term->a = one ? lower_number(lowering, keys->operands[0]) : lower_bits(lowering, keys);
    return term;
}

static const Node *shunned_by(Formula *formula, Meeting meeting) {
    Type *element = is_bits(meeting.side->type) ? meeting.side->type->first : meeting.side->type;
    if (!meeting.complement)
        return meeting.other;
    const Node *all = derive_members(formula, element, meeting.side->place);
    return meeting.other ? derive(formula, OP_DIFFERENCE, all->type, all, meeting.other) : all;
}

Term *with_detour(Lowering *lowering, Term *usual, Meeting meeting) {
    const Node *side = meeting.side;
    if (lowering->detouring || (side->op != OP_IMAGE && side->op != OP_APPLY))
        return usual;
    Formula *formula = lowering->formula;
    lowering->detouring = true;
    const Node *shunned = shunned_by(formula, meeting);
    const Term *guard = NULL;
    while (((side->op == OP_APPLY && side == meeting.side && indexed_column(side->operands[0])) ||
            side->op == OP_IMAGE) &&
           is_plain(side->operands[0])) {
        const bool applied = side->op == OP_APPLY;
        const Node *keys = applied ? derive_singleton(formula, side->operands[1]) : side->operands[1];
        shunned = derive(formula, OP_IMAGE, keys->type, derive_inverse(formula, side->operands[0]), shunned);
        guard = applied ? lower_cell_is_single(lowering, side) : guard;
        if (!node_has(keys, FACT_LAZY) && may_hold_probe(lowering, keys))
            usual = detour_at(lowering, usual, meeting.bearing, keys, shunned, guard);
        side = keys;
    }
    lowering->detouring = false;
    return usual;
}
