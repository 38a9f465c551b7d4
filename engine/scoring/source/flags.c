#include "engine/scoring/source/flags.h"

#include "base/source.h"
#include "engine/scoring/scratch/folder.h"
#include "reports/document.h"

typedef struct Flag {
    const char *prefix;
    bool valued; // by the rest of the word, or else by the next
    bool path;
} Flag;

static const Flag MEANINGFUL[] = {
    {"-I", true, true},           {"-isystem", true, true},
    {"-iquote", true, true},      {"-idirafter", true, true},
    {"-include", true, true},     {"-imacros", true, true},
    {"--sysroot=", true, true},   {"-D", true, false},
    {"-U", true, false},          {.prefix = "-std="},
    {.prefix = "-ansi"},          {.prefix = "-pthread"},
    {.prefix = "-m32"},           {.prefix = "-march="},
    {.prefix = "-msse"},          {.prefix = "-mavx"},
    {.prefix = "-fshort-"},       {.prefix = "-funsigned-char"},
    {.prefix = "-fsigned-char"},  {.prefix = "-fpack-struct"},
    {.prefix = "-ffreestanding"}, {.prefix = "-fms-extensions"},
    {.prefix = "-fgnu89-inline"}, {.prefix = "-fno-builtin"},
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

bool names_compiler(const char *program) {
    return (strstr(program, "cc") || strstr(program, "clang")) && program[0] != '-' &&
           g_regex_match_simple("(^|[/-])(cc|gcc|clang)(-[0-9.]+)?$", program, G_REGEX_RAW, 0);
}

// What the search for one file's flags goes by.
typedef struct Search {
    Arena *arena;
    const Request *request;
    const Build *build;
    CodeFile *file;
} Search;

// A whole path with no link in it. One in the build's copy is given as in the current folder if it is there
// too.
static const char *located(const Search *search, const char *folder, const char *path) {
    g_autofree char *from = g_canonicalize_filename(folder ? folder : ".", NULL);
    g_autofree char *whole = g_canonicalize_filename(path, from);
    g_autofree char *real = realpath(whole, NULL);
    const char *inside = search->build ? path_within(search->build->folder, real ? real : whole) : NULL;
    g_autofree char *own = inside ? realpath(inside, NULL) : NULL;
    return arena_string(search->arena, own ? own : real ? real : whole);
}

static const Flag *flag_of(const char *word) {
    for (const Flag *flag = MEANINGFUL; flag < MEANINGFUL + G_N_ELEMENTS(MEANINGFUL); flag++)
        if (g_str_has_prefix(word, flag->prefix))
            return flag;
    return NULL;
}

// Paths stay in the build's copy, which has the headers that it generated.
static void take_words(const Search *search, const GPtrArray *words, const char *folder, Recipe *recipe,
                       GPtrArray *flags) {
    g_autofree char *from = g_canonicalize_filename(folder ? folder : ".", NULL);
    for (guint i = 0; i < words->len; i++) {
        const char *word = words->pdata[i];
        const Flag *flag = flag_of(word);
        if (!recipe->compiler && names_compiler(word))
            recipe->compiler = word;
        search->file->strict |= g_str_has_prefix(word, "-Werror") || !strcmp(word, "-pedantic-errors");
        const char *value = flag ? word + strlen(flag->prefix) : "";
        if (flag && flag->valued && !*value && i + 1 < words->len)
            value = words->pdata[++i];
        if (!flag || (flag->valued && !*value) || (!folder && strpbrk(value, "$`")))
            continue; // only a shell knows what the last stands for
        // A forced include that is not in the folder is found on the include path.
        g_autofree char *path = flag->path ? g_canonicalize_filename(value, from) : NULL;
        const bool found = path && g_file_test(path, G_FILE_TEST_EXISTS);
        g_ptr_array_add(flags, arena_printf(search->arena, "%s%s", flag->prefix, found ? path : value));
    }
}

// `folder` is NULL for words that no shell has expanded yet.
static void add_recipe(const Search *search, const GPtrArray *words, const char *folder) {
    Arena *arena = search->arena;
    CodeFile *file = search->file;
    GPtrArray *flags = arena_list(arena);
    Recipe recipe = {0};
    take_words(search, words, folder, &recipe, flags);
    g_ptr_array_extend(flags, search->request->cflags, NULL, NULL);
    g_autofree char *beside = g_path_get_dirname(file->source->path);
    if (search->build && !g_path_is_absolute(beside))
        g_ptr_array_add(flags, arena_printf(arena, "-iquote%s/%s", search->build->folder, beside));
    if (!folder && g_file_test("include", G_FILE_TEST_IS_DIR))
        g_ptr_array_add(flags, "-idirafterinclude");
    g_ptr_array_add(flags, NULL);
    recipe = (Recipe){recipe.compiler ? recipe.compiler : "cc", (const char *const *)flags->pdata};
    for (guint i = 0; i < file->recipes->len; i++)
        if (!strcmp(file_recipe(file, i)->compiler, recipe.compiler) &&
            g_strv_equal(file_recipe(file, i)->flags, recipe.flags))
            return;
    g_array_append_val(file->recipes, recipe);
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

static bool includes(const char *includer, const char *path) {
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *escaped = g_regex_escape_string(name, -1);
    g_autofree char *pattern = g_strconcat("#\\s*include\\s*[\"<]([^\">]*/)?", escaped, "[\">]", NULL);
    g_autofree char *text = NULL;
    return g_file_get_contents(includer, &text, NULL, NULL) && strstr(text, name) &&
           g_regex_match_simple(pattern, text, G_REGEX_RAW, 0);
}

// Of the entries for the file itself, or for those that include it.
static void add_entries(const Search *search, const json_t *database, bool included) {
    const char *wanted = located(search, NULL, search->file->source->path);
    for (size_t i = 0; i < json_array_size(database); i++) {
        const json_t *entry = json_array_get(database, i);
        const char *folder = field_text(entry, "directory");
        const char *path = located(search, folder, field_text(entry, "file"));
        if (included ? !includes(path, wanted) : strcmp(path, wanted) != 0)
            continue;
        g_autoptr(GPtrArray) words = g_ptr_array_new();
        for (size_t w = 0; w < field_size(entry, "arguments"); w++)
            g_ptr_array_add(words, (void *)text_or_empty(field_item(entry, "arguments", w)));
        if (!words->len)
            split_command(search->arena, field_text(entry, "command"), words);
        add_recipe(search, words, folder);
    }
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
        for (; end < all->len && strcmp(all->pdata[end], "&&") != 0 && strcmp(all->pdata[end], ";") != 0;
             end++) {
            named |= g_str_has_suffix(all->pdata[end], name);
            compiles |= names_compiler(all->pdata[end]) || !strcmp(all->pdata[end], "make");
        }
        for (guint i = start; compiles && i < end; i++)
            g_ptr_array_add(named ? words : others, all->pdata[i]);
    }
    if (!words->len)
        g_ptr_array_extend(words, others, NULL, NULL);
}

void flags_find(Arena *arena, const json_t *database, const Build *build, const Request *request,
                CodeFile *file) {
    const Search search = {arena, request, build, file};
    file->recipes = arena_vector(arena, sizeof(Recipe));
    add_entries(&search, database, false);
    for (int included = 0; build && included < 2; included++)
        add_entries(&search, build->commands, included);
    if (!file->recipes->len)
        add_entries(&search, database, true);
    if (file->recipes->len)
        return;
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    add_commands(arena, request, file->source->path, words);
    add_recipe(&search, words, NULL);
}
