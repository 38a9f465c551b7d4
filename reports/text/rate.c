#include "reports/gates/phrases.h"
#include "reports/text/edits.h"
#include "reports/text/grid.h"
#include "reports/text/survivors.h"
#include "reports/text/text.h"
#include "reports/text/unbound.h"

enum { SURVIVORS_SHOWN = 4 };

static void print_total(const Page *page, const json_t *rows, const char *noun) {
    uint64_t mutants = 0;
    uint64_t detected = 0;
    bool estimated = false;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        mutants += row_faults(row);
        detected += row_faults(row) - row_missed(row);
        estimated |= json_object_get(row, "estimated") != NULL;
    }
    if (estimated)
        page_paragraph(page, INK_PLAIN,
                       arena_printf(page->arena,
                                    "About %s of about %s detected. Figures given as a 95%% interval are "
                                    "estimates from a random sample, as those faults are too many to judge.",
                                    page_percent(page, (double)detected / (double)mutants),
                                    page_counted(page, mutants, noun)),
                       2);
    else if (mutants)
        page_line(page, INK_PLAIN, "  %s of %s detected (%s); %s missed.", page_count(page, detected),
                  page_counted(page, mutants, noun), page_percent(page, (double)detected / (double)mutants),
                  page_count(page, mutants - detected));
    else
        page_line(page, INK_PLAIN, "  There is no %s to make of this data.", noun);
}

static void print_grids(const Page *page, const json_t *document, const json_t *figures, const char *about) {
    const json_t *columns = json_object_get(document, "columns");
    page_heading(page, "Exact",
                 arena_printf(page->arena, "the share of all single faults that the rules detect%s", about));
    text_grid(page, columns, json_object_get(figures, "exact"));
    print_total(page, json_object_get(figures, "exact"), "single fault");
    if (!field_size(figures, "sampled"))
        return;
    page_heading(
        page, "Sampled",
        arena_printf(page->arena, "the share of likely slips, as a 95%% interval in per cent%s", about));
    text_grid(page, columns, json_object_get(figures, "sampled"));
    print_total(page, json_object_get(figures, "sampled"), "distinct mutant");
}

static void print_rule(const Page *page, Sheet *sheet, const json_t *rule) {
    const char *name = field_text(rule, "name");
    for (size_t i = 0, count = field_size(rule, "ratings"); i < count;) {
        const char *column = field_text(field_item(rule, "ratings", i), "column");
        g_autoptr(GString) ratings = g_string_new(NULL);
        for (; i < count && field_is(field_item(rule, "ratings", i), "column", column); i++)
            if (!field_is(field_item(rule, "ratings", i), "rating", "-"))
                g_string_append_printf(ratings, "%s ", field_text(field_item(rule, "ratings", i), "rating"));
        sheet_cell(sheet, INK_PLAIN, name);
        sheet_cell(sheet, INK_FAINT, column);
        sheet_cell(sheet, ratings->len ? INK_PLAIN : INK_BAD,
                   ratings->len ? arena_string(page->arena, ratings->str) : "-");
        sheet_end_row(sheet);
        name = "";
    }
}

static void print_rules(const Page *page, const json_t *document) {
    Sheet *sheet = sheet_new(page, 2);
    g_autoptr(GString) idle = g_string_new(NULL);
    for (size_t i = 0; i < field_size(document, "rules"); i++) {
        const json_t *rule = field_item(document, "rules", i);
        print_rule(page, sheet, rule);
        if (!field_true(rule, "reads_subject"))
            g_string_append_printf(idle, "%s%s", idle->len ? ", " : "", field_text(rule, "name"));
    }
    if (page->view->by_rule) {
        page_heading(page, "Rules", "each on its own, by its exact figures");
        sheet_print(sheet);
    }
    if (idle->len) {
        page_gap(page);
        page_paragraph(
            page, INK_POOR,
            arena_printf(page->arena, "Not run on any mutant, as they read no subject column: %s", idle->str),
            0);
    }
}

static void print_contract(const Page *page, const json_t *contract) {
    const bool error = field_is(contract, "verdict", "error");
    const char *found = field_is(contract, "actual", "n/a")
                            ? "the column has no such mutants"
                            : arena_printf(page->arena, "rates %s (%s)", field_text(contract, "actual"),
                                           page_percent(page, field_number(contract, "ratio")));
    page_flow(page, error ? INK_BAD : INK_POOR, field_text(contract, "verdict"), 2);
    page_flow(page, INK_BOLD, field_text(contract, "rule"), 11);
    page_paragraph(page, INK_FAINT,
                   arena_printf(page->arena, "(%s)", page_place(page, json_object_get(contract, "place"))),
                   11);
    page_paragraph(page, INK_PLAIN,
                   arena_printf(page->arena, "promises %s for %s on %s, but %s",
                                field_text(contract, "expected"), field_text(contract, "kind"),
                                field_text(contract, "column"), found),
                   11);
}

static void print_contracts(const Page *page, const json_t *contracts) {
    size_t met = 0;
    for (size_t i = 0; i < json_array_size(contracts); i++)
        met += field_is(json_array_get(contracts, i), "verdict", "met");
    if (!json_array_size(contracts))
        return;
    page_heading(page, "Contracts",
                 arena_printf(page->arena, "%zu of %zu met", met, json_array_size(contracts)));
    for (int errors = 1; errors >= 0; errors--)
        for (size_t i = 0; i < json_array_size(contracts); i++)
            if (field_is(json_array_get(contracts, i), "verdict", errors ? "error" : "warning"))
                print_contract(page, json_array_get(contracts, i));
}

// One for a column before a second for any, and the kinds in turn, so that a few show several holes.
static const json_t *next_survivor(const json_t *survivors, const GPtrArray *shown) {
    const json_t *best = NULL;
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < json_array_size(survivors); i++) {
        const json_t *survivor = json_array_get(survivors, i);
        size_t likeness = 0;
        for (guint s = 0; s < shown->len; s++) {
            const bool same_column = field_is(shown->pdata[s], "column", field_text(survivor, "column"));
            const bool same_kind = field_is(shown->pdata[s], "kind", field_text(survivor, "kind"));
            likeness +=
                same_column && same_kind ? SIZE_MAX / 2 / SURVIVORS_SHOWN : 2U * same_column + same_kind;
        }
        if (likeness < least && likeness < SIZE_MAX / 2 / SURVIVORS_SHOWN) {
            best = survivor;
            least = likeness;
        }
    }
    return best;
}

static void print_survivors(const Page *page, const json_t *document) {
    GPtrArray *shown = arena_list(page->arena);
    const json_t *survivors = json_object_get(document, "examples");
    for (const json_t *next; shown->len < SURVIVORS_SHOWN && (next = next_survivor(survivors, shown));) {
        if (!shown->len) {
            page_heading(page, "Survivors", "some changes that no rule notices; wheeltap mine has them all");
        }
        g_ptr_array_add(shown, (void *)next);
        text_edits(page, json_object_get(next, "edits"), 2);
    }
}

void text_rate(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    const size_t datasets = field_size(document, "datasets");
    page_print(&page, INK_PLAIN, "%s against %s", page_counted(&page, field_size(document, "rules"), "rule"),
               page_counted(&page, field_size(document, "columns"), "column"));
    if (datasets)
        page_print(&page, INK_PLAIN, " of %zu data sets", datasets);
    if (json_object_get(document, "mutators"))
        page_print(&page, INK_PLAIN, ", with %s%s%s (seed %" G_GUINT64_FORMAT ")",
                   page_counted(&page, field_size(document, "mutators"), "mutator"),
                   *field_text(document, "library") ? " from " : "", field_text(document, "library"),
                   field_count(document, "seed"));
    page_break(&page);
    print_grids(&page, document, document, datasets ? " (mean)" : "");
    for (size_t i = 0; view->each && i < datasets; i++)
        print_grids(
            &page, document, field_item(document, "datasets", i),
            arena_printf(page.arena, " (%s)", field_text(field_item(document, "datasets", i), "name")));
    page_gap(&page);
    text_grid_key(&page, json_object_get(document, "thresholds"));
    print_rules(&page, document);
    text_not_run(&page, document);
    print_contracts(&page, json_object_get(document, "contracts"));
    text_verdicts(&page, document);
    print_survivors(&page, document);
    if (field_count(document, "verified")) {
        page_gap(&page);
        page_line(&page, INK_PLAIN, "The reference evaluator confirmed the verdicts on %s.",
                  page_counted(&page, field_count(document, "verified"), "mutant"));
    }
    text_min_score(&page, document);
}
