#include "engine/suites/model/guard.h"

#include "base/text.h"

typedef struct Translator {
    const Model *model;
    Logic *logic;
    Diagnostics *diagnostics;
    bool failed;
} Translator;

static Proposition truth(Translator *translator, const Node *node);

static Proposition refuse(Translator *translator, const Node *node, const char *complaint) {
    if (!translator->failed)
        diagnose_error(translator->diagnostics, node->place, "'%s' %s",
                       node_text(translator->logic->arena, node), complaint);
    translator->failed = true;
    return NEVER;
}

static const Port *input_of(const Translator *translator, const Node *node) {
    return node->op == OP_NAME ? ports_find(&translator->model->inputs, node->name) : NULL;
}

static bool is_literal_truth(const Node *node) {
    return node->op == OP_NAME && (!strcmp(node->name, "TRUE") || !strcmp(node->name, "FALSE"));
}

static Proposition misplaced(Translator *translator, const Node *node, const char *wanted) {
    Arena *arena = translator->logic->arena;
    if (node->op != OP_NAME || input_of(translator, node) || is_literal_truth(node))
        return refuse(translator, node, arena_printf(arena, "is not %s that a guard can use", wanted));
    if (ports_find(&translator->model->outputs, node->name))
        return refuse(translator, node,
                      "is an output; guards read only inputs, so keep what they need in a state");
    Nearest nearest = {.wanted = node->name};
    nearest_offer_keys(&nearest, translator->model->inputs.numbers);
    return refuse(translator, node, arena_printf(arena, "is not an input%s", nearest_hint(&nearest, arena)));
}

static const Quantity *quantity(Translator *translator, const Node *node);

static const Quantity *combine(Translator *translator, const Node *node, Arithmetic op, const Quantity *left,
                               const Quantity *right) {
    const bool divides = op == NUMBER_QUOTIENT || op == NUMBER_REMAINDER;
    if (divides && (right->op != NUMBER_CONSTANT || right->low == 0))
        refuse(translator, node, "could be ill-defined; divide only by a constant other than 0");
    else if (op == NUMBER_REMAINDER && (left->real || right->real || left->low < 0 || right->low < 0))
        refuse(translator, node, "could be ill-defined; 'mod' takes only natural numbers");
    return translator->failed ? left : logic_arithmetic(translator->logic, op, left, right);
}

static const Quantity *binary(Translator *translator, const Node *node, Arithmetic op) {
    const Quantity *left = quantity(translator, node->operands[0]);
    return combine(translator, node, op, left, quantity(translator, node->operands[1]));
}

static const Quantity *extreme(Translator *translator, const Node *node) {
    const Node *set = node->operands[0];
    if (set->op != OP_SET || !set->count)
        return NULL;
    const Quantity *result = quantity(translator, set->operands[0]);
    for (uint32_t i = 1; i < set->count; i++)
        result = combine(translator, node, node->op == OP_MIN ? NUMBER_LESSER : NUMBER_GREATER, result,
                         quantity(translator, set->operands[i]));
    return result;
}

// NULL if the node is no number.
static const Quantity *unchecked_quantity(Translator *translator, const Node *node) {
    Logic *logic = translator->logic;
    const Port *input = input_of(translator, node);
    switch (node->op) {
    case OP_NAME:
        return input && input->sort > SORT_ENUM ? logic_input(logic, ports_index(logic->inputs, input), 0)
                                                : NULL;
    case OP_NUMBER: return logic_constant(logic, g_ascii_strtod(node->name, NULL), strchr(node->name, '.'));
    case OP_NEGATE:
        return combine(translator, node, NUMBER_DIFFERENCE, logic_constant(logic, 0, false),
                       quantity(translator, node->operands[0]));
    case OP_PLUS: return binary(translator, node, NUMBER_SUM);
    case OP_MINUS: return binary(translator, node, NUMBER_DIFFERENCE);
    case OP_TIMES: return binary(translator, node, NUMBER_PRODUCT);
    case OP_DIVIDE: return binary(translator, node, NUMBER_QUOTIENT);
    case OP_MODULO: return binary(translator, node, NUMBER_REMAINDER);
    case OP_MIN:
    case OP_MAX: return extreme(translator, node);
    default: return NULL;
    }
}

static const Quantity *quantity(Translator *translator, const Node *node) {
    const Quantity *result = unchecked_quantity(translator, node);
    if (!result)
        misplaced(translator, node, "a number");
    else if (!result->real && MAX(-result->low, result->high) > LARGEST_INTEGER)
        refuse(translator, node, "can reach 2^53 in size, past which integers are not exact");
    return result && !translator->failed ? result : logic_constant(translator->logic, 1, false);
}

static Proposition compare(Translator *translator, GateTag tag, const Node *left, const Node *right) {
    const Quantity *first = quantity(translator, left);
    return logic_compare(translator->logic, tag, first, quantity(translator, right));
}

static Proposition choice(Logic *logic, Proposition condition, Proposition then, Proposition otherwise) {
    const Proposition first = logic_and(logic, condition, then);
    return logic_or(logic, first, logic_and(logic, logic_not(condition), otherwise));
}

static Proposition is_member(const Translator *translator, const Port *port, const char *name) {
    const uint32_t number = GPOINTER_TO_UINT(g_hash_table_lookup(port->numbers, name));
    return number ? logic_is(translator->logic, ports_index(&translator->model->inputs, port), number - 1)
                  : NEVER;
}

static Proposition same_member(Translator *translator, const Port *port, const Node *other) {
    if (other->op == OP_NAME && g_hash_table_contains(port->numbers, other->name))
        return is_member(translator, port, other->name);
    const Port *twin = input_of(translator, other);
    Arena *arena = translator->logic->arena;
    if (!twin || twin->sort != SORT_ENUM)
        return refuse(translator, other,
                      arena_printf(arena, "is not a value of '%s', which is one of %s", port->name,
                                   port_type_text(arena, port)));
    Proposition same = NEVER;
    for (guint i = 0; i < port->members->len; i++) {
        const char *name = port->members->pdata[i];
        const Proposition own = is_member(translator, port, name);
        same = logic_or(translator->logic, same,
                        logic_and(translator->logic, own, is_member(translator, twin, name)));
    }
    return same;
}

static bool is_boolean(const Translator *translator, const Node *node) {
    const Port *input = input_of(translator, node);
    return input ? input->sort == SORT_BOOL : node->op == OP_BOOL || is_literal_truth(node);
}

static Proposition equivalence(Translator *translator, const Node *left, const Node *right) {
    const Proposition first = truth(translator, left), second = truth(translator, right);
    return choice(translator->logic, first, second, logic_not(second));
}

static Proposition equality(Translator *translator, const Node *left, const Node *right) {
    const Port *first = input_of(translator, left), *second = input_of(translator, right);
    if (first && first->sort == SORT_ENUM)
        return same_member(translator, first, right);
    if (second && second->sort == SORT_ENUM)
        return same_member(translator, second, left);
    return is_boolean(translator, left) || is_boolean(translator, right)
               ? equivalence(translator, left, right)
               : compare(translator, GATE_EQUAL, left, right);
}

static Proposition membership(Translator *translator, const Node *member, const Node *set) {
    if (set->op == OP_RANGE) {
        const Proposition above = compare(translator, GATE_AT_MOST, set->operands[0], member);
        return logic_and(translator->logic, above,
                         compare(translator, GATE_AT_MOST, member, set->operands[1]));
    }
    if (set->op != OP_SET)
        return refuse(translator, set,
                      "is not a set that a guard can use; list its members, or give a range");
    Proposition any = NEVER;
    for (uint32_t i = 0; i < set->count; i++)
        any = logic_or(translator->logic, any, equality(translator, member, set->operands[i]));
    return any;
}

static Proposition junction(Translator *translator, const Node *node) {
    g_autoptr(GPtrArray) operands = g_ptr_array_new();
    node_flatten(node, node->op, operands);
    g_autofree Proposition *parts = g_new(Proposition, operands->len);
    for (guint i = 0; i < operands->len; i++)
        parts[i] = truth(translator, operands->pdata[i]);
    return (node->op == OP_AND ? logic_all : logic_any)(translator->logic, parts, operands->len);
}

static Proposition conditional(Translator *translator, const Node *node) {
    const Proposition condition = truth(translator, node->operands[0]),
                      then = truth(translator, node->operands[1]);
    return node->op == OP_IMPLIES
               ? logic_or(translator->logic, logic_not(condition), then)
               : choice(translator->logic, condition, then, truth(translator, node->operands[2]));
}

static Proposition truth(Translator *translator, const Node *node) {
    const Port *input = input_of(translator, node);
    if (input && input->sort == SORT_BOOL)
        return logic_is(translator->logic, ports_index(&translator->model->inputs, input), 1);
    if (is_literal_truth(node))
        return *node->name == 'T' ? ALWAYS : NEVER;
    switch (node->op) {
    case OP_TRUTH: return node->flavour ? ALWAYS : NEVER;
    case OP_BOOL: return truth(translator, node->operands[0]);
    case OP_NOT: return logic_not(truth(translator, node->operands[0]));
    case OP_AND:
    case OP_OR: return junction(translator, node);
    case OP_IMPLIES:
    case OP_IF: return conditional(translator, node);
    case OP_EQUIVALENT: return equivalence(translator, node->operands[0], node->operands[1]);
    case OP_EQUAL: return equality(translator, node->operands[0], node->operands[1]);
    case OP_IN: return membership(translator, node->operands[0], node->operands[1]);
    case OP_LESS: return compare(translator, GATE_LESS, node->operands[0], node->operands[1]);
    case OP_AT_MOST: return compare(translator, GATE_AT_MOST, node->operands[0], node->operands[1]);
    default: return misplaced(translator, node, "a condition");
    }
}

Proposition guard_translate(const Model *model, const Node *formula, Diagnostics *diagnostics) {
    Translator translator = {model, model->logic, diagnostics, false};
    const Proposition guard = truth(&translator, formula);
    return translator.failed ? NEVER : guard;
}
