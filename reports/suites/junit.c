#include "reports/abstract.h"
#include "reports/gates/xml.h"
#include "reports/suites/suites.h"

void junit_run(const json_t *document, const View *view, GString *out) {
    if (json_object_get(document, "abstract")) {
        junit_abstract_run(document, view, out);
        return;
    }
    g_auto(Page) page = page_new(view, out);
    const json_t *suite = json_object_get(document, "suite");
    const size_t tests = field_count(suite, "test_count"), skipped = field_count(document, "not_run");
    const char *name =
        xml_escaped(&page, field_text(suite, json_object_get(suite, "file") ? "file" : "model"));
    const json_t **failures = ARENA_ARRAY(page.arena, const json_t *, tests + 1);
    size_t differing = 0;
    for (size_t i = 0; i < field_size(document, "failures"); i++) {
        const json_t *failure = field_item(document, "failures", i);
        failures[MIN(field_count(failure, "test"), tests)] = failure;
        differing += field_is(failure, "kind", "differs");
    }
    g_string_append_printf(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n <testsuite name=\"%s\" "
        "tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\">\n",
        name, tests, differing, field_size(document, "failures") - differing, skipped);
    for (size_t test = 1; test <= tests; test++) {
        const json_t *failure = failures[test];
        g_string_append_printf(out, "  <testcase classname=\"%s\" name=\"test %zu\"", name, test);
        if (failure)
            g_string_append_printf(
                out, "><%s type=\"%s\" message=\"step %" G_GUINT64_FORMAT ": %s\"/></testcase>\n",
                field_is(failure, "kind", "differs") ? "failure" : "error",
                xml_escaped(&page, field_text(failure, "kind")), field_count(failure, "step"),
                xml_escaped(&page, field_text(failure, "message")));
        else
            g_string_append(out, test > tests - skipped ? "><skipped/></testcase>\n" : "/>\n");
    }
    g_string_append(out, " </testsuite>\n</testsuites>\n");
}
