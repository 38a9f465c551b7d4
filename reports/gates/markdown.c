// Summaries of `check`, `rate` and `mine` for a merge request.
#include "reports/gates/gates.h"
#include "reports/gates/markup.h"
#include "reports/gates/phrases.h"

enum { VIOLATIONS_SHOWN = 5 };

// The items of a list whose count is not 0.
static GPtrArray *items_with(const Page *page, const json_t *document, const char *list, const char *count) {
    GPtrArray *items = arena_list(page->arena);
    for (size_t i = 0; i < field_size(document, list); i++)
        if (field_count(field_item(document, list, i), count))
            g_ptr_array_add(items, (void *)field_item(document, list, i));
    return items;
}

// The same for those whose field has a text.
static void add_items_of(GPtrArray *items, const json_t *list, const char *key, const char *text) {
    for (size_t i = 0; i < json_array_size(list); i++)
        if (field_is(json_array_get(list, i), key, text))
            g_ptr_array_add(items, json_array_get(list, i));
}

static void print_broken(const Page *page, const json_t *rule) {
    const size_t shown = MIN(field_size(rule, "details"), VIOLATIONS_SHOWN);
    markdown_heading(page, 3,
                     arena_printf(page->arena, "%s: %s", field_text(rule, "name"),
                                  page_counted(page, field_count(rule, "violations"), "violation")));
    for (size_t i = 0; i < shown; i++)
        markdown_item(page, phrase_violation(page, field_item(rule, "details", i)));
    markdown_left_out(page, field_count(rule, "violations"), shown);
}

void markdown_check(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    const GPtrArray *broken = items_with(&page, document, "rules", "violations");
    const char *rules = page_counted(&page, field_size(document, "rules"), "rule");
    markdown_heading(
        &page, 2,
        broken->len ? arena_printf(page.arena, "Wheeltap check: violations in %u of %s", broken->len, rules)
                    : arena_printf(page.arena, "Wheeltap check: no violations in %s", rules));
    for (guint i = 0; i < MIN(broken->len, MARKDOWN_ROWS); i++)
        print_broken(&page, broken->pdata[i]);
    if (broken->len > MARKDOWN_ROWS)
        markdown_heading(&page, 3, page_counted(&page, broken->len - MARKDOWN_ROWS, "more broken rule"));
    const guint undecided = items_with(&page, document, "rules", "undecided")->len;
    if (undecided)
        markdown_paragraph(&page, arena_printf(page.arena, "Undecided at the ends of a history: %s.",
                                               page_counted(&page, undecided, "rule")));
    markdown_paragraph(&page, phrase_provenance(&page, document));
}

static void print_contracts(const Page *page, const json_t *contracts) {
    GPtrArray *unmet = arena_list(page->arena);
    add_items_of(unmet, contracts, "verdict", "error");
    add_items_of(unmet, contracts, "verdict", "warning");
    if (json_array_size(contracts))
        markdown_heading(page, 3,
                         arena_printf(page->arena, "Contracts: %zu of %zu met",
                                      json_array_size(contracts) - unmet->len, json_array_size(contracts)));
    if (unmet->len)
        markdown_table(page, "Verdict|Rule|Column|Kind|Finding");
    for (guint i = 0; i < MIN(unmet->len, MARKDOWN_ROWS); i++) {
        const json_t *contract = unmet->pdata[i];
        markdown_row(page, (const char *[]){field_text(contract, "verdict"), field_text(contract, "rule"),
                                            field_text(contract, "column"), field_text(contract, "kind"),
                                            phrase_contract(page, contract), NULL});
    }
    markdown_left_out(page, unmet->len, MARKDOWN_ROWS);
}

typedef struct Weakness {
    const char *column;
    Total total;
    const char *ratings;
} Weakness;

static int most_missed_first(const void *a, const void *b) {
    const Total *x = &((const Weakness *)a)->total, *y = &((const Weakness *)b)->total;
    const uint64_t first = x->mutants - x->detected, second = y->mutants - y->detected;
    return (first < second) - (first > second);
}

// Rows come sorted by column.
static void print_weak_columns(const Page *page, const json_t *rows) {
    GArray *weak = arena_vector(page->arena, sizeof(Weakness));
    for (size_t i = 0; i < json_array_size(rows);) {
        Weakness column = {field_text(json_array_get(rows, i), "column"), .ratings = ""};
        for (const json_t *row; (row = json_array_get(rows, i)) && field_is(row, "column", column.column);
             i++) {
            total_add(&column.total, row);
            if (field_count(row, "detected") < field_count(row, "mutants"))
                column.ratings =
                    arena_printf(page->arena, "%s%s%s %s", column.ratings, *column.ratings ? ", " : "",
                                 field_text(row, "kind"), page_percent(page, field_number(row, "ratio")));
        }
        g_array_append_vals(weak, &column, column.total.detected < column.total.mutants);
    }
    if (!weak->len)
        return;
    g_array_sort(weak, most_missed_first);
    markdown_heading(page, 3, "Columns with missed faults");
    markdown_table(page, "Column|>Missed|>Detected|Kinds below 100%");
    for (guint i = 0; i < MIN(weak->len, MARKDOWN_ROWS); i++) {
        const Weakness *column = &g_array_index(weak, Weakness, i);
        markdown_row(page,
                     (const char *[]){arena_printf(page->arena, "%s%s", column->column,
                                                   column->total.drawn ? " (sample)" : ""),
                                      page_count(page, column->total.mutants - column->total.detected),
                                      page_percent(page, total_ratio(column->total)), column->ratings, NULL});
    }
    markdown_left_out(page, weak->len, MARKDOWN_ROWS);
}

// What a reader of the figures must know too.
static void print_cautions(const Page *page, const json_t *document) {
    GPtrArray *open = arena_list(page->arena);
    add_items_of(open, json_object_get(document, "verdicts"), "status", "open");
    const guint broken = items_with(page, document, "rules", "violations")->len;
    size_t unread = 0;
    for (size_t i = 0; i < field_size(document, "columns"); i++)
        unread += !field_true(field_item(document, "columns", i), "read");
    if (unread)
        markdown_paragraph(page, arena_printf(page->arena, "No rule reads %zu of the %s.", unread,
                                              page_counted(page, field_size(document, "columns"), "column")));
    if (broken)
        markdown_paragraph(page, arena_printf(page->arena,
                                              "The unmutated data breaks %s. A rule is blind where it fails.",
                                              page_counted(page, broken, "rule")));
    if (open->len)
        markdown_paragraph(page, arena_printf(page->arena, "Still undetected: %s found in review.",
                                              page_counted(page, open->len, "real error")));
}

void markdown_rate(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    const json_t *exact = json_object_get(document, "exact"),
                 *min_score = json_object_get(document, "min_score");
    markdown_heading(
        &page, 2,
        arena_printf(page.arena, "Wheeltap rate: %s", phrase_total(&page, total_of(exact), "single fault")));
    if (min_score)
        markdown_paragraph(&page, arena_printf(page.arena, "Minimum score %s: %s",
                                               field_true(min_score, "met") ? "met" : "missed",
                                               phrase_min_score(&page, min_score)));
    const Total slips = total_of(json_object_get(document, "sampled"));
    if (slips.mutants)
        markdown_paragraph(&page, arena_printf(page.arena, "Of likely slips, which are sampled: %s.",
                                               phrase_total(&page, slips, "mutant")));
    print_cautions(&page, document);
    print_contracts(&page, json_object_get(document, "contracts"));
    print_weak_columns(&page, exact);
    markdown_paragraph(&page, phrase_provenance(&page, document));
}

void markdown_mine(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    const GPtrArray *groups = items_with(&page, document, "groups", "unreviewed");
    uint64_t unreviewed = 0;
    for (guint i = 0; i < groups->len; i++)
        unreviewed += field_count(groups->pdata[i], "unreviewed");
    markdown_heading(&page, 2,
                     arena_printf(page.arena, "Wheeltap mine: %s",
                                  page_counted(&page, unreviewed, "unreviewed survivor")));
    markdown_paragraph(
        &page, arena_printf(page.arena, "%s. The search for compound faults judged %s.",
                            phrase_total(&page, total_of(json_object_get(document, "exact")), "single fault"),
                            page_counted(&page, field_count(document, "searched"), "mutant")));
    print_cautions(&page, document);
    if (groups->len)
        markdown_table(&page, "Group|>Unreviewed|Hole|Example");
    for (guint i = 0; i < MIN(groups->len, MARKDOWN_ROWS); i++) {
        const json_t *group = groups->pdata[i];
        markdown_row(
            &page,
            (const char *[]){field_text(group, "id"), page_count(&page, field_count(group, "unreviewed")),
                             field_text(group, "sentence"),
                             phrase_edits(&page, json_object_get(json_object_get(group, "example"), "edits")),
                             NULL});
    }
    markdown_left_out(&page, groups->len, MARKDOWN_ROWS);
    markdown_paragraph(&page, phrase_provenance(&page, document));
}
