#include "rules/fast/lower.h"

#include "rules/fast/once.h"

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
    if (!*matrix)
        *matrix = backwards ? matrix_transposed(lowering->arena, lowering_matrix(lowering, column, false))
                            : matrix_of_column(lowering->arena, column);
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

void term_reserve_mentions(Lowering *lowering, Term *term) {
    term->at = lowering_reserve(lowering, lowering->widest);
    term->slot = lowering->notes++;
}

void term_like_constant(const Term *term, Frame *frame, const Type *type, Value value) {
    Likeness *like = &frame->like;
    Note *note = &frame->notes[term->slot];
    Word *mentions = frame->scratch + term->at;
    if (!like->domain)
        return;
    if (note->domain != like->domain) {
        bits_clear(mentions, like->words);
        value_mentions(type, value, like->domain, mentions);
        note->domain = like->domain;
    }
    if (is_bits(type))
        like_set(like, like->domain, mentions);
    else
        like_mentions(like, mentions);
}

static int64_t run_number_constant(const Term *term, Frame *frame) {
    like_element(&frame->like, term->domain, (uint32_t)term->number);
    return term->number;
}

static const Word *run_bits_constant(const Term *term, Frame *frame) {
    like_set(&frame->like, term->domain, term->bits);
    return term->bits;
}

static Value run_value_constant(const Term *term, Frame *frame) {
    term_like_constant(term, frame, term->node->type, *term->value);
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

static Term *converted(Lowering *lowering, Term *inner, Yielding from, Yielding to) {
    if (from == to)
        return inner;
    Term *term = term_with_buffer(lowering, inner->node,
                                  from == YIELDS_BITS || to == YIELDS_BITS ? words_of(inner->node->type) : 0);
    term->a = inner;
    if (to == YIELDS_NUMBER)
        term->run.number = run_number_of_value;
    else if (to == YIELDS_BITS)
        term->run.bits = run_bits_of_value;
    else
        term->run.value = from == YIELDS_BITS ? run_value_of_bits : run_value_of_number;
    return term;
}

static Term *constant(Lowering *lowering, const Node *node, Value value, Yielding yields) {
    Term *term = term_new(lowering, node);
    if (yields == YIELDS_NUMBER) {
        term->run.number = run_number_constant;
        term->kind = TERM_NUMBER;
        term->domain = domain_of(node->type);
        term->number = value.number;
    } else if (yields == YIELDS_BITS) {
        Word *bits = ARENA_ARRAY(lowering->arena, Word, words_of(node->type));
        add_members(bits, value);
        term->run.bits = run_bits_constant;
        term->kind = TERM_BITS;
        term->words = words_of(node->type);
        term->domain = node->type->first->domain;
        term->bits = bits;
    } else {
        term->run.value = run_value_constant;
        term_reserve_mentions(lowering, term);
        term->value = arena_copy(lowering->arena, &value, sizeof value);
    }
    return term;
}

// A part that reads no subject column has the same value for any two mutants that give its variables the same
// values. Only those and its result bear on likeness, however much it reads.
static Value run_pure(const Term *term, Frame *frame) {
    for (const Variable *const *free = term->data; frame->like.domain && *free; free++)
        like_value(&frame->like, (*free)->type, frame->evaluation.variables[(*free)->slot]);
    const Domain *followed = g_steal_pointer(&frame->like.domain);
    const Value value = run_value(term->a, frame);
    frame->like.domain = followed;
    if (!frame_failed(frame))
        like_value(&frame->like, term->node->type, value);
    return value;
}

static void add_free_variables(const Node *node, GPtrArray *bound, GPtrArray *free) {
    if (node->op == OP_VARIABLE && !g_ptr_array_find(bound, node->variable, NULL))
        g_ptr_array_add(free, node->variable);
    const guint outer = bound->len;
    for (uint32_t i = 0; node_binds(node) && i < node->binder->count; i++)
        g_ptr_array_add(bound, node->binder->variables[i]);
    for (uint32_t i = 0; i < node->count; i++)
        add_free_variables(node->operands[i], bound, free);
    g_ptr_array_set_size(bound, (gint)outer);
}

static Term *general(Lowering *lowering, const Node *node) {
    if (lowering->pure || node_has(node, FACT_MUTABLE) || node->op == OP_VARIABLE)
        return general_value(lowering, node);
    g_autoptr(GPtrArray) bound = g_ptr_array_new();
    GPtrArray *free = arena_list(lowering->arena);
    add_free_variables(node, bound, free);
    g_ptr_array_add(free, NULL);
    Term *term = term_new(lowering, node);
    lowering->pure = true;
    term->a = general_value(lowering, node);
    lowering->pure = false;
    term->run.value = run_pure;
    term->data = free->pdata;
    return term;
}

static bool reads_few_cells(const Node *node) {
    return (node->op == OP_APPLY || node->op == OP_IMAGE || node->op == OP_LISTED) &&
           indexed_column(node->operands[0]) && node_is_constant(node->operands[1]);
}

static Term *lower(Lowering *lowering, const Node *node, Yielding yields);

static Term *closed(Lowering *lowering, const Node *node, Yielding yields) {
    Value value = {0};
    Fault fault = {0};
    Term *unmutated =
        lowering_fold(lowering, node, &value, &fault) ? constant(lowering, node, value, yields) : NULL;
    if (!node_is_constant(node)) {
        lowering->repeated = false;
        const Term *inner = lower(lowering, node, yields);
        lowering->repeated = true;
        return once_new(lowering, node, inner, unmutated, yields);
    }
    if (unmutated)
        return unmutated;
    Term *term = term_new(lowering, node);
    term->run.value = run_faulty_constant;
    term->data = arena_copy(lowering->arena, &fault, sizeof fault);
    return converted(lowering, term, YIELDS_VALUE, yields);
}

static Term *lower(Lowering *lowering, const Node *node, Yielding yields) {
    if (node_is_constant(node) ||
        (lowering->repeated && !node_has(node, FACT_OPEN) && !reads_few_cells(node)))
        return closed(lowering, node, yields);
    Yielding own = is_bits(node->type) ? YIELDS_BITS : YIELDS_VALUE;
    own = is_number(node->type) ? YIELDS_NUMBER : own;
    Term *term = node_binds(node) && node->op != OP_LET ? native_binder(lowering, node) : NULL;
    if (!term && own != YIELDS_VALUE)
        term = own == YIELDS_NUMBER ? native_number(lowering, node) : native_bits(lowering, node);
    if (!term)
        return converted(lowering, general(lowering, node), YIELDS_VALUE, yields);
    term->node = node;
    return converted(lowering, term, own, yields);
}

const Term *lower_number(Lowering *lowering, const Node *node) {
    return lower(lowering, node, YIELDS_NUMBER);
}

const Term *lower_bits(Lowering *lowering, const Node *node) {
    return lower(lowering, node, YIELDS_BITS);
}

const Term *lower_value(Lowering *lowering, const Node *node) {
    return lower(lowering, node, YIELDS_VALUE);
}
