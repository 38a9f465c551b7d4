#include "rules/fast/cells.h"

Listing listing_of(const Node *node) {
    const Column *column =
        node->op == OP_LISTED || node->op == OP_APPLY ? indexed_column(node->operands[0]) : NULL;
    if (!column || (node->op == OP_APPLY && column->shape != SHAPE_SEQUENCES))
        return (Listing){0};
    return (Listing){column, node->operands[1], node->op == OP_APPLY};
}

static int64_t undefined(const Term *term, Frame *frame) {
    frame_undefined(frame, term->node);
    return 0;
}

static int64_t item_of(const Term *term, Frame *frame, uint32_t key, uint32_t item) {
    if (!frame_edits(frame, term->column, key))
        like_element(&frame->like, term->matrix->value_domain, item);
    return term->column->values.items[item].number;
}

static int64_t has_cell(const Term *term, Frame *frame, int64_t key, int64_t unused G_GNUC_UNUSED) {
    like_set(&frame->like, term->matrix->key_domain, term->matrix->empty);
    return frame_cell(frame, term->column, (uint32_t)key).count || frame_keeps(frame, term, (uint32_t)key);
}

static int64_t is_single(const Term *term, Frame *frame, int64_t key, int64_t unused G_GNUC_UNUSED) {
    like_set(&frame->like, term->matrix->key_domain, term->matrix->single);
    return cell_only_value(frame_cell(frame, term->column, (uint32_t)key)) != NO_ELEMENT ||
           undefined(term, frame);
}

static int64_t cell_value(const Term *term, Frame *frame, int64_t key, int64_t unused G_GNUC_UNUSED) {
    like_key(&frame->like, term->matrix, (uint32_t)key);
    const uint32_t item = cell_only_value(frame_cell(frame, term->column, (uint32_t)key));
    return item == NO_ELEMENT ? undefined(term, frame) : item_of(term, frame, (uint32_t)key, item);
}

// With the flag, a key without a cell has no sequence.
static int64_t of_listing(const Term *term, Frame *frame, int64_t key, int64_t index) {
    like_key(&frame->like, term->matrix, (uint32_t)key);
    const Cell cell = frame_cell(frame, term->column, (uint32_t)key);
    const Op op = term->node->op;
    if (op == OP_SIZE)
        return cell.count || !term->flag || frame_keeps(frame, term, (uint32_t)key) ? cell.count
                                                                                    : undefined(term, frame);
    index = op == OP_FIRST ? 1 : op == OP_LAST ? cell.count : index;
    return index < 1 || index > cell.count ? undefined(term, frame)
                                           : item_of(term, frame, (uint32_t)key, cell.items[index - 1]);
}

static int64_t holds(const Term *term, Frame *frame, int64_t key, int64_t value) {
    if (!frame_edits(frame, term->column, (uint32_t)key)) {
        like_key(&frame->like, term->matrix, (uint32_t)key);
        like_in_cell(&frame->like, term->matrix, (uint32_t)key, (uint32_t)value);
    }
    const Cell cell = frame_cell(frame, term->column, (uint32_t)key);
    const Matrix *matrix = term->matrix;
    return matrix->rows && cell.items == matrix->cells[key].items && cell.count == matrix->cells[key].count
               ? bits_has(matrix->rows + (size_t)key * matrix->words, (uint32_t)value)
               : cell_has(cell, (uint32_t)value);
}

static Term *of_cell(Lowering *lowering, const Node *node, Applying *apply, Listing cell, const Node *index) {
    Term *term = term_applied(lowering, node, apply, cell.key, index);
    term->column = cell.column;
    term->matrix = lowering_matrix(lowering, cell.column, false);
    term->flag = cell.applied;
    return term;
}

Term *lower_has_cell(Lowering *lowering, const Column *column, const Node *key) {
    return of_cell(lowering, key, has_cell, (Listing){column, key, false}, NULL);
}

Term *lower_cell_holds(Lowering *lowering, const Node *element, const Node *set) {
    const Column *column = set->op == OP_IMAGE ? indexed_column(set->operands[0]) : NULL;
    if (!column || shape_is_nested(column->shape) || column->values.count <= WORD_BITS ||
        set->operands[1]->op != OP_SET || set->operands[1]->count != 1)
        return NULL;
    return of_cell(lowering, element, holds, (Listing){column, set->operands[1]->operands[0], false},
                   element);
}

static Listing applied_cell(const Node *application) {
    return (Listing){application->operands[0]->column, application->operands[1], true};
}

Term *lower_cell_value(Lowering *lowering, const Node *application) {
    return of_cell(lowering, application, cell_value, applied_cell(application), NULL);
}

Term *lower_cell_is_single(Lowering *lowering, const Node *application) {
    return of_cell(lowering, application, is_single, applied_cell(application), NULL);
}

Term *lower_of_listing(Lowering *lowering, const Node *node) {
    return of_cell(lowering, node, of_listing, listing_of(node->operands[0]),
                   node->op == OP_APPLY ? node->operands[1] : NULL);
}
