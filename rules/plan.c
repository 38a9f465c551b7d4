#include "rules/plan.h"

#include "rules/derive.h"

// In a type larger than this, trying every element costs more than finding those that a join lets through.
enum { LARGE_TYPE = 256 };

typedef struct Planner {
    Formula *formula;
    GPtrArray *conjuncts;
    guint next; // the first conjunct that is not planned yet
    GPtrArray *unbound;
    GArray *steps;
    bool gathering; // the binder makes a set, and is no quantifier
} Planner;

// A set that holds every value of a variable for which a predicate is true; if `exact`, no others.
typedef struct Supply {
    const Node *set;
    bool exact;
} Supply;

// Where to look for values, the cheapest first.
typedef enum Tier { TIER_OWN, TIER_LATER, TIER_NAMED, TIER_BOUNDS, TIER_LAZY, TIER_TYPE, TIER_COUNT } Tier;

static const Node *next_conjunct(const Planner *planner) {
    return planner->next < planner->conjuncts->len ? planner->conjuncts->pdata[planner->next] : NULL;
}

static bool is_bound(const Planner *planner, const Node *node) {
    for (guint i = 0; node_has(node, FACT_OPEN) && i < planner->unbound->len; i++)
        if (node_uses(node, planner->unbound->pdata[i]))
            return false;
    return true;
}

static bool is_variable(const Node *node, const Variable *variable) {
    return node->op == OP_VARIABLE && node->variable == variable;
}

static bool in_pattern(const Node *pattern, const Variable *variable) {
    if (pattern->op == OP_PAIR)
        return in_pattern(pattern->operands[0], variable) || in_pattern(pattern->operands[1], variable);
    return is_variable(pattern, variable);
}

static Supply from_pattern(const Planner *planner, const Variable *variable, const Node *pattern,
                           const Node *set) {
    if (pattern->op != OP_PAIR)
        return (Supply){node_has(set, FACT_ENDLESS) ? NULL : set, true};
    const uint32_t side = in_pattern(pattern->operands[0], variable) ? 0 : 1;
    const Node *other = pattern->operands[1 - side];
    // One factor alone would pass over the bindings for which the rest of the conjunct is ill-defined.
    const bool by_factor =
        set->op == OP_PRODUCT && (!node_has(set, FACT_PARTIAL) || node_has(set, FACT_ENDLESS));
    const bool exact = !by_factor && is_bound(planner, other);
    if (!exact && node_has(other, FACT_PARTIAL) && type_is_finite(variable->type))
        return (Supply){0};
    if (by_factor)
        set = set->operands[side];
    else if (node_has(set, FACT_ENDLESS))
        return (Supply){0};
    else if (exact)
        set = derive_row(planner->formula, side ? set : derive_inverse(planner->formula, set), other);
    else
        set = derive_side(planner->formula, side ? OP_RAN : OP_DOM, set);
    const Supply inner = from_pattern(planner, variable, pattern->operands[side], set);
    return (Supply){inner.set, exact && inner.exact};
}

static const Node *from_bounds(const Planner *planner, const Variable *variable, const GPtrArray *conjuncts,
                               guint start);

static Supply from_predicate(const Planner *planner, const Variable *variable, const Node *node);

static const Node *from_branch(const Planner *planner, const Variable *variable, const Node *branch) {
    g_autoptr(GPtrArray) conjuncts = g_ptr_array_new();
    node_flatten(branch, OP_AND, conjuncts);
    for (guint i = 0; i < conjuncts->len; i++) {
        const Node *set = from_predicate(planner, variable, conjuncts->pdata[i]).set;
        if (set)
            return set;
    }
    return from_bounds(planner, variable, conjuncts, 0);
}

// #x.P gives v the values {v, x·P | v}. For a finite type that only pays in building a set.
static const Node *from_witnesses(const Planner *planner, const Variable *variable, const Node *exists) {
    Formula *formula = planner->formula;
    if (!node_uses(exists, variable) ||
        (type_is_finite(variable->type) && (!planner->gathering || node_has(exists, FACT_PARTIAL))))
        return NULL;
    GPtrArray *variables = arena_list(formula->arena);
    for (uint32_t i = 0; i < exists->binder->count; i++)
        g_ptr_array_add(variables, exists->binder->variables[i]);
    for (guint i = 0; i < planner->unbound->len; i++)
        if (node_uses(exists, planner->unbound->pdata[i]))
            g_ptr_array_add(variables, planner->unbound->pdata[i]);
    Node *set = derive_comprehension(formula, (Variable **)variables->pdata, variables->len,
                                     exists->operands[0], derive_variable(formula, (Variable *)variable));
    return set->binder->plan ? set : NULL;
}

static bool is_large(const Variable *variable) {
    return variable->type->tag == TYPE_NAMED && type_size(variable->type) > LARGE_TYPE;
}

// R[{v}] /\ S /= {} gives v the values R~[S].
static const Node *from_overlap(const Planner *planner, const Variable *variable, const Node *equation) {
    const Node *both = equation->op == OP_EQUAL ? equation->operands[0] : equation;
    if (equation->op != OP_EQUAL || both->op != OP_INTERSECTION || equation->operands[1]->op != OP_SET ||
        equation->operands[1]->count || node_has(equation, FACT_PARTIAL))
        return NULL;
    for (uint32_t side = 0; side < 2; side++) {
        const Node *row = both->operands[side], *other = both->operands[1 - side];
        if (row->op == OP_IMAGE && row->operands[1]->op == OP_SET && row->operands[1]->count == 1 &&
            is_variable(row->operands[1]->operands[0], variable) &&
            !node_has(row->operands[0], FACT_OPEN | FACT_LAZY) && !node_has(other, FACT_LAZY) &&
            is_bound(planner, other))
            return derive(planner->formula, OP_IMAGE, row->operands[1]->type,
                          derive_inverse(planner->formula, row->operands[0]), other);
    }
    return NULL;
}

static Supply from_predicate(const Planner *planner, const Variable *variable, const Node *node) {
    Formula *formula = planner->formula;
    if (node && node->op == OP_NOT && is_large(variable))
        return (Supply){from_overlap(planner, variable, node->operands[0]), true};
    if (node && node->op == OP_EXISTS)
        return (Supply){from_witnesses(planner, variable, node), false};
    if (!node || node->count != 2)
        return (Supply){0};
    const Node *left = node->operands[0];
    const Node *right = node->operands[1];
    if (node->op == OP_OR && (!node_has(node, FACT_PARTIAL) || !type_is_finite(variable->type))) {
        const Node *first = from_branch(planner, variable, left);
        const Node *second = first ? from_branch(planner, variable, right) : NULL;
        return (Supply){second ? derive(formula, OP_UNION, first->type, first, second) : NULL, false};
    }
    if (node->op == OP_EQUAL && in_pattern(right, variable) && is_bound(planner, left))
        return from_pattern(planner, variable, right, derive_singleton(formula, left));
    if (!in_pattern(left, variable) || !is_bound(planner, right))
        return (Supply){0};
    if (node->op == OP_IN || node->op == OP_EQUAL)
        return from_pattern(planner, variable, left,
                            node->op == OP_IN ? right : derive_singleton(formula, right));
    if ((node->op == OP_SUBSET || node->op == OP_PROPER_SUBSET) && !node_has(right, FACT_ENDLESS))
        return (Supply){derive(formula, OP_SUBSETS, type_set(formula->arena, right->type), right, NULL),
                        node->op == OP_SUBSET};
    return (Supply){0};
}

// The limit that a conjunct sets on an integer from below, or with `upper` from above. It need not be tight.
static const Node *limit_in(const Planner *planner, const Variable *variable, const Node *node, bool upper) {
    if (node->op == OP_LESS || node->op == OP_AT_MOST)
        return is_variable(node->operands[!upper], variable) && is_bound(planner, node->operands[upper])
                   ? node->operands[upper]
                   : NULL;
    if (node->op != OP_IN || !is_variable(node->operands[0], variable))
        return NULL;
    const Node *set = node->operands[1];
    int64_t low = 0;
    if (set->op == OP_RANGE && is_bound(planner, set->operands[upper]))
        return set->operands[upper];
    if (set->op == OP_INTEGERS && !upper && integers_low(set->flavour, &low) && low >= 0)
        return derive_number(planner->formula, low, set->place);
    return NULL;
}

static const Node *from_bounds(const Planner *planner, const Variable *variable, const GPtrArray *conjuncts,
                               guint start) {
    Formula *formula = planner->formula;
    Type *set = type_set(formula->arena, variable->type);
    const Node *limits[2] = {0};
    for (guint i = start; variable->type->tag == TYPE_INTEGER && i < conjuncts->len; i++) {
        for (int upper = 0; upper < 2; upper++) {
            const Node *limit = limit_in(planner, variable, conjuncts->pdata[i], upper);
            if (limit && !limits[upper])
                limits[upper] = limit;
            else if (limit && !node_has(limit, FACT_PARTIAL) && !node_has(limits[upper], FACT_PARTIAL))
                limits[upper] = derive(formula, upper ? OP_MIN : OP_MAX, variable->type,
                                       derive(formula, OP_SET, set, limits[upper], limit), NULL);
        }
    }
    Node *range = limits[0] && limits[1] ? derive(formula, OP_RANGE, set, limits[0], limits[1]) : NULL;
    if (range)
        range->place = place_join(limits[0]->place, limits[1]->place);
    return range;
}

static bool is_cheap(const Node *set) {
    return set && !node_has(set, FACT_LAZY);
}

// From a conjunct after the next one, or with `lazy` from any that is left.
static Supply from_later(const Planner *planner, const Variable *variable, bool lazy) {
    const bool careful = variable->type->tag == TYPE_NAMED || (!lazy && type_is_finite(variable->type));
    for (guint i = planner->next; i < planner->conjuncts->len; i++) {
        const Node *conjunct = planner->conjuncts->pdata[i];
        if (careful && node_has(conjunct, FACT_PARTIAL))
            break;
        const Supply supply = from_predicate(planner, variable, conjunct);
        if (lazy ? supply.set != NULL : is_cheap(supply.set))
            return (Supply){supply.set, supply.exact && i == planner->next};
    }
    return (Supply){0};
}

// A variable that the next conjunct would supply, once the others in it are bound.
static bool awaits_others(const Planner *planner, const Variable *variable) {
    const Node *node = next_conjunct(planner);
    if (!node || (node->op != OP_IN && node->op != OP_EQUAL) || !in_pattern(node->operands[0], variable) ||
        node_uses(node->operands[1], variable))
        return false;
    return !is_bound(planner, node->operands[1]);
}

// Where a conjunct gives a variable the same many values for each binding of those before it, a later one may
// know better. The first is then tested, and the later one only if it must be.
static Supply narrower(const Planner *planner, const Variable *variable, Supply own) {
    if (!is_large(variable) || node_has(own.set, FACT_OPEN | FACT_PARTIAL))
        return own;
    for (guint i = planner->next;
         i < planner->conjuncts->len && !node_has(planner->conjuncts->pdata[i], FACT_PARTIAL); i++) {
        const Supply later = from_predicate(planner, variable, planner->conjuncts->pdata[i]);
        if (!is_cheap(later.set) || !node_has(later.set, FACT_OPEN))
            continue;
        if (later.exact)
            g_ptr_array_remove_index(planner->conjuncts, i);
        return (Supply){later.set, false};
    }
    return own;
}

static Supply supply_at(const Planner *planner, Variable *variable, Tier tier) {
    Supply supply = {0};
    if (tier == TIER_OWN) {
        supply = from_predicate(planner, variable, next_conjunct(planner));
        return !is_cheap(supply.set) ? (Supply){0} : narrower(planner, variable, supply);
    }
    if (tier == TIER_LATER || tier == TIER_LAZY)
        return from_later(planner, variable, tier == TIER_LAZY);
    if (tier == TIER_BOUNDS)
        return (Supply){from_bounds(planner, variable, planner->conjuncts, planner->next), false};
    if (tier == TIER_NAMED ? variable->type->tag == TYPE_NAMED && !awaits_others(planner, variable)
                           : type_is_finite(variable->type))
        supply.set = derive_members(planner->formula, variable->type, variable->place);
    return supply;
}

// Binds one variable: one that `wanted_by` uses, or without it any.
static bool bind_one(Planner *planner, const Node *wanted_by) {
    for (Tier tier = 0; tier < TIER_COUNT; tier++) {
        for (guint i = 0; i < planner->unbound->len; i++) {
            Variable *variable = planner->unbound->pdata[i];
            const Supply supply = !wanted_by || node_uses(wanted_by, variable)
                                      ? supply_at(planner, variable, tier)
                                      : (Supply){0};
            if (!supply.set)
                continue;
            const Step step = {variable, supply.set};
            g_array_append_val(planner->steps, step);
            g_ptr_array_remove_index(planner->unbound, i);
            planner->next += supply.exact;
            return true;
        }
    }
    return false;
}

static bool plan_steps(Planner *planner) {
    while (next_conjunct(planner) || planner->unbound->len) {
        const Node *conjunct = next_conjunct(planner);
        if (conjunct && is_bound(planner, conjunct)) {
            const Step test = {NULL, conjunct};
            g_array_append_val(planner->steps, test);
            planner->next++;
        } else if (!bind_one(planner, conjunct) && !bind_one(planner, NULL)) {
            return false;
        }
    }
    return true;
}

const Plan *plan_binder(Formula *formula, const Node *binder) {
    g_autoptr(GPtrArray) conjuncts = g_ptr_array_new();
    g_autoptr(GPtrArray) unbound = g_ptr_array_new();
    g_autoptr(GArray) steps = g_array_new(false, false, sizeof(Step));
    const Node *claim = binder->operands[0];
    for (; binder->op == OP_FORALL && claim->op == OP_IMPLIES; claim = claim->operands[1])
        node_flatten(claim->operands[0], OP_AND, conjuncts);
    if (binder->op != OP_FORALL)
        node_flatten(claim, OP_AND, conjuncts);
    for (uint32_t i = 0; i < binder->binder->count; i++)
        g_ptr_array_add(unbound, binder->binder->variables[i]);
    if (!plan_steps(&(Planner){formula, conjuncts, 0, unbound, steps, binder->op == OP_COMPREHENSION}))
        return NULL;
    const Plan plan = {arena_copy(formula->arena, steps->data, steps->len * sizeof(Step)), steps->len,
                       binder->op == OP_FORALL ? claim : NULL};
    return arena_copy(formula->arena, &plan, sizeof plan);
}

bool plan_can_test(const Node *binder) {
    const Node *pattern = binder->operands[binder->count - 1];
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    node_flatten(pattern, OP_PAIR, parts);
    for (uint32_t i = 0; i < binder->binder->count; i++)
        if (!in_pattern(pattern, binder->binder->variables[i]))
            return false;
    return parts->len == binder->binder->count;
}
