#include "engine/checking/init/guess.h"

#include "datasets/formats/formats.h"
#include "datasets/tables/table.h"

#include <string.h>

enum { MOST_STATES = 4 };

static const struct {
    const char *word;
    const char *type;
    const char *headers[3]; // patterns for a column's name in formulas, the likeliest first
} WORDS[] = {
    {"route_conflicts", "Route", {"conflict|incompatib"}},
    {"route_path", "Track", {"(^|_)path(_|$)", "(^|_)(tracks|sections|segments|track_circuits)$"}},
    {"route_clear", "Track", {"(^|_)(clear|unoccupied|vacant)(_|$)"}},
    {"route_normal", "Point", {"^(?!.*flank).*((^|_)(normal|plus)$|(points?|switch).*_[np]$)"}},
    {"route_reverse", "Point", {"^(?!.*flank).*((^|_)(reversed?|minus)$|(points?|switch).*_[rm]$)"}},
    {"route_entry", "Signal", {"(^|_)(entry|entrance|source|src|start|from)(_signal)?$"}},
    {"route_exit", "Signal", {"(^|_)(exit|destination|dst|end|to)(_signal)?$"}},
    {"route_protecting", "Signal", {"protecting|signals_at_(stop|danger)"}},
};

const char *word_type_name(const char *word) {
    for (size_t i = 0; i < G_N_ELEMENTS(WORDS); i++)
        if (!strcmp(WORDS[i].word, word))
            return WORDS[i].type;
    return NULL;
}

static const Column *column_like(const Dataset *dataset, const Table *table, const char *pattern) {
    for (guint i = 0; i < dataset->columns->len; i++) {
        const Column *column = dataset_column(dataset, i);
        if (column->slot && column->slot->table == table &&
            g_regex_match_simple(pattern, column->identifier, G_REGEX_CASELESS, 0))
            return column;
    }
    return NULL;
}

static GArray *words_of(Arena *arena, const Dataset *dataset, const Table *table) {
    GArray *defines = arena_vector(arena, sizeof(ProjectDefine));
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(WORDS); i++) {
        const Column *column = NULL;
        for (const char *const *header = WORDS[i].headers; *header && !column; header++)
            column = column_like(dataset, table, *header);
        if (!column || !g_hash_table_add(taken, (void *)column) ||
            g_hash_table_contains(dataset->column_names, WORDS[i].word))
            continue;
        const ProjectDefine define = {{WORDS[i].word, NOWHERE}, {column->identifier, NOWHERE}};
        g_array_append_val(defines, define);
    }
    // Much that is no route has a start and an end, and signals come last.
    if (defines->len && !strcmp(word_type_name(g_array_index(defines, ProjectDefine, 0).name.text), "Signal"))
        g_array_set_size(defines, 0);
    return defines;
}

// All come from one table. A lone match is more likely chance.
GArray *guess_words(Arena *arena, const Dataset *dataset) {
    GArray *best = arena_vector(arena, sizeof(ProjectDefine));
    for (guint i = 0; i < dataset->tables->len; i++) {
        const Table *table = dataset->tables->pdata[i];
        GArray *found = table->subject ? words_of(arena, dataset, table) : best;
        best = found->len > MAX(best->len, 1) ? found : best;
    }
    return best;
}

// What follows the name in each item, if they all are a name and one of a few states. Else NULL.
static GPtrArray *compound_endings(Arena *arena, const Slot *slot) {
    g_autoptr(GRegex) compound = g_regex_new("^[\\w.-]*\\d[\\w.-]*(:\\pL+|=\\pL+| \\(\\pL+\\))$", 0, 0, NULL);
    GPtrArray *endings = arena_list(arena);
    for (guint i = 0; i < slot->items->len && endings->len <= MOST_STATES; i++) {
        g_autoptr(GMatchInfo) match = NULL;
        if (!g_regex_match(compound, slot_item(slot, i)->text, 0, &match))
            return NULL;
        g_autofree char *ending = g_match_info_fetch(match, 1);
        if (!g_ptr_array_find_with_equal_func(endings, ending, g_str_equal, NULL))
            g_ptr_array_add(endings, arena_string(arena, ending));
    }
    return endings->len <= MOST_STATES ? endings : NULL;
}

static void split_compounds(Arena *arena, const Table *table, const TableDeclaration *declaration) {
    for (guint s = 0; s < table->slots->len; s++) {
        const Slot *slot = table->slots->pdata[s];
        const GPtrArray *endings = compound_endings(arena, slot);
        for (guint i = 0; endings && i < endings->len; i++) {
            const char *ending = endings->pdata[i];
            const ColumnDeclaration column = {
                .name = {table_identifier(arena, arena_printf(arena, "%s %s", slot->short_header, ending)),
                         slot->place},
                .header = {slot->header, slot->place},
                .pattern = pattern_new(arena, arena_printf(arena, "{}%s", ending))};
            g_ptr_array_add(declaration->columns, arena_copy(arena, &column, sizeof column));
        }
    }
}

void guess_tables(Arena *arena, Project *project, const GArray *files) {
    g_autoptr(Diagnostics) ignored = diagnostics_new(); // reading them in earnest says it all again
    for (guint f = 0; f < files->len; f++) {
        const FileName file = g_array_index(files, FileName, f);
        const Input *input = input_read(arena, project, file, ignored);
        for (guint i = 0; input && i < input->grids->len; i++) {
            const Grid *grid = input->grids->pdata[i];
            const Table *table = grid->declaration ? NULL : table_read(arena, grid, NULL, ignored);
            TableDeclaration *declaration = table_declaration_new(arena);
            declaration->file.text = file.path;
            declaration->part = grid->name;
            declaration->merge = table && table->merged;
            declaration->ignored = !table && grid->origin == GRID_SHEET && input->grids->len > 1;
            if (table)
                split_compounds(arena, table, declaration);
            if (declaration->ignored || declaration->columns->len)
                g_ptr_array_add(project->tables, declaration);
        }
    }
}
