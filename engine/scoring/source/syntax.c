#include "engine/scoring/source/syntax.h"

typedef struct Growth {
    const Reading *reading;
    Syntax *parent;
} Growth;

static Footprint call_footprint(const MacroCall *call) {
    return (Footprint){.tokens = call->tokens, .context = call->context};
}

static Footprint token_footprint(const Reading *reading, uint32_t index) {
    const Token *token = token_at(reading, index);
    return token->call ? call_footprint(token->call)
                       : (Footprint){.tokens = {index, index}, .context = token->context};
}

static Footprint join(Footprint a, Footprint b) {
    while (a.context != b.context) {
        Footprint *deeper = a.context->depth > b.context->depth ? &a : &b;
        *deeper = call_footprint(deeper->context->call);
    }
    a.tokens = (Stretch){MIN(a.tokens.first, b.tokens.first), MAX(a.tokens.last, b.tokens.last)};
    return a;
}

// libclang ends a range after its last token, but at the name of a macro if that token came from the macro's
// body by way of an argument.
static uint32_t last_token(const Reading *reading, CXSourceLocation end, uint32_t offset, uint32_t first) {
    const uint32_t next = token_from(reading, offset);
    unsigned expanded = 0;
    reading->clang->getExpansionLocation(end, NULL, NULL, NULL, &expanded);
    const bool in_macro =
        expanded != offset || next <= first || !reading->clang->Location_isFromMainFile(end);
    const Token *token = next < reading->tokens->len ? token_at(reading, next) : NULL;
    const bool named =
        token && token->call && token->call->tokens.first == next && token->span.start == offset;
    return (in_macro && named) || !next ? next : next - 1;
}

static bool place(const Reading *reading, Syntax *node) {
    const CXSourceRange extent = reading->clang->getCursorExtent(node->cursor);
    const CXSourceLocation end = reading->clang->getRangeEnd(extent);
    Span span;
    if (!location_offset(reading, reading->clang->getRangeStart(extent), &span.start) ||
        !location_offset(reading, end, &span.end))
        return false;
    const uint32_t first = token_from(reading, span.start);
    if (first == reading->tokens->len)
        return false;
    node->own = join(token_footprint(reading, first),
                     token_footprint(reading, last_token(reading, end, span.end, first)));
    return true;
}

// In `x * x`, the product starts and ends in one argument, and yet is of the macro's body.
static bool repeats_argument(const Reading *reading, const Syntax *node) {
    for (const Syntax *child = node->first; child && child->next; child = child->next)
        if (child->own.context == node->own.context && child->next->own.context == node->own.context &&
            child->next->own.tokens.first <= child->own.tokens.last &&
            (!token_at(reading, child->next->own.tokens.first)->call ||
             !token_at(reading, child->own.tokens.last)->call))
            return true;
    return false;
}

static void take_in_children(const Reading *reading, Syntax *node) {
    for (const Syntax *child = node->first; child; child = child->next)
        node->own = join(node->own, child->own);
    if (node->own.context->call && reading->clang->isExpression(node->kind) &&
        repeats_argument(reading, node))
        node->own = call_footprint(node->own.context->call);
    for (Syntax *child = node->first; child; child = child->next)
        for (child->outer = child->own; child->outer.context != node->own.context;)
            child->outer = call_footprint(child->outer.context->call);
}

static Syntax *grow(const Reading *reading, CXCursor cursor);

static enum CXChildVisitResult adopt(CXCursor cursor, CXCursor parent G_GNUC_UNUSED, void *data) {
    const Growth *growth = data;
    const bool reference = cursor.kind >= CXCursor_FirstRef && cursor.kind <= CXCursor_LastRef;
    const bool attribute = cursor.kind >= CXCursor_FirstAttr && cursor.kind <= CXCursor_LastAttr;
    Syntax *child = reference || attribute ? NULL : grow(growth->reading, cursor);
    if (child) {
        child->parent = growth->parent;
        child->previous = growth->parent->last;
        *(child->previous ? &child->previous->next : &growth->parent->first) = child;
        growth->parent->last = child;
    }
    return CXChildVisit_Continue;
}

static Syntax *grow(const Reading *reading, CXCursor cursor) {
    const Clang *clang = reading->clang;
    Syntax *node = ARENA_NEW(reading->scratch, Syntax);
    *node = (Syntax){.kind = cursor.kind, .cursor = cursor, .used_as = clang->getCursorType(cursor)};
    if (!place(reading, node))
        return NULL;
    clang->visitChildren(cursor, adopt, &(Growth){reading, node});
    Syntax *only = node->first == node->last ? node->first : NULL;
    if (only && node->kind == CXCursor_UnexposedExpr &&
        clang->equalRanges(clang->getCursorExtent(cursor), clang->getCursorExtent(only->cursor))) {
        only->converted = true;
        only->used_as = node->used_as;
        return only;
    }
    take_in_children(reading, node);
    return node;
}

static bool start_together(const Reading *reading, const Syntax *a, const Syntax *b) {
    const Clang *clang = reading->clang;
    return clang->equalLocations(clang->getRangeStart(clang->getCursorExtent(a->cursor)),
                                 clang->getRangeStart(clang->getCursorExtent(b->cursor)));
}

// Whether the node has no token of its own after its last child, but for a semicolon.
static bool ends_with_child(const Reading *reading, const Syntax *node) {
    switch (node->kind) {
    case CXCursor_UnaryOperator: return !start_together(reading, node, node->last);
    case CXCursor_BinaryOperator:
    case CXCursor_CompoundAssignOperator:
    case CXCursor_ConditionalOperator:
    case CXCursor_CStyleCastExpr:
    case CXCursor_UnexposedExpr:
    case CXCursor_VarDecl:
    case CXCursor_FunctionDecl:
    case CXCursor_ReturnStmt:
    case CXCursor_IfStmt:
    case CXCursor_WhileStmt:
    case CXCursor_ForStmt:
    case CXCursor_SwitchStmt:
    case CXCursor_CaseStmt:
    case CXCursor_DefaultStmt:
    case CXCursor_LabelStmt: return true;
    default: return false;
    }
}

// An end that lies in a macro is whole if no neighbour, and no token of the parent, is in that call too.
static void find_wholes(const Reading *reading, Syntax *parent) {
    const Footprint *around = &parent->own;
    for (Syntax *node = parent->first; node; node = node->next) {
        const Stretch tokens = node->outer.tokens;
        node->outer.whole_start = !token_at(reading, tokens.first)->call ||
                                  ((!node->previous || node->previous->outer.tokens.last < tokens.first) &&
                                   (tokens.first != around->tokens.first ||
                                    (around->whole_start && start_together(reading, parent, node))));
        node->outer.whole_end =
            !token_at(reading, tokens.last)->call ||
            ((!node->next || node->next->outer.tokens.first > tokens.last) &&
             (tokens.last != around->tokens.last || (around->whole_end && ends_with_child(reading, parent))));
        if (node->own.context == node->outer.context) {
            node->own = node->outer;
        } else {
            const bool bracketed = parent->kind == CXCursor_ParenExpr || parent->kind == CXCursor_CallExpr;
            node->own.whole_start = bracketed || !token_at(reading, node->own.tokens.first)->call;
            node->own.whole_end = bracketed || !token_at(reading, node->own.tokens.last)->call;
        }
        find_wholes(reading, node);
    }
}

const Syntax *syntax_read(const Reading *reading, CXCursor declaration) {
    Syntax *root = grow(reading, declaration);
    if (root) {
        root->own.whole_end = !token_at(reading, root->own.tokens.last)->call ||
                              token_is(reading, root->own.tokens.last + 1, ";");
        root->outer = root->own;
        find_wholes(reading, root);
    }
    return root;
}

uint32_t syntax_operator(const Reading *reading, const Syntax *node) {
    if (!node->first)
        return NO_TOKEN;
    const Stretch left = node->first->outer.tokens;
    const Stretch right = node->last->outer.tokens;
    const Stretch all = node->own.tokens;
    uint32_t token = NO_TOKEN;
    if (node->kind == CXCursor_UnaryOperator && (all.last - all.first) == (left.last - left.first) + 1)
        token = all.first < left.first ? all.first : all.last;
    else if ((node->kind == CXCursor_BinaryOperator || node->kind == CXCursor_CompoundAssignOperator) &&
             left.last + 2 == right.first)
        token = left.last + 1;
    return token != NO_TOKEN && !token_at(reading, token)->call ? token : NO_TOKEN;
}

bool syntax_operator_is(const Reading *reading, const Syntax *node, const char *spelling) {
    return token_is(reading, syntax_operator(reading, node), spelling);
}

bool syntax_is_macro_call(const Reading *reading, const Syntax *node) {
    const MacroCall *call = token_at(reading, node->own.tokens.first)->call;
    return call && call->tokens.last == node->own.tokens.last;
}

const Syntax *syntax_unbracketed(const Syntax *node) {
    while (node->kind == CXCursor_ParenExpr && node->first)
        node = node->first;
    return node;
}

const char *syntax_name(const Reading *reading, CXCursor cursor) {
    return clang_text(reading->scratch, reading->clang, reading->clang->getCursorSpelling(cursor));
}

Category type_category(const Reading *reading, CXType type) {
    const enum CXTypeKind kind = reading->clang->getCanonicalType(type).kind;
    if (kind == CXType_Bool)
        return CATEGORY_TRUTH;
    if ((kind >= CXType_Char_U && kind <= CXType_Int128) || kind == CXType_Enum)
        return CATEGORY_INTEGER;
    if (kind >= CXType_Float && kind <= CXType_LongDouble)
        return CATEGORY_REAL;
    return kind == CXType_Pointer ? CATEGORY_POINTER : CATEGORY_OTHER;
}

Category syntax_category(const Reading *reading, const Syntax *node) {
    return type_category(reading, reading->clang->getCursorType(node->cursor));
}

bool types_alike(const Reading *reading, CXType a, CXType b) {
    const Clang *clang = reading->clang;
    a = clang->getCanonicalType(a);
    b = clang->getCanonicalType(b);
    if (a.kind != b.kind || type_category(reading, a) == CATEGORY_OTHER ||
        clang->isVolatileQualifiedType(a) != clang->isVolatileQualifiedType(b))
        return false;
    if (a.kind == CXType_Pointer)
        return clang->equalTypes(clang->getPointeeType(a), clang->getPointeeType(b));
    return a.kind != CXType_Enum ||
           clang->equalCursors(clang->getTypeDeclaration(a), clang->getTypeDeclaration(b));
}
