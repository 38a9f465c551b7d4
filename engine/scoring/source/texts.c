// The texts that get compiled. Each is the file with insertions and replacements that add no line.
//
// A switch keeps the original in place, with the switches inside it, and puts before it a copy of the
// patched text for each variant. So a variant is the very text that a reader would write by hand.
#include "engine/scoring/source/model.h"

#include <string.h>

static const char PRELUDE[] =
    "#ifndef WHEELTAP_STEP\n"
    "extern unsigned char *wheeltap_choices, *wheeltap_probes;\n"
    "extern unsigned long *wheeltap_steps, wheeltap_limit;\n"
    "extern int wheeltap_overrun(void);\n"
    "#define WHEELTAP_STEP (++*wheeltap_steps > wheeltap_limit && wheeltap_overrun())\n"
    "#define WHEELTAP_AT(site) (wheeltap_probes[site] = 1, wheeltap_choices[site])\n"
    "#endif\n"
    "#line 1\n";

// At one offset, what ends comes before what begins.
typedef enum Phase { PHASE_CLOSE, PHASE_BETWEEN, PHASE_STEP, PHASE_OPEN, PHASE_REPLACE } Phase;

typedef struct Change {
    Span span;
    Phase phase;
    int64_t order;
    const char *text;
} Change;

static const char *past_literal(const char *at, const char *end, GString *out) {
    const char quote = *at;
    g_string_append_c(out, *at++);
    for (bool escaped = false; at < end; at++) {
        g_string_append_c(out, *at);
        if (*at == quote && !escaped)
            return at + 1;
        escaped = !escaped && *at == '\\';
    }
    return end;
}

const char *text_flattened(Arena *arena, const char *text, size_t length) {
    g_autoptr(GString) joined = g_string_new_len(text, (gssize)length);
    g_autoptr(GString) out = g_string_new(NULL);
    g_string_replace(joined, "\\\r\n", "", 0);
    g_string_replace(joined, "\\\n", "", 0);
    for (const char *at = joined->str, *end = at + joined->len; at < end;) {
        const char *next = at + strspn(at, " \t\r\n\f\v");
        if (g_str_has_prefix(at, "//"))
            next = at + strcspn(at, "\r\n");
        else if (g_str_has_prefix(at, "/*"))
            next = strstr(at + 2, "*/") ? strstr(at + 2, "*/") + 2 : end;
        if (next == at && (*at == '"' || *at == '\''))
            next = past_literal(at, end, out);
        else if (next == at)
            g_string_append_c(out, *next++);
        else if (!out->len || out->str[out->len - 1] != ' ')
            g_string_append_c(out, ' ');
        at = next;
    }
    return arena_text(arena, out->str, out->len);
}

static void insert(GArray *changes, uint32_t offset, Phase phase, int64_t order, const char *text) {
    const Change change = {{offset, offset}, phase, order, text};
    g_array_append_val(changes, change);
}

static int compare_changes(const void *a, const void *b) {
    const Change *left = a;
    const Change *right = b;
    if (left->span.start != right->span.start)
        return left->span.start < right->span.start ? -1 : 1;
    if (left->phase != right->phase)
        return left->phase < right->phase ? -1 : 1;
    return (left->order > right->order) - (left->order < right->order);
}

// An insertion within a replaced span is dropped.
static const char *changed(Arena *arena, const char *prelude, const Source *source, GArray *changes) {
    g_autoptr(GString) out = g_string_new(prelude);
    uint32_t at = g_str_has_prefix(source->text, "\xEF\xBB\xBF") ? 3 : 0;
    g_array_sort(changes, compare_changes);
    for (guint i = 0; i < changes->len; i++) {
        const Change *change = &g_array_index(changes, Change, i);
        if (change->span.start < at)
            continue;
        g_string_append_len(out, source->text + at, change->span.start - at);
        g_string_append(out, change->text);
        at = change->span.end;
    }
    g_string_append(out, source->text + at);
    return arena_text(arena, out->str, out->len);
}

// The form `if (…) {} else` needs nothing after the statement, and leaves each later else with its own if.
static void add_steps(const CodeFile *file, GArray *changes) {
    for (guint i = 0; i < file->steps->len; i++) {
        const Step *step = &g_array_index(file->steps, Step, i);
        insert(changes, step->span.start, PHASE_STEP, 0,
               step->entry ? "{ if (WHEELTAP_STEP) {} " : " if (WHEELTAP_STEP) {} else ");
        if (step->entry)
            insert(changes, step->span.end, PHASE_CLOSE, INT64_MAX, "}");
    }
}

static void add_choices(const Code *code, uint32_t file, const Choices *choices, GArray *changes) {
    for (const Choice *choice = choices->items; choice < choices->items + choices->count; choice++) {
        const Variant *variant = choice_variant(code, *choice);
        if (choice->file == file)
            g_array_append_vals(changes, &(Change){variant->span, PHASE_REPLACE, 0, variant->replacement}, 1);
    }
}

static const char *variant_copy(Arena *arena, const Source *source, const CodeSite *site, uint32_t index) {
    const Variant *variant = &site->variants[index];
    const char *text = arena_printf(
        arena, "%.*s%s%.*s", (int)(variant->span.start - site->span.start), source->text + site->span.start,
        variant->replacement, (int)(site->span.end - variant->span.end), source->text + variant->span.end);
    return text_flattened(arena, text, strlen(text));
}

static const char *expression_opening(Arena *arena, const Source *source, const CodeSite *site,
                                      uint32_t number) {
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "(WHEELTAP_AT(%u) ? ", number);
    for (uint32_t i = 0; i < site->count; i++) {
        if (i + 1 < site->count)
            g_string_append_printf(text, "wheeltap_choices[%u] == %u ? ", number, i + 1);
        g_string_append_printf(text, "(%s) : ", variant_copy(arena, source, site, i));
    }
    return arena_printf(arena, "%s%s(", text->str, site->family == FAMILY_CONDITION ? "!!" : "");
}

static void add_switch(Arena *arena, const Code *code, uint32_t number, GArray *changes) {
    const CodeSite *site = code_site(code, number);
    const Source *source = code_source(code, site->file);
    // The longer of two spans is the outer.
    const int64_t depth = (int64_t)site->family - (int64_t)(site->span.end - site->span.start) * FAMILY_COUNT;
    const char *opening = arena_printf(arena, " if (WHEELTAP_AT(%u)) {} else ", number);
    switch (site->family) {
    case FAMILY_ADDED:
        insert(changes, site->span.end, PHASE_BETWEEN, 0,
               arena_printf(arena, " if (WHEELTAP_AT(%u)) {%s}", number, site->variants->replacement + 1));
        return;
    case FAMILY_SWAPPED:
        opening = arena_printf(arena, " if (WHEELTAP_AT(%u)) {%s} else ", number,
                               variant_copy(arena, source, site, 0));
        insert(changes, site->second, PHASE_OPEN, INT64_MIN,
               arena_printf(arena, " if (wheeltap_choices[%u]) {} else ", number));
        break;
    case FAMILY_EMPTIED:
        opening = arena_printf(arena, "%s{", opening);
        insert(changes, site->span.end, PHASE_CLOSE, -depth, "}");
        break;
    case FAMILY_DELETED: break;
    default:
        opening = expression_opening(arena, source, site, number);
        insert(changes, site->span.end, PHASE_CLOSE, -depth, "))");
    }
    insert(changes, site->span.start, PHASE_OPEN, depth, opening);
}

const char *code_switched(Arena *arena, const Code *code, uint32_t file, const Word *off) {
    g_autoptr(Arena) scratch = arena_new();
    GArray *changes = arena_vector(scratch, sizeof(Change));
    add_steps(code_file(code, file), changes);
    for (uint32_t i = 0; i < code->sites->len; i++)
        if (code_site(code, i)->file == file && code_site(code, i)->switchable && !(off && bits_has(off, i)))
            add_switch(scratch, code, i, changes);
    return changed(arena, PRELUDE, code_source(code, file), changes);
}

const char *code_patched(Arena *arena, const Code *code, uint32_t file, const Choices *choices) {
    g_autoptr(GArray) changes = g_array_new(false, false, sizeof(Change));
    add_choices(code, file, choices, changes);
    return changed(arena, "", code_source(code, file), changes);
}

const char *code_counted(Arena *arena, const Code *code, uint32_t file, const Choices *choices) {
    g_autoptr(GArray) changes = g_array_new(false, false, sizeof(Change));
    add_steps(code_file(code, file), changes);
    add_choices(code, file, choices, changes);
    return changed(arena, PRELUDE, code_source(code, file), changes);
}

// The body's line ends stay, so that __LINE__ is what it was.
static const char *declared_only(Arena *arena, const Source *source, Span body) {
    char *text = arena_zero(arena, (size_t)(body.end - body.start) + 2);
    text[0] = ';';
    for (uint32_t at = body.start, count = 1; at < body.end; at++)
        if (source->text[at] == '\n')
            text[count++] = '\n';
    return text;
}

const char *code_isolated(Arena *arena, const Code *code, uint32_t file, const Choices *around,
                          const Choices *made) {
    const CodeFile *own = code_file(code, file);
    g_autoptr(GArray) changes = g_array_new(false, false, sizeof(Change));
    for (guint i = 0; i < own->units->len; i++) {
        const Unit *unit = own->units->pdata[i];
        bool wanted = !unit->separable;
        for (uint32_t c = 0; c < around->count; c++)
            wanted |= code_site(code, around->items[c].site)->unit == unit;
        if (!wanted)
            g_array_append_vals(
                changes,
                &(Change){unit->body, PHASE_REPLACE, 0, declared_only(arena, own->source, unit->body)}, 1);
    }
    add_choices(code, file, made, changes);
    return changed(arena, "", own->source, changes);
}
