#include "rules/fast/once.h"
#include "rules/fast/prepared.h"

// With two elements nothing is gained, and `bool` tells those of BOOL apart without any data.
enum { FEWEST_ALIKE = 3, FEWEST_LONELY = 16 };

struct Checker {
    Frame frame;
    const Judge *judge;
    Arena *arena; // of the frame's own arrays
    ArenaMark empty;
    const Rule *limited;
    Fault limit;
};

Checker *checker_new(const Judge *judge) {
    const Lowering *sizes = &judge->lowering;
    Arena *arena = arena_new();
    Checker *checker = ARENA_NEW(arena, Checker);
    *checker = (Checker){.judge = judge, .arena = arena};
    checker->frame = (Frame){
        .evaluation = {.arena = arena_new(),
                       .variables = ARENA_ARRAY(arena, Value, judge->slots),
                       .hole = general_hole},
        .scratch = ARENA_ARRAY(arena, Word, sizes->scratch),
        .notes = ARENA_ARRAY(arena, Note, sizes->notes),
        .like = {.alike = ARENA_ARRAY(arena, Word, sizes->widest),
                 .spare = ARENA_ARRAY(arena, Word, sizes->widest)},
        .mutant_arena = arena_new(),
        .unwind = arena_unwind,
    };
    checker->empty = arena_mark(checker->frame.mutant_arena);
    return checker;
}

void checker_free(Checker *checker) {
    arena_free(checker->frame.evaluation.arena);
    arena_free(checker->frame.mutant_arena);
    arena_free(checker->arena);
}

static void load(Frame *frame, const Mutant *mutant) {
    frame->stamp++;
    frame->evaluation.mutant = mutant;
    frame->sole_column = mutant->count == 1 ? mutant->edits->column : NULL;
    frame->sole_key = mutant->count == 1 ? mutant->edits->key : 0;
    frame->edited = arena_take(frame->mutant_arena, mutant->count * sizeof(Word *));
    for (uint32_t i = 0; i < mutant->count; i++) {
        const Edit *edit = &mutant->edits[i];
        if (edit->column->value_type->tag != TYPE_NAMED)
            continue;
        const uint32_t words = bits_words(edit->column->values.count);
        Word *bits = arena_take(frame->mutant_arena, words * sizeof(Word));
        bits_clear(bits, words);
        bits_add_all(bits, edit->cell.items, edit->cell.count);
        frame->edited[i] = bits;
    }
}

void checker_load(Checker *checker, const Mutant *mutant) {
    arena_release(checker->frame.mutant_arena, checker->empty);
    load(&checker->frame, mutant);
}

// Some instances of a rule. If they are the users of a term, they count only where that changes.
typedef struct Batch {
    const uint32_t *instances;
    uint32_t count;
    const Term *once;
} Batch;

static Batch readers_of(const Readers *readers, uint32_t target) {
    return readers->starts ? (Batch){readers->instances + readers->starts[target],
                                     readers->starts[target + 1] - readers->starts[target], NULL}
                           : (Batch){0};
}

static Batch users_of(const Readers *readers, guint index) {
    const Users *users = &g_array_index(readers->users, Users, index);
    return (Batch){(const uint32_t *)(void *)users->instances->data, users->instances->len, users->once};
}

// False once there are enough violations, or after a limit.
static inline bool rerun(Frame *frame, const Prepared *prepared, Batch batch) {
    const Instance *instances = (const Instance *)(void *)prepared->instances->data;
    if (batch.once && !once_changes(batch.once, frame))
        return true;
    for (uint32_t i = 0; i < batch.count; i++)
        if (!instance_run(&instances[batch.instances[i]], frame))
            return false;
    return true;
}

// Reruns the readers of each value that is in `cell` and not in `other`.
static bool rerun_values(Frame *frame, const Prepared *prepared, const Column *column, Cell cell,
                         Cell other) {
    const Readers *readers = &prepared->readers[column->index];
    for (uint32_t i = 0; i < cell.count; i++)
        if (!cell_has(other, cell.items[i]) &&
            !rerun(frame, prepared, readers_of(readers, target_of_value(column, cell.items[i]))))
            return false;
    return true;
}

static bool rerun_edit(Frame *frame, const Prepared *prepared, const Edit *edit) {
    const Readers *readers = &prepared->readers[edit->column->index];
    if (!rerun(frame, prepared, readers_of(readers, target_of_key(edit->key))))
        return false;
    if (readers->values && !(rerun_values(frame, prepared, edit->column, edit->cell, edit_before(edit)) &&
                             rerun_values(frame, prepared, edit->column, edit_before(edit), edit->cell)))
        return false;
    for (guint i = 0; readers->users && i < readers->users->len; i++)
        if (!rerun(frame, prepared, users_of(readers, i)))
            return false;
    return rerun(frame, prepared, readers_of(readers, TARGET_WHOLE));
}

static void keep_limit(Checker *checker, const Rule *rule) {
    if (!checker->limited) {
        checker->limited = rule;
        checker->limit = checker->frame.evaluation.fault;
    }
    checker->frame.evaluation.fault.trouble = TROUBLE_NONE;
}

uint32_t checker_count(Checker *checker, uint32_t rule, uint32_t enough) {
    Frame *frame = &checker->frame;
    const Prepared *prepared = &checker->judge->rules[rule];
    const Mutant *mutant = frame->evaluation.mutant;
    frame->found = 0;
    frame->enough = enough;
    for (uint32_t i = 0; i < mutant->count && rerun_edit(frame, prepared, &mutant->edits[i]);)
        i++;
    if (frame_failed(frame))
        keep_limit(checker, prepared->rule);
    return frame->found;
}

// One rule against one family.
typedef struct Sweep {
    Checker *checker;
    const Prepared *prepared;
    const Family *family;
    uint32_t words;
    Word *pending; // members that nothing has detected yet
    Word *untried; // by the batch in hand
    Word *detected;
    uint32_t *room;
    Word *bits; // of the cell, as the frame has them, if its values are elements
    Edit edit;
    Mutant mutant;
    uint32_t loaded; // the value that it has
    ArenaMark mark;
} Sweep;

// A term's value is remembered by stamp, and what it told of likeness is not, so each run has a new stamp.
static void load_member(Sweep *sweep, uint32_t value) {
    Frame *frame = &sweep->checker->frame;
    frame->found = 0;
    frame->stamp++;
    arena_release(frame->mutant_arena, sweep->mark);
    if (sweep->loaded == value)
        return;
    sweep->edit = family_member(sweep->family, value, sweep->room);
    if (sweep->bits) {
        if (sweep->loaded != NO_ELEMENT && !cell_has(sweep->family->rest, sweep->loaded))
            bits_drop(sweep->bits, sweep->loaded);
        bits_add(sweep->bits, value);
    }
    sweep->loaded = value;
}

// Returns whether some other member is like it.
static bool try_class(Sweep *sweep, Batch batch, uint32_t probe) {
    Frame *frame = &sweep->checker->frame;
    Likeness *like = &frame->like;
    const uint32_t words = sweep->words;
    like->domain = sweep->family->column->value_type->domain;
    like->probe = probe;
    bits_copy(like->alike, sweep->untried, words);
    rerun(frame, sweep->prepared, batch);
    if (!g_steal_pointer(&like->domain) || !bits_any(like->alike, words))
        return false;
    bits_subtract(sweep->untried, like->alike, words);
    if (frame->found) {
        bits_subtract(sweep->pending, like->alike, words);
        bits_unite(sweep->detected, like->alike, words);
    }
    return true;
}

// Runs the batch on one member of each class of alike ones. Where member after member is like no other, it
// looks for classes less and less often, as looking takes time.
static void sweep_batch(Sweep *sweep, Batch batch) {
    Frame *frame = &sweep->checker->frame;
    uint32_t lonely = 0;
    bits_copy(sweep->untried, sweep->pending, sweep->words);
    for (uint32_t probe = 0;
         (probe = bits_next(sweep->untried, sweep->words, probe)) != BITS_END && !frame_failed(frame);) {
        bits_drop(sweep->untried, probe);
        load_member(sweep, probe);
        if (lonely < FEWEST_LONELY || !(lonely & (lonely - 1))) {
            lonely = try_class(sweep, batch, probe) ? 0 : lonely + 1;
        } else {
            rerun(frame, sweep->prepared, batch);
            lonely++;
        }
        if (frame->found) {
            bits_drop(sweep->pending, probe);
            bits_add(sweep->detected, probe);
        }
    }
}

// Each instance by itself, as its classes are then few.
static void sweep_each(Sweep *sweep, Batch batch) {
    for (uint32_t i = 0; i < batch.count && bits_any(sweep->pending, sweep->words); i++)
        sweep_batch(sweep, (Batch){&batch.instances[i], 1, NULL});
}

static void sweep_pending(Sweep *sweep) {
    const Family *family = sweep->family;
    const Column *column = family->column;
    const Readers *readers = &sweep->prepared->readers[column->index];
    Frame *frame = &sweep->checker->frame;
    frame->enough = 1;
    frame->like.words = sweep->words;
    sweep_each(sweep, readers_of(readers, target_of_key(family->key)));
    const uint32_t gone =
        readers->values ? cell_first_missing(column->cells[family->key], family->rest) : NO_ELEMENT;
    if (gone != NO_ELEMENT)
        sweep_each(sweep, readers_of(readers, target_of_value(column, gone)));
    for (guint i = 0; readers->users && i < readers->users->len; i++)
        sweep_batch(sweep, users_of(readers, i));
    sweep_each(sweep, readers_of(readers, TARGET_WHOLE));
    for (uint32_t w = 0; readers->values && w < sweep->words; w++)
        sweep->pending[w] &= readers->values[w];
    for (uint32_t value = 0;
         readers->values && (value = bits_next(sweep->pending, sweep->words, value)) != BITS_END; value++) {
        load_member(sweep, value);
        if (!frame_failed(frame) &&
            !rerun(frame, sweep->prepared, readers_of(readers, target_of_value(column, value))) &&
            frame->found)
            bits_add(sweep->detected, value);
    }
    if (frame_failed(frame))
        keep_limit(sweep->checker, sweep->prepared->rule);
}

// The values that the cell had, and those in its key, are like no other.
static void find_unlike(const Family *family, Word *unlike) {
    const Column *column = family->column;
    const Domain *domain = domain_of(column->value_type);
    bits_clear(unlike, bits_words(column->values.count));
    if (!domain || column->values.count < FEWEST_ALIKE) {
        bits_fill(unlike, column->values.count);
        return;
    }
    bits_add_all(unlike, column->cells[family->key].items, column->cells[family->key].count);
    if (shape_is_keyed(column->shape))
        value_mentions(column->key_type, column->keys.items[family->key], domain, unlike);
}

void checker_sweep(Checker *checker, uint32_t rule, const Family *family, Word *detected) {
    Arena *arena = checker->frame.mutant_arena;
    arena_release(arena, checker->empty);
    const uint32_t words = bits_words(family->column->values.count);
    Word *unlike = arena_take(arena, 3 * (size_t)words * sizeof(Word));
    Sweep sweep = {checker,
                   &checker->judge->rules[rule],
                   family,
                   words,
                   unlike + words,
                   unlike + 2 * (size_t)words,
                   detected,
                   arena_take(arena, (family->rest.count + 1) * sizeof(uint32_t)),
                   .loaded = NO_ELEMENT};
    sweep.edit = (Edit){family->column, family->key, family->rest};
    sweep.mutant = (Mutant){&sweep.edit, 1};
    load(&checker->frame, &sweep.mutant);
    sweep.bits = domain_of(family->column->value_type) ? (Word *)checker->frame.edited[0] : NULL;
    sweep.mark = arena_mark(arena);
    find_unlike(family, unlike);
    for (uint32_t w = 0; w < words; w++) {
        sweep.pending[w] = family->values[w] & ~unlike[w];
        unlike[w] &= family->values[w];
        detected[w] = 0;
    }
    if (bits_any(sweep.pending, words))
        sweep_pending(&sweep);
    BITS_EACH(value, unlike, words) {
        load_member(&sweep, value);
        if (checker_count(checker, rule, 1))
            bits_add(detected, value);
    }
    checker->frame.evaluation.mutant = NULL;
}

bool checker_sound(const Checker *checker, Diagnostics *diagnostics) {
    return !checker->limited ||
           (diagnostics && rule_limit_error(checker->limited, &checker->limit, diagnostics));
}

bool checker_record(Checker *checker, Prepared *prepared, Diagnostics *diagnostics) {
    static const Mutant UNCHANGED = {0};
    const Lowering *lowering = &checker->judge->lowering;
    Frame *frame = &checker->frame;
    checker_load(checker, &UNCHANGED);
    frame->recorder = recorder_new(lowering->arena, lowering->dataset);
    frame->found = 0;
    frame->enough = 1;
    for (guint i = 0; i < prepared->instances->len; i++) {
        recorder_start(frame->recorder, i);
        if (!instance_run(&g_array_index(prepared->instances, Instance, i), frame))
            break;
    }
    prepared->readers = recorder_finish(g_steal_pointer(&frame->recorder));
    if (frame_failed(frame))
        return rule_limit_error(prepared->rule, &frame->evaluation.fault, diagnostics);
    return !frame->found ||
           diagnose_internal(diagnostics,
                             "the two evaluators disagree about the rule '%s' on the unmutated data",
                             prepared->rule->text->name);
}
