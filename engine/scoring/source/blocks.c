#include "engine/scoring/source/blocks.h"

#include <string.h>

enum { LONGEST_RUN = 32, LONGEST_MOVED = 600, COPIES_TRIED = 8 };

static bool statement_is_jump(const Syntax *node) {
    return node->kind >= CXCursor_GotoStmt && node->kind <= CXCursor_ReturnStmt;
}

static bool holds_kind(const Syntax *node, enum CXCursorKind low, enum CXCursorKind high) {
    for (const Syntax *child = node->first; child; child = child->next)
        if (holds_kind(child, low, high))
            return true;
    return node->kind >= low && node->kind <= high;
}

bool statement_has_label(const Syntax *node) {
    if (node->kind == CXCursor_SwitchStmt)
        return holds_kind(node, CXCursor_LabelStmt, CXCursor_LabelStmt);
    for (const Syntax *child = node->first; child; child = child->next)
        if (statement_has_label(child))
            return true;
    return node->kind == CXCursor_LabelStmt || node->kind == CXCursor_CaseStmt ||
           node->kind == CXCursor_DefaultStmt;
}

bool statement_leaves(const Reading *reading, const Syntax *node) {
    if (node->kind == CXCursor_CallExpr && node->first)
        return strstr(clang_text(reading->scratch, reading->clang,
                                 reading->clang->getTypeSpelling(node->first->used_as)),
                      ") __attribute__((noreturn))") != NULL;
    if (node->kind == CXCursor_IfStmt)
        return node->first && node->first->next && node->first->next->next &&
               statement_leaves(reading, node->last) && statement_leaves(reading, node->last->previous);
    if (node->kind != CXCursor_CompoundStmt)
        return statement_is_jump(node);
    for (const Syntax *child = node->last; child && !statement_has_label(child); child = child->previous)
        if (statement_leaves(reading, child))
            return true;
    return false;
}

Span statement_span(const Reading *reading, const Syntax *node) {
    Stretch tokens = node->outer.tokens;
    tokens.last += token_is(reading, tokens.last + 1, ";") && !token_is(reading, tokens.last, ";");
    return stretch_span(reading, tokens);
}

static bool is_simple(const Reading *reading, const Syntax *node) {
    return reading->clang->isExpression(node->kind) || syntax_is_macro_call(reading, node);
}

static bool is_reference(const Syntax *node) {
    return node->kind == CXCursor_DeclRefExpr || node->kind == CXCursor_MemberRefExpr;
}

static bool is_only_read(const Reading *reading, const Syntax *node) {
    while (!node->converted &&
           (node->parent->kind == CXCursor_ParenExpr || node->parent->kind == CXCursor_MemberRefExpr))
        node = node->parent;
    return node->converted && syntax_category(reading, node) != CATEGORY_OTHER;
}

// Whether it may give a variable its first value.
static bool may_initialise(const Finder *finder, const Syntax *node) {
    const Name *name = node->kind == CXCursor_DeclRefExpr
                           ? scope_find(finder, syntax_name(finder->reading, node->cursor))
                           : NULL;
    for (const Syntax *child = node->first; child; child = child->next)
        if (may_initialise(finder, child))
            return true;
    return name && !name->set && !is_only_read(finder->reading, node);
}

// A compound literal lives to the end of its block, and a switch around its statement is a smaller block.
static bool lends_literal(const Reading *reading, const Syntax *node) {
    for (const Syntax *child = node->first; child; child = child->next)
        if (child->kind != CXCursor_CompoundStmt && lends_literal(reading, child))
            return true;
    return node->kind == CXCursor_CompoundLiteralExpr &&
           (!node->converted || type_category(reading, node->used_as) == CATEGORY_POINTER);
}

static bool names(const Reading *reading, const Syntax *node, CXCursor declaration) {
    for (const Syntax *child = node->first; child; child = child->next)
        if (names(reading, child, declaration))
            return true;
    return is_reference(node) &&
           reading->clang->equalCursors(reading->clang->getCursorReferenced(node->cursor), declaration);
}

static bool is_assignment(const Reading *reading, const Syntax *node) {
    return node->kind == CXCursor_CompoundAssignOperator || syntax_operator_is(reading, node, "=") ||
           syntax_operator_is(reading, node, "++") || syntax_operator_is(reading, node, "--");
}

// Whether the other names what the node writes, or makes a call that might see what the node does.
static bool affects(const Reading *reading, const Syntax *node, const Syntax *other) {
    if (node->kind == CXCursor_CallExpr && holds_kind(other, CXCursor_CallExpr, CXCursor_CallExpr))
        return true;
    if (statement_is_jump(node))
        return true;
    if (is_assignment(reading, node)) {
        const Syntax *target = node->first;
        while (target && !is_reference(target))
            target = target->first;
        if (target && (names(reading, other, reading->clang->getCursorReferenced(target->cursor)) ||
                       (target->kind == CXCursor_MemberRefExpr &&
                        holds_kind(other, CXCursor_CallExpr, CXCursor_CallExpr))))
            return true;
    }
    for (const Syntax *child = node->first; child; child = child->next)
        if (affects(reading, child, other))
            return true;
    return false;
}

// A copy of a declaration would be another variable, and a copy of a loop would count no steps.
static bool is_movable(const Reading *reading, const Syntax *node) {
    return !holds_kind(node, CXCursor_DeclStmt, CXCursor_DeclStmt) &&
           !holds_kind(node, CXCursor_WhileStmt, CXCursor_GotoStmt) && !statement_leaves(reading, node);
}

static uint32_t swap_site(const Finder *finder, const Run *run, const Syntax *second, bool uncertain) {
    const Reading *reading = finder->reading;
    const Span a = statement_span(reading, run->last);
    const Span b = statement_span(reading, second);
    const Span both = {a.start, b.end};
    if (both.end - both.start > LONGEST_MOVED || span_has_directive(reading, both) ||
        !is_movable(reading, run->last) || !is_movable(reading, second) ||
        !strcmp(span_text(reading, a), span_text(reading, b)) ||
        !(affects(reading, run->last, second) || affects(reading, second, run->last)))
        return NO_SITE;
    CodeSite site = site_at(finder, FAMILY_SWAPPED, both, NULL);
    site.second = b.start;
    site.switchable &= !uncertain && !run->last_uncertain;
    site_offer(finder, &site,
               (Variant){both,
                         arena_printf(reading->scratch, "%s%s%s", span_text(reading, b),
                                      span_text(reading, (Span){a.end, b.start}), span_text(reading, a)),
                         NULL,
                         arena_printf(reading->arena, "swapped %s and %s", span_brief(finder, a),
                                      span_brief(finder, b))});
    return site_keep(finder, &site);
}

// Without its return, a function might end with no value.
static bool must_stay(const Finder *finder, const Syntax *node) {
    return node == finder->final_return ||
           (finder->returns_value && !finder->final_return &&
            (holds_kind(node, CXCursor_ReturnStmt, CXCursor_ReturnStmt) ||
             statement_leaves(finder->reading, node)) &&
            node->kind != CXCursor_BreakStmt && node->kind != CXCursor_ContinueStmt);
}

// The last break of a switch, and a cast that only quiets a warning.
static bool does_nothing(const Reading *reading, const Syntax *node) {
    if (node->kind == CXCursor_CStyleCastExpr)
        return node->last && syntax_unbracketed(node->last)->kind <= CXCursor_DeclRefExpr;
    const Syntax *outer = node;
    while (!outer->next &&
           (outer->parent->kind == CXCursor_CompoundStmt || outer->parent->kind == CXCursor_CaseStmt ||
            outer->parent->kind == CXCursor_DefaultStmt))
        outer = outer->parent;
    return (node->kind == CXCursor_BreakStmt && outer->parent->kind == CXCursor_SwitchStmt) ||
           (reading->clang->isExpression(node->kind) &&
            syntax_unbracketed(node)->kind == CXCursor_CStyleCastExpr &&
            does_nothing(reading, syntax_unbracketed(node)));
}

static uint32_t removal_site(const Finder *finder, OperatorFamily family, Span span, bool uncertain,
                             const char *sentence) {
    const Reading *reading = finder->reading;
    if (span_has_directive(reading, span)) {
        if (family == FAMILY_DELETED)
            reading_omit(reading, span, "spans a preprocessor directive");
        return NO_SITE;
    }
    CodeSite site = site_at(finder, family, span, NULL);
    // What an unset variable holds depends on the very code that is compiled.
    site.switchable &= !uncertain;
    site_offer(finder, &site,
               (Variant){span, arena_printf(reading->scratch, "{}%s", span_line_ends(finder, span)), NULL,
                         sentence});
    return site_keep(finder, &site);
}

void run_add(const Finder *finder, Run *run, const Syntax *statement) {
    const Reading *reading = finder->reading;
    const bool jump = statement_is_jump(statement);
    const bool alien = !footprint_is_whole(&statement->outer) || statement->kind == CXCursor_DeclStmt ||
                       statement_has_label(statement) || statement->kind == CXCursor_UnexposedStmt;
    if (alien || jump || (run->last && run->block.statements->len == LONGEST_RUN))
        run_end(finder, run, jump);
    if (alien)
        return;
    const Span span = statement_span(reading, statement);
    const bool uncertain = may_initialise(finder, statement) || lends_literal(reading, statement);
    const bool stays = must_stay(finder, statement);
    Statement item = {span, NO_SITE, NO_SITE};
    Statement *previous =
        run->last ? &g_array_index(run->block.statements, Statement, run->block.statements->len - 1) : NULL;
    if ((jump || is_simple(reading, statement)) && !stays && !does_nothing(reading, statement) &&
        !(previous && !strcmp(span_text(reading, previous->span), span_text(reading, span))))
        item.deleted = removal_site(finder, FAMILY_DELETED, span, uncertain,
                                    arena_printf(reading->arena, "deleted %s", span_brief(finder, span)));
    if (previous)
        previous->swapped = swap_site(finder, run, statement, uncertain);
    else
        run->block = (Block){reading->file, finder->holder, arena_vector(reading->arena, sizeof(Statement)),
                             NO_SITE,       NO_SITE,        {0}};
    g_array_append_val(run->block.statements, item);
    *run = (Run){run->block, statement, run->fixed || stays, run->uncertain || uncertain, uncertain};
    if (jump)
        run_end(finder, run, false);
}

void blocks_survey(const Finder *finder, const Syntax *node) {
    const Reading *reading = finder->reading;
    const enum CXCursorKind around = node->parent->kind;
    if (!reading->clang->isExpression(node->kind)) {
        for (const Syntax *child = node->first; child; child = child->next)
            blocks_survey(finder, child);
    } else if ((around == CXCursor_CompoundStmt || around == CXCursor_CaseStmt ||
                around == CXCursor_DefaultStmt || (around == CXCursor_IfStmt && node->previous)) &&
               syntax_operator_is(reading, node, "=") && footprint_is_whole(&node->outer) &&
               !node->outer.context->call && token_is(reading, node->outer.tokens.last + 1, ";") &&
               is_movable(reading, node)) {
        g_ptr_array_add(finder->copyable, (void *)node);
    }
}

// Whether each name means here what it means there, and has a value.
static bool means_the_same(const Finder *finder, const Syntax *node) {
    const Clang *clang = finder->reading->clang;
    for (const Syntax *child = node->first; child; child = child->next)
        if (!means_the_same(finder, child))
            return false;
    if (node->kind != CXCursor_DeclRefExpr)
        return true;
    const CXCursor declaration = clang->getCursorReferenced(node->cursor);
    const Name *name = scope_find(finder, syntax_name(finder->reading, declaration));
    return name ? name->set && clang->equalCursors(name->cursor, declaration)
                : clang->getCursorSemanticParent(declaration).kind != CXCursor_FunctionDecl;
}

static bool block_has_text(const Reading *reading, const Block *block, Span span) {
    const char *text = span_text(reading, span);
    for (guint i = 0; i < block->statements->len; i++)
        if (!strcmp(span_text(reading, g_array_index(block->statements, Statement, i).span), text))
            return true;
    return false;
}

// The slip of a line that was copied from the next branch, or else from the one before.
static void offer_addition(const Finder *finder, Block *block, Span all) {
    const Reading *reading = finder->reading;
    const GPtrArray *copyable = finder->copyable;
    guint after = 0;
    while (after < copyable->len && syntax_span(reading, copyable->pdata[after]).start < all.end)
        after++;
    for (guint tried = 0; tried < COPIES_TRIED && block->added == NO_SITE; tried++) {
        const guint index = tried % 2 ? after - 1 - tried / 2 : after + tried / 2;
        const Span copy = index < copyable->len ? statement_span(reading, copyable->pdata[index]) : all;
        if (spans_overlap(copy, all) ||
            span_has_directive(reading, (Span){MIN(copy.start, all.end), MAX(copy.end, all.end)}) ||
            span_is_ignored(reading, copy) || block_has_text(reading, block, copy) ||
            !means_the_same(finder, copyable->pdata[index]))
            continue;
        // The semicolon or brace before it is replaced too, as some viewers cannot show an empty span.
        const Span end = {all.end - 1, all.end};
        CodeSite site = site_at(finder, FAMILY_ADDED, end, NULL);
        site_offer(finder, &site,
                   (Variant){end,
                             arena_printf(reading->scratch, "%s %s", span_text(reading, end),
                                          text_flattened(reading->scratch, reading->source->text + copy.start,
                                                         copy.end - copy.start)),
                             NULL, arena_printf(reading->arena, "added %s", span_brief(finder, copy))});
        block->added = site_keep(finder, &site);
        block->addition = copy;
    }
}

void run_end(const Finder *finder, Run *run, bool open) {
    if (!run->last)
        return;
    const Reading *reading = finder->reading;
    Block *block = &run->block;
    const guint count = block->statements->len;
    const Span all = {g_array_index(block->statements, Statement, 0).span.start,
                      g_array_index(block->statements, Statement, count - 1).span.end};
    if (count > 1 && !run->fixed)
        block->emptied =
            removal_site(finder, FAMILY_EMPTIED, all, run->uncertain,
                         arena_printf(reading->arena, "deleted a block of %u statements", count));
    if (open && !statement_leaves(reading, run->last) && strchr(";}", reading->source->text[all.end - 1]) &&
        !run->last->outer.context->call)
        offer_addition(finder, block, all);
    g_array_append_val(reading->code->blocks, *block);
    *run = (Run){0};
}
