#include "engine/station/recipes.h"

#include "base/embed.h"
#include "base/source.h"
#include "datasets/formula/parser.h"

EMBED(LAYOUT_RECIPES, "engine/station/recipes/layout.txt");
EMBED(CONTROL_RECIPES, "engine/station/recipes/controls.txt");

static const CellForm FORMS[] = {
    {"set", "cell: set", 0, UINT32_MAX, true},
    {"list", "cell: list", 0, UINT32_MAX, false},
    {"one", "cell: one", 0, 1, false},
    {"each", "cell: one, kind: [total]", 1, 1, false},
    {"chain", "cell: list, kind: [total, no-repeats]", 1, UINT32_MAX, false},
    {"let", NULL, 0, UINT32_MAX, false},
};

uint32_t sort_number(Arena *arena, Sort *sort, const char *element) {
    void *number = NULL;
    if (g_hash_table_lookup_extended(sort->numbers, element, NULL, &number))
        return GPOINTER_TO_UINT(number);
    g_assert(sort->open);
    char *name = arena_string(arena, element);
    g_hash_table_insert(sort->numbers, name, GUINT_TO_POINTER(sort->elements->len));
    g_ptr_array_add(sort->elements, name);
    return sort->elements->len - 1;
}

// The words are the name and then the elements.
static Sort *add_sort(Cookbook *book, char *const *words) {
    Sort *sort = ARENA_NEW(book->arena, Sort);
    *sort = (Sort){words[0], arena_list(book->arena), arena_name_table(book->arena), .open = true};
    for (char *const *word = words + 1; *word; word++)
        sort_number(book->arena, sort, *word);
    sort->open = !words[1];
    g_hash_table_insert(book->sorts, words[0], sort);
    return sort;
}

static Sort *find_sort(const Cookbook *book, const char *name) {
    Sort *sort = g_hash_table_lookup(book->sorts, name);
    g_assert(sort);
    return sort;
}

static const Node *read_formula(Arena *arena, const Lexicon *lexicon, const char *name, const char *text) {
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    const Source *source = source_from_text(arena, name, arena_printf(arena, "(%s)", text));
    const Node *formula = formula_parse(arena, lexicon, (Place){source, 0, source->length}, diagnostics);
    if (!formula)
        g_error("%s", diagnostics_text(diagnostics));
    return formula;
}

static void add_recipe(Cookbook *book, const Lexicon *lexicon, const char *line, char *const *words) {
    Chapter *chapter = book->chapters->pdata[book->chapters->len - 1];
    Recipe *recipe = ARENA_NEW(book->arena, Recipe);
    *recipe = (Recipe){.name = words[1], .keys = chapter->keys};
    for (size_t i = 0; i < G_N_ELEMENTS(FORMS); i++)
        if (g_str_equal(FORMS[i].word, words[0]))
            recipe->form = &FORMS[i];
    g_assert(recipe->form && !g_hash_table_contains(book->recipes, recipe->name));
    if (g_str_equal(words[2], ":")) {
        recipe->values = find_sort(book, words[3]);
        recipe->facts = arena_vector(book->arena, sizeof(Link));
    } else {
        recipe->formula = read_formula(book->arena, lexicon, recipe->name, strchr(line, '=') + 1);
    }
    g_hash_table_insert(book->recipes, words[1], recipe);
    if (recipe->form->declaration)
        g_ptr_array_add(chapter->recipes, recipe);
}

static void read_recipes(Cookbook *book, const Lexicon *lexicon, const char *text) {
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        if (!**line || **line == '#')
            continue;
        char **words = arena_adopt(book->arena, g_strsplit(*line, " ", -1), (GDestroyNotify)g_strfreev);
        const bool subject = g_str_equal(words[0], "subject");
        if (g_str_equal(words[0], "type")) {
            g_ptr_array_add(book->declared, add_sort(book, words + 1));
        } else if (subject || g_str_equal(words[0], "reference")) {
            const Chapter chapter = {words[1], find_sort(book, words[2]), subject, arena_list(book->arena)};
            g_ptr_array_add(book->chapters, arena_copy(book->arena, &chapter, sizeof chapter));
        } else {
            add_recipe(book, lexicon, *line, words);
        }
    }
}

Cookbook *cookbook_new(Arena *arena) {
    Cookbook *book = ARENA_NEW(arena, Cookbook);
    *book = (Cookbook){.arena = arena,
                       .declared = arena_list(arena),
                       .chapters = arena_list(arena),
                       .sorts = arena_name_table(arena),
                       .recipes = arena_name_table(arena)};
    book->booleans = add_sort(book, (char *[]){"BOOL", "FALSE", "TRUE", NULL});
    book->integers = add_sort(book, (char *[]){"INTEGER", NULL});
    book->integers->elements = NULL;
    const Lexicon *lexicon = lexicon_new(arena);
    read_recipes(book, lexicon, LAYOUT_RECIPES);
    read_recipes(book, lexicon, CONTROL_RECIPES);
    return book;
}

static const Recipe *surveyed(const Cookbook *book, const char *column) {
    const Recipe *recipe = g_hash_table_lookup(book->recipes, column);
    g_assert(recipe && recipe->facts);
    return recipe;
}

void cookbook_note_number(const Cookbook *book, const char *column, const char *key, int32_t value) {
    const Recipe *recipe = surveyed(book, column);
    g_array_append_vals(recipe->facts, &(Link){sort_number(book->arena, recipe->keys, key), value}, 1);
}

void cookbook_note(const Cookbook *book, const char *column, const char *key, const char *value) {
    cookbook_note_number(book, column, key,
                         (int32_t)sort_number(book->arena, surveyed(book, column)->values, value));
}
