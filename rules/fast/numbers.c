// Terms that give a predicate's truth, an integer or an element.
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

static int64_t run_arithmetic(const Term *term, Frame *frame) {
    const int64_t left = run_number(term->a, frame);
    const int64_t right = term->b ? run_number(term->b, frame) : 0;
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

static int64_t run_has_cell(const Term *term, Frame *frame) {
    const uint32_t key = (uint32_t)run_number(term->a, frame);
    return frame_cell(frame, term->column, key).count || bits_has(term->column->kept, key);
}

// A list that repeats its one value is still a function there.
static int64_t run_cell_value(const Term *term, Frame *frame) {
    const Cell cell = frame_cell(frame, term->column, (uint32_t)run_number(term->a, frame));
    uint32_t same = 0;
    while (same < cell.count && cell.items[same] == cell.items[0])
        same++;
    if (cell.count && same == cell.count)
        return term->column->values.items[cell.items[0]].number;
    frame_undefined(frame, term->node);
    return 0;
}

static int64_t run_only_member(const Term *term, Frame *frame) {
    const Word *bits = run_bits(term->a, frame);
    if (bits_count(bits, term->words) == 1)
        return bits_next(bits, term->words, 0);
    frame_undefined(frame, term->node);
    return 0;
}

// size, first or last of a list.
static int64_t run_of_list(const Term *term, Frame *frame) {
    const Cell cell = frame_cell(frame, term->column, (uint32_t)run_number(term->a, frame));
    if (term->node->op == OP_SIZE)
        return cell.count;
    if (cell.count)
        return term->column->values.items[cell.items[term->node->op == OP_FIRST ? 0 : cell.count - 1]].number;
    frame_undefined(frame, term->node);
    return 0;
}

static Term *of_numbers(Lowering *lowering, const Node *node, NumberRun *run) {
    Term *term = term_new(lowering, node);
    term->run.number = run;
    term->a = lower_number(lowering, node->operands[0]);
    term->b = node->count > 1 ? lower_number(lowering, node->operands[1]) : NULL;
    term->c = node->count > 2 ? lower_number(lowering, node->operands[2]) : NULL;
    term->flag = node->op == OP_AT_MOST;
    return term;
}

static Term *of_bits(Lowering *lowering, NumberRun *run, const Node *left, const Node *right, bool flag) {
    Term *term = term_new(lowering, left);
    term->run.number = run;
    term->words = words_of(left->type);
    term->a = lower_bits(lowering, left);
    term->b = right ? lower_bits(lowering, right) : NULL;
    term->flag = flag;
    return term;
}

static Term *of_cell(Lowering *lowering, NumberRun *run, const Column *column, const Node *key) {
    Term *term = term_new(lowering, key);
    term->run.number = run;
    term->column = column;
    term->a = lower_number(lowering, key);
    return term;
}

static Term *emptiness(Lowering *lowering, const Node *set) {
    if (set->op == OP_INTERSECTION || set->op == OP_DIFFERENCE)
        return of_bits(lowering, run_disjoint, set->operands[0], set->operands[1], set->op == OP_DIFFERENCE);
    return of_bits(lowering, run_empty, set, NULL, false);
}

static Term *comparison(Lowering *lowering, const Node *node) {
    const Node *left = node->operands[0];
    const Node *right = node->operands[1];
    if (is_number(left->type))
        return of_numbers(lowering, node, run_equal);
    if (!is_bits(left->type))
        return NULL;
    if (node->op == OP_SUBSET)
        return of_bits(lowering, run_disjoint, left, right, true);
    return right->op == OP_SET && !right->count ? emptiness(lowering, left)
                                                : of_bits(lowering, run_same_bits, left, right, false);
}

static Term *element_in(Lowering *lowering, const Node *element, const Node *set) {
    const bool is_side = !node_is_constant(set) && (set->op == OP_DOM || set->op == OP_RAN);
    if (is_side && set->op == OP_DOM && indexed_column(set->operands[0]))
        return of_cell(lowering, run_has_cell, set->operands[0]->column, element);
    Term *term = term_new(lowering, element);
    if (is_side && is_matrix(set->operands[0]->type)) {
        const Node *relation =
            set->op == OP_DOM ? set->operands[0] : derive_inverse(lowering->formula, set->operands[0]);
        term->run.number = run_not;
        term->a = emptiness(lowering, derive_row(lowering->formula, relation, element));
        return term;
    }
    term->run.number = run_member;
    term->a = lower_number(lowering, element);
    term->b = lower_bits(lowering, set);
    return term;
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
    Term *term = of_numbers(lowering, set, run_between);
    term->c = term->b;
    term->b = term->a;
    term->a = lower_number(lowering, member);
    return term;
}

static Term *application(Lowering *lowering, const Node *node) {
    const Node *function = node->operands[0];
    if (indexed_column(function))
        return of_cell(lowering, run_cell_value, function->column, node->operands[1]);
    if (!is_matrix(function->type) || function->op == OP_LAMBDA)
        return NULL;
    return of_bits(lowering, run_only_member, derive_row(lowering->formula, function, node->operands[1]),
                   NULL, false);
}

Term *native_number(Lowering *lowering, const Node *node) {
    const Node *law = law_by_key(lowering->formula, node);
    if (law)
        return arena_copy(lowering->arena, lower_number(lowering, law), sizeof(Term));
    if (node->op == OP_VARIABLE) {
        Term *term = term_new(lowering, node);
        term->run.number = run_variable;
        term->slot = node->variable->slot;
        return term;
    }
    const Node *first = node->count ? node->operands[0] : node;
    switch (node->op) {
    case OP_NOT: return of_numbers(lowering, node, run_not);
    case OP_AND: return of_numbers(lowering, node, run_and);
    case OP_OR: return of_numbers(lowering, node, run_or);
    case OP_IMPLIES: return of_numbers(lowering, node, run_implies);
    case OP_IF: return of_numbers(lowering, node, run_if);
    case OP_LESS:
    case OP_AT_MOST: return of_numbers(lowering, node, run_less);
    case OP_EQUIVALENT:
    case OP_EQUAL:
    case OP_SUBSET: return comparison(lowering, node);
    case OP_IN: return membership(lowering, node);
    case OP_APPLY: return application(lowering, node);
    case OP_CARD: return is_bits(first->type) ? of_bits(lowering, run_card, first, NULL, false) : NULL;
    case OP_SIZE:
    case OP_FIRST:
    case OP_LAST:
        return first->op == OP_LISTED && indexed_column(first->operands[0])
                   ? of_cell(lowering, run_of_list, first->operands[0]->column, first->operands[1])
                   : NULL;
    default: break;
    }
    const bool arithmetic =
        (node->op >= OP_NEGATE && node->op <= OP_POWER) || node->op == OP_MINUS || node->op == OP_TIMES;
    return arithmetic ? of_numbers(lowering, node, run_arithmetic) : NULL;
}
