// A comparison of two runs, for a terminal and for a merge request.
#include "reports/advice/advice.h"
#include "reports/gates/gates.h"
#include "reports/gates/markup.h"
#include "reports/gates/phrases.h"
#include "reports/text/edits.h"

enum { CHANGES_SHOWN = 40, SURVIVORS_SHOWN = 5 };

typedef struct Section {
    const char *change;
    const char *title;
    Ink ink;
} Section;

static const Section SECTIONS[] = {{"regressed", "Regressed", INK_BAD},
                                   {"improved", "Improved", INK_GOOD},
                                   {"removed", "Gone", INK_POOR},
                                   {"added", "New", INK_PLAIN}};

static const char *const PARTS[][2] = {
    {"new_violation", "new violation"}, {"real_error", "real error"}, {"group", "survivors"}};

static const char *part_of(const json_t *change) {
    for (size_t i = 0; i < G_N_ELEMENTS(PARTS); i++)
        if (field_is(change, "part", PARTS[i][0]))
            return PARTS[i][1];
    return field_text(change, "part");
}

static const char *value_of(const Page *page, const json_t *change, const char *run) {
    const json_t *value = json_object_get(change, run);
    if (json_is_object(value))
        return arena_printf(page->arena, "%s (%s%s missed)", page_percent(page, field_number(value, "ratio")),
                            json_object_get(value, "estimated") ? "about " : "",
                            page_count(page, row_missed(value)));
    if (json_is_integer(value))
        return field_is(change, "part", "group") ? page_count(page, field_count(change, run))
                                                 : page_counted(page, field_count(change, run), "violation");
    return json_is_string(value) ? json_string_value(value) : "absent";
}

static GPtrArray *changes_of(const Page *page, const json_t *document, const char *change) {
    GPtrArray *found = arena_list(page->arena);
    const json_t *changes = json_object_get(document, "changes");
    for (size_t i = 0; i < json_array_size(changes); i++)
        if (field_is(json_array_get(changes, i), "change", change))
            g_ptr_array_add(found, json_array_get(changes, i));
    return found;
}

static const char *verdict_of(const Page *page, const json_t *document) {
    const guint worse = changes_of(page, document, "regressed")->len;
    const guint better = changes_of(page, document, "improved")->len;
    return arena_printf(page->arena, "%s, %s",
                        worse ? page_counted(page, worse, "regression") : "no regression",
                        better ? page_counted(page, better, "improvement") : "no improvement");
}

// Sentences on what was compared, and on what the comparison cannot tell.
static GPtrArray *remarks_of(const Page *page, const json_t *document) {
    GPtrArray *remarks = arena_list(page->arena);
    const json_t *total = json_object_get(document, "total"),
                 *survivors = json_object_get(document, "survivors");
    const GPtrArray *uncertain = changes_of(page, document, "uncertain");
    guint compound = 0;
    for (guint i = 0; i < uncertain->len; i++)
        compound += field_is(uncertain->pdata[i], "part", "compound");
    if (total)
        g_ptr_array_add(remarks,
                        arena_printf(page->arena, "Single faults detected: %s before, %s after.",
                                     value_of(page, total, "before"), value_of(page, total, "after")));
    if (uncertain->len > compound)
        g_ptr_array_add(remarks,
                        arena_printf(page->arena, "Not judged, as sampling may explain it: the change in %s.",
                                     page_counted(page, uncertain->len - compound, "figure")));
    if (compound)
        g_ptr_array_add(remarks,
                        arena_printf(page->arena,
                                     "Not judged, as a search can miss one: %s that only one run found.",
                                     page_counted(page, compound, "compound group")));
    if (survivors)
        g_ptr_array_add(
            remarks,
            arena_printf(page->arena,
                         "Of the single faults that the runs list, %zu newly survive and %zu no longer do.%s",
                         field_size(survivors, "new"), field_size(survivors, "gone"),
                         field_true(survivors, "complete")
                             ? ""
                             : " The lists are not whole; mine --limit 0 lists all."));
    return remarks;
}

// The name of these is a sentence, for which a table has no room.
static bool is_wordy(const json_t *change) {
    return field_is(change, "part", "group") || field_is(change, "part", "mutant");
}

static void print_section(const Page *page, const Section *section, const GPtrArray *changes) {
    Sheet *sheet = sheet_new(page, 2);
    page_heading(page, section->title, page_count(page, changes->len));
    for (guint i = 0; i < MIN(changes->len, CHANGES_SHOWN); i++) {
        const json_t *change = changes->pdata[i];
        if (is_wordy(change))
            continue;
        sheet_cell(sheet, INK_FAINT, part_of(change));
        sheet_number(sheet, INK_PLAIN, value_of(page, change, "before"));
        sheet_cell(sheet, INK_FAINT, "→");
        sheet_cell(sheet, section->ink, value_of(page, change, "after"));
        sheet_cell(sheet, INK_PLAIN, field_text(change, "name"));
        sheet_end_row(sheet);
    }
    sheet_print(sheet);
    for (guint i = 0; i < MIN(changes->len, CHANGES_SHOWN); i++) {
        const json_t *change = changes->pdata[i];
        if (!is_wordy(change))
            continue;
        page_flow(page, INK_FAINT, part_of(change), 2);
        page_flow(page, section->ink,
                  arena_printf(page->arena, "%s → %s ", value_of(page, change, "before"),
                               value_of(page, change, "after")),
                  2);
        page_paragraph(page, INK_PLAIN, field_text(change, "name"), 4);
    }
    if (changes->len > CHANGES_SHOWN)
        page_line(page, INK_FAINT, "  and %u more; --format json has them all", changes->len - CHANGES_SHOWN);
}

void text_compare(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    page_line(&page, INK_PLAIN, "Two runs of %s: %s, then %s", field_text(document, "of"),
              field_text(json_object_get(document, "before"), "path"),
              field_text(json_object_get(document, "after"), "path"));
    for (const Section *section = SECTIONS; section < SECTIONS + G_N_ELEMENTS(SECTIONS); section++) {
        const GPtrArray *changes = changes_of(&page, document, section->change);
        if (changes->len)
            print_section(&page, section, changes);
    }
    const json_t *arrived = json_object_get(json_object_get(document, "survivors"), "new");
    const size_t shown = MIN(json_array_size(arrived), SURVIVORS_SHOWN);
    if (shown)
        page_heading(&page, "New survivors",
                     arena_printf(page.arena, "%zu of %zu", shown, json_array_size(arrived)));
    for (size_t i = 0; i < shown; i++) {
        page_line(&page, INK_FAINT, "  %s", field_text(json_array_get(arrived, i), "id"));
        text_edits(&page, json_object_get(json_array_get(arrived, i), "edits"), 4);
    }
    page_gap(&page);
    const GPtrArray *remarks = remarks_of(&page, document);
    for (guint i = 0; i < remarks->len; i++)
        page_paragraph(&page, INK_PLAIN, remarks->pdata[i], 0);
    page_line(&page, field_true(document, "regressed") ? INK_BAD : INK_GOOD, "In all: %s.",
              verdict_of(&page, document));
}

void markdown_compare(const json_t *document, const View *view, GString *out) {
    g_auto(Page) page = page_new(view, out);
    markdown_heading(&page, 2,
                     arena_printf(page.arena, "Wheeltap %s, compared: %s", field_text(document, "of"),
                                  verdict_of(&page, document)));
    for (size_t i = 0; i < field_size(document, "warnings"); i++)
        markdown_paragraph(&page, arena_printf(page.arena, "Warning: %s.",
                                               text_or_empty(field_item(document, "warnings", i))));
    const GPtrArray *remarks = remarks_of(&page, document);
    for (guint i = 0; i < remarks->len; i++)
        markdown_paragraph(&page, remarks->pdata[i]);
    for (size_t s = 0; s < G_N_ELEMENTS(SECTIONS); s++) {
        const GPtrArray *changes = changes_of(&page, document, SECTIONS[s].change);
        if (!changes->len)
            continue;
        markdown_heading(&page, 3, SECTIONS[s].title);
        markdown_table(&page, "Part|Name|>Before|>After");
        for (guint i = 0; i < MIN(changes->len, MARKDOWN_ROWS); i++)
            markdown_row(&page,
                         (const char *[]){part_of(changes->pdata[i]), field_text(changes->pdata[i], "name"),
                                          value_of(&page, changes->pdata[i], "before"),
                                          value_of(&page, changes->pdata[i], "after"), NULL});
        markdown_left_out(&page, changes->len, MARKDOWN_ROWS);
    }
    const json_t *arrived = json_object_get(json_object_get(document, "survivors"), "new");
    if (json_array_size(arrived))
        markdown_heading(&page, 3, "New survivors");
    for (size_t i = 0; i < MIN(json_array_size(arrived), MARKDOWN_ROWS); i++)
        markdown_item(
            &page, arena_printf(page.arena, "%s, %s", field_text(json_array_get(arrived, i), "id"),
                                phrase_edits(&page, json_object_get(json_array_get(arrived, i), "edits"))));
    markdown_left_out(&page, json_array_size(arrived), MARKDOWN_ROWS);
    markdown_paragraph(&page, phrase_provenance(&page, document));
}
