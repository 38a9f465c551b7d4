#include "datasets/formats/literal.h"

enum { LARGEST_LITERAL = 10000000 };

static Constant *constant_named(const Literals *literals, const Node *node) {
    Constant *constant = node->op == OP_NAME ? g_hash_table_lookup(literals->constants, node->name) : NULL;
    return constant && constant->value ? constant : NULL;
}

// With `names`, it may name constants that are numbers.
static bool is_number(const Literals *literals, const Node *node, bool names) {
    const Constant *constant = names ? constant_named(literals, node) : NULL;
    if (constant)
        return is_number(literals, constant->value, false);
    const bool arithmetic =
        (node->op >= OP_NEGATE && node->op <= OP_POWER) || node->op == OP_MINUS || node->op == OP_TIMES;
    for (uint32_t i = 0; arithmetic && i < node->count; i++)
        if (!is_number(literals, node->operands[i], names))
            return false;
    return arithmetic || node->op == OP_NUMBER;
}

static bool is_atom(const Literals *literals, const Node *node) {
    if (node->op == OP_NAME)
        return g_hash_table_contains(literals->dataset->element_names, node->name);
    return node->op == OP_STRING || is_number(literals, node, false);
}

static Constant *usable_constant(const Literals *literals, const Node *node) {
    Constant *constant = constant_named(literals, node);
    const Literals plain = {literals->dataset, literals->constants, literals->diagnostics, NULL};
    return constant && (literals->met_subject ? literal_is(&plain, constant->value)
                                              : is_atom(literals, constant->value))
               ? constant
               : NULL;
}

static bool is_part(const Literals *literals, const Node *node) {
    if (node->op != OP_NAME)
        return is_number(literals, node, true) || literal_is(literals, node);
    // An unknown name is a misspelt element, which folding reports.
    return !g_hash_table_contains(literals->constants, node->name) || usable_constant(literals, node);
}

static bool is_set(const Literals *literals, const Node *node) {
    return !is_atom(literals, node) && literal_is(literals, node);
}

bool literal_is(const Literals *literals, const Node *node) {
    if (is_atom(literals, node))
        return true;
    // The left side of a long union is walked, not recursed into.
    for (;
         node->op == OP_UNION || node->op == OP_TIMES || node->op == OP_PRODUCT || literal_computes(node->op);
         node = node->operands[0])
        if (node->count > 1 && !is_set(literals, node->operands[1]))
            return false;
    if (node->op == OP_NAME)
        return g_hash_table_contains(literals->dataset->domain_names, node->name) ||
               (literals->met_subject && usable_constant(literals, node));
    if (node->op != OP_SET && node->op != OP_SEQUENCE && node->op != OP_PAIR && node->op != OP_RANGE)
        return false;
    for (uint32_t i = 0; i < node->count; i++)
        if (!is_part(literals, node->operands[i]))
            return false;
    return true;
}

static bool agree(const Literals *literals, const Node *node, Type *found, Type *expected) {
    Arena *arena = literals->dataset->arena;
    return type_unify(found, expected) ||
           diagnose_error(literals->diagnostics, node->place, "'%s' has type %s, but %s is expected here",
                          node_text(arena, node), type_text(arena, found), type_text(arena, expected));
}

// The type, made to have this tag; NULL after an error.
static Type *shaped(const Literals *literals, const Node *node, Type *type, TypeTag tag) {
    Arena *arena = literals->dataset->arena;
    if (type_resolve(type)->tag == tag)
        return type_resolve(type);
    Type *shape = type_new(arena, tag);
    shape->first = tag == TYPE_SET || tag == TYPE_PAIR ? type_new(arena, TYPE_UNKNOWN) : NULL;
    shape->second = tag == TYPE_PAIR ? type_new(arena, TYPE_UNKNOWN) : NULL;
    return agree(literals, node, shape, type) ? shape : NULL;
}

static bool fold_name(const Literals *literals, const Node *node, Type *type, Value *value) {
    const Dataset *dataset = literals->dataset;
    const Element *element = g_hash_table_lookup(dataset->element_names, node->name);
    if (element) {
        *value = value_number(element->index);
        return agree(literals, node, element->domain->type, type);
    }
    const Domain *domain = g_hash_table_lookup(dataset->domain_names, node->name);
    if (domain) {
        *value = value_range(dataset->arena, 0, domain->elements->len);
        return agree(literals, node, type_set(dataset->arena, domain->type), type);
    }
    Constant *constant = usable_constant(literals, node);
    if (constant) {
        if (is_atom(literals, constant->value))
            constant->inlined = true;
        else
            *literals->met_subject |= constant->subject;
        return literal_fold(literals, constant->value, type, value);
    }
    Nearest nearest = {.wanted = node->name};
    nearest_offer_keys(&nearest, dataset->element_names);
    nearest_offer_keys(&nearest, literals->constants);
    return diagnose_error(literals->diagnostics, node->place, "'%s' is in no set%s", node->name,
                          nearest_hint(&nearest, dataset->arena));
}

static bool fold_items(const Literals *literals, const Node *node, Type *member, Value *value) {
    Arena *arena = literals->dataset->arena;
    const bool ordered = node->op == OP_SEQUENCE;
    const Type *pair = ordered ? shaped(literals, node, member, TYPE_PAIR) : NULL;
    if (ordered && (!pair || !shaped(literals, node, pair->first, TYPE_INTEGER)))
        return false;
    Value *items = value_array(arena, node->count);
    for (uint32_t i = 0; i < node->count; i++)
        if (!literal_fold(literals, node->operands[i], ordered ? pair->second : member, &items[i]))
            return false;
    *value = ordered ? value_sequence(arena, items, node->count) : value_set(items, node->count);
    return true;
}

static bool fold_union(const Literals *literals, const Node *node, Type *type, Value *value) {
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    node_flatten(node, OP_UNION, parts);
    ValueList members = {0};
    for (guint i = 0; i < parts->len; i++) {
        Value part = EMPTY_SET;
        if (!literal_fold(literals, parts->pdata[i], type, &part))
            return false;
        for (uint32_t j = 0; j < part.count; j++)
            value_list_add(literals->dataset->arena, &members, part.items[j]);
    }
    *value = value_list_set(&members);
    return true;
}

static bool too_large(const Literals *literals, const Node *node) {
    return diagnose_error(literals->diagnostics, node->place, "this set has more than %d members",
                          LARGEST_LITERAL);
}

static bool fold_range(const Literals *literals, const Node *node, Type *member, Value *value) {
    Value low = {0};
    Value high = {0};
    if (!shaped(literals, node, member, TYPE_INTEGER) ||
        !literal_fold(literals, node->operands[0], member, &low) ||
        !literal_fold(literals, node->operands[1], member, &high))
        return false;
    *value = EMPTY_SET;
    if (high.number < low.number)
        return true;
    if ((uint64_t)high.number - (uint64_t)low.number >= LARGEST_LITERAL)
        return too_large(literals, node);
    *value = value_range(literals->dataset->arena, low.number, (uint32_t)(high.number - low.number + 1));
    return true;
}

// A pair, or with `sets` a product.
static bool fold_halves(const Literals *literals, const Node *node, Type *type, bool sets, Value *value) {
    Arena *arena = literals->dataset->arena;
    const Type *pair = shaped(literals, node, type, TYPE_PAIR);
    Value left = {0};
    Value right = {0};
    if (!pair ||
        !literal_fold(literals, node->operands[0], sets ? type_set(arena, pair->first) : pair->first,
                      &left) ||
        !literal_fold(literals, node->operands[1], sets ? type_set(arena, pair->second) : pair->second,
                      &right))
        return false;
    if (sets && (uint64_t)left.count * right.count > LARGEST_LITERAL)
        return too_large(literals, node);
    *value = sets ? value_product(arena, left, right) : value_pair(arena, left, right);
    return true;
}

bool literal_fold(const Literals *literals, const Node *node, Type *type, Value *value) {
    if (node->op != OP_NAME && is_number(literals, node, true))
        return shaped(literals, node, type, TYPE_INTEGER) && literal_calculate(literals, node, value);
    switch (node->op) {
    case OP_NAME: return fold_name(literals, node, type, value);
    case OP_STRING: *value = value_string(node->name); return shaped(literals, node, type, TYPE_STRING);
    case OP_PAIR: return fold_halves(literals, node, type, false, value);
    default: break;
    }
    const Type *set = shaped(literals, node, type, TYPE_SET);
    if (!set)
        return false;
    switch (node->op) {
    case OP_UNION: return fold_union(literals, node, type, value);
    case OP_RANGE: return fold_range(literals, node, set->first, value);
    case OP_SET:
    case OP_SEQUENCE: return fold_items(literals, node, set->first, value);
    default:
        return literal_computes(node->op) ? literal_select(literals, node, type, value)
                                          : fold_halves(literals, node, set->first, true, value);
    }
}
