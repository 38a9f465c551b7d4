#include "reports/advice/advice.h"
#include "reports/text/page.h"

enum { SIDES_SHOWN = 12 };

static const char *names_of(const Page *page, const json_t *item, const char *list) {
    return page_values(page, json_object_get(item, list));
}

static const char *coverage_without(const Page *page, const json_t *diagnosis, const json_t *rule) {
    return page_percent(page, (field_number(diagnosis, "detected") - field_number(rule, "alone")) /
                                  MAX(field_number(diagnosis, "faults"), 1));
}

static int largest_first(const void *a, const void *b) {
    const uint64_t x = field_count(*(const json_t *const *)a, "alone"),
                   y = field_count(*(const json_t *const *)b, "alone");
    return (x < y) - (x > y);
}

static void print_contributions(const Page *page, const json_t *diagnosis, const GPtrArray *rules) {
    Sheet *sheet = sheet_new(page, 2);
    page_heading(page, "Contributions",
                 "what each rule detects, what only it detects, and the coverage without it");
    sheet_cell(sheet, INK_FAINT, "rule");
    sheet_number(sheet, INK_FAINT, "detects");
    sheet_number(sheet, INK_FAINT, "only it");
    sheet_number(sheet, INK_FAINT, "without it");
    sheet_end_row(sheet);
    for (guint i = 0; i < rules->len; i++) {
        const json_t *rule = rules->pdata[i];
        const char *about = field_true(rule, "drawn") ? "~" : "";
        sheet_cell(sheet, INK_PLAIN, field_text(rule, "name"));
        sheet_number(
            sheet, field_count(rule, "detected") ? INK_PLAIN : INK_BAD,
            arena_printf(page->arena, "%s%s", about, page_count(page, field_count(rule, "detected"))));
        sheet_number(sheet, field_count(rule, "alone") ? INK_PLAIN : INK_POOR,
                     arena_printf(page->arena, "%s%s", about, page_count(page, field_count(rule, "alone"))));
        sheet_number(sheet, INK_PLAIN, coverage_without(page, diagnosis, rule));
        sheet_end_row(sheet);
    }
    sheet_print(sheet);
}

// Each gives what there is to say of a rule under its heading, or NULL.
typedef const char *Remark(const Page *page, const json_t *rule);

static const char *remark_idle(const Page *page, const json_t *rule) {
    if (field_is(rule, "status", "not_run"))
        return "reads no subject column, so it was not run on any mutant";
    if (!field_is(rule, "status", "detects_nothing"))
        return NULL;
    if (field_count(rule, "violations"))
        return arena_printf(page->arena, "has %s already, and is blind there",
                            page_counted(page, field_count(rule, "violations"), "violation"));
    return field_true(rule, "guard_never_true") ? "its guard is never true" : "holds on every mutant";
}

static const char *remark_guard(const Page *page, const json_t *rule) {
    if (!field_true(rule, "guard_never_true"))
        return NULL;
    return field_count(rule, "detected")
               ? arena_printf(page->arena, "detects %s that make it true, so this may be meant",
                              page_counted(page, field_count(rule, "detected"), "fault"))
               : "claims nothing of this data; check the guard";
}

static const char *remark_subsumed(const Page *page, const json_t *rule) {
    if (!field_is(rule, "status", "subsumed"))
        return NULL;
    return field_size(rule, "subsumed_by")
               ? arena_printf(page->arena, "by %s%s", field_size(rule, "subsumed_by") > 1 ? "each of " : "",
                              names_of(page, rule, "subsumed_by"))
           : field_size(rule, "equal_to")
               ? arena_printf(page->arena, "detects the same as %s", names_of(page, rule, "equal_to"))
               : "by several rules together";
}

// Returns whether there was any.
static bool print_remarks(const Page *page, const json_t *diagnosis, const char *title, const char *about,
                          Remark *remark_on) {
    bool any = false;
    for (size_t i = 0; i < field_size(diagnosis, "rules"); i++) {
        const json_t *rule = field_item(diagnosis, "rules", i);
        const char *remark = remark_on(page, rule);
        if (!remark)
            continue;
        if (!any)
            page_heading(page, title, about);
        any = true;
        page_flow(page, INK_BOLD, field_text(rule, "name"), 2);
        page_print(page, INK_FAINT, " (%s)", page_place(page, json_object_get(rule, "place")));
        page_paragraph(
            page, INK_PLAIN,
            arena_printf(page->arena, "%s%s", remark, field_true(rule, "drawn") ? " (on a sample)" : ""), 4);
    }
    return any;
}

static void print_spares(const Page *page, const json_t *diagnosis) {
    json_t *spares = arena_json(page->arena, json_array());
    size_t subsumed = 0;
    for (size_t i = 0; i < field_size(diagnosis, "rules"); i++) {
        const json_t *rule = field_item(diagnosis, "rules", i);
        subsumed += field_is(rule, "status", "subsumed");
        if (field_true(rule, "spare"))
            json_array_append(spares, json_object_get(rule, "name"));
    }
    const char *figures =
        subsumed == 1 ? "The figures stay the same without it."
        : subsumed == json_array_size(spares)
            ? "The figures stay the same without all of them."
            : arena_printf(
                  page->arena,
                  "Some cover one another, so not all can go. The figures stay the same without: %s.",
                  page_values(page, spares));
    page_paragraph(page, INK_FAINT,
                   arena_printf(page->arena,
                                "%s That is no reason to delete a rule: it may still matter for compound "
                                "faults, or on other data.",
                                figures),
                   2);
}

static void print_sides(const Page *page, const json_t *sides) {
    const size_t count = json_array_size(sides);
    if (count)
        page_heading(page, "Without a converse",
                     "rules that bound a column from one side, where the other is open");
    for (size_t i = 0; i < MIN(count, SIDES_SHOWN); i++) {
        const json_t *side = json_array_get(sides, i);
        const bool extra = field_is(side, "blind_to", "extra");
        page_flow(page, INK_BOLD, field_text(side, "column"), 2);
        page_line(page, INK_POOR, " needs %s bound", extra ? "an upper" : "a lower");
        page_paragraph(
            page, INK_PLAIN,
            arena_printf(page->arena,
                         "%s notice%s a value too %s, but not one too %s. All rules together miss %s of %s "
                         "such faults%s.",
                         names_of(page, side, "rules"), field_size(side, "rules") == 1 ? "s" : "",
                         extra ? "few" : "many", extra ? "many" : "few",
                         page_count(page, field_count(side, "faults") - field_count(side, "detected")),
                         page_count(page, field_count(side, "faults")),
                         field_true(side, "drawn") ? ", as estimated from a sample" : ""),
            4);
    }
    if (count > SIDES_SHOWN)
        page_line(page, INK_FAINT, "  and %zu more; --format json has them all", count - SIDES_SHOWN);
}

static void print_applicability(const Page *page, const json_t *diagnosis, const GPtrArray *rules) {
    const json_t *test = json_object_get(diagnosis, "applicability");
    page_heading(page, "Applicability", "coverage must fall when an important rule is dropped");
    if (!field_true(test, "passed") || !rules->len) {
        page_paragraph(
            page, INK_BAD,
            "It falls for no rule. Unless rules repeat one another, these figures do not measure this set.",
            2);
        return;
    }
    page_paragraph(
        page, INK_PLAIN,
        arena_printf(page->arena,
                     "It falls for %s of %s, and most for %s, to %s. If a rule that you hold important has 0 "
                     "under \"only it\", find out why before you rely on the ratings.",
                     page_count(page, field_count(test, "falls")), page_counted(page, rules->len, "rule"),
                     field_text(rules->pdata[0], "name"), coverage_without(page, diagnosis, rules->pdata[0])),
        2);
}

void text_diagnose(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    const json_t *diagnosis = json_object_get(document, "diagnosis");
    GPtrArray *rules = arena_list(page.arena);
    for (size_t i = 0; i < field_size(diagnosis, "rules"); i++)
        g_ptr_array_add(rules, (void *)field_item(diagnosis, "rules", i));
    g_ptr_array_sort(rules, largest_first);
    page_line(&page, INK_PLAIN, "%s against %s: %s detected (%s)", page_counted(&page, rules->len, "rule"),
              page_counted(&page, field_count(diagnosis, "faults"), "single fault"),
              page_count(&page, field_count(diagnosis, "detected")),
              coverage_without(&page, diagnosis, NULL));
    if (field_true(diagnosis, "drawn"))
        page_line(&page, INK_POOR,
                  "Some rows are samples, so these totals and the counts with ~ are estimates.");
    print_contributions(&page, diagnosis, rules);
    if (print_remarks(&page, diagnosis, "Detect nothing", "of these single faults", remark_idle))
        page_paragraph(&page, INK_FAINT,
                       "Such a rule may still matter for compound faults, or on other data.", 2);
    print_remarks(&page, diagnosis, "Guard never true", "on the unmutated data", remark_guard);
    if (print_remarks(&page, diagnosis, "Subsumed", "on these single faults, others detect all that they do",
                      remark_subsumed))
        print_spares(&page, diagnosis);
    print_sides(&page, json_object_get(diagnosis, "one_sided"));
    if (field_size(diagnosis, "unread_columns")) {
        page_heading(&page, "Read by no rule",
                     page_counted(&page, field_size(diagnosis, "unread_columns"), "column"));
        page_paragraph(&page, INK_PLAIN, names_of(&page, diagnosis, "unread_columns"), 2);
    }
    print_applicability(&page, diagnosis, rules);
}
