#include "rules/judge.h"

#include "rules/fast/instances.h"
#include "rules/reference/search.h"

enum { MOST_VIOLATIONS = 5000000 };

typedef struct Prepared {
    const Rule *rule;
    const Violations *known;
    const GArray *instances;
    const Readers *readers; // for each column
} Prepared;

struct Judge {
    Prepared *rules;
    uint32_t slots;
    uint32_t scratch;
    uint32_t notes;
};

struct Checker {
    Frame frame;
    const Judge *judge;
    Arena *arena; // of the frame's own arrays
    ArenaMark empty;
    const Rule *limited;
    Fault limit;
};

bool rule_limit_error(const Rule *rule, const Fault *fault, Diagnostics *diagnostics) {
    return diagnose_error(diagnostics, fault->node->place, "the rule '%s' cannot be evaluated: '%s' %s",
                          rule->text->name, node_text(rule->formula->arena, fault->node), fault->reason);
}

static bool collect(const Value *binding, void *data) {
    Violations *violations = data;
    violations_add(violations, binding);
    return violations->bindings->len <= MOST_VIOLATIONS;
}

const Violations *rule_violations(Arena *arena, const Rule *rule, Diagnostics *diagnostics) {
    g_autoptr(Arena) values = arena_new();
    g_autoptr(Arena) memos = arena_new();
    const Mutant unchanged = {0};
    Evaluation evaluation = evaluation_new(values, memos, rule->formula, &unchanged);
    Violations *violations = violations_new(arena, formula_outermost(rule->formula));
    search_violations(&evaluation, rule->formula, collect, violations);
    if (failed(&evaluation))
        rule_limit_error(rule, &evaluation.fault, diagnostics);
    else if (violations->bindings->len > MOST_VIOLATIONS)
        diagnose_error(diagnostics, rule->text->place,
                       "the rule '%s' has more than five million violations; is a guard missing?",
                       rule->text->name);
    else
        return violations;
    return NULL;
}

Checker *checker_new(const Judge *judge) {
    Arena *arena = arena_new();
    Checker *checker = ARENA_NEW(arena, Checker);
    *checker = (Checker){.judge = judge, .arena = arena};
    checker->frame = (Frame){
        .evaluation = {.arena = arena_new(),
                       .variables = ARENA_ARRAY(arena, Value, judge->slots),
                       .hole = general_hole},
        .scratch = ARENA_ARRAY(arena, Word, judge->scratch),
        .notes = ARENA_ARRAY(arena, Note, judge->notes),
        .mutant_arena = arena_new(),
    };
    checker->empty = arena_mark(checker->frame.mutant_arena);
    return checker;
}

void checker_free(Checker *checker) {
    arena_free(checker->frame.evaluation.arena);
    arena_free(checker->frame.mutant_arena);
    arena_free(checker->arena);
}

void checker_load(Checker *checker, const Mutant *mutant) {
    Frame *frame = &checker->frame;
    arena_release(frame->mutant_arena, checker->empty);
    frame->stamp++;
    frame->evaluation.mutant = mutant;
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

static bool rerun(Frame *frame, const Prepared *prepared, const Readers *readers, uint32_t target) {
    const Instance *instances = (const Instance *)(void *)prepared->instances->data;
    for (uint32_t i = readers->starts[target]; i < readers->starts[target + 1]; i++)
        if (!instance_run(&instances[readers->instances[i]], frame))
            return false;
    return true;
}

// Reruns the readers of each value that is in `cell` and not in `other`.
static bool rerun_values(Frame *frame, const Prepared *prepared, const Column *column, Cell cell,
                         Cell other) {
    for (uint32_t i = 0; i < cell.count; i++)
        if (!cell_has(other, cell.items[i]) && !rerun(frame, prepared, &prepared->readers[column->index],
                                                      target_of_value(column, cell.items[i])))
            return false;
    return true;
}

static bool rerun_edit(Frame *frame, const Prepared *prepared, const Edit *edit) {
    const Readers *readers = &prepared->readers[edit->column->index];
    if (!readers->starts)
        return true;
    if (!rerun(frame, prepared, readers, target_of_key(edit->key)))
        return false;
    if (readers->by_value && !(rerun_values(frame, prepared, edit->column, edit->cell, edit_before(edit)) &&
                               rerun_values(frame, prepared, edit->column, edit_before(edit), edit->cell)))
        return false;
    return rerun(frame, prepared, readers, TARGET_WHOLE);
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

bool checker_sound(const Checker *checker, Diagnostics *diagnostics) {
    return !checker->limited || rule_limit_error(checker->limited, &checker->limit, diagnostics);
}

// Runs every instance on the unmutated data, to learn what it reads. It must find nothing new there.
static bool record(Checker *checker, const Dataset *dataset, Prepared *prepared, Diagnostics *diagnostics) {
    Frame *frame = &checker->frame;
    frame->recorder = recorder_new(dataset);
    frame->found = 0;
    frame->enough = 1;
    for (guint i = 0; i < prepared->instances->len; i++) {
        recorder_start(frame->recorder, i);
        if (!instance_run(&g_array_index(prepared->instances, Instance, i), frame))
            break;
    }
    prepared->readers = recorder_finish(frame->recorder, dataset->arena);
    frame->recorder = NULL;
    if (frame_failed(frame))
        return rule_limit_error(prepared->rule, &frame->evaluation.fault, diagnostics);
    return !frame->found ||
           diagnose_internal(diagnostics,
                             "the two evaluators disagree about the rule '%s' on the unmutated data",
                             prepared->rule->text->name);
}

const Judge *judge_new(const Dataset *dataset, const GPtrArray *rules, Diagnostics *diagnostics) {
    Arena *arena = dataset->arena;
    Judge *judge = ARENA_NEW(arena, Judge);
    judge->rules = ARENA_ARRAY(arena, Prepared, rules->len);
    Lowering lowering = {.arena = arena,
                         .dataset = dataset,
                         .matrices = ARENA_ARRAY(arena, const Matrix *, 2 * (size_t)dataset->columns->len)};
    for (guint i = 0; i < rules->len; i++) {
        const Rule *rule = rules->pdata[i];
        const Violations *known = rule_violations(arena, rule, diagnostics);
        if (!known)
            return NULL;
        lowering.formula = rule->formula;
        judge->rules[i] = (Prepared){rule, known, instances_of(&lowering, known), NULL};
        judge->slots = MAX(judge->slots, rule->formula->slots);
    }
    judge->scratch = lowering.scratch;
    judge->notes = lowering.notes;
    g_autoptr(Checker) checker = checker_new(judge);
    const Mutant unchanged = {0};
    checker_load(checker, &unchanged);
    for (guint i = 0; i < rules->len; i++)
        if (!record(checker, dataset, &judge->rules[i], diagnostics))
            return NULL;
    return judge;
}

const Violations *judge_known(const Judge *judge, uint32_t rule) {
    return judge->rules[rule].known;
}
