#include "engine/scoring/source/tokens.h"

#include <string.h>

#define NO_REGION UINT32_MAX

uint32_t token_from(const Reading *reading, uint32_t offset) {
    uint32_t low = 0;
    for (uint32_t high = reading->tokens->len; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        if (token_at(reading, middle)->span.start < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool span_is(const Reading *reading, Span span, const char *text) {
    return span.end - span.start == strlen(text) &&
           !memcmp(reading->source->text + span.start, text, span.end - span.start);
}

bool token_is(const Reading *reading, uint32_t index, const char *text) {
    return index < reading->tokens->len && !token_at(reading, index)->call &&
           span_is(reading, token_at(reading, index)->span, text);
}

Span stretch_span(const Reading *reading, Stretch stretch) {
    return (Span){token_at(reading, stretch.first)->span.start, token_at(reading, stretch.last)->span.end};
}

const char *span_text(const Reading *reading, Span span) {
    return arena_text(reading->arena, reading->source->text + span.start, span.end - span.start);
}

static bool any_overlaps(const GArray *spans, Span span) {
    for (guint i = 0; i < spans->len; i++)
        if (spans_overlap(g_array_index(spans, Span, i), span))
            return true;
    return false;
}

bool span_has_directive(const Reading *reading, Span span) {
    return any_overlaps(reading->directives, span);
}

bool span_is_conditional(const Reading *reading, Span span) {
    int depth = 0;
    for (guint i = 0; i < reading->directives->len; i++) {
        const Span directive = g_array_index(reading->directives, Span, i);
        const char *word = reading->source->text + directive.start + 1;
        word += strspn(word, ": \t");
        if (directive.start < span.start)
            depth += !strncmp(word, "if", strlen("if")) - !strncmp(word, "endif", strlen("endif"));
    }
    return depth > 0 || span_has_directive(reading, span) ||
           token_at(reading, token_from(reading, span.start))->context->call;
}

bool span_is_ignored(const Reading *reading, Span span) {
    return any_overlaps(reading->ignored, (Span){span.start - (span.start == span.end), span.end});
}

bool location_offset(const Reading *reading, CXSourceLocation location, uint32_t *offset) {
    CXFile file = NULL;
    reading->clang->getFileLocation(location, &file, NULL, NULL, offset);
    return file && reading->clang->File_isEqual(file, reading->handle);
}

void reading_omit(const Reading *reading, Span span, const char *reason) {
    const Omission omission = {{reading->source, span.start, span.end - span.start}, reason};
    if (g_hash_table_add(reading->omitted, GUINT_TO_POINTER(span.start + 1)))
        g_array_append_val(reading->code->omissions, omission);
}

static Span range_span(const Reading *reading, CXSourceRange range) {
    Span span = {0};
    if (!location_offset(reading, reading->clang->getRangeStart(range), &span.start) ||
        !location_offset(reading, reading->clang->getRangeEnd(range), &span.end))
        return (Span){0};
    return span;
}

static uint32_t line_start(const char *text, uint32_t offset) {
    while (offset && text[offset - 1] != '\n' && text[offset - 1] != '\r')
        offset--;
    return offset;
}

static uint32_t line_end(const char *text, uint32_t offset) {
    return offset + (uint32_t)strcspn(text + offset, "\r\n");
}

// Past any lines that end with a backslash.
static uint32_t logical_line_end(const char *text, uint32_t offset) {
    uint32_t end = line_end(text, offset);
    while (text[end] && end && text[end - 1] == '\\')
        end = line_end(text, end + 1 + (text[end] == '\r' && text[end + 1] == '\n'));
    return end;
}

static void ignore(const Reading *reading, Span span) {
    g_array_append_val(reading->ignored, span);
    reading_omit(reading, span, "ignored by a comment");
}

// A comment on a line of its own speaks of the next line that has code.
static Span ignored_line(const Reading *reading, Span comment) {
    const char *text = reading->source->text;
    const uint32_t next = token_from(reading, comment.end);
    const uint32_t start = line_start(text, comment.start);
    if (next == reading->tokens->len || (next && token_at(reading, next - 1)->span.end > start))
        return (Span){start, line_end(text, comment.start)};
    const uint32_t code = token_at(reading, next)->span.start;
    return (Span){line_start(text, code), line_end(text, code)};
}

static void heed_comments(const Reading *reading, const GArray *comments) {
    g_autoptr(GRegex) pattern = g_regex_new("\\bwheeltap(?:\\s*:\\s*([\\w-]*)|[ _-](ignore[\\w-]*))",
                                            G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    uint32_t region = NO_REGION;
    for (guint i = 0; i < comments->len; i++) {
        const Span span = g_array_index(comments, Span, i);
        const Place place = {reading->source, span.start, span.end - span.start};
        g_autoptr(GMatchInfo) match = NULL;
        if (!g_regex_match_full(pattern, reading->source->text + span.start, place.length, 0, 0, &match,
                                NULL))
            continue;
        g_autofree char *word = g_match_info_fetch(match, g_match_info_get_match_count(match) - 1);
        if (!g_ascii_strcasecmp(word, "ignore")) {
            ignore(reading, ignored_line(reading, span));
        } else if (!g_ascii_strcasecmp(word, "off")) {
            region = MIN(region, span.start);
        } else if (!g_ascii_strcasecmp(word, "on") && region != NO_REGION) {
            ignore(reading, (Span){region, span.end});
            region = NO_REGION;
        } else {
            diagnose_warning(reading->diagnostics, place,
                             "this comment does nothing; write 'wheeltap: ignore' for a line, or put lines "
                             "between 'wheeltap: off' and 'wheeltap: on'");
        }
    }
    if (region != NO_REGION)
        ignore(reading, (Span){region, reading->source->length});
}

static GArray *inactive_spans(const Reading *reading) {
    GArray *spans = arena_vector(reading->scratch, sizeof(Span));
    CXSourceRangeList *skipped = reading->clang->getSkippedRanges(reading->unit, reading->handle);
    for (unsigned i = 0; i < skipped->count; i++) {
        const Span span = range_span(reading, skipped->ranges[i]);
        g_array_append_val(spans, span);
        reading_omit(reading, span, "inactive #if branch");
    }
    reading->clang->disposeSourceRangeList(skipped);
    return spans;
}

// Sorts the tokens into code, directives and comments, and returns the last.
static GArray *sort_tokens(const Reading *reading) {
    const Clang *clang = reading->clang;
    const char *text = reading->source->text;
    const GArray *inactive = inactive_spans(reading);
    GArray *comments = arena_vector(reading->scratch, sizeof(Span));
    CXToken *tokens = NULL;
    unsigned count = 0;
    clang->tokenize(
        reading->unit,
        clang->getRange(clang->getLocationForOffset(reading->unit, reading->handle, 0),
                        clang->getLocationForOffset(reading->unit, reading->handle, reading->source->length)),
        &tokens, &count);
    Span *directive = NULL;
    for (unsigned i = 0; i < count; i++) {
        Token token = {range_span(reading, clang->getTokenExtent(reading->unit, tokens[i])), &reading->top,
                       NULL};
        // A token that follows a backslash and a line end is said to start at the backslash.
        while (text[token.span.start] == '\\' && strspn(text + token.span.start + 1, "\r\n"))
            token.span.start += 1 + (uint32_t)strspn(text + token.span.start + 1, "\r\n");
        if (directive && token.span.start < directive->end) {
            if (token.span.end > directive->end)
                directive->end = logical_line_end(text, token.span.end);
        } else if (clang->getTokenKind(tokens[i]) == CXToken_Comment) {
            g_array_append_val(comments, token.span);
        } else if (span_is(reading, token.span, "#") || span_is(reading, token.span, "%:")) {
            const Span line = {token.span.start, logical_line_end(text, token.span.start)};
            g_array_append_val(reading->directives, line);
            directive = &g_array_index(reading->directives, Span, reading->directives->len - 1);
        } else if (!any_overlaps(inactive, token.span)) {
            g_array_append_val(reading->tokens, token);
        }
    }
    clang->disposeTokens(reading->unit, tokens, count);
    return comments;
}

// Parentheses after the name count as the call's even where the macro has no parameters, as it may stand for
// the name of one that has.
static void mark_call(const Reading *reading, uint32_t first) {
    Token *tokens = &g_array_index(reading->tokens, Token, 0);
    MacroCall *call = ARENA_NEW(reading->scratch, MacroCall);
    *call = (MacroCall){{first, first}, tokens[first].context};
    tokens[first].call = call;
    if (!token_is(reading, first + 1, "("))
        return;
    const Context *argument = NULL;
    for (uint32_t at = first + 1, depth = 0; at < reading->tokens->len && (depth || at == first + 1); at++) {
        const bool opens = span_is(reading, tokens[at].span, "(");
        depth -= span_is(reading, tokens[at].span, ")");
        if (!depth || (depth == 1 && span_is(reading, tokens[at].span, ","))) {
            tokens[at].call = call;
            argument =
                arena_copy(reading->scratch, &(Context){call, call->context->depth + 1}, sizeof *argument);
        } else {
            tokens[at].context = argument;
        }
        depth += opens;
        call->tokens.last = at;
    }
}

typedef struct Census {
    const Reading *reading;
    bool *called; // for each token
} Census;

static enum CXChildVisitResult note_macro(CXCursor cursor, CXCursor parent G_GNUC_UNUSED, void *data) {
    const Census *census = data;
    const Reading *reading = census->reading;
    if (cursor.kind != CXCursor_MacroExpansion && cursor.kind != CXCursor_MacroDefinition)
        return CXChildVisit_Continue;
    const Span span = range_span(reading, reading->clang->getCursorExtent(cursor));
    const uint32_t token = token_from(reading, span.start);
    if (span.end && cursor.kind == CXCursor_MacroDefinition)
        reading_omit(reading, span, "macro body");
    else if (span.end && token < reading->tokens->len && token_at(reading, token)->span.start == span.start)
        census->called[token] = true;
    return CXChildVisit_Continue;
}

void tokens_read(Reading *reading) {
    reading->tokens = arena_vector(reading->scratch, sizeof(Token));
    reading->directives = arena_vector(reading->scratch, sizeof(Span));
    reading->ignored = arena_vector(reading->scratch, sizeof(Span));
    reading->omitted =
        arena_adopt(reading->scratch, g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref);
    heed_comments(reading, sort_tokens(reading));
    Census census = {reading, ARENA_ARRAY(reading->scratch, bool, reading->tokens->len + 1)};
    reading->clang->visitChildren(reading->clang->getTranslationUnitCursor(reading->unit), note_macro,
                                  &census);
    for (uint32_t token = 0; token < reading->tokens->len; token++)
        if (census.called[token])
            mark_call(reading, token);
}
