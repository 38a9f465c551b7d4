#include "reports/advice/suggest.h"

#include "base/text.h"
#include "reports/text/page.h"

enum { COMMENT_WIDTH = 100 };

#define TEXT(...) arena_printf(page->arena, __VA_ARGS__)

// Whatever is printed through a page stays on its line, so nothing in a comment can get out of it.
static void comment(const Page *page, Ink ink, const char *text) {
    g_auto(GStrv) words = g_strsplit(text, " ", -1);
    for (char **word = words; *word;) {
        page_print(page, ink, "//");
        size_t width = strlen("//");
        do {
            width += 1 + text_width(*word);
            page_print(page, ink, " %s", *word++);
        } while (*word && width + text_width(*word) < COMMENT_WIDTH);
        page_break(page);
    }
}

static void heading(const Page *page, const char *title, const char *about) {
    page_gap(page);
    comment(page, INK_BOLD, TEXT("---- %s ----", title));
    comment(page, INK_PLAIN, about);
}

static void print_lines(const Page *page, const char *prefix, const char *text) {
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line && **line; line++)
        page_line(page, line == lines ? INK_BOLD : INK_PLAIN, "%s%s", prefix, *line);
}

static const char *share(const Page *page, const json_t *figures, const char *field) {
    return page_percent(page, field_number(figures, field) / MAX(field_number(figures, "mutants"), 1));
}

static void print_totals(const Page *page, const json_t *document) {
    const uint64_t mutants = field_count(document, "mutants"), after = field_count(document, "after");
    const size_t rules = field_size(document, "rules");
    const char *present =
        TEXT("The present rules detect %s of %s (%s).", page_count(page, field_count(document, "before")),
             page_counted(page, mutants, "single fault"), share(page, document, "before"));
    if (!rules) {
        comment(page, INK_BOLD, "No rule is proposed.");
        comment(page, INK_PLAIN, mutants ? present : "There is no single fault to make of this data.");
        return;
    }
    comment(page, INK_BOLD,
            TEXT("%s, for an engineer to judge.", page_counted(page, rules, "proposed rule")));
    comment(page, INK_PLAIN,
            "Each holds on the data, which does not make it a principle of signalling: an error that is made "
            "throughout looks like a law. Keep only the rules that you can justify.");
    comment(page, INK_PLAIN, " ");
    comment(page, INK_PLAIN, present);
    comment(page, INK_GOOD,
            TEXT("With %s they detect %s (%s), and miss %s.", rules == 1 ? "this one" : "these",
                 page_count(page, after), share(page, document, "after"), page_count(page, mutants - after)));
}

static void print_trials(const Page *page, const json_t *document) {
    for (size_t i = 0; i < field_size(document, "trials"); i++) {
        const json_t *trial = field_item(document, "trials", i);
        const size_t held = field_size(trial, "held");
        comment(page, INK_PLAIN,
                TEXT("Leaving out %s, the search finds %s, of which %s there too.",
                     page_values(page, json_object_get(trial, "left_out")),
                     page_counted(page, held + field_size(trial, "broken"), "law"),
                     TEXT("%s hold%s", page_count(page, held), held == 1 ? "s" : "")));
    }
}

static const char *evidence_text(const Page *page, const json_t *rule) {
    const json_t *evidence = json_object_get(rule, "evidence");
    const uint64_t bits = field_count(evidence, "bits");
    return TEXT("Evidence: %s, %s distinct%s.", page_counted(page, field_count(evidence, "rows"), "row"),
                page_count(page, field_count(evidence, "cases")),
                bits ? TEXT("; %s against coincidence", page_counted(page, bits, "bit")) : "");
}

static void print_rule(const Page *page, const json_t *rule, size_t trials) {
    page_gap(page);
    comment(page, INK_FAINT,
            TEXT("Proposal (%s): detects %s.", field_text(rule, "law"),
                 page_counted(page, field_count(rule, "gain"), "more single fault")));
    comment(page, INK_FAINT, evidence_text(page, rule));
    if (trials)
        comment(page, INK_FAINT,
                TEXT("Found again in %s of %s that leave data out.",
                     page_count(page, field_count(rule, "found_again")),
                     page_counted(page, trials, "trial")));
    if (!field_true(rule, "layout_only"))
        comment(page, INK_FAINT,
                "It relies on other control data, so it misses an error that is made in both.");
    print_lines(page, "", field_text(rule, "text"));
}

static void print_near_rule(const Page *page, const json_t *rule, bool several) {
    page_gap(page);
    comment(page, INK_FAINT, evidence_text(page, rule));
    print_lines(page, "// ", field_text(rule, "text"));
    comment(page, INK_POOR, "Broken by:");
    for (size_t i = 0; i < field_size(rule, "exceptions"); i++) {
        const json_t *exception = field_item(rule, "exceptions", i);
        const char *place = page_place(page, json_object_get(exception, "place"));
        const char *key = field_text(exception, "key");
        page_line(page, INK_POOR, "//   %s%s%s", *key ? key : "the table",
                  several ? TEXT(" in %s", field_text(exception, "dataset")) : "",
                  *place ? TEXT(" (%s)", place) : "");
        page_line(page, INK_PLAIN, "//     %s", field_text(exception, "reason"));
    }
}

static void print_open_column(const Page *page, const json_t *column) {
    g_autoptr(GString) survivors = g_string_new(NULL);
    const char *kind = NULL;
    json_t *count = NULL;
    json_object_foreach(json_object_get(column, "survivors"), kind, count)
        g_string_append_printf(survivors, "%s%s %s", survivors->len ? ", " : "",
                               page_count(page, (uint64_t)json_integer_value(count)), kind);
    page_gap(page);
    comment(page, INK_BOLD,
            TEXT("%s: %s detected. Missed: %s.", field_text(column, "name"), share(page, column, "after"),
                 survivors->str));
    if (!field_true(column, "searched"))
        comment(page, INK_PLAIN,
                "It was not searched: it needs a name and one declared type in every data set.");
    for (size_t i = 0; i < field_size(column, "templates"); i++) {
        const json_t *template = field_item(column, "templates", i);
        page_line(page, INK_PLAIN, "//   %-8s %s", field_text(template, "kind"),
                  field_text(template, "formula"));
    }
}

void text_suggest(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    print_totals(&page, document);
    print_trials(&page, document);
    for (size_t i = 0; i < field_size(document, "rules"); i++)
        print_rule(&page, field_item(document, "rules", i), field_size(document, "trials"));
    if (field_size(document, "near_rules"))
        heading(&page, "Nearly rules",
                "These hold on all rows but a few. Look at those rows: they may be errors in the data.");
    for (size_t i = 0; i < field_size(document, "near_rules"); i++)
        print_near_rule(&page, field_item(document, "near_rules", i), field_count(document, "datasets") > 1);
    for (size_t i = 0, open = 0; i < field_size(document, "columns"); i++) {
        const json_t *column = field_item(document, "columns", i);
        if (!json_object_size(json_object_get(column, "survivors")))
            continue;
        if (!open++)
            heading(&page, "Still open",
                    "Faults in these columns survive. To write a rule against one kind of fault, complete "
                    "the part of "
                    "its template that is in capitals.");
        print_open_column(&page, column);
    }
}
