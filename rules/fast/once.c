#include "rules/fast/once.h"

typedef struct Once {
    Yielding yields;
    const Column **columns;
} Once;

const Column *const *once_columns(const Term *once) {
    return ((const Once *)once->data)->columns;
}

// NULL where the unmutated value stands.
static const Note *remembered(const Term *term, Frame *frame) {
    const Once *once = term->data;
    Recorder *recorder = frame->recorder;
    if (recorder)
        recorder_add_once(recorder, term);
    Note *note = &frame->notes[term->slot];
    if (note->stamp == frame->stamp)
        return note;
    bool touched = !term->b;
    for (const Column *const *column = once->columns; *column && !touched; column++)
        touched = mutant_touches(frame->evaluation.mutant, *column);
    if (!touched)
        return NULL;
    frame->recorder = NULL;
    if (once->yields == YIELDS_NUMBER)
        note->number = run_number(term->a, frame);
    else if (once->yields == YIELDS_BITS)
        note->bits = run_bits(term->a, frame);
    else
        note->value = value_copy(frame->mutant_arena, run_value(term->a, frame));
    frame->recorder = recorder;
    note->stamp = frame_failed(frame) ? 0 : frame->stamp;
    return note;
}

static int64_t run_number_once(const Term *term, Frame *frame) {
    const Note *note = remembered(term, frame);
    return note ? note->number : run_number(term->b, frame);
}

static const Word *run_bits_once(const Term *term, Frame *frame) {
    const Note *note = remembered(term, frame);
    return note ? note->bits : run_bits(term->b, frame);
}

static Value run_value_once(const Term *term, Frame *frame) {
    const Note *note = remembered(term, frame);
    return note ? note->value : run_value(term->b, frame);
}

bool once_changes(const Term *once, Frame *frame) {
    if (!once->b)
        return true;
    const Yielding yields = ((const Once *)once->data)->yields;
    const ArenaMark mark = arena_mark(frame->evaluation.arena);
    const Note *note = remembered(once, frame);
    arena_release(frame->evaluation.arena, mark);
    if (frame_failed(frame)) {
        frame->evaluation.fault.trouble = TROUBLE_NONE;
        return true;
    }
    if (yields == YIELDS_NUMBER)
        return note->number != run_number(once->b, frame);
    if (yields == YIELDS_BITS)
        return memcmp(note->bits, run_bits(once->b, frame), words_of(once->node->type) * sizeof(Word)) != 0;
    return !value_equal(note->value, run_value(once->b, frame));
}

Term *once_new(Lowering *lowering, const Node *node, const Term *inner, const Term *unmutated,
               Yielding yields) {
    const uint32_t words = bits_words(lowering->dataset->columns->len);
    g_autofree Word *named = g_new0(Word, words);
    node_columns(node, named);
    const Column **columns = ARENA_ARRAY(lowering->arena, const Column *, bits_count(named, words) + 1);
    Term *term = term_new(lowering, node);
    term->a = inner;
    term->b = unmutated;
    term->slot = lowering->notes++;
    term->data = arena_copy(lowering->arena, &(Once){yields, columns}, sizeof(Once));
    BITS_EACH(index, named, words) {
        if (dataset_column(lowering->dataset, index)->subject)
            *columns++ = dataset_column(lowering->dataset, index);
    }
    if (yields == YIELDS_NUMBER)
        term->run.number = run_number_once;
    else if (yields == YIELDS_BITS)
        term->run.bits = run_bits_once;
    else
        term->run.value = run_value_once;
    return term;
}
