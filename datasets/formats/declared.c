#include "datasets/formats/declared.h"

const char *declared_name(const Node *conjunct) {
    return (conjunct->op == OP_IN || conjunct->op == OP_SUBSET) && conjunct->operands[0]->op == OP_NAME
               ? conjunct->operands[0]->name
               : NULL;
}

static Declared *declared_new(Arena *arena, Op op, Type *type, const Declared *first,
                              const Declared *second) {
    Declared *declared = ARENA_NEW(arena, Declared);
    *declared = (Declared){.op = op, .extent = {.type = type}, .first = first, .second = second};
    return declared;
}

static const Declared *subsets_of(Arena *arena, const Declared *set, unsigned flavour) {
    Type *type = type_set(arena, set->extent.type);
    if (set->op == OP_PRODUCT && !flavour)
        return declared_new(arena, OP_RELATIONS, type, set->first, set->second);
    Declared *subsets = declared_new(arena, OP_SUBSETS, type, set, NULL);
    subsets->flavour = flavour;
    return subsets;
}

// A set that is spelled out, or made from constants that are.
static const Declared *read_listed(const Literals *literals, const Node *node) {
    Arena *arena = literals->dataset->arena;
    Declared *listed = declared_new(arena, OP_HOLE, type_new(arena, TYPE_UNKNOWN), NULL, NULL);
    Literals with_constants = *literals;
    with_constants.met_subject = &listed->extent.advisory;
    Value members = EMPTY_SET;
    if (!literal_is(&with_constants, node))
        return listed;
    if (!literal_fold(&with_constants, node, type_set(arena, listed->extent.type), &members))
        return NULL;
    listed->op = OP_NAME;
    listed->extent.members = arena_copy(arena, &members, sizeof members);
    return listed;
}

static const Declared *read_range(const Literals *literals, const Node *node) {
    Arena *arena = literals->dataset->arena;
    Declared *range = declared_new(arena, OP_HOLE, type_new(arena, TYPE_INTEGER), NULL, NULL);
    Value low = {0};
    Value high = {0};
    if (!literal_is(literals, node))
        return read_listed(literals, node);
    if (!literal_fold(literals, node->operands[0], range->extent.type, &low) ||
        !literal_fold(literals, node->operands[1], range->extent.type, &high))
        return NULL;
    range->op = OP_NAME;
    range->extent = extent_of_range(range->extent.type, low.number, high.number);
    return range;
}

static const Declared *read_plain(const Literals *literals, const Node *node) {
    Arena *arena = literals->dataset->arena;
    const Domain *domain =
        node->op == OP_NAME ? g_hash_table_lookup(literals->dataset->domain_names, node->name) : NULL;
    if (domain)
        return declared_new(arena, OP_NAME, domain->type, NULL, NULL);
    if (node->op == OP_STRINGS)
        return declared_new(arena, OP_NAME, type_new(arena, TYPE_STRING), NULL, NULL);
    if (node->op != OP_INTEGERS)
        return read_listed(literals, node);
    Declared *integers = declared_new(arena, OP_NAME, type_new(arena, TYPE_INTEGER), NULL, NULL);
    integers->extent.has_low = integers_low(node->flavour, &integers->extent.low);
    integers->extent.has_high = integers_high(node->flavour, &integers->extent.high);
    return integers;
}

static const Declared *read_set(const Literals *literals, const Node *node) {
    Arena *arena = literals->dataset->arena;
    const Op op = node->op == OP_TIMES ? OP_PRODUCT : node->op;
    if (op == OP_RANGE)
        return read_range(literals, node);
    if (op != OP_PRODUCT && op != OP_RELATIONS && op != OP_SUBSETS && op != OP_SEQUENCES)
        return read_plain(literals, node);
    const Declared *first = read_set(literals, node->operands[0]);
    const Declared *second = node->count > 1 ? read_set(literals, node->operands[1]) : first;
    if (!first || !second)
        return NULL;
    if (op == OP_SUBSETS)
        return subsets_of(arena, first, node->flavour);
    Type *pair = type_pair(arena, op == OP_SEQUENCES ? type_new(arena, TYPE_INTEGER) : first->extent.type,
                           second->extent.type);
    Declared *declared =
        declared_new(arena, op, op == OP_PRODUCT ? pair : type_set(arena, pair), first, second);
    declared->flavour = node->flavour;
    if (op == OP_PRODUCT) {
        declared->extent.first = &first->extent;
        declared->extent.second = &second->extent;
    }
    return declared;
}

const Declared *declared_set(const Literals *literals, const Node *conjunct) {
    const Declared *set = read_set(literals, conjunct->operands[1]);
    return set && conjunct->op == OP_SUBSET ? subsets_of(literals->dataset->arena, set, 0) : set;
}

bool declared_ordered(const Declared *declared, bool nested) {
    if (nested)
        return declared->op == OP_RELATIONS && declared->second->op == OP_SEQUENCES;
    return declared->op == OP_SEQUENCES;
}

static bool is_plain(const Declared *set) {
    return set->op == OP_NAME || (set->op == OP_PRODUCT && is_plain(set->first) && is_plain(set->second));
}

static bool is_listable(const Declared *set) {
    if (set->op == OP_PRODUCT)
        return is_listable(set->first) && is_listable(set->second);
    return set->op == OP_NAME &&
           (set->extent.finite || set->extent.members || set->extent.type->tag == TYPE_NAMED);
}

static bool is_bounded(const Extent *extent) {
    return extent->has_low || extent->has_high || extent->members ||
           (extent->first && (is_bounded(extent->first) || is_bounded(extent->second)));
}

static bool is_advisory(const Extent *extent) {
    return extent->advisory || (extent->first && (is_advisory(extent->first) || is_advisory(extent->second)));
}

// The first bounds that are declared are the column's. Further ones stay a rule.
static bool bound(const Declared *set, Extent *extent) {
    if (!is_plain(set))
        return false;
    if (is_bounded(extent))
        return !is_bounded(&set->extent);
    Type *type = extent->type;
    *extent = set->extent;
    extent->type = type;
    return !is_advisory(extent);
}

// POW(V) or seq(V), as the type of one cell.
static bool apply_to_cell(const Declared *cell, ColumnDraft *draft) {
    Column *column = &draft->column;
    if (cell->op != (shape_is_ordered(column->shape) ? OP_SEQUENCES : OP_SUBSETS))
        return false;
    const bool exact = bound(cell->first, &draft->value);
    if ((cell->flavour & FLAVOUR_NONEMPTY) && shape_is_keyed(column->shape))
        draft->never_empty = true;
    else if (cell->flavour & FLAVOUR_NONEMPTY)
        column->kind |= KIND_TOTAL;
    if (cell->flavour & FLAVOUR_INJECTIVE)
        column->kind |= KIND_NO_REPEATS;
    if (!(cell->flavour & FLAVOUR_COMPLETE))
        return exact;
    if (!exact || !is_listable(cell->first))
        return false;
    column->kind |= shape_is_keyed(column->shape) ? KIND_COMPLETE : KIND_SURJECTIVE;
    return true;
}

static bool apply_to_relation(const Declared *relation, ColumnDraft *draft) {
    const bool nested = shape_is_nested(draft->column.shape);
    const bool keys = bound(relation->first, &draft->key);
    const bool values =
        nested ? apply_to_cell(relation->second, draft) : bound(relation->second, &draft->value);
    unsigned known = KIND_FUNCTIONAL | KIND_INJECTIVE;
    if (keys && is_listable(relation->first))
        known |= KIND_TOTAL;
    if (values && is_listable(relation->second))
        known |= KIND_SURJECTIVE;
    const unsigned kind = relation->flavour & known;
    draft->column.kind |=
        nested ? (kind & KIND_TOTAL) | ((kind & KIND_INJECTIVE) ? KIND_DISTINCT : 0U) : kind;
    return keys && values && kind == relation->flavour;
}

bool declared_apply(const Declared *declared, ColumnDraft *draft) {
    if (draft->column.shape == SHAPE_SCALAR)
        return bound(declared, &draft->value);
    if (!shape_is_keyed(draft->column.shape))
        return apply_to_cell(declared, draft);
    return declared->op == OP_RELATIONS && apply_to_relation(declared, draft);
}
