#include "base/diagnostics.h"

#include "base/text.h"

#include <string.h>

enum { SHOWN_PER_SEVERITY = 25, CONTEXT_CHARACTERS = 50 };

struct Diagnostics {
    GString *text;
    GHashTable *seen;
    unsigned errors;
    unsigned warnings;
    unsigned hidden;
    bool last_shown;
    bool internal;
};

Position place_position(Place place) {
    const char *line = place.source->text;
    const char *at = line + place.offset;
    uint32_t number = 1;
    for (const char *end; (end = memchr(line, '\n', (size_t)(at - line))); line = end + 1)
        number++;
    if (place.source->is_sheet) {
        uint32_t cell = 1;
        for (; line < at; line++)
            cell += *line == '\t';
        return (Position){number, cell};
    }
    return (Position){number, (uint32_t)g_utf8_strlen(line, at - line) + 1};
}

Place place_join(Place first, Place last) {
    if (first.source == last.source && last.offset + last.length >= first.offset)
        first.length = last.offset + last.length - first.offset;
    return first;
}

Diagnostics *diagnostics_new(void) {
    Diagnostics *diagnostics = g_new0(Diagnostics, 1);
    diagnostics->text = g_string_new(NULL);
    diagnostics->seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    return diagnostics;
}

void diagnostics_free(Diagnostics *diagnostics) {
    g_string_free(diagnostics->text, TRUE);
    g_hash_table_unref(diagnostics->seen);
    g_free(diagnostics);
}

// Exported machines have lines of many kilobytes, so only a window of the line is quoted.
static void quote_line(GString *out, Place place) {
    const char *text = place.source->text;
    const char *at = text + place.offset;
    const char *start = at;
    const char *end = at;
    for (int n = 0; n < CONTEXT_CHARACTERS && start > text && start[-1] != '\n'; n++)
        start = g_utf8_prev_char(start);
    for (int n = 0; n < CONTEXT_CHARACTERS && *end && *end != '\n'; n++)
        end = g_utf8_next_char(end);
    if (start == end)
        return;
    g_autoptr(GString) line = g_string_new(start > text && start[-1] != '\n' ? "    …" : "    ");
    text_append_printable(line, start, (size_t)(at - start));
    const size_t before = text_width(line->str);
    const char *marked = MIN(at + place.length, end);
    text_append_printable(line, at, (size_t)(marked - at));
    const size_t through = text_width(line->str);
    text_append_printable(line, marked, (size_t)(end - marked));
    g_string_append_printf(out, "%s%s\n%*s^", line->str, *end && *end != '\n' ? "…" : "", (int)before, "");
    for (size_t i = before + 1; i < through; i++)
        g_string_append_c(out, '~');
    g_string_append_c(out, '\n');
}

G_GNUC_PRINTF(3, 0)
static char *compose(Place place, const char *severity, const char *format, va_list arguments) {
    GString *out = g_string_new(NULL);
    if (place.source) {
        const Position position = place_position(place);
        text_append_printable(out, place.source->path, strlen(place.source->path));
        g_string_append_printf(out, ":%u:%u", position.line, position.column);
    } else {
        g_string_append(out, "wheeltap");
    }
    g_string_append_printf(out, ": %s: ", severity);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    text_append_printable(out, message, strlen(message));
    g_string_append_c(out, '\n');
    if (place.source)
        quote_line(out, place);
    return g_string_free(out, FALSE);
}

// Takes the message. `rank` is its number among those of its severity.
static void keep(Diagnostics *diagnostics, char *message, unsigned rank) {
    const bool fresh = g_hash_table_add(diagnostics->seen, message);
    diagnostics->last_shown = fresh && rank <= SHOWN_PER_SEVERITY;
    if (diagnostics->last_shown)
        g_string_append(diagnostics->text, message);
    else if (fresh)
        diagnostics->hidden++;
}

bool diagnose_error(Diagnostics *diagnostics, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    keep(diagnostics, compose(place, "error", format, arguments), ++diagnostics->errors);
    va_end(arguments);
    return false;
}

void diagnose_warning(Diagnostics *diagnostics, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    keep(diagnostics, compose(place, "warning", format, arguments), ++diagnostics->warnings);
    va_end(arguments);
}

void diagnose_note(Diagnostics *diagnostics, Place place, const char *format, ...) {
    if (!diagnostics->last_shown)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = compose(place, "note", format, arguments);
    va_end(arguments);
    g_string_append(diagnostics->text, message);
}

bool diagnose_internal(Diagnostics *diagnostics, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    keep(diagnostics, compose(NOWHERE, "internal error", format, arguments), 1);
    va_end(arguments);
    diagnostics->errors++;
    diagnostics->internal = true;
    return false;
}

void diagnostics_append(Diagnostics *diagnostics, const Diagnostics *more) {
    if (g_hash_table_add(diagnostics->seen, g_strdup(more->text->str)))
        g_string_append(diagnostics->text, more->text->str);
    diagnostics->errors += more->errors;
    diagnostics->warnings += more->warnings;
    diagnostics->hidden += more->hidden;
    diagnostics->internal |= more->internal;
    diagnostics->last_shown = more->last_shown;
}

unsigned diagnostics_errors(const Diagnostics *diagnostics) {
    return diagnostics->errors;
}

bool diagnostics_internal(const Diagnostics *diagnostics) {
    return diagnostics->internal;
}

const char *diagnostics_text(const Diagnostics *diagnostics) {
    return diagnostics->text->str;
}

void diagnostics_flush(Diagnostics *diagnostics, FILE *stream) {
    if (diagnostics->hidden)
        g_string_append_printf(diagnostics->text, "wheeltap: %u more messages are not shown\n",
                               diagnostics->hidden);
    (void)fputs(diagnostics->text->str, stream);
    g_string_truncate(diagnostics->text, 0);
    diagnostics->hidden = 0;
}
