#include "reports/abstract.h"
#include "reports/suites/suites.h"

enum { FAILURES_SHOWN = 3 };

static const char *recipe_text(const Page *page, const json_t *suite) {
    static const char *const NAMES[][2] = {{"w", "W-method"},
                                           {"wp", "Wp-method"},
                                           {"h", "H-method"},
                                           {"best", "shortest method"},
                                           {"1", ", fixed representatives"},
                                           {"2", ", random members"},
                                           {"3", ", half boundary values"},
                                           {"4", ", refined partition"}};
    g_autoptr(GString) text =
        g_string_new(field_is(suite, "strategy", "random") ? "random inputs, sized as by the " : "");
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++)
        if (field_is(suite, "method", NAMES[i][0]) || field_is(suite, "strategy", NAMES[i][0]))
            g_string_append(text, NAMES[i][1]);
    return arena_string(page->arena, text->str);
}

// "route 7, Wp-method: 412 tests, 1,650 steps"
static const char *suite_sentence(const Page *page, const json_t *suite) {
    return arena_printf(
        page->arena, "%s: %s, %s",
        json_object_get(suite, "file")
            ? field_text(suite, "file")
            : arena_printf(page->arena, "%s, %s", field_text(suite, "model"), recipe_text(page, suite)),
        page_counted(page, field_count(suite, "test_count"), "test"),
        page_counted(page, field_count(suite, "step_count"), "step"));
}

static void print_sizes(const Page *page, const json_t *suites) {
    static const char *const COLUMNS[][2] = {{"states", "minimal_states"},
                                             {"inputs", "classes"},
                                             {"tests", "test_count"},
                                             {"steps", "step_count"}};
    Sheet *sheet = sheet_new(page, 2);
    uint64_t totals[G_N_ELEMENTS(COLUMNS)] = {0};
    const size_t count = json_array_size(suites);
    const bool abstract = json_is_string(json_object_get(json_array_get(suites, 0), "strategy"));
    for (size_t row = 0; row <= count + (count > 1); row++) {
        const json_t *suite = row ? json_array_get(suites, row - 1) : NULL;
        sheet_cell(sheet, suite ? INK_PLAIN : INK_BOLD,
                   suite ? field_text(suite, "model")
                   : row ? "all"
                         : "");
        for (size_t i = 0; i < G_N_ELEMENTS(COLUMNS); i++) {
            totals[i] += field_count(suite, COLUMNS[i][1]);
            if (!row)
                sheet_number(sheet, INK_FAINT, i == 1 && abstract ? "classes" : COLUMNS[i][0]);
            else if (suite)
                sheet_number(sheet, INK_PLAIN, page_count(page, field_count(suite, COLUMNS[i][1])));
            else
                sheet_number(sheet, INK_BOLD, i < 2 ? "" : page_count(page, totals[i]));
        }
        sheet_end_row(sheet);
    }
    sheet_print(sheet);
}

static const char *promise_text(const Page *page, const json_t *suite) {
    const uint64_t extra = field_count(suite, "extra_states");
    if (!field_true(suite, "complete"))
        return "Random tests promise nothing; they are there to compare with.";
    return arena_printf(page->arena, "Complete for implementations with %s than the minimal machine%s.",
                        extra
                            ? arena_printf(page->arena, "at most %s more", page_counted(page, extra, "state"))
                            : "no more states",
                        *field_text(suite, "strategy") ? ", which treat all inputs of a class alike" : "");
}

void text_generate(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    const json_t *suites = json_object_get(document, "suites"), *first = json_array_get(suites, 0);
    const size_t count = json_array_size(suites);
    if (json_object_get(first, "method")) {
        page_heading(&page, count == 1 ? "Suite" : "Suites", recipe_text(&page, first));
        print_sizes(&page, suites);
        page_paragraph(&page, INK_FAINT, promise_text(&page, first), 2);
    } else if (json_object_get(first, "file")) {
        page_line(&page, INK_PLAIN, "%s", suite_sentence(&page, first));
    }
    page_gap(&page);
    g_autofree char *folder = g_path_get_dirname(field_text(first, "output"));
    if (!json_object_get(first, "output"))
        page_line(&page, INK_FAINT, "Nothing was written. Add --output %s.",
                  count == 1 ? "FILE, or --format json, csv or fsmlib" : "FOLDER");
    else if (count == 1)
        page_line(&page, INK_PLAIN, "Wrote %s.", field_text(first, "output"));
    else
        page_line(&page, INK_PLAIN, "Wrote %s to %s.", page_counted(&page, count, "file"), folder);
}

// Before the first step everything is taken to be 0 or FALSE.
static void print_changes(const Page *page, Ink ink, const json_t *values, const json_t *before,
                          unsigned indent) {
    const char *name = NULL;
    const json_t *value = NULL;
    bool any = json_is_string(values);
    if (any)
        page_flow(page, ink, text_or_empty(values), indent);
    json_object_foreach((json_t *)values, name, value) {
        const char *text = text_or_empty(value);
        if (before ? field_is(before, name, text) : !strcmp(text, "0") || !strcmp(text, "NONE"))
            continue;
        page_flow(page, ink, arena_printf(page->arena, "%s=%s", name, text), indent);
        any = true;
    }
    if (!any)
        page_flow(page, INK_FAINT, "no change", indent);
}

void page_steps(const Page *page, const json_t *steps, unsigned indent) {
    for (size_t i = 0; i < json_array_size(steps); i++) {
        const json_t *step = json_array_get(steps, i), *before = i ? json_array_get(steps, i - 1) : NULL;
        page_print(page, INK_FAINT, "%*s%2zu", (int)indent, "", i + 1);
        print_changes(page, INK_PLAIN, json_object_get(step, "input"), json_object_get(before, "input"),
                      indent + 3);
        page_flow(page, INK_FAINT, "→", indent + 3);
        print_changes(page, INK_BOLD, json_object_get(step, "output"), json_object_get(before, "output"),
                      indent + 3);
        page_break(page);
    }
}

static void print_failure(const Page *page, const json_t *failure) {
    page_gap(page);
    page_print(page, INK_BAD, "✗ test %" G_GUINT64_FORMAT ", ", field_count(failure, "test"));
    if (field_count(failure, "step"))
        page_print(page, INK_BAD, "step %" G_GUINT64_FORMAT ":", field_count(failure, "step"));
    else
        page_print(page, INK_BAD, "reset:");
    page_paragraph(page, INK_PLAIN, field_text(failure, "message"), 2);
    page_steps(page, json_object_get(failure, "steps"), 2);
}

void text_run(const json_t *document, const View *view, GString *out) {
    if (json_object_get(document, "abstract")) {
        text_abstract_run(document, view, out);
        return;
    }
    g_auto(Page) page = page_new(view, out);
    page_paragraph(&page, INK_FAINT, suite_sentence(&page, json_object_get(document, "suite")), 0);
    const size_t failed = field_size(document, "failures");
    for (size_t i = 0; i < MIN(failed, FAILURES_SHOWN); i++)
        print_failure(&page, field_item(document, "failures", i));
    page_gap(&page);
    page_print(&page, failed ? INK_BAD : INK_GOOD, "%s passed, %s failed",
               page_count(&page, field_count(document, "passed")), page_count(&page, failed));
    if (field_count(document, "not_run"))
        page_print(&page, INK_BAD, ", %s not run", page_count(&page, field_count(document, "not_run")));
    page_break(&page);
    if (failed > FAILURES_SHOWN)
        page_line(&page, INK_FAINT, "Those that fail soonest are shown; --format json has all.");
    if (json_object_get(document, "program") && field_is(field_item(document, "failures", 0), "kind", "hung"))
        page_line(&page, INK_FAINT, "A program must flush its output after each reply.");
}
