#include "reports/sheet/review.h"
#include "reports/text/edits.h"
#include "reports/text/survivors.h"
#include "reports/text/text.h"
#include "reports/text/unbound.h"

static uint64_t total(const json_t *list, const char *key, int compound) {
    uint64_t sum = 0;
    for (size_t i = 0; i < json_array_size(list); i++)
        if (compound < 0 || field_true(json_array_get(list, i), "compound") == compound)
            sum += field_count(json_array_get(list, i), key);
    return sum;
}

static void print_summary(const Page *page, const json_t *document) {
    const json_t *groups = json_object_get(document, "groups");
    const uint64_t unreviewed = total(groups, "unreviewed", -1);
    page_gap(page);
    page_paragraph(page, INK_PLAIN,
                   arena_printf(page->arena,
                                "%s of %s survive. A search of %s found %s (seed %" G_GUINT64_FORMAT ").",
                                page_count(page, total(groups, "count", false)),
                                page_counted(page, total(json_object_get(document, "exact"), "mutants", -1),
                                             "single fault"),
                                page_counted(page, field_count(document, "searched"), "further mutant"),
                                page_counted(page, total(groups, "count", true), "compound survivor"),
                                field_count(document, "seed")),
                   0);
    if (!json_array_size(groups))
        return;
    page_line(page, INK_BOLD, "%s; %s unreviewed, %s harmless.",
              page_counted(page, json_array_size(groups), "group"),
              page_counted(page, unreviewed, "survivor"), page_count(page, total(groups, "harmless", -1)));
    if (field_count(document, "unconfirmed"))
        page_line(page, INK_FAINT,
                  "The reference evaluator confirmed %s of those shown; --verify has it confirm all.",
                  page_count(page, field_count(document, "confirmed")));
    else if (field_count(document, "confirmed"))
        page_line(page, INK_FAINT, "The reference evaluator confirmed each survivor shown.");
    if (unreviewed)
        page_line(page, INK_FAINT, "Record verdicts with wheeltap review.");
}

void text_mine(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    GHashTable *listed = arena_name_table(page.arena);
    size_t left_out = 0;
    for (size_t i = 0; i < field_size(document, "survivors"); i++)
        g_hash_table_add(listed, (void *)field_text(field_item(document, "survivors", i), "id"));
    for (size_t g = 0; g < field_size(document, "groups"); g++) {
        const json_t *group = field_item(document, "groups", g);
        const GPtrArray *members = review_members(page.arena, document, group);
        unsigned shown = 0;
        for (guint i = 0; i < members->len && (view->each || !shown); i++) {
            if (!g_hash_table_contains(listed, field_text(members->pdata[i], "id")))
                continue;
            if (!shown++)
                text_group_heading(&page, group);
            text_survivor(&page, members->pdata[i]);
        }
        left_out += !shown && field_count(group, "harmless") < field_count(group, "count");
    }
    if (left_out) {
        page_gap(&page);
        page_line(&page, INK_FAINT, "--limit leaves out %s.", page_counted(&page, left_out, "more group"));
    }
    text_verdicts(&page, document);
    text_not_run(&page, document);
    print_summary(&page, document);
}

void text_review(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    if (*field_text(document, "exported"))
        page_line(&page, INK_PLAIN, "Wrote %s, with %s.", field_text(document, "exported"),
                  page_counted(&page, field_count(document, "groups"), "group"));
    else if (field_size(document, "recorded"))
        page_line(&page, INK_PLAIN, "Recorded %s in %s.",
                  page_counted(&page, field_size(document, "recorded"), "verdict"),
                  field_text(document, "verdict_file"));
    else
        page_line(&page, INK_PLAIN, "No verdict was changed.");
}

void text_apply(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    text_edits(&page, json_object_get(document, "edits"), 0);
    page_gap(&page);
    page_line(&page, INK_PLAIN, "Wrote a copy of the inputs with this change in %s. To confirm it:",
              field_text(document, "output"));
    page_line(&page, INK_BOLD, "  %s", field_text(document, "check"));
}
