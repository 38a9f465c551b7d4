// Variants as copies of their functions, so that one run of a compiler can say something of many.
#include "engine/scoring/source/model.h"

enum { ROOM = 1 << 21 };

// The copies have no prototypes, and nothing calls them.
static const char OPENING[] = "\n#define WHEELTAP_COPY __attribute__((used))\n"
                              "#pragma GCC diagnostic push\n"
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
            const bool fit = site->switchable && site_is_copyable(site) &&
                             !may_orphan(code_file(code, site->file), &site->variants[i]);
            bits_add(fit ? copyable : others, number * MOST_VARIANTS + i);
        }
    }
}

static void append_span(GString *out, const char *text, uint32_t start, uint32_t end) {
    g_string_append_len(out, text + start, end - start);
}

// Clang's messages name no function, so it gets a file's name. GCC would stop warning of indentation after
// #line.
static void append_copy(GString *out, const char *text, const Unit *unit, const Variant *variant,
                        uint32_t number) {
    g_string_append_printf(out, "#ifdef __clang__\n#line 1 \"" COPY_NAME "%u\"\n#endif\nWHEELTAP_COPY\n",
                           number);
    append_span(out, text, unit->all.start, unit->title.start);
    g_string_append_printf(out, COPY_NAME "%u", number);
    append_span(out, text, unit->title.end, variant->span.start);
    g_string_append(out, variant->replacement);
    append_span(out, text, variant->span.end, unit->all.end);
    g_string_append_c(out, '\n');
}

static void append_variant(GString *out, const Code *code, uint32_t number) {
    const CodeSite *site = code_site(code, number / MOST_VARIANTS);
    append_copy(out, code_source(code, site->file)->text, site->unit, &site->variants[number % MOST_VARIANTS],
                number);
}

static uint32_t text_start(const Source *source) {
    return g_str_has_prefix(source->text, "\xEF\xBB\xBF") ? 3 : 0;
}

// GCC would merge copies that are alike.
const char *code_only_copies(Arena *arena, const Code *code, uint32_t file, const Word *wanted) {
    static const char SAME_LINE[] = "#line 1\n"; // for assert, and whatever else uses __LINE__
    const CodeFile *own = code_file(code, file);
    const char *text = own->source->text;
    g_autoptr(GString) out = g_string_new("#define WHEELTAP_COPY __attribute__((used, no_icf))\n");
    uint32_t done = text_start(own->source);
    for (guint i = 0; i < own->units->len; i++) {
        const Unit *unit = own->units->pdata[i];
        if (!unit->separable && !unit->copyable)
            continue;
        append_span(out, text, done, unit->separable ? unit->body.start : unit->body.end);
        g_string_append(out, ";\n");
        done = unit->body.end;
        const size_t before = out->len;
        BITS_EACH(number, wanted, bits_words(code_variants(code)))
            if (code_site(code, number / MOST_VARIANTS)->unit == unit)
                append_variant(g_string_append(out, SAME_LINE), code, number);
        if (out->len > before)
            append_copy(g_string_append(out, SAME_LINE), text, unit,
                        &(Variant){.span = {done, done}, .replacement = ""}, unit_copy_number(code, unit));
    }
    return arena_printf(arena, "%s%s", out->str, text + done);
}

// Copies follow their function, where macros mean the same. Sites are numbered in the order of the functions.
const char *code_with_copies(Arena *arena, const Code *code, uint32_t file, const Word *wanted,
                             Word *copied) {
    const Source *source = code_source(code, file);
    g_autofree char *name = g_strescape(source->path, NULL);
    g_autoptr(GString) out = g_string_new(NULL);
    const uint32_t words = bits_words(code_variants(code));
    uint32_t done = text_start(source);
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
            append_variant(out, code, number);
            bits_add(copied, number);
            number = bits_next(wanted, words, number + 1);
        } while (number != BITS_END && out->len < ROOM &&
                 code_site(code, number / MOST_VARIANTS)->unit == site->unit);
        g_string_append_printf(out, "#pragma GCC diagnostic pop\n#ifdef __clang__\n#line %u \"%s\"\n#endif\n",
                               place_position((Place){source, done, 0}).line, name);
    }
    return arena_printf(arena, "%s%s", out->str, source->text + done);
}
