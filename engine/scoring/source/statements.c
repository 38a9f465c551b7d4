// The walk over statements: scopes, branches, what cannot be reached, and where steps are counted.
#include "engine/scoring/source/blocks.h"

static bool is_label(const Syntax *node) {
    return node->kind == CXCursor_CaseStmt || node->kind == CXCursor_DefaultStmt ||
           node->kind == CXCursor_LabelStmt;
}

static void count_step(const Finder *finder, const Syntax *node) {
    const Reading *reading = finder->reading;
    const Step step = {stretch_span(reading, node->outer.tokens), false};
    if (node->outer.whole_start &&
        g_hash_table_add(finder->found, arena_printf(reading->scratch, "step %u", step.span.start)))
        g_array_append_val(code_file(reading->code, reading->file)->steps, step);
}

static const Syntax *past_labels(const Reading *reading, const Syntax *node) {
    for (; is_label(node) && node->last; node = node->last)
        if (node->first != node->last)
            reading_omit(reading, syntax_span(reading, node->first), "case label");
    return node;
}

// A comment that ignores a line of a statement ignores all its lines.
static void widen_ignored(const Reading *reading, const Syntax *node) {
    const Span span = statement_span(reading, node);
    if ((reading->clang->isExpression(node->kind) || node->kind == CXCursor_DeclStmt ||
         node->kind == CXCursor_ReturnStmt) &&
        span_is_ignored(reading, span))
        g_array_append_val(reading->ignored, span);
}

static void find_in_compound(Finder *finder, const Syntax *node) {
    const Reading *reading = finder->reading;
    const guint outer = finder->scope->len;
    // The last statement of ({ … }) is its value.
    const bool listed =
        token_is(reading, node->own.tokens.first, "{") && node->parent->kind != CXCursor_StmtExpr;
    bool reached = true;
    Run run = {0};
    if (node->parent->kind == CXCursor_FunctionDecl)
        blocks_survey(finder, node);
    for (const Syntax *child = node->first; child; child = child->next) {
        const Syntax *statement = past_labels(reading, child);
        if (statement != child)
            run_end(finder, &run, true);
        if (statement != child && node->parent->kind == CXCursor_SwitchStmt)
            for (guint i = outer; i < finder->scope->len; i++)
                g_array_index(finder->scope, Name, i).set = false; // the label jumps past its initialiser
        if (statement != child)
            scope_forget(finder, child->kind == CXCursor_LabelStmt ? 0 : finder->branch);
        reached = reached || statement_has_label(child);
        if (statement->kind == CXCursor_NullStmt)
            continue;
        if (!reached && statement->kind != CXCursor_DeclStmt) {
            reading_omit(reading, statement_span(reading, statement), "unreachable");
            continue;
        }
        widen_ignored(reading, statement);
        if (listed)
            run_add(finder, &run, statement);
        find_in_statement(finder, statement);
        reached = reached && !statement_leaves(reading, statement);
    }
    run_end(finder, &run, true);
    g_array_set_size(finder->scope, outer);
}

static void find_in_body(Finder *finder, const Syntax *node) {
    if (node->kind != CXCursor_CompoundStmt && node->kind != CXCursor_NullStmt) {
        Run run = {0};
        widen_ignored(finder->reading, node);
        run_add(finder, &run, node);
        run_end(finder, &run, false);
    }
    find_in_branch(finder, node, find_in_statement);
}

// libclang leaves out the empty parts of a for, so its condition is known by the semicolons around it.
static void find_in_loop(Finder *finder, const Syntax *node) {
    const Reading *reading = finder->reading;
    const guint outer = finder->scope->len;
    const Syntax *body = node->kind == CXCursor_DoStmt ? node->first : node->last;
    for (const Syntax *child = node->first; child; child = child->next) {
        const bool later = token_is(reading, child->outer.tokens.first - 1, ";");
        if (child == body) {
            count_step(finder, body);
            find_in_body(finder, body);
        } else if (node->kind != CXCursor_ForStmt ||
                   (later && token_is(reading, child->outer.tokens.last + 1, ";"))) {
            find_in_condition(finder, child, true);
        } else if (later) {
            find_in_branch(finder, child, find_in_statement);
        } else {
            find_in_statement(finder, child);
        }
    }
    g_array_set_size(finder->scope, outer);
}

static void find_by_kind(Finder *finder, const Syntax *node) {
    const Reading *reading = finder->reading;
    switch (node->kind) {
    case CXCursor_CompoundStmt: find_in_compound(finder, node); break;
    case CXCursor_WhileStmt:
    case CXCursor_DoStmt:
    case CXCursor_ForStmt: find_in_loop(finder, node); break;
    case CXCursor_GotoStmt:
    case CXCursor_IndirectGotoStmt: count_step(finder, node); break;
    case CXCursor_GCCAsmStmt: reading_omit(reading, syntax_span(reading, node), "assembly"); break;
    case CXCursor_IfStmt:
    case CXCursor_SwitchStmt:
        for (const Syntax *child = node->first; child; child = child->next) {
            if (child != node->first)
                find_in_body(finder, child);
            else if (node->kind == CXCursor_IfStmt)
                find_in_condition(finder, child, false);
            else
                find_in_statement(finder, child);
        }
        break;
    default:
        for (const Syntax *child = node->first; child; child = child->next)
            (node->kind == CXCursor_DeclStmt ? find_in_declaration : find_in_statement)(finder, child);
    }
}

void find_in_statement(Finder *finder, const Syntax *node) {
    const Reading *reading = finder->reading;
    const uint32_t outer = finder->holder;
    finder->holder = reading->code->holders->len;
    g_array_append_val(reading->code->holders, outer);
    node = past_labels(reading, node);
    if (reading->clang->isExpression(node->kind)) {
        find_in_expression(finder, node);
    } else {
        if (syntax_is_macro_call(reading, node))
            reading_omit(reading, syntax_span(reading, node), "macro body");
        find_by_kind(finder, node);
    }
    finder->holder = outer;
}
