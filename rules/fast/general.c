// Terms for plain values. The reference evaluator applies the operator; the operands are terms again, and a
// column that is only asked about some keys is cut down to those, so that it still reads single cells.
#include "rules/fast/lower.h"

Value general_hole(Evaluation *evaluation, const Term *term) {
    return run_value(term, (Frame *)evaluation);
}

static Value run_reference(const Term *term, Frame *frame) {
    return evaluate(&frame->evaluation, term->data);
}

static Value run_variable(const Term *term, Frame *frame) {
    return frame->evaluation.variables[term->slot];
}

static Value run_column(const Term *term, Frame *frame) {
    const Mutant *mutant = frame->evaluation.mutant;
    if (frame->recorder)
        recorder_add(frame->recorder, term->column, TARGET_WHOLE);
    term_like_constant(term, frame, term->node->type, term->column->whole);
    return mutant_touches(mutant, term->column)
               ? mutant_column_value(frame->evaluation.arena, mutant, term->column)
               : term->column->whole;
}

// VALUE_ABSENT for a key that the column does not have.
static uint32_t key_index(const Term *term, Frame *frame, Value key) {
    const Column *column = term->column;
    if (!term->matrix->key_domain) {
        like_value(&frame->like, column->key_type, key);
        return value_find(column->keys, key);
    }
    like_key(&frame->like, term->matrix, (uint32_t)key.number);
    (void)frame_keeps(frame, term, (uint32_t)key.number);
    return (uint32_t)key.number;
}

static Cell cell_at(const Term *term, Frame *frame, uint32_t key) {
    const Column *column = term->column;
    const Cell cell = frame_cell(frame, column, key);
    for (uint32_t i = 0; frame->like.domain && !frame_edits(frame, column, key) && i < cell.count; i++)
        like_value(&frame->like, column->value_type, column->values.items[cell.items[i]]);
    return cell;
}

static Value run_slice(const Term *term, Frame *frame) {
    const Value keys = run_value(term->a, frame);
    ValueList pairs = {0};
    for (uint32_t i = 0; !frame_failed(frame) && i < keys.count; i++) {
        const uint32_t key = key_index(term, frame, keys.items[i]);
        if (key != VALUE_ABSENT)
            column_add_pairs(frame->evaluation.arena, term->column, key, cell_at(term, frame, key), &pairs);
    }
    return value_sorted_set(pairs.items, pairs.count);
}

static Value run_listed(const Term *term, Frame *frame) {
    const Value key = run_value(term->a, frame);
    if (frame_failed(frame))
        return EMPTY_SET;
    return column_listed(frame->evaluation.arena, term->column,
                         cell_at(term, frame, key_index(term, frame, key)));
}

static Node *hole(const Lowering *lowering, const Node *node, const Term *term) {
    Node *hole = node_new(lowering->arena, OP_HOLE, node->place, 0);
    hole->type = node->type;
    hole->term = term;
    return hole;
}

static bool is_sliceable(const Node *node) {
    return node->op == OP_COLUMN && node->column->subject && shape_is_keyed(node->column->shape) &&
           !node->column->loose_type;
}

static Node *slice(Lowering *lowering, const Node *column, const Node *keys) {
    Term *term = term_new(lowering, column);
    term->run.value = run_slice;
    term->column = column->column;
    term->matrix = lowering_matrix(lowering, term->column, false);
    term->a = lower_value(lowering, keys);
    return hole(lowering, column, term);
}

// The operand as a slice, where the operator looks at no other keys of it; else NULL.
static Node *sliced_operand(Lowering *lowering, const Node *node, uint32_t index) {
    const Node *operand = node->operands[index];
    const Node *other = node->count == 2 ? node->operands[1 - index] : NULL;
    if (!other || node_has(other, FACT_LAZY))
        return NULL;
    if (node->op == OP_IN && index && operand->op == OP_DOM && is_sliceable(operand->operands[0])) {
        Node *domain = node_clone(lowering->arena, operand);
        domain->operands[0] =
            slice(lowering, operand->operands[0], derive_singleton(lowering->formula, other));
        return domain;
    }
    if (!is_sliceable(operand))
        return NULL;
    if (node->op == OP_APPLY && !index)
        return slice(lowering, operand, derive_singleton(lowering->formula, other));
    if ((node->op == OP_IMAGE && !index) || (node->op == OP_KEEP_KEYS && index))
        return slice(lowering, operand, other);
    if (node->op == OP_IN && index)
        return slice(lowering, operand,
                     derive_side(lowering->formula, OP_DOM, derive_singleton(lowering->formula, other)));
    return NULL;
}

// Lazy sets, and a lambda that is applied, keep their form, as the reference evaluator never lists them.
static Node *with_holes(Lowering *lowering, const Node *node) {
    Node *copy = node_clone(lowering->arena, node);
    const bool outer = lowering->repeated;
    const bool has_pattern = node->op == OP_LAMBDA || node->op == OP_COMPREHENSION;
    lowering->repeated |= has_pattern;
    for (uint32_t i = 0; i < node->count - has_pattern; i++) {
        const Node *operand = node->operands[i];
        const bool unlisted =
            node_only_tests(node, i) && (node_has(operand, FACT_LAZY) || node->op == OP_APPLY);
        copy->operands[i] = sliced_operand(lowering, node, i);
        if (!copy->operands[i] && (unlisted || (node->op == OP_CARD && operand->op == OP_RANGE)))
            copy->operands[i] = with_holes(lowering, operand);
        if (!copy->operands[i])
            copy->operands[i] = hole(lowering, operand, lower_value(lowering, operand));
    }
    lowering->repeated = outer;
    return copy;
}

Term *general_value(Lowering *lowering, const Node *node) {
    Term *term = term_new(lowering, node);
    if (node->op == OP_VARIABLE) {
        term->run.value = run_variable;
        term->slot = node->variable->slot;
    } else if (node->op == OP_COLUMN) {
        term->run.value = run_column;
        term_reserve_mentions(lowering, term);
        term->column = node->column;
    } else if (node->op == OP_LISTED) {
        term->run.value = run_listed;
        term->column = node->operands[0]->column;
        term->matrix = lowering_matrix(lowering, term->column, false);
        term->a = lower_value(lowering, node->operands[1]);
    } else {
        term->run.value = run_reference;
        term->data = with_holes(lowering, node);
    }
    return term;
}
