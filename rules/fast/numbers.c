// Terms that give a predicate's truth, an integer or an element.
#include "rules/fast/cells.h"
#include "rules/fast/detours.h"
#include "rules/fast/laws.h"
#include "rules/fast/relation.h"
#include "rules/reference/operations.h"

static int64_t run_variable(const Term *term, Frame *frame) {
    return frame->evaluation.variables[term->slot].number;
}

static int64_t run_not(const Term *term, Frame *frame) {
    return !run_number(term->a, frame);
}

static int64_t run_and(const Term *term, Frame *frame) {
    return run_number(term->a, frame) && run_number(term->b, frame);
}

static int64_t run_or(const Term *term, Frame *frame) {
    return run_number(term->a, frame) || run_number(term->b, frame);
}

static int64_t run_implies(const Term *term, Frame *frame) {
    return !run_number(term->a, frame) || run_number(term->b, frame);
}

static int64_t run_if(const Term *term, Frame *frame) {
    return run_number(run_number(term->a, frame) ? term->b : term->c, frame);
}

static int64_t run_equal(const Term *term, Frame *frame) {
    const int64_t left = run_number(term->a, frame);
    return left == run_number(term->b, frame);
}

// With the flag, or equal.
static int64_t run_less(const Term *term, Frame *frame) {
    const int64_t left = run_number(term->a, frame);
    const int64_t right = run_number(term->b, frame);
    return left < right || (term->flag && left == right);
}

static int64_t run_between(const Term *term, Frame *frame) {
    const int64_t number = run_number(term->a, frame);
    const int64_t low = run_number(term->b, frame);
    return number <= run_number(term->c, frame) && low <= number;
}

static int64_t run_applied(const Term *term, Frame *frame) {
    const int64_t first = run_number(term->a, frame);
    return term->apply(term, frame, first, term->b ? run_number(term->b, frame) : 0);
}

Term *term_applied(Lowering *lowering, const Node *node, Applying *apply, const Node *first,
                   const Node *second) {
    Term *term = term_new(lowering, node);
    term->run.number = run_applied;
    term->kind = TERM_APPLIED;
    term->apply = apply;
    term->a = lower_number(lowering, first);
    term->b = second ? lower_number(lowering, second) : NULL;
    return term;
}

static int64_t calculate(const Term *term, Frame *frame, int64_t left, int64_t right) {
    return operation_on_numbers(&frame->evaluation, term->node, term->node->op, left, right);
}

static int64_t run_member(const Term *term, Frame *frame) {
    const int64_t element = run_number(term->a, frame);
    return bits_has(run_bits(term->b, frame), (uint32_t)element);
}

static int64_t run_card(const Term *term, Frame *frame) {
    return bits_count(run_bits(term->a, frame), term->words);
}

static int64_t run_empty(const Term *term, Frame *frame) {
    return !bits_any(run_bits(term->a, frame), term->words);
}

static int64_t run_same_bits(const Term *term, Frame *frame) {
    const Word *left = run_bits(term->a, frame);
    const Word *right = run_bits(term->b, frame);
    Word different = 0;
    for (uint32_t w = 0; w < term->words; w++)
        different |= left[w] ^ right[w];
    return !different;
}

// With the flag, whether the left is a subset of the right: disjoint from its complement.
static int64_t run_disjoint(const Term *term, Frame *frame) {
    const Word *left = run_bits(term->a, frame);
    const Word *right = run_bits(term->b, frame);
    const Word flip = term->flag ? ~(Word)0 : 0;
    Word common = 0;
    for (uint32_t w = 0; w < term->words; w++)
        common |= left[w] & (right[w] ^ flip);
    return !common;
}

static int64_t run_only_member(const Term *term, Frame *frame) {
    const Word *bits = run_bits(term->a, frame);
    if (bits_count(bits, term->words) == 1)
        return bits_next(bits, term->words, 0);
    frame_undefined(frame, term->node);
    return 0;
}

static NumberRun *const RUNS[] = {
    [TERM_VARIABLE] = run_variable, [TERM_NOT] = run_not,
    [TERM_AND] = run_and,           [TERM_OR] = run_or,
    [TERM_IMPLIES] = run_implies,   [TERM_IF] = run_if,
    [TERM_EQUAL] = run_equal,       [TERM_LESS] = run_less,
    [TERM_MEMBER] = run_member,     [TERM_CARD] = run_card,
    [TERM_EMPTY] = run_empty,       [TERM_SAME] = run_same_bits,
    [TERM_DISJOINT] = run_disjoint,
};

Term *term_connective(Lowering *lowering, const Node *node, TermKind kind, const Term *a, const Term *b) {
    return arena_copy(lowering->arena, &(Term){{RUNS[kind]}, kind, a, b, .node = node}, sizeof(Term));
}

static Term *of_numbers(Lowering *lowering, const Node *node, TermKind kind) {
    Term *term = term_connective(lowering, node, kind, lower_number(lowering, node->operands[0]), NULL);
    term->b = node->count > 1 ? lower_number(lowering, node->operands[1]) : NULL;
    term->c = node->count > 2 ? lower_number(lowering, node->operands[2]) : NULL;
    term->flag = node->op == OP_AT_MOST;
    return term;
}

static Term *of_bits(Lowering *lowering, TermKind kind, const Node *left, const Node *right, bool flag) {
    Term *term = term_connective(lowering, left, kind, lower_bits(lowering, left), NULL);
    term->words = words_of(left->type);
    term->b = right ? lower_bits(lowering, right) : NULL;
    term->flag = flag;
    return term;
}

// With `complement`, whether the left is a subset of the right.
static Term *disjointness(Lowering *lowering, const Node *left, const Node *right, bool complement) {
    Term *term = with_detour(lowering, of_bits(lowering, TERM_DISJOINT, left, right, complement),
                             (Meeting){left, right, complement, BEARING_SAME});
    return complement ? term : with_detour(lowering, term, (Meeting){right, left, false, BEARING_SAME});
}

static Term *emptiness(Lowering *lowering, const Node *set) {
    if (set->op == OP_INTERSECTION || set->op == OP_DIFFERENCE)
        return disjointness(lowering, set->operands[0], set->operands[1], set->op == OP_DIFFERENCE);
    return with_detour(lowering, of_bits(lowering, TERM_EMPTY, set, NULL, false),
                       (Meeting){set, NULL, true, BEARING_SAME});
}

static Term *equality(Lowering *lowering, const Node *node) {
    const bool sets = is_bits(node->operands[0]->type);
    Term *term = sets ? of_bits(lowering, TERM_SAME, node->operands[0], node->operands[1], false)
                      : of_numbers(lowering, node, TERM_EQUAL);
    for (uint32_t side = 0; side < 2 && (sets || domain_of(node->operands[0]->type)); side++) {
        const Node *other = node->operands[1 - side];
        term = with_detour(lowering, term,
                           (Meeting){node->operands[side],
                                     sets ? other : derive_singleton(lowering->formula, other), sets,
                                     sets ? BEARING_NEEDS : BEARING_OPPOSITE});
    }
    return term;
}

static Term *comparison(Lowering *lowering, const Node *node) {
    const Node *left = node->operands[0];
    const Node *right = node->operands[1];
    if (!is_number(left->type) && !is_bits(left->type))
        return NULL;
    if (node->op == OP_SUBSET)
        return disjointness(lowering, left, right, true);
    return right->op == OP_SET && !right->count ? emptiness(lowering, left) : equality(lowering, node);
}

static Term *element_in(Lowering *lowering, const Node *element, const Node *set) {
    const bool is_side = !node_is_constant(set) && (set->op == OP_DOM || set->op == OP_RAN);
    if (is_side && set->op == OP_DOM && indexed_column(set->operands[0]))
        return lower_has_cell(lowering, set->operands[0]->column, element);
    if (is_side && is_matrix(set->operands[0]->type)) {
        const Node *relation =
            set->op == OP_DOM ? set->operands[0] : derive_inverse(lowering->formula, set->operands[0]);
        return term_connective(lowering, element, TERM_NOT,
                               emptiness(lowering, derive_row(lowering->formula, relation, element)), NULL);
    }
    Term *term = lower_cell_holds(lowering, element, set);
    if (!term) {
        term = term_connective(lowering, element, TERM_MEMBER, lower_number(lowering, element), NULL);
        term->b = lower_bits(lowering, set);
    }
    term = with_detour(lowering, term, (Meeting){element, set, false, BEARING_OPPOSITE});
    return with_detour(lowering, term,
                       (Meeting){set, derive_singleton(lowering->formula, element), false, BEARING_OPPOSITE});
}

static Term *membership(Lowering *lowering, const Node *node) {
    const Node *member = node->operands[0];
    const Node *set = node->operands[1];
    if (is_bits(set->type))
        return element_in(lowering, member, set);
    if (is_matrix(set->type) && member->op == OP_PAIR)
        return element_in(lowering, member->operands[1],
                          derive_row(lowering->formula, set, member->operands[0]));
    if (set->op != OP_RANGE)
        return NULL;
    Term *term = term_new(lowering, node);
    term->run.number = run_between;
    term->a = lower_number(lowering, member);
    term->b = lower_number(lowering, set->operands[0]);
    term->c = lower_number(lowering, set->operands[1]);
    return term;
}

static Term *application(Lowering *lowering, const Node *node) {
    const Node *function = node->operands[0];
    if (indexed_column(function))
        return lower_cell_value(lowering, node);
    if (listing_of(function).column)
        return lower_of_listing(lowering, node);
    if (!is_matrix(function->type) || function->op == OP_LAMBDA)
        return NULL;
    Term *term = term_new(lowering, node);
    term->run.number = run_only_member;
    term->a = lower_bits(lowering, derive_row(lowering->formula, function, node->operands[1]));
    term->words = words_of(term->a->node->type);
    return term;
}

Term *native_number(Lowering *lowering, const Node *node) {
    const Node *law = law_by_key(lowering->formula, node);
    if (law)
        return arena_copy(lowering->arena, lower_number(lowering, law), sizeof(Term));
    if (node->op == OP_VARIABLE) {
        Term *term = term_connective(lowering, node, TERM_VARIABLE, NULL, NULL);
        term->slot = node->variable->slot;
        return term;
    }
    const Node *first = node->count ? node->operands[0] : node;
    switch (node->op) {
    case OP_NOT: return of_numbers(lowering, node, TERM_NOT);
    case OP_AND: return of_numbers(lowering, node, TERM_AND);
    case OP_OR: return of_numbers(lowering, node, TERM_OR);
    case OP_IMPLIES: return of_numbers(lowering, node, TERM_IMPLIES);
    case OP_IF: return of_numbers(lowering, node, TERM_IF);
    case OP_LESS:
    case OP_AT_MOST: return of_numbers(lowering, node, TERM_LESS);
    case OP_EQUIVALENT:
    case OP_EQUAL:
    case OP_SUBSET: return comparison(lowering, node);
    case OP_IN: return membership(lowering, node);
    case OP_APPLY: return application(lowering, node);
    case OP_CARD: return is_bits(first->type) ? of_bits(lowering, TERM_CARD, first, NULL, false) : NULL;
    case OP_SIZE:
    case OP_FIRST:
    case OP_LAST: return listing_of(first).column ? lower_of_listing(lowering, node) : NULL;
    case OP_LET: return lower_let(lowering, node);
    default: break;
    }
    const bool arithmetic =
        (node->op >= OP_NEGATE && node->op <= OP_POWER) || node->op == OP_MINUS || node->op == OP_TIMES;
    return arithmetic
               ? term_applied(lowering, node, calculate, first, node->count > 1 ? node->operands[1] : NULL)
               : NULL;
}
