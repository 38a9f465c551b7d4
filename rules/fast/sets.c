// Terms that give a set of elements as bits.
#include "rules/fast/cells.h"
#include "rules/fast/relation.h"

static const Word *run_union(const Term *term, Frame *frame) {
    const Word *left = run_bits(term->a, frame);
    const Word *right = run_bits(term->b, frame);
    Word *out = frame->scratch + term->at;
    for (uint32_t w = 0; w < term->words; w++)
        out[w] = left[w] | right[w];
    return out;
}

// With the flag, the difference.
static const Word *run_intersection(const Term *term, Frame *frame) {
    const Word *left = run_bits(term->a, frame);
    const Word *right = run_bits(term->b, frame);
    const Word flip = term->flag ? ~(Word)0 : 0;
    Word *out = frame->scratch + term->at;
    for (uint32_t w = 0; w < term->words; w++)
        out[w] = left[w] & (right[w] ^ flip);
    return out;
}

static const Word *run_members(const Term *term, Frame *frame) {
    Word *out = frame->scratch + term->at;
    bits_clear(out, term->words);
    for (const Term *const *member = term->data; *member; member++) {
        const int64_t element = run_number(*member, frame);
        if (!frame_failed(frame))
            bits_add(out, (uint32_t)element);
    }
    return out;
}

static const Word *run_row(const Term *term, Frame *frame) {
    relation_prepare(term->relation, frame);
    return relation_row(term->relation, frame, (uint32_t)run_number(term->a, frame));
}

static const Word *run_image(const Term *term, Frame *frame) {
    relation_prepare(term->relation, frame);
    return relation_image(term->relation, frame, run_bits(term->a, frame));
}

// c(k), where the values of c are sets; or its range, where they are sequences.
static const Word *run_nested_cell(const Term *term, Frame *frame) {
    const uint32_t key = (uint32_t)run_number(term->a, frame);
    const Word *cell = relation_row(term->relation, frame, key);
    if (!bits_any(cell, term->words) && !frame_keeps(frame, term, key))
        frame_undefined(frame, term->node);
    return cell;
}

static const Word *run_if(const Term *term, Frame *frame) {
    return run_bits(run_number(term->a, frame) ? term->b : term->c, frame);
}

static Term *asking(Lowering *lowering, const Node *node, BitsRun *run, const Relation *relation,
                    const Term *operand) {
    Term *term = term_new(lowering, node);
    term->run.bits = run;
    if ((run == run_row || run == run_image) && !relation->prepares_other)
        term->kind = run == run_row ? TERM_ROW : TERM_IMAGE;

    term->words = words_of(node->type);
    term->relation = relation;
    term->a = operand;
    return term;
}

static Term *image(Lowering *lowering, const Node *node) {
    const Node *keys = node->operands[1];
    if (!is_matrix(node->operands[0]->type))
        return NULL;
    const Relation *relation = lower_relation(lowering, node->operands[0], false);
    if (keys->op == OP_SET && keys->count == 1)
        return asking(lowering, node, run_row, relation, lower_number(lowering, keys->operands[0]));
    return asking(lowering, node, run_image, relation, lower_bits(lowering, keys));
}

static Term *cell_as_set(Lowering *lowering, const Node *node, Listing cell) {
    Term *term = asking(lowering, node, cell.applied ? run_nested_cell : run_row,
                        lower_cells(lowering, cell.column), lower_number(lowering, cell.key));
    term->column = cell.column;
    term->matrix = lowering_matrix(lowering, cell.column, false);
    return term;
}

static Term *side(Lowering *lowering, const Node *node) {
    const Node *operand = node->operands[0];
    if (node->op == OP_RAN && listing_of(operand).column)
        return cell_as_set(lowering, node, listing_of(operand));
    if (!is_matrix(operand->type))
        return NULL;
    Type *other = node->op == OP_DOM ? operand->type->first->second : operand->type->first->first;
    return asking(lowering, node, run_image, lower_relation(lowering, operand, node->op == OP_DOM),
                  lower_bits(lowering, derive_members(lowering->formula, other, node->place)));
}

static Term *nested_cell(Lowering *lowering, const Node *node) {
    const Column *column = indexed_column(node->operands[0]);
    return column && column->shape == SHAPE_SETS
               ? cell_as_set(lowering, node, (Listing){column, node->operands[1], true})
               : NULL;
}

static Term *members(Lowering *lowering, const Node *node) {
    Term *term = term_with_buffer(lowering, node, words_of(node->type));
    const Term **terms = ARENA_ARRAY(lowering->arena, const Term *, node->count + 1);
    for (uint32_t i = 0; i < node->count; i++)
        terms[i] = lower_number(lowering, node->operands[i]);
    term->run.bits = run_members;
    term->kind = TERM_MEMBERS;
    term->data = terms;
    return term;
}

Term *native_bits(Lowering *lowering, const Node *node) {
    Term *term = NULL;
    switch (node->op) {
    case OP_SET: return members(lowering, node);
    case OP_IMAGE: return image(lowering, node);
    case OP_DOM:
    case OP_RAN: return side(lowering, node);
    case OP_APPLY: return nested_cell(lowering, node);
    case OP_IF:
        term = asking(lowering, node, run_if, NULL, lower_number(lowering, node->operands[0]));
        term->b = lower_bits(lowering, node->operands[1]);
        term->c = lower_bits(lowering, node->operands[2]);
        return term;
    case OP_UNION:
    case OP_INTERSECTION:
    case OP_DIFFERENCE:
        term = term_with_buffer(lowering, node, words_of(node->type));
        term->run.bits = node->op == OP_UNION ? run_union : run_intersection;
        term->kind = node->op == OP_UNION ? TERM_UNION : TERM_INTERSECTION;
        term->flag = node->op == OP_DIFFERENCE;
        term->a = lower_bits(lowering, node->operands[0]);
        term->b = lower_bits(lowering, node->operands[1]);
        return term;
    default: return NULL;
    }
}
