#include "engine/station/station.h"

#include "base/embed.h"
#include "base/store.h"
#include "base/version.h"
#include "engine/describe.h"
#include "engine/station/cook.h"
#include "engine/station/survey.h"
#include "engine/station/track.h"

#include <errno.h>

EMBED(STATION_CONTROLLER, "engine/station/recipes/controller.yaml");
EMBED(ROUTES_RULES, "engine/station/rules/routes.rules");
EMBED(LOCKING_RULES, "engine/station/rules/locking.rules");
EMBED(ASPECTS_RULES, "engine/station/rules/aspects.rules");
EMBED(APPROACH_LOCKING_RULES, "engine/station/rules/approach_locking.rules");
EMBED(POINTS_RULES, "engine/station/rules/points.rules");
EMBED(SIGNALS_RULES, "engine/station/rules/signals.rules");
EMBED(TRACKS_RULES, "engine/station/rules/tracks.rules");
EMBED(RELEASES_RULES, "engine/station/rules/releases.rules");
EMBED(OVERLAPS_RULES, "engine/station/rules/overlaps.rules");
EMBED(CROSSINGS_RULES, "engine/station/rules/crossings.rules");
EMBED(PLATFORMS_RULES, "engine/station/rules/platforms.rules");
EMBED(AREAS_RULES, "engine/station/rules/areas.rules");

// A table's rules read the layout, that table, and the tables before it.
static const char *const RULE_FILES[][2] = {
    {"routes", ROUTES_RULES},       {"locking", LOCKING_RULES},
    {"aspects", ASPECTS_RULES},     {"approach_locking", APPROACH_LOCKING_RULES},
    {"points", POINTS_RULES},       {"signals", SIGNALS_RULES},
    {"tracks", TRACKS_RULES},       {"releases", RELEASES_RULES},
    {"overlaps", OVERLAPS_RULES},   {"crossings", CROSSINGS_RULES},
    {"platforms", PLATFORMS_RULES}, {"areas", AREAS_RULES},
};

// The project file as it grows, and the counts that are reported.
typedef struct Draft {
    const Cookbook *book;
    const char *folder;
    GString *files[2]; // of the reference and of the subject, as YAML lists
    GString *rule_files;
    GString *tables;
    uint32_t columns[2];
    uint32_t rules;
    Diagnostics *diagnostics;
} Draft;

static bool claim_folder(const char *folder, Diagnostics *diagnostics) {
    if (!folder)
        return diagnose_error(diagnostics, NOWHERE, "say where the project goes, with --output FOLDER");
    if (g_mkdir_with_parents(folder, 0777))
        return diagnose_error(diagnostics, NOWHERE, "cannot make the folder %s: %s", folder,
                              g_strerror(errno));
    g_autoptr(GError) error = NULL;
    g_autoptr(GDir) listing = g_dir_open(folder, 0, &error);
    if (!listing)
        return diagnose_error(diagnostics, NOWHERE, "%s", error->message);
    return !g_dir_read_name(listing) ||
           diagnose_error(diagnostics, NOWHERE, "%s is not empty; name a new or empty folder", folder);
}

static bool save(const Draft *draft, const char *name, const char *text) {
    g_autofree char *path = g_build_filename(draft->folder, name, NULL);
    g_autofree char *parent = g_path_get_dirname(path);
    g_mkdir_with_parents(parent, 0777); // if this fails, so does the writing
    return store_write_bytes(path, text, strlen(text), draft->diagnostics);
}

static void append_cell(GString *out, const Links *links, uint32_t key) {
    const Run run = links_row(links, key);
    g_string_append(out, run.count ? "," : ",-");
    for (uint32_t i = 0; i < run.count; i++) {
        if (i)
            g_string_append_c(out, ';');
        if (links->values->elements)
            g_string_append(out, links->values->elements->pdata[run.items[i]]);
        else
            g_string_append_printf(out, "%d", run.items[i]);
    }
}

static bool write_table(Draft *draft, const Chapter *chapter) {
    // The project file tells tables apart by their names alone.
    const char *name =
        arena_printf(draft->book->arena, "%s%s.csv", chapter->subject ? "" : "layout_", chapter->name);
    const char *path =
        arena_printf(draft->book->arena, "%s/%s", chapter->subject ? "tables" : "layout", name);
    const GPtrArray *recipes = chapter->recipes;
    g_autoptr(GString) out = g_string_new(chapter->keys->name);
    g_string_append_printf(draft->files[chapter->subject], "  - %s\n", path);
    g_string_append_printf(draft->tables, "  %s:\n    key: %s\n    columns:\n", name, chapter->keys->name);
    draft->columns[chapter->subject] += recipes->len;
    for (guint i = 0; i < recipes->len; i++) {
        Recipe *recipe = recipes->pdata[i];
        g_string_append_printf(out, ",%s", recipe->name);
        g_string_append_printf(draft->tables, "      %s: {type: %s, %s}\n", recipe->name,
                               recipe_cook(draft->book, recipe)->values->name, recipe->form->declaration);
    }
    for (uint32_t key = 0; key < chapter->keys->elements->len; key++) {
        g_string_append_printf(out, "\n%s", (const char *)chapter->keys->elements->pdata[key]);
        for (guint i = 0; i < recipes->len; i++)
            append_cell(out, recipe_cook(draft->book, recipes->pdata[i]), key);
    }
    return save(draft, path, g_string_append_c(out, '\n')->str);
}

static bool write_rules(Draft *draft, const char *table, const char *text) {
    const char *path = arena_printf(draft->book->arena, "rules/%s.rules", table);
    g_string_append_printf(draft->rule_files, "  - %s\n", path);
    for (const char *at = strstr(text, "\nrule "); at; at = strstr(at + 1, "\nrule "))
        draft->rules++;
    return save(draft, path, text);
}

static void append_type(GString *out, const Sort *sort) {
    g_string_append_printf(out, "  %s: %s", sort->name, sort->open ? "open\n" : "[");
    for (guint i = 0; !sort->open && i < sort->elements->len; i++)
        g_string_append_printf(out, "%s%s", (const char *)sort->elements->pdata[i],
                               i + 1 < sort->elements->len ? ", " : "]\n");
}

static bool write_project(const Draft *draft, const Request *request) {
    g_autoptr(GString) out = g_string_new(NULL);
    g_string_append_printf(out,
                           "# Invented by: wheeltap station --routes %" G_GUINT64_FORMAT
                           " --tables %" G_GUINT64_FORMAT " --seed %" G_GUINT64_FORMAT "\n"
                           "rules:\n%sreference:\n%ssubject:\n%s\ntypes:\n",
                           request->routes, request->tables, request->seed, draft->rule_files->str,
                           draft->files[false]->str, draft->files[true]->str);
    for (guint i = 0; i < draft->book->declared->len; i++)
        append_type(out, draft->book->declared->pdata[i]);
    g_string_append_printf(out, "\ntables:\n%s\n%s", draft->tables->str, STATION_CONTROLLER);
    return save(draft, "wheeltap.yaml", out->str);
}

static bool write_station(Draft *draft, const Request *request) {
    uint64_t tables = 0;
    for (guint i = 0; i < draft->book->chapters->len; i++) {
        const Chapter *chapter = draft->book->chapters->pdata[i];
        if (chapter->subject && tables++ >= request->tables)
            continue;
        if (!write_table(draft, chapter))
            return false;
    }
    for (size_t i = 0; i < MIN(request->tables, G_N_ELEMENTS(RULE_FILES)); i++)
        if (!write_rules(draft, RULE_FILES[i][0], RULE_FILES[i][1]))
            return false;
    return write_project(draft, request);
}

static json_int_t population(const Cookbook *book, const char *sort) {
    return ((const Sort *)g_hash_table_lookup(book->sorts, sort))->elements->len;
}

Outcome make_station(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    if (!claim_folder(request->output, diagnostics))
        return (Outcome){0};
    const Cookbook *book = cookbook_new(arena);
    survey_track(book, track_lay(arena, (uint32_t)request->routes, request->seed), request->seed);
    g_autoptr(GString) reference = g_string_new(NULL);
    g_autoptr(GString) subject = g_string_new(NULL);
    g_autoptr(GString) rule_files = g_string_new(NULL);
    g_autoptr(GString) tables = g_string_new(NULL);
    Draft draft = {book,       request->output, {reference, subject},
                   rule_files, tables,          .diagnostics = diagnostics};
    if (!write_station(&draft, request))
        return (Outcome){0};
    return (Outcome){json_pack("{s:s, s:s, s:o, s:I, s:I, s:I, s:I, s:I, s:I, s:I, s:I}", "command",
                               "station", "version", WHEELTAP_VERSION, "folder", json_text(request->output),
                               "routes", population(book, "Route"), "sections", population(book, "Section"),
                               "points", population(book, "Point"), "signals", population(book, "Signal"),
                               "tables", (json_int_t)request->tables, "subject_columns",
                               (json_int_t)draft.columns[true], "reference_columns",
                               (json_int_t)draft.columns[false], "rules", (json_int_t)draft.rules),
                     false};
}
