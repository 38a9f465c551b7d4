// The walk over expressions, and the forms of a condition.
#include "engine/scoring/source/finder.h"

#include <string.h>

typedef enum Form { FORM_NEGATED = 1 << 0, FORM_TRUE = 1 << 1, FORM_FALSE = 1 << 2 } Form;

// Negating one of these is a mutant of the operator already.
static bool has_opposite(const Reading *reading, const Syntax *node) {
    static const char *const OPPOSED[] = {"<", "<=", ">", ">=", "==", "!=", "!"};
    for (size_t i = 0; i < G_N_ELEMENTS(OPPOSED); i++)
        if (syntax_operator_is(reading, syntax_unbracketed(node), OPPOSED[i]))
            return true;
    return false;
}

static void offer_forms(const Finder *finder, const Syntax *node, unsigned forms) {
    const Reading *reading = finder->reading;
    const Span span = stretch_span(reading, node->outer.tokens);
    if (!footprint_is_whole(&node->outer) || syntax_is_constant(finder, node))
        return;
    if (span_has_directive(reading, span)) {
        reading_omit(reading, span, "spans a preprocessor directive");
        return;
    }
    const char *brief = span_brief(finder, span);
    CodeSite site = site_at(finder, FAMILY_CONDITION, span, "kept");
    if ((forms & FORM_NEGATED) && !has_opposite(reading, node))
        site_offer(finder, &site,
                   (Variant){span, arena_printf(reading->scratch, "!(%s)", span_text(reading, span)),
                             "negated", arena_printf(reading->arena, "negated %s", brief)});
    for (int truth = 1; truth >= 0; truth--) {
        const char *value = truth ? "true" : "false";
        if (forms & (truth ? FORM_TRUE : FORM_FALSE))
            site_offer(finder, &site,
                       (Variant){span,
                                 arena_printf(reading->scratch, "%d%s", truth, span_line_ends(finder, span)),
                                 value, arena_printf(reading->arena, "forced %s to %s", brief, value)});
    }
    site_keep(finder, &site);
}

void find_in_condition(Finder *finder, const Syntax *node, bool of_loop) {
    const Reading *reading = finder->reading;
    if (of_loop && syntax_is_constant(finder, node))
        return; // `while (1)` and `do … while (0)` are no decisions
    const uint32_t next = node->outer.tokens.last + 1;
    if (token_is(reading, next, ")") || token_is(reading, next, ";") || token_is(reading, next, "?"))
        offer_forms(finder, node, FORM_NEGATED | FORM_FALSE | (of_loop ? 0 : FORM_TRUE));
    find_in_expression(finder, node);
}

// Each clause of && and || can be dropped, by forcing it to the value that leaves the rest to decide.
static void find_clauses(const Finder *finder, const Syntax *node, const char *spelling) {
    for (const Syntax *child = node->first; child; child = child->next)
        if (!syntax_operator_is(finder->reading, child, spelling))
            offer_forms(finder, child, *spelling == '&' ? FORM_TRUE : FORM_FALSE);
}

static void find_in_children(Finder *finder, const Syntax *node) {
    for (const Syntax *child = node->first; child; child = child->next)
        if (finder->reading->clang->isExpression(child->kind))
            find_in_expression(finder, child);
}

static void find_in_operation(Finder *finder, const Syntax *node) {
    const Reading *reading = finder->reading;
    const bool both = syntax_operator_is(reading, node, "&&") && node->kind == CXCursor_BinaryOperator;
    const bool branching = both || syntax_operator_is(reading, node, "||");
    const bool assigning = syntax_operator_is(reading, node, "=");
    const Syntax *target = node->first;
    find_operator(finder, node);
    if (branching)
        find_clauses(finder, node, both ? "&&" : "||");
    if (target && (assigning || node->kind == CXCursor_CompoundAssignOperator) &&
        syntax_operator(reading, node) != NO_TOKEN && target->own.context == node->own.context &&
        (target->kind == CXCursor_DeclRefExpr || target->kind == CXCursor_MemberRefExpr))
        find_name(finder, target, node);
    if (branching) {
        find_in_expression(finder, node->first);
        find_in_branch(finder, node->last, find_in_expression);
    } else {
        find_in_children(finder, node);
    }
    Name *name = assigning && target && target->kind == CXCursor_DeclRefExpr
                     ? scope_find(finder, syntax_name(reading, target->cursor))
                     : NULL;
    if (name && !name->set)
        *name = (Name){name->text, name->cursor, name->offered, true, finder->branch + 1};
}

static void find_unswitched(Finder *finder, const Syntax *node) {
    finder->unswitched++;
    find_in_children(finder, node);
    finder->unswitched--;
}

// Designators, and what stands in a cast before its operand, are fixed when the file is compiled.
static void find_in_last(Finder *finder, const Syntax *node) {
    const Reading *reading = finder->reading;
    for (const Syntax *child = node->first; child != node->last; child = child->next)
        reading_omit(reading, syntax_span(reading, child), "constant expression");
    if (node->last && reading->clang->isExpression(node->last->kind))
        find_in_expression(finder, node->last);
}

static bool is_designated(const Reading *reading, const Syntax *node) {
    return node->parent->kind == CXCursor_InitListExpr &&
           reading->clang->getCursorType(node->cursor).kind == CXType_Void;
}

static bool asks_the_compiler(const Reading *reading, const Syntax *call) {
    const char *name = syntax_name(reading, call->cursor);
    return !strcmp(name, "__builtin_constant_p") || g_str_has_suffix(name, "_object_size");
}

void find_in_expression(Finder *finder, const Syntax *node) {
    const Reading *reading = finder->reading;
    if (find_constant(finder, node))
        return;
    switch (node->kind) {
    case CXCursor_UnaryOperator:
    case CXCursor_BinaryOperator:
    case CXCursor_CompoundAssignOperator: find_in_operation(finder, node); break;
    case CXCursor_ConditionalOperator:
        if (node->first)
            find_in_condition(finder, node->first, false);
        for (const Syntax *child = node->first ? node->first->next : NULL; child; child = child->next)
            find_in_branch(finder, child, find_in_expression);
        break;
    case CXCursor_DeclRefExpr:
    case CXCursor_MemberRefExpr:
        find_name(finder, node, node);
        find_in_children(finder, node);
        break;
    case CXCursor_UnaryExpr:
        if (!syntax_is_macro_call(reading, node))
            reading_omit(reading, syntax_span(reading, node), "constant expression");
        break;
    case CXCursor_CStyleCastExpr:
    case CXCursor_CompoundLiteralExpr: find_in_last(finder, node); break;
    case CXCursor_StmtExpr:
        if (node->first)
            find_in_statement(finder, node->first);
        break;
    case CXCursor_CallExpr:
        (asks_the_compiler(reading, node) ? find_unswitched : find_in_children)(finder, node);
        break;
    case CXCursor_UnexposedExpr:
        (is_designated(reading, node) ? find_in_last : find_unswitched)(finder, node);
        break;
    case CXCursor_GenericSelectionExpr: find_unswitched(finder, node); break;
    default: find_in_children(finder, node);
    }
}
