// Constants, enumerators, variables and members, each for a few others of exactly its type.
#include "engine/scoring/source/finder.h"

#include <string.h>

enum { MOST_NAMES = 2 };

static void offer(const Finder *finder, CodeSite *site, Span span, const char *text) {
    Arena *arena = finder->reading->arena;
    const char *value = arena_string(arena, text);
    // An entry of a table needs a build for each of its mutants.
    if (!finder->constant || !site->count)
        site_offer(
            finder, site,
            (Variant){span, value, value, arena_printf(arena, "replaced %s with %s", site->value, value)});
}

static bool names_anything(const Reading *reading, const Syntax *node) {
    if (node->kind == CXCursor_UnaryExpr)
        return false;
    if (node->kind == CXCursor_DeclRefExpr)
        return reading->clang->getCursorReferenced(node->cursor).kind != CXCursor_EnumConstantDecl;
    for (const Syntax *child = node->first; child; child = child->next)
        if (names_anything(reading, child))
            return true;
    return false;
}

bool syntax_is_constant(const Finder *finder, const Syntax *node) {
    return !names_anything(finder->reading, node);
}

static bool stands_for_pointer(const Reading *reading, const Syntax *node) {
    while (!node->converted &&
           (node->parent->kind == CXCursor_ParenExpr || node->parent->kind == CXCursor_CStyleCastExpr))
        node = node->parent;
    return type_category(reading, node->used_as) == CATEGORY_POINTER;
}

typedef struct IntegerType {
    enum CXTypeKind kind;
    const char *suffix;
    uint64_t largest;
} IntegerType;

static const IntegerType INTEGER_TYPES[] = {
    {CXType_Int, "", INT32_MAX},        {CXType_UInt, "U", UINT32_MAX},
    {CXType_Long, "L", INT64_MAX},      {CXType_ULong, "UL", UINT64_MAX},
    {CXType_LongLong, "LL", INT64_MAX}, {CXType_ULongLong, "ULL", UINT64_MAX},
};

static void offer_integers(const Finder *finder, CodeSite *site, const Syntax *node, uint64_t value) {
    const Reading *reading = finder->reading;
    const enum CXTypeKind kind =
        reading->clang->getCanonicalType(reading->clang->getCursorType(node->cursor)).kind;
    const IntegerType *type = INTEGER_TYPES;
    while (type->kind != kind)
        if (++type == INTEGER_TYPES + G_N_ELEMENTS(INTEGER_TYPES))
            return;
    const bool hexadecimal = !g_ascii_strncasecmp(site->value, "0x", 2);
    const bool truth = type_category(reading, node->used_as) == CATEGORY_TRUTH;
    const uint64_t others[] = {value + 1, value - 1, 0};
    const bool wanted[] = {value < type->largest && (!truth || !value), value > 0 && !truth,
                           value > (truth ? 0 : 1)};
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        if (wanted[i])
            offer(finder, site, site->span,
                  arena_printf(reading->scratch,
                               hexadecimal ? "0x%" G_GINT64_MODIFIER "X%s" : "%" G_GUINT64_FORMAT "%s",
                               others[i], type->suffix));
    if (!value && !truth && !strchr(type->suffix, 'U'))
        offer(finder, site, site->span, arena_printf(reading->scratch, "(-1%s)", type->suffix));
}

static void offer_neighbours(const Finder *finder, CodeSite *site, const Syntax *node) {
    const Reading *reading = finder->reading;
    const bool loose = node->kind == CXCursor_BinaryOperator || node->kind == CXCursor_ConditionalOperator;
    for (const char *sign = "+-"; *sign; sign++)
        offer(finder, site, site->span,
              arena_printf(reading->scratch, loose ? "((%s) %c 1)" : "(%s %c 1)",
                           span_text(reading, site->span), *sign));
}

bool find_constant(const Finder *finder, const Syntax *node) {
    const Reading *reading = finder->reading;
    const Clang *clang = reading->clang;
    const Category category = syntax_category(reading, node);
    const bool macro = syntax_is_macro_call(reading, node);
    const bool literal = node->kind == CXCursor_IntegerLiteral || node->kind == CXCursor_FloatingLiteral ||
                         node->kind == CXCursor_CharacterLiteral;
    const bool named =
        macro && node->own.tokens.first == node->own.tokens.last && syntax_is_constant(finder, node);
    if (!literal && !named)
        return false;
    if (category == CATEGORY_OTHER || category == CATEGORY_POINTER || stands_for_pointer(reading, node))
        return true;
    const Span span = syntax_span(reading, node);
    if (!footprint_is_whole(&node->own)) {
        reading_omit(reading, span, "macro body");
        return true;
    }
    CodeSite site = site_at(finder, FAMILY_CONSTANT, span, span_brief(finder, span));
    CXEvalResult result = clang->Cursor_Evaluate(node->cursor);
    const bool integer = result && clang->EvalResult_getKind(result) == CXEval_Int;
    if (!strcmp(site.value, "true") || !strcmp(site.value, "false"))
        offer(finder, &site, span, *site.value == 't' ? "false" : "true");
    else if (integer && !macro && node->kind == CXCursor_IntegerLiteral)
        offer_integers(finder, &site, node, clang->EvalResult_getAsUnsigned(result));
    else if (integer && type_category(reading, node->used_as) == CATEGORY_TRUTH)
        offer(finder, &site, span, arena_printf(reading->scratch, "(!(%s))", span_text(reading, span)));
    else if (result)
        offer_neighbours(finder, &site, node);
    if (result)
        clang->EvalResult_dispose(result);
    site_keep(finder, &site);
    return true;
}

static enum CXChildVisitResult collect(CXCursor cursor, CXCursor parent G_GNUC_UNUSED, void *cursors) {
    g_array_append_val((GArray *)cursors, cursor);
    return CXChildVisit_Continue;
}

static bool may_stand_in(const Finder *finder, CXCursor other, CXCursor own, bool written) {
    const Clang *clang = finder->reading->clang;
    const CXType type = clang->getCursorType(other);
    if (other.kind == CXCursor_EnumConstantDecl && own.kind == other.kind &&
        (clang->getEnumConstantDeclValue(other) == clang->getEnumConstantDeclValue(own)))
        return false;
    return !clang->equalCursors(other, own) &&
           types_alike(finder->reading, type, clang->getCursorType(own)) &&
           clang->Cursor_isBitField(other) == clang->Cursor_isBitField(own) &&
           !(written && clang->isConstQualifiedType(clang->getCanonicalType(type)));
}

// The enumerators or members that are declared nearest to this one.
static void offer_siblings(const Finder *finder, CodeSite *site, Span span, CXCursor own, bool written) {
    const Reading *reading = finder->reading;
    const Clang *clang = reading->clang;
    const CXCursor parent = clang->getCursorSemanticParent(own);
    g_autoptr(GArray) siblings = g_array_new(false, false, sizeof(CXCursor));
    if (parent.kind != CXCursor_UnionDecl)
        clang->visitChildren(parent, collect, siblings);
    guint at = 0;
    while (at < siblings->len && !clang->equalCursors(g_array_index(siblings, CXCursor, at), own))
        at++;
    for (guint step = 2; step < 2 * siblings->len && site->count < MOST_NAMES; step++) {
        const guint index = step % 2 ? at - step / 2 : at + step / 2;
        if (index >= siblings->len)
            continue;
        const CXCursor other = g_array_index(siblings, CXCursor, index);
        const char *text = syntax_name(reading, other);
        const Name *hiding = own.kind == CXCursor_FieldDecl ? NULL : scope_find(finder, text);
        if (other.kind == own.kind && *text && may_stand_in(finder, other, own, written) &&
            (!hiding || clang->equalCursors(hiding->cursor, other)))
            offer(finder, site, span, text);
    }
}

// The variables that were declared last, of those that have a value.
static void offer_variables(const Finder *finder, CodeSite *site, Span span, CXCursor own, bool written) {
    const Name *declared = scope_find(finder, site->value);
    if (written && declared && !declared->set)
        return;
    for (guint i = finder->scope->len; i-- > 0 && site->count < MOST_NAMES;) {
        const Name *name = &g_array_index(finder->scope, Name, i);
        if (name->offered && name->set && name != declared &&
            may_stand_in(finder, name->cursor, own, written) && scope_find(finder, name->text) == name)
            offer(finder, site, span, name->text);
    }
}

void find_name(const Finder *finder, const Syntax *node, const Syntax *whole) {
    const Reading *reading = finder->reading;
    const CXCursor own = reading->clang->getCursorReferenced(node->cursor);
    const char *text = syntax_name(reading, own);
    const bool enumerator = own.kind == CXCursor_EnumConstantDecl;
    const bool written = whole != node;
    const Uses uses = syntax_uses(finder, node);
    const Syntax *outer = node;
    while (!outer->converted && outer->parent->kind == CXCursor_ParenExpr)
        outer = outer->parent;
    const bool read = outer->converted && (!node->own.context->call || uses.converted == uses.all);
    if (!token_is(reading, node->own.tokens.last, text) || !footprint_is_whole(&whole->own) ||
        !(enumerator || (!finder->constant && (written || read))))
        return;
    const Span span = token_at(reading, node->own.tokens.last)->span;
    CodeSite site = site_at(finder, enumerator ? FAMILY_ENUMERATOR : FAMILY_VARIABLE,
                            syntax_span(reading, whole), arena_string(reading->arena, text));
    site.focus = span.start;
    if (enumerator || own.kind == CXCursor_FieldDecl)
        offer_siblings(finder, &site, span, own, written);
    else if (own.kind == CXCursor_VarDecl || own.kind == CXCursor_ParmDecl)
        offer_variables(finder, &site, span, own, written);
    // An enumerator that is alone, or that only names a number, is a constant like any other.
    if (enumerator && !site.count) {
        site.family = FAMILY_CONSTANT;
        offer_neighbours(finder, &site, node);
    }
    site_keep(finder, &site);
}
