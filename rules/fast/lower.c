#include "rules/fast/lower.h"

typedef enum Sort { SORT_NUMBER, SORT_BITS, SORT_VALUE } Sort;

Term *term_new(Lowering *lowering, const Node *node) {
    Term *term = ARENA_NEW(lowering->arena, Term);
    term->node = node;
    return term;
}

uint32_t lowering_reserve(Lowering *lowering, uint32_t words) {
    lowering->scratch += words;
    return lowering->scratch - words;
}

Term *term_with_buffer(Lowering *lowering, const Node *node, uint32_t words) {
    Term *term = term_new(lowering, node);
    term->words = words;
    term->at = lowering_reserve(lowering, words);
    return term;
}

const Matrix *lowering_matrix(Lowering *lowering, const Column *column, bool backwards) {
    const Matrix **matrix = &lowering->matrices[2 * column->index + backwards];
    if (!*matrix && backwards)
        *matrix = matrix_transposed(lowering->arena, lowering_matrix(lowering, column, false),
                                    column->values.count);
    else if (!*matrix)
        *matrix = matrix_of_cells(lowering->arena, column->cells, column->keys.count, column->values.count);
    return *matrix;
}

bool lowering_fold(const Lowering *lowering, const Node *node, Value *value, Fault *fault) {
    if (node->op == OP_VALUE || node->op == OP_COLUMN) {
        *value = node->op == OP_VALUE ? *node->value : node->column->whole;
        return true;
    }
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Arena) memo_arena = arena_new();
    const Mutant unchanged = {0};
    Evaluation evaluation = evaluation_new(arena, memo_arena, lowering->formula, &unchanged);
    const Value result = evaluate(&evaluation, node);
    *value = failed(&evaluation) ? EMPTY_SET : value_copy(lowering->arena, result);
    *fault = evaluation.fault;
    return !failed(&evaluation);
}

static int64_t run_number_constant(const Term *term, Frame *frame G_GNUC_UNUSED) {
    return term->number;
}

static const Word *run_bits_constant(const Term *term, Frame *frame G_GNUC_UNUSED) {
    return term->bits;
}

static Value run_value_constant(const Term *term, Frame *frame G_GNUC_UNUSED) {
    return *term->value;
}

static Value run_faulty_constant(const Term *term, Frame *frame) {
    const Fault *fault = term->data;
    return evaluation_fail(&frame->evaluation, fault->trouble, fault->node, fault->reason);
}

static int64_t run_number_of_value(const Term *term, Frame *frame) {
    const Value value = run_value(term->a, frame);
    return frame_failed(frame) ? 0 : value.number;
}

static void add_members(Word *bits, Value set) {
    for (uint32_t i = 0; i < set.count; i++)
        bits_add(bits, (uint32_t)set.items[i].number);
}

static const Word *run_bits_of_value(const Term *term, Frame *frame) {
    const Value set = run_value(term->a, frame);
    Word *bits = frame->scratch + term->at;
    bits_clear(bits, term->words);
    add_members(bits, frame_failed(frame) ? EMPTY_SET : set);
    return bits;
}

static Value run_value_of_number(const Term *term, Frame *frame) {
    return value_number(run_number(term->a, frame));
}

static Value run_value_of_bits(const Term *term, Frame *frame) {
    const Word *bits = run_bits(term->a, frame);
    Value *items = value_array(frame->evaluation.arena, bits_count(bits, term->words));
    uint32_t count = 0;
    BITS_EACH(member, bits, term->words) {
        items[count++] = value_number(member);
    }
    return value_sorted_set(items, count);
}

static Term *converted(Lowering *lowering, Term *inner, Sort from, Sort to) {
    if (from == to)
        return inner;
    Term *term = term_with_buffer(lowering, inner->node,
                                  from == SORT_BITS || to == SORT_BITS ? words_of(inner->node->type) : 0);
    term->a = inner;
    if (to == SORT_NUMBER)
        term->run.number = run_number_of_value;
    else if (to == SORT_BITS)
        term->run.bits = run_bits_of_value;
    else
        term->run.value = from == SORT_BITS ? run_value_of_bits : run_value_of_number;
    return term;
}

static Term *constant(Lowering *lowering, const Node *node, Sort sort) {
    Term *term = term_new(lowering, node);
    Value value = {0};
    Fault fault = {0};
    if (!lowering_fold(lowering, node, &value, &fault)) {
        term->run.value = run_faulty_constant;
        term->data = arena_copy(lowering->arena, &fault, sizeof fault);
        return converted(lowering, term, SORT_VALUE, sort);
    }
    if (sort == SORT_NUMBER) {
        term->run.number = run_number_constant;
        term->number = value.number;
    } else if (sort == SORT_BITS) {
        Word *bits = ARENA_ARRAY(lowering->arena, Word, words_of(node->type));
        add_members(bits, value);
        term->run.bits = run_bits_constant;
        term->bits = bits;
    } else {
        term->run.value = run_value_constant;
        term->value = arena_copy(lowering->arena, &value, sizeof value);
    }
    return term;
}

// A closed part is computed once for each mutant. Whoever uses it counts as reading all of its columns.
static const Note *remembered(const Term *term, Frame *frame, Sort sort) {
    Note *note = &frame->notes[term->slot];
    Recorder *recorder = frame->recorder;
    for (const Column *const *column = term->data; recorder && *column; column++)
        recorder_add(recorder, *column, TARGET_WHOLE);
    if (note->stamp == frame->stamp)
        return note;
    frame->recorder = NULL;
    if (sort == SORT_NUMBER)
        note->number = run_number(term->a, frame);
    else if (sort == SORT_BITS)
        note->bits = run_bits(term->a, frame);
    else
        note->value = value_copy(frame->mutant_arena, run_value(term->a, frame));
    frame->recorder = recorder;
    note->stamp = frame_failed(frame) ? 0 : frame->stamp;
    return note;
}

static int64_t run_number_once(const Term *term, Frame *frame) {
    return remembered(term, frame, SORT_NUMBER)->number;
}

static const Word *run_bits_once(const Term *term, Frame *frame) {
    return remembered(term, frame, SORT_BITS)->bits;
}

static Value run_value_once(const Term *term, Frame *frame) {
    return remembered(term, frame, SORT_VALUE)->value;
}

static Term *once(Lowering *lowering, const Term *inner, const Node *node, Sort sort) {
    const uint32_t words = bits_words(lowering->dataset->columns->len);
    g_autofree Word *named = g_new0(Word, words);
    node_columns(node, named);
    const Column **columns = ARENA_ARRAY(lowering->arena, const Column *, bits_count(named, words) + 1);
    Term *term = term_new(lowering, node);
    term->a = inner;
    term->slot = lowering->notes++;
    term->data = columns;
    BITS_EACH(index, named, words) {
        *columns++ = dataset_column(lowering->dataset, index);
    }
    if (sort == SORT_NUMBER)
        term->run.number = run_number_once;
    else if (sort == SORT_BITS)
        term->run.bits = run_bits_once;
    else
        term->run.value = run_value_once;
    return term;
}

static bool reads_few_cells(const Node *node) {
    return (node->op == OP_APPLY || node->op == OP_IMAGE || node->op == OP_LISTED) &&
           indexed_column(node->operands[0]) && node_is_constant(node->operands[1]);
}

static Term *lower(Lowering *lowering, const Node *node, Sort sort) {
    if (node_is_constant(node))
        return constant(lowering, node, sort);
    if (lowering->repeated && !node_has(node, FACT_OPEN) && !reads_few_cells(node)) {
        lowering->repeated = false;
        const Term *inner = lower(lowering, node, sort);
        lowering->repeated = true;
        return once(lowering, inner, node, sort);
    }
    Sort own = is_bits(node->type) ? SORT_BITS : SORT_VALUE;
    own = is_number(node->type) ? SORT_NUMBER : own;
    Term *term = node_binds(node) && node->op != OP_LET ? native_binder(lowering, node) : NULL;
    if (!term && own != SORT_VALUE)
        term = own == SORT_NUMBER ? native_number(lowering, node) : native_bits(lowering, node);
    if (!term)
        return converted(lowering, general_value(lowering, node), SORT_VALUE, sort);
    term->node = node;
    return converted(lowering, term, own, sort);
}

const Term *lower_number(Lowering *lowering, const Node *node) {
    return lower(lowering, node, SORT_NUMBER);
}

const Term *lower_bits(Lowering *lowering, const Node *node) {
    return lower(lowering, node, SORT_BITS);
}

const Term *lower_value(Lowering *lowering, const Node *node) {
    return lower(lowering, node, SORT_VALUE);
}
