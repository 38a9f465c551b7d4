// `check` and `rate` as JUnit XML. A case fails exactly when it makes the command exit with 1.
#include "reports/gates/gates.h"
#include "reports/gates/phrases.h"
#include "reports/gates/xml.h"

typedef enum CaseState { CASE_PASSED, CASE_FAILED, CASE_SKIPPED, CASE_STATES } CaseState;

typedef struct Case {
    const char *group;
    const char *name;
    const json_t *place; // may be NULL
    CaseState state;
    const char *message;
    const char *details; // escaped already; may be NULL
} Case;

typedef struct Cases {
    const Page *page;
    GString *body;
    size_t counts[CASE_STATES];
} Cases;

static void add_case(Cases *cases, Case added) {
    const Page *page = cases->page;
    const char *message = xml_escaped(page, added.message);
    cases->counts[added.state]++;
    g_string_append_printf(cases->body, "  <testcase classname=\"%s\" name=\"%s\"",
                           xml_escaped(page, added.group), xml_escaped(page, added.name));
    if (json_is_object(added.place))
        g_string_append_printf(cases->body, " file=\"%s\" line=\"%" G_GUINT64_FORMAT "\"",
                               xml_escaped(page, field_text(added.place, "file")),
                               field_count(added.place, "line"));
    if (added.state == CASE_FAILED)
        g_string_append_printf(cases->body, "><failure message=\"%s\">%s</failure></testcase>\n", message,
                               added.details ? added.details : message);
    else if (added.state == CASE_SKIPPED)
        g_string_append_printf(cases->body, "><skipped message=\"%s\"/></testcase>\n", message);
    else if (*message)
        g_string_append_printf(cases->body, "><system-out>%s</system-out></testcase>\n", message);
    else
        g_string_append(cases->body, "/>\n");
}

static void print_suite(const Cases *cases, const json_t *document) {
    const size_t *counts = cases->counts;
    g_string_append_printf(cases->page->out,
                           "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
                           " <testsuite name=\"wheeltap %s\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" "
                           "skipped=\"%zu\">\n%s </testsuite>\n</testsuites>\n",
                           field_text(document, "command"),
                           counts[CASE_PASSED] + counts[CASE_FAILED] + counts[CASE_SKIPPED],
                           counts[CASE_FAILED], counts[CASE_SKIPPED], cases->body->str);
}

void junit_check(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    g_autoptr(GString) body = g_string_new(NULL);
    Cases cases = {.page = &page, .body = body};
    for (size_t i = 0; i < field_size(document, "rules"); i++) {
        const json_t *rule = field_item(document, "rules", i);
        const uint64_t count = field_count(rule, "violations");
        g_autoptr(GString) details = g_string_new(NULL);
        for (size_t v = 0; v < field_size(rule, "details"); v++)
            g_string_append_printf(
                details, "%s\n", xml_escaped(&page, phrase_violation(&page, field_item(rule, "details", v))));
        if (count > field_size(rule, "details"))
            g_string_append_printf(details, "and %s more\n",
                                   page_count(&page, count - field_size(rule, "details")));
        const uint64_t undecided = field_count(rule, "undecided");
        add_case(&cases, (Case){"rules", field_text(rule, "name"), json_object_get(rule, "place"),
                                count       ? CASE_FAILED
                                : undecided ? CASE_SKIPPED
                                            : CASE_PASSED,
                                count       ? page_counted(&page, count, "violation")
                                : undecided ? page_counted(&page, undecided, "undecided binding")
                                            : "",
                                details->str});
    }
    print_suite(&cases, document);
}

// JUnit has no warning. One shows as skipped, which neither fails the job nor passes for met.
static void add_contract(Cases *cases, const json_t *contract) {
    Arena *arena = cases->page->arena;
    const CaseState state = field_is(contract, "verdict", "met")       ? CASE_PASSED
                            : field_is(contract, "verdict", "warning") ? CASE_SKIPPED
                                                                       : CASE_FAILED;
    add_case(cases, (Case){arena_printf(arena, "contracts.%s", field_text(contract, "rule")),
                           arena_printf(arena, "%s, %s", field_text(contract, "column"),
                                        field_text(contract, "kind")),
                           json_object_get(contract, "place"), state,
                           .message = arena_printf(arena, "%s: %s", field_text(contract, "verdict"),
                                                   phrase_contract(cases->page, contract))});
}

void junit_rate(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    g_autoptr(GString) body = g_string_new(NULL);
    Cases cases = {.page = &page, .body = body};
    const json_t *min_score = json_object_get(document, "min_score");
    const char *total = phrase_total(&page, total_of(json_object_get(document, "exact")), "single fault");
    add_case(&cases, (Case){"score", "minimum score",
                            .state = !min_score                     ? CASE_SKIPPED
                                     : field_true(min_score, "met") ? CASE_PASSED
                                                                    : CASE_FAILED,
                            .message = arena_printf(page.arena, "%s. %s", total,
                                                    min_score ? phrase_min_score(&page, min_score)
                                                              : "No --min-score was given.")});
    for (size_t i = 0; i < field_size(document, "contracts"); i++)
        add_contract(&cases, field_item(document, "contracts", i));
    print_suite(&cases, document);
}
