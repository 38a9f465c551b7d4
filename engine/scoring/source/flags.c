#include "engine/scoring/source/flags.h"

#include "base/folder.h"
#include "base/source.h"
#include "reports/document.h"

typedef struct Flag {
    const char *prefix;
    bool valued; // by the rest of the word, or else by the next
    bool path;
} Flag;

static const Flag MEANINGFUL[] = {
    {"-I", true, true},         {"-isystem", true, true},   {"-iquote", true, true},
    {"-idirafter", true, true}, {"-include", true, true},   {"-imacros", true, true},
    {"--sysroot=", true, true}, {"-D", true, false},        {"-U", true, false},
    {.prefix = "-std="},        {.prefix = "-ansi"},        {.prefix = "-pthread"},
    {.prefix = "-m32"},         {.prefix = "-march="},      {.prefix = "-msse"},
    {.prefix = "-mavx"},        {.prefix = "-fshort-"},     {.prefix = "-funsigned-char"},
    {.prefix = "-fsigned-char"}, {.prefix = "-fpack-struct"}, {.prefix = "-ffreestanding"},
    {.prefix = "-fms-extensions"}, {.prefix = "-fgnu89-inline"}, {.prefix = "-fno-builtin"},
};

const json_t *flags_database(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    static const char *const USUAL[] = {"compile_commands.json", "build/compile_commands.json"};
    const char *path = request->compile_commands;
    for (size_t i = 0; !path && i < G_N_ELEMENTS(USUAL); i++)
        path = g_file_test(USUAL[i], G_FILE_TEST_IS_REGULAR) ? USUAL[i] : NULL;
    if (!path)
        return arena_json(arena, json_array());
    const Source *source = source_read(arena, (FileName){path, NOWHERE}, diagnostics);
    if (!source)
        return NULL;
    json_error_t error;
    const json_t *database = arena_json(arena, json_loads(source->text, 0, &error));
    if (json_is_array(database))
        return database;
    const uint32_t offset = database ? 0 : MIN((uint32_t)MAX(error.position, 1) - 1, source->length);
    diagnose_error(diagnostics, (Place){source, offset, 0}, "this is no compilation database: %s",
                   database ? "that is a list of entries" : error.text);
    return NULL;
}

static bool is_compiler(const char *word) {
    return g_regex_match_simple("(^|[/-])(cc|gcc|clang)(-[0-9.]+)?$", word, 0, 0) && word[0] != '-';
}

// Paths inside the current folder are given from there, so that reports do not depend on where it is.
static const char *located(Arena *arena, const char *folder, const char *path) {
    const char *whole = arena_adopt(arena, g_canonicalize_filename(path, folder), g_free);
    const char *inside = folder_relative(arena, whole);
    return inside ? inside : whole;
}

static void take_words(Arena *arena, const GPtrArray *words, const char *folder, CodeFile *file,
                       GPtrArray *flags) {
    for (guint i = 0; i < words->len; i++) {
        const char *word = words->pdata[i];
        if (!file->compiler && is_compiler(word))
            file->compiler = word;
        const Flag *flag = MEANINGFUL;
        while (flag < MEANINGFUL + G_N_ELEMENTS(MEANINGFUL) && !g_str_has_prefix(word, flag->prefix))
            flag++;
        if (flag == MEANINGFUL + G_N_ELEMENTS(MEANINGFUL))
            continue;
        const char *value = word + strlen(flag->prefix);
        if (flag->valued && !*value && i + 1 < words->len)
            value = words->pdata[++i];
        if ((flag->valued && !*value) || strpbrk(value, "$`"))
            continue; // only a shell knows what it stands for
        // A forced include that is not in the folder is found on the include path.
        const char *path = flag->path ? located(arena, folder, value) : NULL;
        const bool found = path && g_file_test(path, G_FILE_TEST_EXISTS);
        g_ptr_array_add(flags, arena_printf(arena, "%s%s", flag->prefix, found ? path : value));
    }
}

// Also opens words such as CFLAGS='-Ia -Db'.
static void split_command(Arena *arena, const char *command, GPtrArray *words) {
    g_auto(GStrv) parts = NULL;
    if (!command || !g_shell_parse_argv(command, NULL, &parts, NULL))
        return;
    for (char **part = parts; *part; part++) {
        if (g_regex_match_simple("^(CC|[A-Z_]*FLAGS)\\+?=", *part, 0, 0))
            split_command(arena, strchr(*part, '=') + 1, words);
        else
            g_ptr_array_add(words, arena_string(arena, *part));
    }
}

static const json_t *entry_for(Arena *arena, const json_t *database, const char *path, const char **folder) {
    const char *wanted = located(arena, NULL, path);
    for (size_t i = 0; i < json_array_size(database); i++) {
        const json_t *entry = json_array_get(database, i);
        *folder = arena_adopt(arena, g_canonicalize_filename(field_text(entry, "directory"), NULL), g_free);
        if (!strcmp(located(arena, *folder, field_text(entry, "file")), wanted))
            return entry;
    }
    *folder = NULL;
    return NULL;
}

// A command may compile several files, each with flags of its own. Those that name this one count; if none
// does, all do. Options of CMake and of make look like a compiler's, and are not.
static void add_commands(Arena *arena, const Request *request, const char *path, GPtrArray *words) {
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    g_autoptr(GPtrArray) others = g_ptr_array_new();
    g_autofree char *name = g_path_get_basename(path);
    split_command(arena, request->build, all);
    for (guint i = 0; i < request->tests->len; i++) {
        g_ptr_array_add(all, "&&");
        split_command(arena, request->tests->pdata[i], all);
    }
    for (guint start = 0, end = 0; start < all->len && !words->len; start = ++end) {
        bool named = false;
        bool compiles = false;
        for (; end < all->len && strcmp(all->pdata[end], "&&") != 0 && strcmp(all->pdata[end], ";") != 0; end++) {
            named |= g_str_has_suffix(all->pdata[end], name);
            compiles |= is_compiler(all->pdata[end]) || !strcmp(all->pdata[end], "make");
        }
        for (guint i = start; compiles && i < end; i++)
            g_ptr_array_add(named ? words : others, all->pdata[i]);
    }
    if (!words->len)
        g_ptr_array_extend(words, others, NULL, NULL);
}

void flags_find(Arena *arena, const json_t *database, const Request *request, CodeFile *file) {
    GPtrArray *flags = arena_list(arena);
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    const char *folder = NULL;
    const json_t *entry = entry_for(arena, database, file->source->path, &folder);
    for (size_t i = 0; i < field_size(entry, "arguments"); i++)
        g_ptr_array_add(words, (void *)text_or_empty(field_item(entry, "arguments", i)));
    if (!entry)
        add_commands(arena, request, file->source->path, words);
    else if (!words->len)
        split_command(arena, field_text(entry, "command"), words);
    take_words(arena, words, folder, file, flags);
    g_ptr_array_extend(flags, request->cflags, NULL, NULL);
    // What a makefile says is not known, so the usual places are tried last.
    if (!entry && g_file_test("include", G_FILE_TEST_IS_DIR))
        g_ptr_array_add(flags, "-idirafterinclude");
    g_ptr_array_add(flags, NULL);
    file->flags = (const char *const *)flags->pdata;
    if (!file->compiler)
        file->compiler = "cc";
}
