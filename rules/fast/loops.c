// Binders. Each is a chain of its plan's steps that ends in a claim to check, or in a term that gathers.
#include "rules/fast/cells.h"
#include "rules/reference/operations.h"

// Runs the rest of the chain for one value. Returns whether the loop goes on, as with the flag it does
// after a value for which that is false.
static inline bool take(const Term *term, Frame *frame, Value value, bool *all) {

    const ArenaMark mark = arena_mark(frame->evaluation.arena);
    frame->evaluation.variables[term->slot] = value;
    const bool holds = run_number(term->b, frame);
    if (!term->keeps)
        arena_release(frame->evaluation.arena, mark);
    *all &= holds;
    return (holds || term->flag) && !frame_failed(frame);
}

static int64_t run_each_element(const Term *term, Frame *frame) {
    const Word *set = run_bits(term->a, frame);
    bool all = !frame_failed(frame);
    for (uint32_t w = 0; w < term->words && !frame_failed(frame); w++)
        for (Word rest = set[w]; rest; rest &= rest - 1)
            if (!take(term, frame, value_number((int64_t)w * WORD_BITS + __builtin_ctzll(rest)), &all))
                return false;
    return all;
}

static int64_t run_each_value(const Term *term, Frame *frame) {
    const Value set = run_value(term->a, frame);
    bool all = !frame_failed(frame);
    for (uint32_t i = 0; i < set.count && !frame_failed(frame); i++)
        if (!take(term, frame, set.items[i], &all))
            return false;
    return all;
}

static int64_t range_size(const Term *term, Frame *frame, int64_t low, int64_t high) {
    if (high >= low && (uint64_t)high - (uint64_t)low >= LARGEST_SET && !frame_failed(frame))
        operation_too_large(&frame->evaluation, term->node);
    return frame_failed(frame) || high < low ? 0 : high - low + 1;
}

// From `a` to `c`.
static int64_t run_each_integer(const Term *term, Frame *frame) {
    const int64_t low = run_number(term->a, frame);
    const int64_t count = range_size(term, frame, low, run_number(term->c, frame));
    bool all = !frame_failed(frame);
    for (int64_t i = 0; i < count; i++)
        if (!take(term, frame, value_number(low + i), &all))
            return false;
    return all;
}

static int64_t run_bind(const Term *term, Frame *frame) {
    frame->evaluation.variables[term->slot] = value_number(run_number(term->a, frame));
    return frame_failed(frame) ? 0 : run_number(term->b, frame);
}

static int64_t run_test(const Term *term, Frame *frame) {
    const bool passes = run_number(term->a, frame);
    return !frame_failed(frame) && (!passes || run_number(term->b, frame));
}

static Term *binding(Lowering *lowering, const Variable *variable, const Node *value, const Term *next) {
    const Term term = {{run_bind}, TERM_BIND,     lower_number(lowering, value),
                       next,       .node = value, .slot = variable->slot};
    return arena_copy(lowering->arena, &term, sizeof term);
}

Term *lower_let(Lowering *lowering, const Node *node) {
    return is_number(node->operands[0]->type)
               ? binding(lowering, node->binder->variables[0], node->operands[0],
                         lower_number(lowering, node->operands[1]))
               : NULL;
}

// The places of a cell's sequence are a range.
static const Node *as_range(Formula *formula, const Node *set) {
    if (set->op != OP_DOM || !listing_of(set->operands[0]).column)
        return set;
    const Node *one = derive_number(formula, 1, set->place);
    return derive(formula, OP_RANGE, set->type, one,
                  derive(formula, OP_SIZE, one->type, set->operands[0], NULL));
}

Term *lower_step(Lowering *lowering, Step step, const Term *next, bool strict, bool keeps) {
    const Node *set = as_range(lowering->formula, step.node);
    if (step.variable && set->op == OP_SET && set->count == 1 && is_number(step.variable->type))
        return binding(lowering, step.variable, set->operands[0], next);
    Term term = {.b = next,
                 .node = step.node,
                 .slot = step.variable ? step.variable->slot : 0,
                 .flag = strict,
                 .keeps = keeps};
    if (!step.variable) {
        term.run.number = run_test;
        term.kind = TERM_TEST;
        term.a = lower_number(lowering, step.node);
    } else if (is_bits(set->type)) {
        term.run.number = run_each_element;
        term.kind = TERM_EACH_ELEMENT;
        term.a = lower_bits(lowering, set);
        term.words = words_of(set->type);
    } else if (set->op == OP_RANGE) {
        term.run.number = run_each_integer;
        term.kind = TERM_EACH_INTEGER;
        term.apply = range_size;
        term.a = lower_number(lowering, set->operands[0]);
        term.c = lower_number(lowering, set->operands[1]);
    } else {
        term.run.number = run_each_value;
        term.a = lower_value(lowering, set);
    }
    return arena_copy(lowering->arena, &term, sizeof term);
}

// With the flag, ∃: not every binding fails.
static int64_t run_quantifier(const Term *term, Frame *frame) {
    return (run_number(term->a, frame) != 0) != term->flag;
}

static int64_t run_gather_element(const Term *term, Frame *frame) {
    const int64_t element = run_number(term->a, frame);
    if (!frame_failed(frame))
        bits_add(frame->scratch + term->at, (uint32_t)element);
    return true;
}

static int64_t run_gather_bits(const Term *term, Frame *frame) {
    bits_unite(frame->scratch + term->at, run_bits(term->a, frame), term->words);
    return true;
}

static const Word *run_gathered_bits(const Term *term, Frame *frame) {
    bits_clear(frame->scratch + term->at, term->words);
    run_number(term->a, frame);
    return frame->scratch + term->at;
}

static int64_t run_gather_value(const Term *term, Frame *frame) {
    ValueList *values = &frame->notes[term->slot].list;
    const Value value = run_value(term->a, frame);
    if (values->count >= LARGEST_SET)
        operation_too_large(&frame->evaluation, term->node);
    value_list_add(frame->evaluation.arena, values, value);
    return true;
}

static Value run_gathered_value(const Term *term, Frame *frame) {
    ValueList *values = &frame->notes[term->slot].list;
    *values = (ValueList){0};
    run_number(term->a, frame);
    return frame_failed(frame) ? EMPTY_SET : evaluate_gathered(&frame->evaluation, term->node, values);
}

static int64_t run_gathered_number(const Term *term, Frame *frame) {
    return run_gathered_value(term, frame).number;
}

static const Word *run_common_bits(const Term *term, Frame *frame) {
    const Value set = run_gathered_value(term, frame);
    bits_clear(frame->scratch + term->at, term->words);
    for (uint32_t i = 0; i < set.count; i++)
        bits_add(frame->scratch + term->at, (uint32_t)set.items[i].number);
    return frame->scratch + term->at;
}

// Sets the binder's own function, and returns the end of its chain.
static const Term *lower_end(Lowering *lowering, const Node *node, Term *binder) {
    Term *end = arena_copy(lowering->arena, binder, sizeof *end);
    if (node->op == OP_FORALL || node->op == OP_EXISTS) {
        binder->run.number = run_quantifier;
        binder->flag = node->op == OP_EXISTS;
        binder->kind = TERM_QUANTIFIER;
        return lower_number(lowering, binder->flag ? derive_number(lowering->formula, 0, node->place)
                                                   : node->binder->plan->claim);
    }
    const Node *expression = node->operands[1];
    if (is_bits(node->type) && node->op != OP_INTERSECTION_OF) {
        binder->run.bits = run_gathered_bits;
        binder->kind = TERM_GATHERED;
        end->kind = node->op == OP_UNION_OF ? TERM_GATHER_BITS : TERM_GATHER_ELEMENT;
        end->run.number = node->op == OP_UNION_OF ? run_gather_bits : run_gather_element;
        end->a =
            node->op == OP_UNION_OF ? lower_bits(lowering, expression) : lower_number(lowering, expression);
        return end;
    }
    if (is_number(node->type))
        binder->run.number = run_gathered_number;
    else if (is_bits(node->type))
        binder->run.bits = run_common_bits;
    else
        binder->run.value = run_gathered_value;
    if (node->op == OP_LAMBDA)
        expression = derive(lowering->formula, OP_PAIR, node->type->first, node->operands[2], expression);
    end->run.number = run_gather_value;
    end->a = lower_value(lowering, expression);
    return end;
}

Term *native_binder(Lowering *lowering, const Node *node) {
    const Plan *plan = node->binder->plan;
    Term *term = term_with_buffer(lowering, node, is_bits(node->type) ? words_of(node->type) : 0);
    term->slot = lowering->notes++;
    const bool outer = lowering->repeated;
    lowering->repeated = true;
    const Term *chain = lower_end(lowering, node, term);
    const bool keeps = chain->run.number == run_gather_value;
    for (uint32_t i = plan->count; i > 0; i--) {
        lowering->repeated = outer || i > 1;
        chain = lower_step(lowering, plan->steps[i - 1], chain, node_has(node, FACT_PARTIAL), keeps);
    }
    lowering->repeated = outer;
    term->a = chain;
    return term;
}
