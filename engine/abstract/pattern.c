// The file's defines are written out first and the project's after that, so neither captures a name of the
// other's, and no define of the project is taken for a kind of port.
#include "engine/abstract/pattern.h"

#include "datasets/formula/expand.h"

static const PortKind KINDS[] = {
    {"request", NULL, NULL, false, {"FALSE", "TRUE"}},
    {"cancel", NULL, NULL, false, {"FALSE", "TRUE"}},
    {"route", "route_", "", false, {"FREE", "MARKED", "ALLOCATING", "LOCKED", "OCCUPIED"}},
    {"occ", "", "_occ", false, {"FALSE", "TRUE"}},
    {"locked", "", "_locked", false, {"FALSE", "TRUE"}},
    {"pos", "", "_pos", false, {"PLUS", "MINUS"}},
    {"act", "", "_act", false, {"HALT", "GO"}},
    {"error", NULL, NULL, true, {"FALSE", "TRUE"}},
    {"lock", "", "_lock", true, {"FALSE", "TRUE"}},
    {"throw", "", "_throw", true, {"NONE", "PLUS", "MINUS"}},
    {"show", "", "_show", true, {"NONE", "HALT", "GO"}},
};

typedef struct Maker {
    Arena *arena;
    const Script *script;
    const Roles *roles;
    Diagnostics *diagnostics;
    Pattern *pattern;
    GArray *steps;
} Maker;

static Node *written_out(const Maker *maker, const Node *node) {
    return formula_expand(maker->arena, node, (Definitions){maker->script->defines, NULL},
                          formula_outermost(maker->pattern->formula), maker->diagnostics);
}

static const Node *typed(const Maker *maker, const Node *node) {
    const Names names = {maker->roles->mapping->dataset, maker->roles->defines};
    return node ? formula_prepare_within(maker->pattern->formula, names, node, maker->diagnostics) : NULL;
}

// Follows each variable to the formula that gives it its values.
static void find_columns(const Maker *maker, const Node *node, Word *columns) {
    if (node->op == OP_COLUMN)
        bits_add(columns, node->column->index);
    for (uint32_t i = 0; i < node->count; i++)
        find_columns(maker, node->operands[i], columns);
    if (node->op != OP_VARIABLE)
        return;
    const Formula *const *roles = maker->roles->mapping->formulas;
    if (node->variable->slot < ROLE_COUNT && roles[node->variable->slot])
        node_columns(roles[node->variable->slot]->root, columns);
    for (guint i = 0; i < maker->steps->len; i++)
        if (g_array_index(maker->steps, Step, i).variable == node->variable)
            find_columns(maker, g_array_index(maker->steps, Step, i).node, columns);
}

static bool introduces(const Maker *maker, const Node *conjunct) {
    if (conjunct->op != OP_IN || conjunct->operands[0]->op != OP_NAME)
        return false;
    const char *name = conjunct->operands[0]->name;
    const Binder *binder = formula_outermost(maker->pattern->formula);
    for (uint32_t i = 0; i < binder->count; i++)
        if (!strcmp(binder->variables[i]->name, name))
            return false;
    return !is_fixed_name(name) && !g_hash_table_contains(maker->script->defines, name);
}

static bool add_step(const Maker *maker, const Node *conjunct) {
    const bool binds = introduces(maker, conjunct);
    Step step = {NULL, typed(maker, written_out(maker, binds ? conjunct->operands[1] : conjunct))};
    if (!step.node)
        return false;
    if (step.node->type->tag != (binds ? TYPE_SET : TYPE_PREDICATE))
        return diagnose_error(maker->diagnostics, conjunct->place,
                              "expected 'name : set', or a predicate that narrows the choice");
    if (binds) {
        Formula *formula = maker->pattern->formula;
        const Node *name = conjunct->operands[0];
        step.variable = ARENA_NEW(maker->arena, Variable);
        *step.variable = (Variable){name->name, name->place, step.node->type->first, formula->slots++};
        formula->root->binder->variables[formula->root->binder->count++] = step.variable;
    }
    g_array_append_val(maker->steps, step);
    return true;
}

static bool choose_entities(const Maker *maker) {
    Pattern *pattern = maker->pattern;
    GPtrArray *conjuncts = arena_list(maker->arena);
    if (pattern->test->parts[PART_FOR])
        node_flatten(pattern->test->parts[PART_FOR], OP_AND, conjuncts);
    Node *root = node_new(maker->arena, OP_FORALL, NOWHERE, 0);
    root->binder = ARENA_NEW(maker->arena, Binder);
    root->binder->variables = ARENA_ARRAY(maker->arena, Variable *, conjuncts->len);
    pattern->formula = ARENA_NEW(maker->arena, Formula);
    *pattern->formula = (Formula){.arena = maker->arena, root, FIXED_COUNT, 1};
    for (guint i = 0; i < conjuncts->len; i++)
        if (!add_step(maker, conjuncts->pdata[i]))
            return false;
    const Step none = {0};
    const Step *steps = maker->steps->len ? &g_array_index(maker->steps, Step, 0)
                                          : arena_copy(maker->arena, &none, sizeof none);
    pattern->entities = (Plan){steps, maker->steps->len, NULL};
    return true;
}

// Of `name` or `name(argument)`; "" for anything else.
static const char *head_of(const Node *node) {
    const Node *head = node->op == OP_APPLY ? node->operands[0] : node;
    return head->op == OP_NAME ? head->name : "";
}

static bool use_state(const Maker *maker, const Node *node, StateUse *use) {
    Nearest nearest = {.wanted = head_of(node)};
    for (uint32_t i = 0; i < maker->script->states->len; i++) {
        const State *state = script_state(maker->script, i);
        nearest_offer(&nearest, state->name.text);
        if (strcmp(state->name.text, nearest.wanted) != 0)
            continue;
        const bool applied = node->op == OP_APPLY;
        if (applied ? !state->has_parameter : state->has_parameter && i > 0)
            return diagnose_error(maker->diagnostics, node->place, "the state '%s' takes %s argument",
                                  state->name.text, state->has_parameter ? "an" : "no");
        *use = (StateUse){i, applied ? typed(maker, written_out(maker, node->operands[1])) : NULL};
        if (use->argument && use->argument->type->tag == TYPE_PREDICATE)
            return diagnose_error(maker->diagnostics, node->place,
                                  "a state's argument cannot be a predicate");
        return !applied || use->argument;
    }
    return diagnose_error(maker->diagnostics, node->place, "there is no state '%s'%s",
                          node_text(maker->arena, node), nearest_hint(&nearest, maker->arena));
}

static bool read_ports(const Maker *maker, const Node *node, Condition *condition) {
    Nearest nearest = {.wanted = head_of(node)};
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS); i++) {
        nearest_offer(&nearest, KINDS[i].name);
        if (!strcmp(KINDS[i].name, nearest.wanted))
            condition->kind = &KINDS[i];
    }
    const PortKind *kind = condition->kind;
    if (!kind)
        return diagnose_error(maker->diagnostics, node->place, "'%s' is no kind of port%s",
                              *nearest.wanted ? nearest.wanted : node_text(maker->arena, node),
                              nearest_hint(&nearest, maker->arena));
    if (kind->output != (condition->part == PART_THEN))
        return diagnose_error(maker->diagnostics, node->place, "'%s' is an %s in [then]", kind->name,
                              kind->output ? "output, so it belongs" : "input, so it cannot be");
    if ((kind->prefix != NULL) != (node->op == OP_APPLY))
        return diagnose_error(maker->diagnostics, node->place, "'%s' takes %s", kind->name,
                              kind->prefix ? "an element or a set of them, in brackets" : "no elements");
    if (!kind->prefix)
        return true;
    condition->elements = typed(maker, node->operands[1]);
    if (!condition->elements)
        return false;
    Type *type = condition->elements->type;
    condition->element_type = type->tag == TYPE_SET ? type->first : type;
    Word *columns = ARENA_ARRAY(maker->arena, Word, bits_words(maker->roles->mapping->dataset->columns->len));
    find_columns(maker, condition->elements, columns);
    condition->columns = columns;
    const TypeTag tag = condition->element_type->tag;
    return tag == TYPE_NAMED || tag == TYPE_STRING || tag == TYPE_INTEGER ||
           diagnose_error(maker->diagnostics, node->place,
                          "'%s' takes an element or a set of them, but this is a %s", kind->name,
                          type_text(maker->arena, type));
}

static bool read_value(const Maker *maker, const Node *node, Condition *condition) {
    const char *const *members = condition->kind->members;
    for (unsigned i = 0; node->op == OP_NAME && members[i]; i++)
        if (!strcmp(members[i], node->name)) {
            condition->values |= 1U << i;
            return true;
        }
    g_autofree char *known = g_strjoinv(", ", (char **)members);
    return diagnose_error(maker->diagnostics, node->place, "'%s' is no value of '%s', which has %s",
                          node_text(maker->arena, node), condition->kind->name, known);
}

static bool add_condition(const Maker *maker, Part part, const Node *conjunct) {
    Condition condition = {.part = part, .place = conjunct->place};
    const Node *claim = conjunct->op == OP_NOT ? conjunct->operands[0] : conjunct;
    const bool several = claim->op == OP_IN && claim->operands[1]->op == OP_SET;
    if (claim->op != OP_EQUAL && !several)
        return diagnose_error(maker->diagnostics, conjunct->place,
                              "expected conditions joined by '&', such as 'occ(s) = TRUE' or "
                              "'route(the_conflicts) : {FREE, MARKED}'");
    if (!read_ports(maker, claim->operands[0], &condition))
        return false;
    const Node *values = claim->operands[1];
    for (uint32_t i = 0; i < (several ? values->count : 1); i++)
        if (!read_value(maker, several ? values->operands[i] : values, &condition))
            return false;
    if (claim != conjunct)
        condition.values ^= (1U << g_strv_length((char **)condition.kind->members)) - 1;
    if (part == PART_THEN && __builtin_popcount(condition.values) != 1)
        return diagnose_error(maker->diagnostics, conjunct->place, "an output needs exactly one value");
    g_array_append_val(maker->pattern->conditions, condition);
    return true;
}

static bool make(const Maker *maker) {
    Pattern *pattern = maker->pattern;
    const Node *const *parts = pattern->test->parts;
    if (!choose_entities(maker) || !use_state(maker, parts[PART_FROM], &pattern->from) ||
        !use_state(maker, parts[parts[PART_TO] ? PART_TO : PART_FROM], &pattern->to))
        return false;
    for (Part part = PART_GIVEN; part <= PART_THEN; part++) {
        if (!parts[part])
            continue;
        const Node *whole = written_out(maker, parts[part]);
        if (!whole)
            return false;
        GPtrArray *conjuncts = arena_list(maker->arena);
        node_flatten(whole, OP_AND, conjuncts);
        for (guint i = 0; i < conjuncts->len; i++)
            if (!add_condition(maker, part, conjuncts->pdata[i]))
                return false;
    }
    return true;
}

GPtrArray *patterns_new(Arena *arena, const Script *script, const Roles *roles, Diagnostics *diagnostics) {
    GPtrArray *patterns = arena_list(arena);
    bool good = true;
    for (uint32_t i = 0; i < script->tests->len; i++) {
        Pattern *pattern = ARENA_NEW(arena, Pattern);
        *pattern =
            (Pattern){script->tests->pdata[i], i, .conditions = arena_vector(arena, sizeof(Condition))};
        good &= make(&(Maker){arena, script, roles, diagnostics, pattern, arena_vector(arena, sizeof(Step))});
        g_ptr_array_add(patterns, pattern);
    }
    return good ? patterns : NULL;
}
