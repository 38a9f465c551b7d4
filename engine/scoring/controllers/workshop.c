#include "engine/scoring/controllers/workshop.h"

#include "base/embed.h"
#include "engine/suites/running/forge.h"

#include <malloc.h>

EMBED(SWITCH_RUNTIME, "engine/scoring/controllers/runtime.c");

enum { HINTED_ATTEMPTS = 8 };

static const char CHECKS[] =
    "-O0 -fsanitize=undefined,float-cast-overflow -fsanitize-undefined-trap-on-error";
// GCC's way of saying it comes first, and then Clang's.
static const char *const DIALECTS[][2] = {
    [MAKE_CHECKED] = {"-fsanitize=bounds-strict -ftrivial-auto-var-init=pattern",
                      "-ftrivial-auto-var-init=pattern"},
    [MAKE_ZEROED] = {"-fsanitize=bounds-strict -ftrivial-auto-var-init=zero",
                     "-ftrivial-auto-var-init=zero -Qunused-arguments "
                     "-enable-trivial-auto-var-init-zero-knowing-it-will-be-removed-from-clang"}};

// One build. Whoever holds the lock is making it.
typedef struct Article {
    GMutex lock;
    Arena *arena;
    guint number;
    bool made;
    const Module *module;
} Article;

struct Workshop {
    const Code *code;
    const Forge *forge;
    GPtrArray *flags; // beyond the forge's own
    Word *off;        // sites whose switch does not compile
    bool switching;
    bool strict; // a mutant that earns a warning does not compile
    GMutex lock;
    GHashTable *articles;
};

static void article_free(void *data) {
    Article *article = data;
    g_mutex_clear(&article->lock);
    arena_free(article->arena);
}

static Article *article_of(Workshop *workshop, const char *key) {
    g_autoptr(GMutexLocker) locked G_GNUC_UNUSED = g_mutex_locker_new(&workshop->lock);
    Article *article = g_hash_table_lookup(workshop->articles, key);
    if (article)
        return article;
    Arena *arena = arena_new();
    article = ARENA_NEW(arena, Article);
    *article = (Article){.arena = arena, .number = g_hash_table_size(workshop->articles)};
    g_mutex_init(&article->lock);
    g_hash_table_insert(workshop->articles, arena_string(arena, key), article);
    return article;
}

// No choices at all stand for the switched text.
static const char *text_of(Arena *arena, const Workshop *workshop, uint32_t file, const Choices *choices,
                           Make make) {
    const Code *code = workshop->code;
    g_autofree char *path = g_strescape(code_source(code, file)->path, NULL);
    return arena_printf(arena, "%s#line 1 \"%s\"\n%s", file || make == MAKE_PLAIN ? "" : SWITCH_RUNTIME, path,
                        !choices             ? code_switched(arena, code, file, workshop->off)
                        : make == MAKE_PLAIN ? code_patched(arena, code, file, choices)
                                             : code_counted(arena, code, file, choices));
}

static const Module *link_texts(Arena *arena, const Workshop *workshop, const char *name,
                                const Choices *choices, Make make, const char *flags,
                                Diagnostics *diagnostics) {
    g_autoptr(Arena) scratch = arena_new();
    GPtrArray *words = arena_list(scratch);
    for (uint32_t file = 0; file < code_files(workshop->code); file++) {
        const char *path = forge_write(scratch, workshop->forge, arena_printf(scratch, "%s-%u.c", name, file),
                                       text_of(scratch, workshop, file, choices, make), diagnostics);
        if (!path)
            return NULL;
        g_ptr_array_add(words, (void *)path);
    }
    g_auto(GStrv) more = g_strsplit(flags, " ", -1);
    for (char **flag = more; *flag; flag++)
        g_ptr_array_add(words, *flag);
    g_ptr_array_extend(words, workshop->flags, NULL, NULL);
    const char *object = forge_link(arena, workshop->forge, name, words, diagnostics);
    return object ? module_inspect(arena, object) : NULL;
}

static const Module *build(Arena *arena, const Workshop *workshop, guint number, const Choices *choices,
                           Make make, Diagnostics *diagnostics) {
    const Module *module = NULL;
    for (unsigned dialect = 0; !module && dialect < (make >= MAKE_CHECKED ? 2 : 1); dialect++) {
        const char *flags = make >= MAKE_CHECKED
                                ? arena_printf(arena, "-w %s %s", CHECKS, DIALECTS[make][dialect])
                            : make == MAKE_COUNTED ? "-w"
                                                   : "";
        module = link_texts(arena, workshop, arena_printf(arena, "build-%u-%u", number, dialect), choices,
                            make, flags, diagnostics);
    }
    return module;
}

// `diagnostics` may be NULL.
static const Module *module_of(Workshop *workshop, const Choices *choices, Make make,
                               Diagnostics *diagnostics) {
    g_autoptr(GString) key = g_string_new(NULL);
    g_autoptr(Diagnostics) ignored = diagnostics_new();
    g_string_printf(key, "%d %u", make,
                    choices ? 0 : 1 + bits_count(workshop->off, bits_words(code_sites(workshop->code))));
    for (uint32_t i = 0; choices && i < choices->count; i++)
        g_string_append_printf(key, " %u", choice_number(choices->items[i]));
    Article *article = article_of(workshop, key->str);
    g_autoptr(GMutexLocker) locked G_GNUC_UNUSED = g_mutex_locker_new(&article->lock);
    if (!article->made)
        article->module = build(article->arena, workshop, article->number, choices, make,
                                diagnostics ? diagnostics : ignored);
    article->made = true;
    return article->module;
}

Specimen workshop_specimen(Workshop *workshop, const Choices *choices, Make make, bool alone) {
    if (workshop->strict && !module_of(workshop, choices, MAKE_PLAIN, NULL))
        return (Specimen){0};
    if (!alone && make != MAKE_PLAIN && workshop->switching &&
        code_switchable(workshop->code, choices, workshop->off))
        return (Specimen){module_of(workshop, NULL, make, NULL), .choices = *choices};
    const Module *module = module_of(workshop, choices, make, NULL);
    return (Specimen){
        .module = module || make != MAKE_COUNTED ? module : module_of(workshop, choices, MAKE_PLAIN, NULL)};
}

// Turns off the sites on the lines where the compiler reports errors, until it reports none.
static bool find_switched(Workshop *workshop) {
    const uint32_t words = bits_words(code_sites(workshop->code));
    for (unsigned attempt = 0; attempt < HINTED_ATTEMPTS; attempt++) {
        g_autoptr(Diagnostics) said = diagnostics_new();
        const uint32_t before = bits_count(workshop->off, words);
        if (module_of(workshop, NULL, MAKE_COUNTED, said))
            return true;
        code_mark_errors(workshop->code, diagnostics_text(said), workshop->off);
        if (bits_count(workshop->off, words) == before)
            break;
    }
    return false;
}

// The texts are compiled elsewhere, so each file's own folder is named. A compilation database may add more.
static GPtrArray *flags_of(Arena *arena, const Code *code, const GPtrArray *given) {
    GPtrArray *flags = arena_list(arena);
    for (uint32_t file = 0; file < code_files(code); file++) {
        g_autofree char *beside = g_path_get_dirname(code_source(code, file)->path);
        g_ptr_array_add(flags, arena_printf(arena, "-iquote%s", beside));
        for (const char *const *flag = code_flags(code, file); *flag; flag++)
            if (!g_ptr_array_find((GPtrArray *)given, *flag, NULL))
                g_ptr_array_add(flags, (void *)*flag);
    }
    return flags;
}

static bool is_strict(const Code *code, const GPtrArray *flags) {
    bool strict = false;
    for (guint i = 0; i < flags->len; i++)
        strict |=
            g_str_has_prefix(flags->pdata[i], "-Werror") || !strcmp(flags->pdata[i], "-pedantic-errors");
    for (uint32_t file = 0; file < code_files(code); file++)
        strict |= strstr(code_source(code, file)->text, "diagnostic error") != NULL;
    return strict;
}

Workshop *workshop_open(Arena *arena, const Request *request, bool switching, Diagnostics *diagnostics) {
    for (guint i = 0; i < request->sources->len; i++) {
        if (g_str_has_suffix(request->sources->pdata[i], ".c"))
            continue;
        diagnose_error(
            diagnostics, NOWHERE,
            "'%s' is no .c file; a controller's headers can be mutated only with --build and --test",
            (const char *)request->sources->pdata[i]);
        return NULL;
    }
    const Forge *forge = forge_new(arena, request->cflags, diagnostics);
    if (!forge)
        return NULL;
    Request *reading = arena_copy(arena, request, sizeof *request);
    reading->cflags = arena_list(arena);
    g_ptr_array_add(reading->cflags, arena_printf(arena, "-I%s", forge->folder));
    g_ptr_array_extend(reading->cflags, request->cflags, NULL, NULL);
    const Code *code = code_read(arena, reading, NULL, diagnostics);
    if (!code)
        return NULL;
    malloc_trim(0); // every page that the parser leaves behind would make each fork slower
    Workshop *workshop = ARENA_NEW(arena, Workshop);
    *workshop = (Workshop){
        code,
        forge,
        flags_of(arena, code, reading->cflags),
        ARENA_ARRAY(arena, Word, bits_words(code_sites(code))),
        .strict = is_strict(code, request->cflags),
        .articles = arena_adopt(arena, g_hash_table_new_full(g_str_hash, g_str_equal, NULL, article_free),
                                (GDestroyNotify)g_hash_table_unref)};
    g_mutex_init(&workshop->lock);
    if (!module_of(workshop, &(Choices){0}, MAKE_PLAIN, diagnostics))
        return NULL;
    workshop->switching = switching && find_switched(workshop);
    return workshop;
}

const Code *workshop_code(const Workshop *workshop) {
    return workshop->code;
}

bool workshop_is_switching(const Workshop *workshop) {
    return workshop->switching;
}

void workshop_stop_switching(Workshop *workshop) {
    workshop->switching = false;
}
