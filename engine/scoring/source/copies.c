// Variants as copies of their functions, for a build that takes warnings for errors to pass or refuse.
#include "engine/scoring/source/model.h"

enum { ROOM = 1 << 21 };

// The copies have no prototypes, and nothing calls them.
static const char OPENING[] = "\n#pragma GCC diagnostic push\n"
                              "#pragma GCC diagnostic ignored \"-Wmissing-prototypes\"\n"
                              "#pragma GCC diagnostic ignored \"-Wmissing-declarations\"\n";

// The original stays beside the copy, so a static name that the variant leaves unused would earn no warning.
static bool may_orphan(const CodeFile *file, const Variant *variant) {
    GHashTableIter each;
    g_hash_table_iter_init(&each, file->mentions);
    for (void *uses; g_hash_table_iter_next(&each, NULL, &uses);)
        if (((Span *)uses)->start >= variant->span.start && ((Span *)uses)->end <= variant->span.end)
            return true;
    return false;
}

void code_sort_variants(const Code *code, Word *copyable, Word *others) {
    for (uint32_t number = 0; number < code->sites->len; number++) {
        const CodeSite *site = code_site(code, number);
        for (uint32_t i = 0; i < site->count; i++) {
            const bool fit = site->switchable && site->unit->copyable &&
                             site->span.start >= site->unit->body.start &&
                             !may_orphan(code_file(code, site->file), &site->variants[i]);
            bits_add(fit ? copyable : others, number * MOST_VARIANTS + i);
        }
    }
}

static void append_span(GString *out, const char *text, uint32_t start, uint32_t end) {
    g_string_append_len(out, text + start, end - start);
}

static void append_copy(GString *out, const char *text, const CodeSite *site, uint32_t number) {
    const Unit *unit = site->unit;
    const Variant *variant = &site->variants[number % MOST_VARIANTS];
    g_string_append_printf(out, "#line 1 \"" VARIANT_MARK "%u\"\n__attribute__((used)) ", number);
    append_span(out, text, unit->all.start, unit->title.start);
    g_string_append_printf(out, "wheeltap_copy_%u", number);
    append_span(out, text, unit->title.end, variant->span.start);
    g_string_append(out, variant->replacement);
    append_span(out, text, variant->span.end, unit->all.end);
    g_string_append_c(out, '\n');
}

// Copies follow their function, where macros mean the same. Sites are numbered in the order of the functions.
const char *code_with_copies(Arena *arena, const Code *code, uint32_t file, const Word *wanted,
                             Word *copied) {
    const Source *source = code_source(code, file);
    g_autofree char *name = g_strescape(source->path, NULL);
    g_autoptr(GString) out = g_string_new(NULL);
    const uint32_t words = bits_words(code_variants(code));
    uint32_t done = 0;
    for (uint32_t number = bits_next(wanted, words, 0); number != BITS_END && out->len < ROOM;) {
        const CodeSite *site = code_site(code, number / MOST_VARIANTS);
        if (site->file != file) {
            number = bits_next(wanted, words, number + 1);
            continue;
        }
        append_span(out, source->text, done, site->unit->all.end);
        done = site->unit->all.end;
        g_string_append(out, OPENING);
        do {
            append_copy(out, source->text, code_site(code, number / MOST_VARIANTS), number);
            bits_add(copied, number);
            number = bits_next(wanted, words, number + 1);
        } while (number != BITS_END && out->len < ROOM &&
                 code_site(code, number / MOST_VARIANTS)->unit == site->unit);
        g_string_append_printf(out, "#pragma GCC diagnostic pop\n#line %u \"%s\"\n",
                               place_position((Place){source, done, 0}).line, name);
    }
    return arena_printf(arena, "%s%s", out->str, source->text + done);
}
