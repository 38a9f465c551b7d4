// Operators for others that take the same operands and give the same type.
#include "engine/scoring/source/finder.h"

#include <string.h>

typedef struct Operator {
    const char *spelling;
    unsigned precedence; // 0 for a unary one
    OperatorFamily family;
    const char *others[MOST_VARIANTS]; // pointers and truth values get only the first
} Operator;

enum { ASSIGNING = 2, CHOOSING = 3, TIGHTEST = 14 };

// A comparison gets its opposite, and the two others that differ from it the least.
static const Operator OPERATORS[] = {
    {"*", 13, FAMILY_ARITHMETIC, {"+", "/"}},
    {"/", 13, FAMILY_ARITHMETIC, {"*", "%"}},
    {"%", 13, FAMILY_ARITHMETIC, {"/", "*"}},
    {"+", 12, FAMILY_ARITHMETIC, {"-", "*"}},
    {"-", 12, FAMILY_ARITHMETIC, {"+", "*"}},
    {"<<", 11, FAMILY_BITWISE, {">>"}},
    {">>", 11, FAMILY_BITWISE, {"<<"}},
    {"<", 10, FAMILY_RELATIONAL, {">=", "<=", "!="}},
    {"<=", 10, FAMILY_RELATIONAL, {">", "<", "=="}},
    {">", 10, FAMILY_RELATIONAL, {"<=", ">=", "!="}},
    {">=", 10, FAMILY_RELATIONAL, {"<", ">", "=="}},
    {"==", 9, FAMILY_RELATIONAL, {"!=", "<=", ">="}},
    {"!=", 9, FAMILY_RELATIONAL, {"==", "<", ">"}},
    {"&", 8, FAMILY_BITWISE, {"|", "^"}},
    {"^", 7, FAMILY_BITWISE, {"&", "|"}},
    {"|", 6, FAMILY_BITWISE, {"&", "^"}},
    {"&&", 5, FAMILY_LOGICAL, {"||"}},
    {"||", 4, FAMILY_LOGICAL, {"&&"}},
    {"+=", ASSIGNING, FAMILY_ARITHMETIC, {"-=", "="}},
    {"-=", ASSIGNING, FAMILY_ARITHMETIC, {"+=", "="}},
    {"*=", ASSIGNING, FAMILY_ARITHMETIC, {"/=", "+="}},
    {"/=", ASSIGNING, FAMILY_ARITHMETIC, {"*="}},
    {"%=", ASSIGNING, FAMILY_ARITHMETIC, {"/="}},
    {"<<=", ASSIGNING, FAMILY_BITWISE, {">>="}},
    {">>=", ASSIGNING, FAMILY_BITWISE, {"<<="}},
    {"&=", ASSIGNING, FAMILY_BITWISE, {"|=", "="}},
    {"|=", ASSIGNING, FAMILY_BITWISE, {"&=", "^=", "="}},
    {"^=", ASSIGNING, FAMILY_BITWISE, {"|=", "&="}},
    {"=", ASSIGNING, FAMILY_ARITHMETIC, {NULL}},
    {",", 1, FAMILY_ARITHMETIC, {NULL}},
    {"++", 0, FAMILY_ARITHMETIC, {"--"}},
    {"--", 0, FAMILY_ARITHMETIC, {"++"}},
    {"-", 0, FAMILY_ARITHMETIC, {"+"}},
    {"~", 0, FAMILY_BITWISE, {"+"}},
    {"!", 0, FAMILY_LOGICAL, {"!!"}},
};

static const Operator *operator_of(const Reading *reading, const Syntax *node) {
    const uint32_t token = syntax_operator(reading, node);
    for (const Operator *row = OPERATORS; row < OPERATORS + G_N_ELEMENTS(OPERATORS); row++)
        if (!row->precedence == (node->kind == CXCursor_UnaryOperator) &&
            token_is(reading, token, row->spelling))
            return row;
    return NULL;
}

static unsigned precedence_named(const char *spelling) {
    const Operator *row = OPERATORS;
    while (strcmp(row->spelling, spelling) != 0)
        row++;
    return row->precedence;
}

// Of an operator in a macro's body, the worst is assumed.
static unsigned precedence_of(const Reading *reading, const Syntax *node, unsigned unknown) {
    if (node->kind != CXCursor_BinaryOperator && node->kind != CXCursor_CompoundAssignOperator)
        return node->kind == CXCursor_ConditionalOperator ? CHOOSING : TIGHTEST;
    const Operator *row = operator_of(reading, node);
    return row ? row->precedence : unknown;
}

static bool needs_brackets(const Reading *reading, const Syntax *node, unsigned precedence) {
    const Syntax *parent = node->parent;
    if (parent->kind != CXCursor_BinaryOperator)
        return false;
    return precedence_of(reading, parent, TIGHTEST) + (node == parent->last) > precedence;
}

static const char *bracketed(const Reading *reading, Span span, bool needed) {
    return arena_printf(reading->scratch, needed ? "(%s)" : "%s", span_text(reading, span));
}

// An operator of another precedence would take other operands, so parentheses keep the tree as it was.
static void keep_tree(const Reading *reading, const Syntax *node, Variant *variant) {
    const unsigned precedence = precedence_named(variant->value);
    const bool left = precedence_of(reading, node->first, 0) < precedence;
    const bool right = precedence_of(reading, node->last, 0) <= precedence;
    const bool all = needs_brackets(reading, node, precedence);
    if (!left && !right && !all)
        return;
    const Span first = stretch_span(reading, node->first->outer.tokens);
    const Span last = stretch_span(reading, node->last->outer.tokens);
    const char *before = span_text(reading, (Span){first.end, variant->span.start});
    const char *after = span_text(reading, (Span){variant->span.end, last.start});
    variant->replacement =
        arena_printf(reading->scratch, "%s%s%s%s%s%s%s", all ? "(" : "", bracketed(reading, first, left),
                     *before ? before : " ", variant->value, *after ? after : " ",
                     bracketed(reading, last, right), all ? ")" : "");
    variant->span = (Span){first.start, last.end};
}

static bool suits(const Reading *reading, const Syntax *node, const Operator *row, size_t which) {
    const char *other = row->others[which];
    const Category left = type_category(reading, node->first->used_as);
    const Category right = type_category(reading, node->last->used_as);
    if (row->family == FAMILY_LOGICAL)
        return true;
    if (left == CATEGORY_OTHER || right == CATEGORY_OTHER)
        return false;
    if (row->family == FAMILY_RELATIONAL) {
        const bool unordered = left == CATEGORY_POINTER ||
                               syntax_category(reading, node->first) == CATEGORY_TRUTH ||
                               syntax_category(reading, node->last) == CATEGORY_TRUTH;
        return !which || !unordered || row->precedence == precedence_named("<");
    }
    if (row->precedence && right == CATEGORY_POINTER)
        return false;
    if (left == CATEGORY_POINTER)
        return !which;
    return *other != '%' || (left != CATEGORY_REAL && right != CATEGORY_REAL);
}

// A macro that uses an argument twice may bracket it once only, and then the two are different trees.
static bool used_alike(const Finder *finder, const Syntax *node) {
    const unsigned uses = syntax_uses(finder, node).all;
    for (const Syntax *child = node->first; child; child = child->next)
        if (child->own.context == node->own.context && syntax_uses(finder, child).all != uses)
            return false;
    return true;
}

void find_operator(const Finder *finder, const Syntax *node) {
    const Reading *reading = finder->reading;
    const uint32_t token = syntax_operator(reading, node);
    const Operator *row = operator_of(reading, node);
    const bool whole = footprint_is_whole(&node->own);
    if (token == NO_TOKEN) {
        reading_omit(reading, syntax_span(reading, node),
                     syntax_is_macro_call(reading, node) ? "macro body"
                                                         : "shares an expression with a macro body");
        return;
    }
    if (!row)
        return;
    const Span span = token_at(reading, token)->span;
    // Where an operand is only a part of a macro's body, no switch fits around it.
    CodeSite site = site_at(finder, row->family, whole ? syntax_span(reading, node) : span, row->spelling);
    site.focus = span.start;
    site.switchable &= whole && used_alike(finder, node);
    for (size_t i = 0; i < MOST_VARIANTS && row->others[i]; i++) {
        const char *other = row->others[i];
        Variant variant = {span, other, other,
                           arena_printf(reading->arena, "replaced %s with %s", row->spelling, other)};
        if (whole && row->precedence > ASSIGNING && precedence_named(other) != row->precedence)
            keep_tree(reading, node, &variant);
        if (suits(reading, node, row, i))
            site_offer(finder, &site, variant);
    }
    site_keep(finder, &site);
}
