#include "rules/fast/instances.h"

#include "rules/fast/laws.h"
#include "rules/fast/relation.h"

enum { MOST_INSTANCES = 1 << 21 };

typedef struct Splitter {
    Lowering *lowering;
    const Violations *known;
    GArray *steps;        // from the root to the node in hand
    uint32_t outer_steps; // of those, the ones of the outermost quantifier
    GArray *instances;
} Splitter;

// A part's steps, shared out between now and the time of each mutant. Either may lack a step: no node.
typedef struct Division {
    Step *now;
    Step *later;
    uint32_t count;
    GPtrArray *fixed; // variables
} Division;

typedef struct Catch {
    const Violations *known;
    const bool *bound; // for each outermost variable
    const Type *type;
    Value all;
} Catch;

typedef struct Count {
    const Violations *known;
    Frame *frame;
} Count;

static bool count_if_new(const Value *binding, void *data) {
    const Count *count = data;
    count->frame->found += !violations_cover(count->known, binding);
    return count->frame->found < count->frame->enough;
}

// A false or ill-defined result makes violations of the outermost variables that are bound here.
static int64_t catch_failure(const Term *term, Frame *frame, int64_t first G_GNUC_UNUSED,
                             int64_t second G_GNUC_UNUSED) {
    if (frame->found >= frame->enough || frame->evaluation.fault.trouble == TROUBLE_LIMIT)
        return false;
    frame->evaluation.fault.trouble = TROUBLE_NONE;
    const Catch *catch = term->data;
    if (!catch)
        return ++frame->found < frame->enough;
    term_like_constant(term, frame, catch->type, catch->all);
    const Binder *outermost = catch->known->outermost;
    Value *binding = value_array(frame->evaluation.arena, outermost->count);
    for (uint32_t i = 0; i < outermost->count; i++)
        binding[i] = catch->bound[i] ? frame->evaluation.variables[outermost->variables[i]->slot] : ANY_VALUE;
    return violations_complete(outermost, binding, count_if_new, &(Count){catch->known, frame});
}

static int64_t run_catch(const Term *term, Frame *frame) {
    return (run_number(term->a, frame) && !frame_failed(frame)) || catch_failure(term, frame, 0, 0);
}

// The known violations as one constant: the set of their bindings, each as pairs that end in a number.
static Catch catch_of(Arena *arena, const Violations *known, const bool *bound) {
    Type *type = type_new(arena, TYPE_INTEGER);
    Value *all = ARENA_ARRAY(arena, Value, known->bindings->len);
    for (uint32_t i = 0; i < known->outermost->count; i++) {
        type = type_pair(arena, known->outermost->variables[i]->type, type);
        for (guint v = 0; v < known->bindings->len; v++)
            all[v] = value_pair(arena, ((const Value *)known->bindings->pdata[v])[i], all[v]);
    }
    return (Catch){known, bound, type_set(arena, type), value_sorted_set(all, known->bindings->len)};
}

static bool fixes_outermost(const Splitter *splitter, const Division *division) {
    const Binder *outermost = splitter->known->outermost;
    for (uint32_t i = 0; i < outermost->count; i++)
        if (!g_ptr_array_find(division->fixed, outermost->variables[i], NULL))
            return false;
    return true;
}

// A catch around the steps from `index` on. Where the instance fixes the whole binding, any violation is new.
static const Term *catching(const Splitter *splitter, const Division *division, uint32_t index,
                            const Term *inner) {
    Lowering *lowering = splitter->lowering;
    const Binder *outermost = splitter->known->outermost;
    Term *term = term_new(lowering, inner->node);
    term->run.number = run_catch;
    term->kind = TERM_CATCH;
    term->apply = catch_failure;
    term->a = inner;
    if (fixes_outermost(splitter, division))
        return term;
    bool *bound = ARENA_ARRAY(lowering->arena, bool, outermost->count);
    for (uint32_t i = 0; i < outermost->count; i++) {
        bound[i] = g_ptr_array_find(division->fixed, outermost->variables[i], NULL);
        for (uint32_t earlier = 0; earlier < index; earlier++)
            bound[i] |= division->later[earlier].variable == outermost->variables[i];
    }
    const Catch catch = catch_of(lowering->arena, splitter->known, bound);
    term->data = arena_copy(lowering->arena, &catch, sizeof catch);
    term_reserve_mentions(lowering, term);
    return term;
}

static bool uses_only_fixed(const Splitter *splitter, const Division *division, const Node *node) {
    for (guint i = 0; i < splitter->steps->len; i++) {
        const Variable *variable = g_array_index(splitter->steps, Step, i).variable;
        if (variable && !g_ptr_array_find(division->fixed, variable, NULL) && node_uses(node, variable))
            return false;
    }
    return true;
}

// A step may go ahead of earlier ones only if neither it nor they can be ill-defined.
// The last step of a division stands for the claim: it lets through the bindings for which that is false.
static Division divide(const Splitter *splitter, const Node *claim, uint32_t most_fixed) {
    Formula *formula = splitter->lowering->formula;
    const uint32_t count = splitter->steps->len + 1;
    Division division = {ARENA_ARRAY(formula->arena, Step, count), ARENA_ARRAY(formula->arena, Step, count),
                         count, arena_list(formula->arena)};
    bool overtakes = false;
    bool blocked = false;
    for (uint32_t i = 0; i < count; i++) {
        const Step step = i + 1 < count ? g_array_index(splitter->steps, Step, i)
                                        : (Step){NULL, derive_predicate(formula, OP_NOT, claim, NULL)};
        const bool partial = node_has(step.node, FACT_PARTIAL);
        const bool movable = !blocked && (!step.variable || division.fixed->len < most_fixed);
        if (movable && !node_has(step.node, FACT_MUTABLE) && !(overtakes && partial) &&
            uses_only_fixed(splitter, &division, step.node)) {
            division.now[i] = step;
        } else if (movable && step.variable && is_bits(step.node->type) && !node_has(step.node, FACT_OPEN) &&
                   type_size(step.variable->type)) {
            division.now[i] =
                (Step){step.variable, derive_members(formula, step.variable->type, step.node->place)};
            division.later[i] = (Step){
                NULL, derive_predicate(formula, OP_IN, derive_variable(formula, step.variable), step.node)};
        } else {
            division.later[i] = step;
        }
        if (division.now[i].variable)
            g_ptr_array_add(division.fixed, step.variable);
        overtakes |= division.later[i].node != NULL;
        blocked |= division.later[i].node && partial;
    }
    return division;
}

typedef struct Enumeration {
    const Splitter *splitter;
    const Division *division;
    Evaluation evaluation;
    const Part *part;
    bool fixes_outermost;
    guint limit;
} Enumeration;

static void add_instance(Enumeration *enumeration) {
    const Splitter *splitter = enumeration->splitter;
    const Value *variables = enumeration->evaluation.variables;
    const Binder *outermost = splitter->known->outermost;
    Value *binding = value_array(enumeration->evaluation.arena, outermost->count);
    for (uint32_t i = 0; i < outermost->count; i++)
        binding[i] = variables[outermost->variables[i]->slot];
    if (enumeration->fixes_outermost && violations_cover(splitter->known, binding))
        return;
    const Part *part = enumeration->part;
    Value *values = value_array(splitter->lowering->arena, part->count);
    for (uint32_t i = 0; i < part->count; i++)
        values[i] = value_copy(splitter->lowering->arena, variables[part->variables[i].slot]);
    const Instance instance = {part, values};
    g_array_append_val(splitter->instances, instance);
}

// A step that is ill-defined here is so on any mutant, and so is a known violation. False if there are too
// many.
static bool enumerate(Enumeration *enumeration, uint32_t index) {
    Evaluation *evaluation = &enumeration->evaluation;
    if (index == enumeration->division->count) {
        add_instance(enumeration);
        return enumeration->splitter->instances->len <= enumeration->limit;
    }
    const Step step = enumeration->division->now[index];
    if (!step.node)
        return enumerate(enumeration, index + 1);
    const ArenaMark mark = arena_mark(evaluation->arena);
    const Value value = evaluate(evaluation, step.node);
    const uint32_t count = step.variable ? value.count : value.number != 0;
    const Trouble trouble = evaluation->fault.trouble;
    bool going = trouble != TROUBLE_LIMIT;
    evaluation->fault.trouble = TROUBLE_NONE;
    for (uint32_t i = 0; going && trouble == TROUBLE_NONE && i < count; i++) {
        if (step.variable)
            evaluation->variables[step.variable->slot] = value.items[i];
        going = enumerate(enumeration, index + 1);
    }
    arena_release(evaluation->arena, mark);
    return going;
}

static const Term *lower_later(const Splitter *splitter, const Division *division, const Node *claim) {
    Lowering *lowering = splitter->lowering;
    const uint32_t last = division->count - 1;
    bool in_loop = division->fixed->len;
    for (uint32_t i = 0; i < last; i++)
        in_loop |= division->later[i].variable != NULL;
    lowering->repeated = in_loop;
    const Term *term = lower_number(
        lowering, division->later[last].node ? claim : derive_number(lowering->formula, 0, claim->place));
    for (uint32_t i = last + 1; i-- > 0;) {
        const Step step = division->later[i];
        if (i < last && step.node)
            term = lower_step(lowering, step, term, false, false);
        if (i == splitter->outer_steps ||
            (i < splitter->outer_steps && step.node && node_has(step.node, FACT_PARTIAL)))
            term = catching(splitter, division, i, term);
    }
    return term;
}

static bool try_part(const Splitter *splitter, const Node *claim, const Division *division) {
    Lowering *lowering = splitter->lowering;
    Variable *variables = ARENA_ARRAY(lowering->arena, Variable, division->fixed->len);
    for (guint i = 0; i < division->fixed->len; i++)
        variables[i] = *(const Variable *)division->fixed->pdata[i];
    Part *part =
        arena_copy(lowering->arena, &(Part){.variables = variables, division->fixed->len}, sizeof(Part));
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Arena) memo_arena = arena_new();
    const guint before = splitter->instances->len;
    const Mutant unchanged = {0};
    Enumeration enumeration = {splitter,
                               division,
                               evaluation_new(arena, memo_arena, lowering->formula, &unchanged),
                               part,
                               fixes_outermost(splitter, division),
                               before + MOST_INSTANCES};
    if (!enumerate(&enumeration, 0)) {
        g_array_set_size(splitter->instances, before);
        return false;
    }
    part->term = lower_later(splitter, division, claim);
    part->run = part->term->run.number;
    g_ptr_array_add(lowering->parts, part);
    return true;
}

// Where there would be too many instances, fewer variables are fixed; in the end, nothing is done now.
static void add_part(const Splitter *splitter, const Node *claim) {
    bool mutable = node_has(claim, FACT_MUTABLE);
    for (guint i = 0; i < splitter->steps->len; i++)
        mutable |= node_has(g_array_index(splitter->steps, Step, i).node, FACT_MUTABLE);
    if (!mutable)
        return;
    Division division = divide(splitter, claim, UINT32_MAX);
    while (!try_part(splitter, claim, &division)) {
        if (division.fixed->len) {
            division = divide(splitter, claim, division.fixed->len - 1);
            continue;
        }
        for (uint32_t i = 0; i < division.count; i++) {
            division.later[i] = division.now[i].node ? division.now[i] : division.later[i];
            division.now[i] = (Step){0};
        }
    }
}

static void push_tests(const Splitter *splitter, const Node *guard) {
    g_autoptr(GPtrArray) conjuncts = g_ptr_array_new();
    node_flatten(guard, OP_AND, conjuncts);
    for (guint i = 0; i < conjuncts->len; i++)
        g_array_append_vals(splitter->steps, &(Step){NULL, conjuncts->pdata[i]}, 1);
}

static Variable *part_variable(Formula *formula, const Variable *pair, Type *type) {
    const Variable part = {pair->name, pair->place, type, formula->slots++};
    return arena_copy(formula->arena, &part, sizeof part);
}

// A variable that runs through a mutable relation does so key by key, so that each instance reads one cell.
static void push_steps(GArray *steps, Formula *formula, const Plan *plan) {
    for (const Step *step = plan->steps; step < plan->steps + plan->count; step++) {
        if (!step->variable || !is_matrix(step->node->type) || !node_has(step->node, FACT_MUTABLE) ||
            !relation_is_direct(step->node)) {
            g_array_append_vals(steps, step, 1);
            continue;
        }
        Type *pair = step->variable->type;
        const Node *key = derive_variable(formula, part_variable(formula, step->variable, pair->first));
        const Node *value = derive_variable(formula, part_variable(formula, step->variable, pair->second));
        const Step parts[] = {
            {key->variable, derive_side(formula, OP_DOM, step->node)},
            {value->variable, derive_row(formula, step->node, key)},
            {step->variable, derive_singleton(formula, derive(formula, OP_PAIR, pair, key, value))}};
        g_array_append_vals(steps, parts, G_N_ELEMENTS(parts));
    }
}

static void split(Splitter *splitter, const Node *node) {
    Formula *formula = splitter->lowering->formula;
    const guint depth = splitter->steps->len;
    const Node *law = law_by_key(formula, node);
    if (law) {
        split(splitter, law);
    } else if (node->op == OP_AND) {
        split(splitter, node->operands[0]);
        split(splitter, node->operands[1]);
    } else if (node->op == OP_IMPLIES) {
        push_tests(splitter, node->operands[0]);
        split(splitter, node->operands[1]);
    } else if (node->op == OP_LET) {
        g_array_append_vals(splitter->steps,
                            &(Step){node->binder->variables[0], derive_singleton(formula, node->operands[0])},
                            1);
        split(splitter, node->operands[1]);
    } else if (node->op == OP_FORALL || (node->op == OP_NOT && node->operands[0]->op == OP_EXISTS)) {
        const Plan *plan = (node->op == OP_FORALL ? node : node->operands[0])->binder->plan;
        push_steps(splitter->steps, formula, plan);
        if (node == formula->root && node->op == OP_FORALL)
            splitter->outer_steps = splitter->steps->len;
        split(splitter, plan->claim ? plan->claim : derive_number(formula, 0, node->place));
    } else {
        add_part(splitter, node);
    }
    g_array_set_size(splitter->steps, depth);
}

GArray *instances_of(Lowering *lowering, const Violations *known) {
    g_autoptr(GArray) steps = g_array_new(false, false, sizeof(Step));
    Splitter splitter = {lowering, known, steps, 0, arena_vector(lowering->arena, sizeof(Instance))};
    split(&splitter, lowering->formula->root);
    return splitter.instances;
}
