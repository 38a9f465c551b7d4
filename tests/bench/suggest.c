// Whether `suggest` wins back a rule that is deleted from a generated station, and whether what it proposes
// holds on other stations. docs/suggest.md defines both figures. An argument gives the number of tables.
#include "engine/scoring/scratch/folder.h"
#include "reports/document.h"
#include "tests/bench/bench.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <math.h>
#include <time.h>

typedef struct Venue {
    unsigned routes;
    unsigned seed;
} Venue;

// Rules are deleted from the first, and the second checks what is proposed in their place.
static const Venue VENUES[] = {{100, 10}, {100, 11}, {100, 12}, {30, 13}, {300, 14}};

typedef struct Score {
    unsigned deleted;
    unsigned killed; // all that the deleted rule alone did
    unsigned recovered;
} Score;

G_GNUC_PRINTF(2, 3)
static json_t *run(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(Arena) own = arena_new();
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    g_auto(GStrv) words = g_strsplit(line, " ", -1);
    const Command *command = command_find(own, words[0], diagnostics);
    const Request *request = arguments_read(own, command, words + 1, diagnostics);
    json_t *document = request ? command->action(own, request, diagnostics).document : NULL;
    bench_require(document != NULL, diagnostics);
    return arena_json(arena, document);
}

static void save(const char *path, const GString *text) {
    if (!g_file_set_contents(path, text->str, (gssize)text->len, NULL))
        g_error("cannot write %s", path);
}

static void save_suggestions(const json_t *document) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < field_size(document, "rules"); i++)
        g_string_append(text, field_text(field_item(document, "rules", i), "text"));
    save("suggested.rules", text);
}

// Adds the names of the suggested rules that the venue breaks to a JSON object.
static void check_on(Arena *arena, size_t venue, json_t *broken) {
    const json_t *checked = run(arena, "check venue%zu --rules suggested.rules --limit 1", venue);
    for (size_t i = 0; i < field_size(checked, "rules"); i++)
        if (field_count(field_item(checked, "rules", i), "violations"))
            json_object_set_new(broken, field_text(field_item(checked, "rules", i), "name"), json_true());
}

// Rounded down, so that it never flatters.
static double percent(const json_t *found, const char *field) {
    return floor(1000 * field_number(found, field) / field_number(found, "mutants")) / 10;
}

static void print_generality(size_t venue) {
    g_autoptr(Arena) arena = arena_new();
    const clock_t start = clock();
    const json_t *found = run(arena, "suggest venue%zu --jobs 1", venue);
    const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    json_t *broken = arena_json(arena, json_object());
    save_suggestions(found);
    for (size_t other = 0; other < G_N_ELEMENTS(VENUES); other++)
        if (other != venue)
            check_on(arena, other, broken);
    const size_t rules = field_size(found, "rules");
    printf("%3u routes, seed %u: %.1f%% to %.1f%% in %.1f s; %zu of %zu rules hold on all other stations\n",
           VENUES[venue].routes, VENUES[venue].seed, percent(found, "before"), percent(found, "after"),
           seconds, rules - json_object_size(broken), rules);
}

static bool composes_or_inverts(const Node *node, bool in_argument) {
    const bool looks_up =
        (node->op == OP_IMAGE || node->op == OP_APPLY) && node->operands[0]->op == OP_COLUMN;
    bool found = node->op == OP_INVERSE || node->op == OP_COMPOSE || (looks_up && in_argument);
    for (uint32_t i = 0; i < node->count; i++)
        found |= composes_or_inverts(node->operands[i], in_argument || (looks_up && i));
    return found;
}

// Two of the families join rows through their variables.
static bool needs_a_join(const Rule *rule) {
    return g_str_has_prefix(rule->text->name, "join_") || g_str_has_prefix(rule->text->name, "pair_") ||
           composes_or_inverts(rule->formula->root, false);
}

static bool has_copy_in_layout(const Dataset *dataset, const Column *column) {
    for (guint i = 0; i < dataset->columns->len; i++) {
        const Column *other = dataset_column(dataset, i);
        if (!other->subject && type_equal(other->type, column->type) &&
            value_equal(other->whole, column->whole))
            return true;
    }
    return false;
}

static bool share_a_column(const Dataset *dataset, const Rule *a, const Rule *b) {
    for (guint i = 0; i < dataset->columns->len; i++) {
        const Column *column = dataset_column(dataset, i);
        if (column->subject && rule_reads(a, column) && rule_reads(b, column))
            return true;
    }
    return false;
}

// A generated file has one rule, or some defines, to a paragraph. Rules that read none of the deleted one's
// columns cannot change the result, and are left out for speed.
static void split_rules(const Workspace *workspace, const Rule *deleted) {
    const Station *station = workspace->stations->pdata[0];
    g_autoptr(GString) rest = g_string_new(NULL);
    g_autoptr(GString) own = g_string_new(NULL);
    for (guint s = 0; s < workspace->book->sources->len; s++) {
        g_auto(GStrv) paragraphs =
            g_strsplit(((const Source *)workspace->book->sources->pdata[s])->text, "\n\n", -1);
        for (char **paragraph = paragraphs; *paragraph; paragraph++) {
            const Rule *rule = NULL;
            for (guint r = 0; r < station->rules->len; r++) {
                g_autofree char *head =
                    g_strdup_printf("rule %s\n", ((const Rule *)station->rules->pdata[r])->text->name);
                rule = strstr(*paragraph, head) ? station->rules->pdata[r] : rule;
            }
            if (!rule || share_a_column(station->dataset, rule, deleted))
                g_string_append_printf(rule == deleted ? own : rest, "%s\n\n", *paragraph);
        }
    }
    save("rest.rules", rest);
    save("deleted.rules", own);
}

// The columns without a copy in the layout where the deleted rule adds to these others.
static GPtrArray *columns_that_need_it(Arena *arena, const Dataset *dataset, const char *others) {
    const json_t *without = run(arena, "rate venue0 --exact %s", others);
    const json_t *with = run(arena, "rate venue0 --exact %s --rules deleted.rules", others);
    GPtrArray *columns = arena_list(arena);
    for (size_t i = 0; i < field_size(with, "exact"); i++) {
        const json_t *row = field_item(with, "exact", i);
        Column *column = g_hash_table_lookup(dataset->column_names, field_text(row, "column"));
        if (field_count(row, "detected") > field_count(field_item(without, "exact", i), "detected") &&
            !has_copy_in_layout(dataset, column) && !g_ptr_array_find(columns, column, NULL))
            g_ptr_array_add(columns, column);
    }
    return columns;
}

static const char *options_for(Arena *arena, const GPtrArray *columns) {
    const char *options = "";
    for (guint i = 0; i < columns->len; i++)
        options = arena_printf(arena, "%s --column %s", options, ((const Column *)columns->pdata[i])->name);
    return options;
}

static void try_without(const Workspace *workspace, const Rule *rule, Score *score) {
    g_autoptr(Arena) arena = arena_new();
    const Dataset *dataset = ((const Station *)workspace->stations->pdata[0])->dataset;
    split_rules(workspace, rule);
    const GPtrArray *lost = columns_that_need_it(arena, dataset, "--rules rest.rules");
    if (!lost->len)
        return;
    save_suggestions(run(arena, "suggest venue0 --rules rest.rules%s", options_for(arena, lost)));
    const GPtrArray *still =
        columns_that_need_it(arena, dataset, "--rules rest.rules --rules suggested.rules");
    json_t *broken = arena_json(arena, json_object());
    check_on(arena, 1, broken);
    score->deleted++;
    score->killed += !still->len;
    score->recovered += !still->len && !json_object_size(broken);
    printf("  %-40s %s\n", rule->text->name,
           still->len ? arena_printf(arena, "still needed for %s", ((const Column *)still->pdata[0])->name)
           : json_object_size(broken) ? "replaced by a rule that another station breaks"
                                      : "recovered");
}

int main(int count, char **words) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Diagnostics) diagnostics = diagnostics_new();
    g_autofree char *folder = g_dir_make_tmp("wheeltap-suggest-XXXXXX", NULL);
    if (!folder || g_chdir(folder))
        g_error("cannot make a scratch folder");
    for (size_t venue = 0; venue < G_N_ELEMENTS(VENUES); venue++)
        run(arena, "station --routes %u --seed %u --tables %s --output venue%zu", VENUES[venue].routes,
            VENUES[venue].seed, count > 1 ? words[1] : "12", venue);
    for (size_t venue = 0; venue < G_N_ELEMENTS(VENUES); venue++)
        print_generality(venue);
    const Workspace *workspace = bench_open(arena, (char *[]){"venue0", NULL}, NEED_RULES, diagnostics);
    const GPtrArray *rules = ((const Station *)workspace->stations->pdata[0])->rules;
    Score score = {0};
    for (guint i = 0; i < rules->len; i++)
        if (needs_a_join(rules->pdata[i]))
            try_without(workspace, rules->pdata[i], &score);
    printf("Of %u deleted rules, the suggestions kill all that %u alone killed; %u are recovered.\n",
           score.deleted, score.killed, score.recovered);
    folder_remove(AT_FDCWD, folder);
    return 0;
}
