#include "reports/abstract.h"

#include "reports/gates/xml.h"
#include "reports/suites/suites.h"

enum { FAILURES_SHOWN = 3 };

static void print_row(const Page *page, Sheet *sheet, Ink ink, const json_t *row, const char *const *keys) {
    sheet_cell(sheet, row ? ink : INK_FAINT, row ? field_text(row, *keys) : "");
    for (keys++; *keys; keys++)
        sheet_number(sheet, row ? ink : INK_FAINT, row ? page_count(page, field_count(row, *keys)) : *keys);
    sheet_end_row(sheet);
}

static void print_tests(const Page *page, const json_t *abstract, bool run) {
    const char *const keys[] = {"name", "routes", "instances", run ? "passed" : NULL, "failed", NULL};
    page_heading(page, "Abstract tests",
                 arena_printf(page->arena, "%s, %s", field_text(abstract, "file"),
                              field_is(abstract, "combinations", "all") ? "every combination"
                                                                        : "one failing condition at a time"));
    Sheet *sheet = sheet_new(page, 2);
    print_row(page, sheet, INK_FAINT, NULL, keys);
    for (size_t i = 0; i < field_size(abstract, "tests"); i++) {
        const json_t *test = field_item(abstract, "tests", i);
        print_row(page, sheet, field_count(test, "failed") ? INK_BAD : INK_PLAIN, test, keys);
    }
    sheet_print(sheet);
    page_line(page, INK_PLAIN, "  %s of %s, for %s",
              page_counted(page, field_count(abstract, "test_count"), "test"),
              page_counted(page, field_count(abstract, "step_count"), "step"),
              page_counted(page, field_count(abstract, "routes"), "route"));
}

static const char *unreached_text(const Page *page, const json_t *state) {
    const size_t routes = field_size(state, "routes");
    if (!routes)
        return arena_printf(page->arena, "Nothing reaches the state %s.", field_text(state, "state"));
    return arena_printf(
        page->arena, "Nothing reaches the state %s on route %s%s, so its tests are left out.",
        field_text(state, "example"), text_or_empty(field_item(state, "routes", 0)),
        routes > 1 ? arena_printf(page->arena, " (%s in all)", page_counted(page, routes, "route")) : "");
}

static void print_gaps(const Page *page, const json_t *abstract) {
    for (size_t i = 0; i < field_size(abstract, "tests"); i++) {
        const json_t *test = field_item(abstract, "tests", i);
        if (!field_count(test, "instances"))
            page_line(page, INK_BAD, "  The test %s has no instance.", field_text(test, "name"));
    }
    for (size_t i = 0; i < field_size(abstract, "unreached"); i++)
        page_paragraph(page, INK_BAD, unreached_text(page, field_item(abstract, "unreached", i)), 2);
}

static void print_coverage(const Page *page, const json_t *document) {
    static const char *const KEYS[] = {"column", "cells", "exercised", "partly", NULL};
    uint64_t cells = 0, exercised = 0, untouched = 0, untouched_cells = 0;
    Sheet *sheet = sheet_new(page, 2);
    print_row(page, sheet, INK_FAINT, NULL, KEYS);
    for (size_t i = 0; i < field_size(document, "coverage"); i++) {
        const json_t *row = field_item(document, "coverage", i);
        cells += field_count(row, "cells");
        exercised += field_count(row, "exercised");
        if (json_object_get(row, "missed")) {
            print_row(page, sheet, INK_PLAIN, row, KEYS);
        } else {
            untouched++;
            untouched_cells += field_count(row, "cells");
        }
    }
    page_gap(page);
    page_heading(page, "Configuration coverage",
                 arena_printf(page->arena, "%s of %s with a value", page_count(page, exercised),
                              page_counted(page, cells, "subject cell")));
    sheet_print(sheet);
    if (untouched)
        page_line(page, INK_FAINT, "  Not touched: %s, with %s.", page_counted(page, untouched, "column"),
                  page_counted(page, untouched_cells, "cell"));
}

void text_instantiate(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    print_tests(&page, json_object_get(document, "abstract"), false);
    print_gaps(&page, json_object_get(document, "abstract"));
    print_coverage(&page, document);
    page_gap(&page);
    const size_t written = field_size(document, "written");
    const char *first = text_or_empty(field_item(document, "written", 0));
    g_autofree char *folder = g_path_get_dirname(first);
    if (written > 1)
        page_line(&page, INK_PLAIN, "Wrote %s to %s.", page_counted(&page, written, "file"), folder);
    else if (written)
        page_line(&page, INK_PLAIN, "Wrote %s.", first);
    else
        page_line(&page, INK_FAINT,
                  "Nothing was written. Name a folder with --output, or a file with --route too.");
}

static const char *failure_text(const Page *page, const json_t *failure) {
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "route %s", field_text(failure, "route"));
    if (*field_text(failure, "binding"))
        g_string_append_printf(text, ", %s", field_text(failure, "binding"));
    if (*field_text(failure, "inputs"))
        g_string_append_printf(text, ", with %s", field_text(failure, "inputs"));
    if (!field_count(failure, "step"))
        g_string_append(text, ", at the reset");
    else if (*field_text(failure, "preamble"))
        g_string_append_printf(text, ", in the preamble at %s", field_text(failure, "preamble"));
    return arena_printf(page->arena, "%s: %s", text->str, field_text(failure, "message"));
}

// Tests that fail in their own step come first, since those that fail in a preamble only repeat them.
static void print_failures(const Page *page, const json_t *tests) {
    size_t shown = 0;
    for (int early = 0; early < 2 && !shown; early++)
        for (size_t i = 0; i < json_array_size(tests) && shown < FAILURES_SHOWN; i++) {
            const json_t *test = json_array_get(tests, i), *failure = field_item(test, "failures", 0);
            if (!failure || (*field_text(failure, "preamble") && !early))
                continue;
            shown++;
            page_gap(page);
            page_print(page, INK_BAD, "✗ %s,", field_text(test, "name"));
            page_paragraph(page, INK_PLAIN, failure_text(page, failure), 2);
            page_steps(page, json_object_get(failure, "steps"), 2);
        }
}

void text_abstract_run(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    const json_t *abstract = json_object_get(document, "abstract");
    print_tests(&page, abstract, true);
    print_gaps(&page, abstract);
    if (*field_text(abstract, "state_port"))
        page_line(&page, INK_FAINT, "  States are checked on the output %s.",
                  field_text(abstract, "state_port"));
    else
        page_line(&page, INK_FAINT, "  No state is exposed, so only outputs are checked.");
    print_coverage(&page, document);
    print_failures(&page, json_object_get(abstract, "tests"));
    page_gap(&page);
    const uint64_t failed = field_count(document, "failed"),
                   early = field_count(document, "failed_in_preamble");
    page_print(&page, failed ? INK_BAD : INK_GOOD, "%s passed, %s failed",
               page_count(&page, field_count(document, "passed")), page_count(&page, failed));
    if (early)
        page_print(&page, INK_BAD, " (%s in a preamble)", page_count(&page, early));
    if (field_count(document, "not_run"))
        page_print(&page, INK_BAD, ", %s not run", page_count(&page, field_count(document, "not_run")));
    page_break(&page);
}

typedef struct Junit {
    const Page *page;
    const char *file;
    GString *cases;
    size_t failures;
    size_t errors;
    size_t skipped;
} Junit;

static void open_case(const Junit *junit, const char *name) {
    g_string_append_printf(junit->cases, "  <testcase classname=\"%s\" name=\"%s\">", junit->file,
                           xml_escaped(junit->page, name));
}

static void add_case(Junit *junit, const json_t *test) {
    const Page *page = junit->page;
    const char *instances = page_counted(page, field_count(test, "instances"), "instance");
    open_case(junit, field_text(test, "name"));
    if (field_count(test, "failed")) {
        junit->failures++;
        g_string_append_printf(junit->cases, "<failure message=\"%s of %s failed\">",
                               page_count(page, field_count(test, "failed")), instances);
        for (size_t i = 0; i < field_size(test, "failures"); i++)
            g_string_append_printf(junit->cases, "%s\n",
                                   xml_escaped(page, failure_text(page, field_item(test, "failures", i))));
        g_string_append(junit->cases, "</failure>");
    } else if (field_count(test, "not_run") || !field_count(test, "instances")) {
        junit->skipped++;
        g_string_append_printf(junit->cases, "<skipped message=\"%s of %s run\"/>",
                               page_count(page, field_count(test, "passed")), instances);
    }
    g_string_append(junit->cases, "</testcase>\n");
}

// One case for each abstract test, so that the file does not grow with the instances either.
void junit_abstract_run(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    const json_t *abstract = json_object_get(document, "abstract");
    g_autoptr(GString) cases = g_string_new(NULL);
    Junit junit = {&page, xml_escaped(&page, field_text(abstract, "file")), .cases = cases};
    for (size_t i = 0; i < field_size(abstract, "tests"); i++)
        add_case(&junit, field_item(abstract, "tests", i));
    for (; junit.errors < field_size(abstract, "unreached"); junit.errors++) {
        const json_t *state = field_item(abstract, "unreached", junit.errors);
        open_case(&junit, arena_printf(page.arena, "state %s", field_text(state, "state")));
        g_string_append_printf(cases, "<error message=\"%s\"/></testcase>\n",
                               xml_escaped(&page, unreached_text(&page, state)));
    }
    g_string_append_printf(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n <testsuite name=\"%s\" "
        "tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\">\n%s </testsuite>\n"
        "</testsuites>\n",
        junit.file, field_size(abstract, "tests") + junit.errors, junit.failures, junit.errors, junit.skipped,
        cases->str);
}
