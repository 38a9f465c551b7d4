#include "engine/scoring/source/finder.h"

#include <string.h>

enum { LONGEST_BRIEF = 40 };

CodeSite site_at(const Finder *finder, OperatorFamily family, Span span, const char *value) {
    return (CodeSite){.family = family,
                      .file = finder->reading->file,
                      .unit = finder->unit,
                      .span = span,
                      .focus = span.start,
                      .holder = finder->holder,
                      .switchable = !finder->unswitched && !finder->constant &&
                                    !span_has_directive(finder->reading, span),
                      .conditional = span_is_conditional(finder->reading, span),
                      .value = value};
}

static bool is_word(char c) {
    return g_ascii_isalnum(c) || c == '_' || c == '$' || (unsigned char)c >= 0x80;
}

// Whether the text that ends at `end` and this character would be read as one token, as 0xE and + are.
static bool run_together(const char *start, const char *end, char next) {
    static const char OPERATORS[] = "+-*/%&|^<>=";
    if (start == end || !next)
        return false;
    const char *word = end;
    while (word > start && is_word(word[-1]))
        word--;
    if (word < end)
        return is_word(next) || (g_ascii_isdigit(*word) && strchr("eEpP", end[-1]) && strchr("+-", next));
    return strchr(OPERATORS, end[-1]) && strchr(OPERATORS, next);
}

void site_offer(const Finder *finder, CodeSite *site, Variant variant) {
    const char *text = finder->reading->source->text;
    const char *replacement = variant.replacement;
    if (site->count == MOST_VARIANTS || span_is_ignored(finder->reading, variant.span))
        return;
    variant.replacement =
        arena_printf(finder->reading->arena, "%s%s%s",
                     run_together(text, text + variant.span.start, *replacement) ? " " : "", replacement,
                     run_together(replacement, strchr(replacement, '\0'), text[variant.span.end]) ? " " : "");
    site->variants[site->count++] = variant;
}

uint32_t site_keep(const Finder *finder, const CodeSite *site) {
    GArray *sites = finder->reading->code->sites;
    if (!site->count ||
        !g_hash_table_add(finder->found, arena_printf(finder->reading->scratch, "%d %u %u", site->family,
                                                      site->span.start, site->span.end)))
        return NO_SITE;
    return g_array_append_vals(sites, site, 1)->len - 1;
}

const char *span_brief(const Finder *finder, Span span) {
    const Reading *reading = finder->reading;
    g_autofree char *text = g_utf8_make_valid(
        text_flattened(reading->scratch, reading->source->text + span.start, span.end - span.start), -1);
    if (g_utf8_strlen(text, -1) <= LONGEST_BRIEF)
        return arena_string(reading->arena, text);
    return arena_printf(reading->arena, "%.*s…",
                        (int)(g_utf8_offset_to_pointer(text, LONGEST_BRIEF - 1) - text), text);
}

const char *span_line_ends(const Finder *finder, Span span) {
    const char *text = finder->reading->source->text;
    char *ends = arena_zero(finder->reading->scratch, (size_t)(span.end - span.start) + 1);
    for (uint32_t at = span.start, count = 0; at < span.end; at++)
        if (text[at] == '\r' || text[at] == '\n')
            ends[count++] = text[at];
    return ends;
}

static char *stretch_key(const Finder *finder, const Syntax *node) {
    return arena_printf(finder->reading->scratch, "%u %u", node->own.tokens.first, node->own.tokens.last);
}

Uses syntax_uses(const Finder *finder, const Syntax *node) {
    const Uses *uses =
        node->own.context->call ? g_hash_table_lookup(finder->uses, stretch_key(finder, node)) : NULL;
    return uses ? *uses : (Uses){1, node->converted};
}

static void note_mention(const Finder *finder, const Syntax *node) {
    const Reading *reading = finder->reading;
    const CXCursor named = reading->clang->getCursorReferenced(node->cursor);
    const char *name = syntax_name(reading, named);
    if (reading->clang->getCursorLinkage(named) != CXLinkage_Internal || !strcmp(name, finder->unit->name))
        return;
    GHashTable *mentions = code_file(reading->code, reading->file)->mentions;
    const Span span = syntax_span(reading, node);
    Span *all = g_hash_table_lookup(mentions, name);
    if (all)
        *all = (Span){MIN(all->start, span.start), MAX(all->end, span.end)};
    else
        g_hash_table_insert(mentions, arena_string(reading->arena, name),
                            arena_copy(reading->arena, &span, sizeof span));
}

static void count_uses(const Finder *finder, const Syntax *node) {
    for (const Context *context = node->own.context; context->call; context = context->call->context)
        g_hash_table_add(finder->entered, (void *)context);
    if (node->kind == CXCursor_DeclRefExpr)
        note_mention(finder, node);
    if (node->own.context->call && footprint_is_whole(&node->own)) {
        char *key = stretch_key(finder, node);
        Uses *uses = g_hash_table_lookup(finder->uses, key);
        if (!uses)
            g_hash_table_insert(finder->uses, key, uses = ARENA_NEW(finder->reading->scratch, Uses));
        const Syntax *outer = node;
        while (!outer->converted && outer->parent->kind == CXCursor_ParenExpr)
            outer = outer->parent;
        uses->all++;
        uses->converted += outer->converted;
    }
    for (const Syntax *child = node->first; child; child = child->next)
        count_uses(finder, child);
}

Name *scope_find(const Finder *finder, const char *text) {
    for (guint i = finder->scope->len; i-- > 0;)
        if (!strcmp(g_array_index(finder->scope, Name, i).text, text))
            return &g_array_index(finder->scope, Name, i);
    return NULL;
}

void scope_forget(const Finder *finder, unsigned branch) {
    for (guint i = 0; i < finder->scope->len; i++) {
        Name *name = &g_array_index(finder->scope, Name, i);
        if (name->assigned > branch)
            *name = (Name){name->text, name->cursor, name->offered, false, 0};
    }
}

void find_in_branch(Finder *finder, const Syntax *node, void (*find)(Finder *finder, const Syntax *node)) {
    finder->branch++;
    find(finder, node);
    scope_forget(finder, finder->branch--);
}

static const Syntax *initialiser_of(const Reading *reading, const Syntax *variable) {
    const Syntax *last = variable->last;
    return last && reading->clang->isExpression(last->kind) &&
                   token_is(reading, last->outer.tokens.first - 1, "=")
               ? last
               : NULL;
}

// The type of a variable that a macro declares may be named in the macro's arguments too.
static void find_in_variable(Finder *finder, const Syntax *node, guint index) {
    const Reading *reading = finder->reading;
    const enum CX_StorageClass storage = reading->clang->Cursor_getStorageClass(node->cursor);
    const bool lasting = !node->parent || storage == CX_SC_Static || storage == CX_SC_Extern;
    const Syntax *initialiser = initialiser_of(reading, node);
    const bool constant = finder->constant;
    if (!initialiser && syntax_is_macro_call(reading, node) && node->last &&
        reading->clang->isExpression(node->last->kind) && syntax_category(reading, node) != CATEGORY_OTHER)
        initialiser = node->last;
    for (const Syntax *child = node->first; child && child != initialiser; child = child->next) {
        if (reading->clang->isExpression(child->kind))
            reading_omit(reading, syntax_span(reading, child), "part of a type");
        else if (child->kind == CXCursor_EnumDecl)
            find_in_declaration(finder, child);
    }
    finder->constant |= lasting;
    if (initialiser)
        find_in_expression(finder, initialiser);
    finder->constant = constant;
    Name *name = &g_array_index(finder->scope, Name, index);
    name->set = lasting || initialiser;
    name->offered &= storage != CX_SC_Extern;
}

void find_in_declaration(Finder *finder, const Syntax *node) {
    const Reading *reading = finder->reading;
    const bool variable = node->kind == CXCursor_VarDecl || node->kind == CXCursor_ParmDecl;
    const Name name = {syntax_name(reading, node->cursor), node->cursor,
                       variable && !syntax_is_macro_call(reading, node), true, 0};
    if (*name.text && (variable || (finder->unit->function && node->kind != CXCursor_FieldDecl)))
        g_array_append_val(finder->scope, name);
    if (node->kind == CXCursor_VarDecl) {
        g_array_index(finder->scope, Name, finder->scope->len - 1).set = false;
        find_in_variable(finder, node, finder->scope->len - 1);
        return;
    }
    for (const Syntax *child = node->first; child; child = child->next) {
        if (reading->clang->isExpression(child->kind))
            reading_omit(reading, syntax_span(reading, child), "part of a type");
        else if (child->kind != CXCursor_ParmDecl)
            find_in_declaration(finder, child);
    }
}

static void find_in_function(Finder *finder, const Syntax *node, Unit *unit) {
    const Reading *reading = finder->reading;
    const Syntax *body = node->last;
    const guint outer = finder->scope->len;
    const bool written = token_is(reading, body->outer.tokens.first, "{") &&
                         token_is(reading, body->outer.tokens.last, "}") && !body->outer.context->call;
    unit->body = stretch_span(reading, body->outer.tokens);
    unit->function = true;
    unit->inlined = reading->clang->Cursor_isFunctionInlined(node->cursor);
    unit->separable = written && !unit->inlined && !token_is(reading, body->outer.tokens.first - 1, ";") &&
                      !span_has_directive(reading, syntax_span(reading, node));
    unit->all = syntax_span(reading, node);
    if (written &&
        location_offset(reading, reading->clang->getCursorLocation(node->cursor), &unit->title.start)) {
        unit->title.end = unit->title.start + (uint32_t)strlen(unit->name);
        unit->copyable = token_is(reading, token_from(reading, unit->title.start), unit->name) &&
                         !span_has_directive(reading, unit->all);
    }
    if (written)
        g_array_append_vals(code_file(reading->code, reading->file)->steps, &(Step){unit->body, true}, 1);
    finder->returns_value =
        reading->clang->getCanonicalType(reading->clang->getCursorResultType(node->cursor)).kind !=
        CXType_Void;
    finder->final_return = body->last;
    while (finder->final_return && finder->final_return->kind == CXCursor_LabelStmt)
        finder->final_return = finder->final_return->last;
    if (finder->final_return && finder->final_return->kind != CXCursor_ReturnStmt)
        finder->final_return = NULL;
    g_ptr_array_set_size(finder->copyable, 0);
    for (const Syntax *child = node->first; child && child != body; child = child->next)
        if (child->kind == CXCursor_ParmDecl)
            find_in_declaration(finder, child);
    find_in_statement(finder, body);
    g_array_set_size(finder->scope, outer);
}

static enum CXChildVisitResult visit_declaration(CXCursor cursor, CXCursor parent G_GNUC_UNUSED, void *data) {
    Finder *finder = data;
    const Reading *reading = finder->reading;
    const Clang *clang = reading->clang;
    const CodeFile *file = code_file(reading->code, reading->file);
    if (cursor.kind >= CXCursor_FirstPreprocessing && cursor.kind <= CXCursor_LastPreprocessing)
        return CXChildVisit_Continue;
    if (cursor.kind == CXCursor_VarDecl && clang->getCursorLinkage(cursor) == CXLinkage_Internal &&
        !clang->Location_isInSystemHeader(clang->getCursorLocation(cursor)))
        g_ptr_array_add(file->statics, arena_string(reading->arena, syntax_name(reading, cursor)));
    const Syntax *node = syntax_read(reading, cursor);
    if (!node)
        return CXChildVisit_Continue;
    Unit *unit = ARENA_NEW(reading->arena, Unit);
    unit->name = arena_string(reading->arena, syntax_name(reading, cursor));
    finder->unit = unit;
    finder->holder = reading->code->holders->len;
    g_array_append_val(reading->code->holders, finder->holder);
    g_ptr_array_add(file->units, unit);
    for (const Syntax *child = node->first; child; child = child->next)
        count_uses(finder, child);
    if (node->kind == CXCursor_FunctionDecl && node->last && node->last->kind == CXCursor_CompoundStmt)
        find_in_function(finder, node, unit);
    else
        find_in_declaration(finder, node);
    return CXChildVisit_Continue;
}

// A macro may drop an argument, or make a string of it. One of names and strings alone has lost no mutant.
static void omit_unused_arguments(const Finder *finder) {
    const Reading *reading = finder->reading;
    for (uint32_t i = 0; i < reading->tokens->len; i++) {
        const Token *token = token_at(reading, i);
        if (token->context->call &&
            strchr("+-/%<>=!&|^~0123456789", reading->source->text[token->span.start]) &&
            g_hash_table_add(finder->entered, (void *)token->context))
            reading_omit(reading, token->span, "argument that its macro does not evaluate");
    }
}

void find_sites(const Reading *reading) {
    g_autoptr(GHashTable) entered = g_hash_table_new(NULL, NULL);
    Finder finder = {.reading = reading,
                     .entered = entered,
                     .scope = arena_vector(reading->scratch, sizeof(Name)),
                     .uses = arena_name_table(reading->scratch),
                     .found = arena_name_table(reading->scratch),
                     .copyable = arena_list(reading->scratch)};
    reading->clang->visitChildren(reading->clang->getTranslationUnitCursor(reading->unit), visit_declaration,
                                  &finder);
    omit_unused_arguments(&finder);
}
