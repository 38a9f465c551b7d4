#include "reports/scores/change.h"
#include "reports/scores/scores.h"
#include "reports/text/page.h"

enum { SHOWN = 20, DIFF_LINES = 8, PLACES_SHOWN = 4 };

static const char *spot(const Page *page, const json_t *place) {
    return json_is_object(place) ? arena_printf(page->arena, "%s:%" G_GUINT64_FORMAT, page_place(page, place),
                                                field_count(place, "column"))
                                 : "";
}

static void print_lines(const Page *page, Ink ink, char sign, const char *text) {
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    const guint count = g_strv_length(lines);
    const guint shown = page->view->each ? count : MIN(count, DIFF_LINES);
    for (guint i = 0; i < shown; i++)
        if (*g_strchomp(lines[i]))
            page_line(page, ink, "  %c %s", sign, lines[i]);
    if (shown < count)
        page_line(page, INK_FAINT, "  %c …", sign);
}

// A Mealy machine's step is two symbols. That of a model gives only the inputs that matter.
static void print_step(const Page *page, const json_t *step, size_t number) {
    const json_t *input = json_object_get(step, "input");
    if (field_true(step, "reset"))
        page_line(page, INK_PLAIN, "    and after a reset:");
    page_print(page, INK_PLAIN, "    %zu.", number);
    if (json_is_string(input))
        page_print(page, INK_PLAIN, " %s → %s", json_string_value(input), field_text(step, "output"));
    else if (!field_size(step, "decisive"))
        page_print(page, INK_PLAIN, " any inputs");
    for (size_t i = 0; json_is_object(input) && i < field_size(step, "decisive"); i++) {
        const char *name = text_or_empty(field_item(step, "decisive", i));
        page_flow(page, INK_PLAIN, arena_printf(page->arena, "%s=%s", name, field_text(input, name)), 7);
    }
    page_break(page);
    if (*field_text(step, "failure"))
        page_paragraph(page, INK_FAINT, arena_printf(page->arena, "Then %s.", field_text(step, "failure")),
                       4);
}

static void print_mutant(const Page *page, const Files *files, const json_t *mutant) {
    const Change change = mutant_change(files, mutant);
    const char *place = spot(page, json_object_get(mutant, "place"));
    page_print(page, INK_BOLD, "%s%s", place, *place ? ": " : "");
    page_print(page, INK_PLAIN, "%s", field_text(mutant, "description"));
    page_line(page, INK_FAINT, " (%s%s)", field_text(mutant, "unit"),
              field_is(mutant, "fate", "unreached") ? "; no test reaches it" : "");
    if (change.file) {
        print_lines(page, INK_BAD, '-', change.before);
        print_lines(page, INK_GOOD, '+', change.after);
    }
    for (size_t i = 0; i < field_size(mutant, "edits"); i++) {
        const json_t *edit = field_item(mutant, "edits", i);
        const char *cell =
            arena_printf(page->arena, "%s(%s)", field_text(edit, "column"), field_text(edit, "key"));
        page_line(page, INK_BAD, "  - %s: %s", cell, page_values(page, json_object_get(edit, "before")));
        page_line(page, INK_GOOD, "  + %s: %s", cell, page_values(page, json_object_get(edit, "after")));
    }
    if (field_size(mutant, "killing_test"))
        page_line(page, INK_PLAIN, "  This test kills it:");
    for (size_t i = 0; i < field_size(mutant, "killing_test"); i++)
        print_step(page, field_item(mutant, "killing_test", i), i + 1);
    if (page->view->each && *field_text(mutant, "remark"))
        page_line(page, INK_FAINT, "  Not proved equivalent: %s", field_text(mutant, "remark"));
}

static bool is_equivalent(const json_t *mutant) {
    return field_is(mutant, "fate", "equivalent");
}

static bool is_unbuilt(const json_t *mutant) {
    return field_is(mutant, "fate", "unbuilt");
}

static GPtrArray *mutants_that(const Page *page, const json_t *document,
                               bool (*wanted)(const json_t *mutant)) {
    GPtrArray *found = arena_list(page->arena);
    for (size_t i = 0; i < field_size(document, "mutants"); i++)
        if (wanted(field_item(document, "mutants", i)))
            g_ptr_array_add(found, (void *)field_item(document, "mutants", i));
    return found;
}

static guint shown_of(const Page *page, const GPtrArray *list) {
    return page->view->each ? list->len : MIN(list->len, SHOWN);
}

static void print_rest(const Page *page, const GPtrArray *list) {
    if (shown_of(page, list) < list->len)
        page_line(page, INK_FAINT, "… and %s more; --each prints all",
                  page_count(page, list->len - shown_of(page, list)));
}

static void print_survivors(const Page *page, const json_t *document) {
    const GPtrArray *survivors = mutants_that(page, document, mutant_survives);
    const Files *files = files_new(page->arena, document);
    if (survivors->len)
        page_heading(page, "Survivors", "the tests pass with each of these faults in place");
    for (guint i = 0; i < shown_of(page, survivors); i++)
        print_mutant(page, files, survivors->pdata[i]);
    print_rest(page, survivors);
}

static void print_uncounted(const Page *page, const GPtrArray *mutants, const char *title,
                            const char *about) {
    const char *proof = "";
    if (mutants->len)
        page_heading(page, title, about);
    for (guint i = 0; i < shown_of(page, mutants); i++) {
        const json_t *mutant = mutants->pdata[i];
        if (!field_is(mutant, "proof", proof))
            page_paragraph(page, INK_FAINT,
                           arena_printf(page->arena, "By %s:", proof = field_text(mutant, "proof")), 0);
        const char *place = spot(page, json_object_get(mutant, "place"));
        page_line(page, INK_PLAIN, "  %s%s%s", place, *place ? ": " : "", field_text(mutant, "description"));
    }
    print_rest(page, mutants);
}

static void print_omissions(const Page *page, const json_t *document) {
    GHashTable *done = arena_name_table(page->arena);
    const size_t count = field_size(document, "omissions");
    if (count)
        page_heading(page, "Not mutated", "the score says nothing of these");
    for (size_t i = 0; i < count; i++) {
        const char *reason = field_text(field_item(document, "omissions", i), "reason");
        if (!g_hash_table_add(done, (void *)reason))
            continue;
        size_t places = 0;
        page_print(page, INK_PLAIN, "  %s:", reason);
        for (size_t j = i; j < count; j++) {
            const json_t *omission = field_item(document, "omissions", j);
            if (field_is(omission, "reason", reason) && (places++ < PLACES_SHOWN || page->view->each))
                page_flow(page, INK_FAINT, spot(page, json_object_get(omission, "place")), 4);
        }
        if (places > PLACES_SHOWN && !page->view->each)
            page_flow(page, INK_FAINT,
                      arena_printf(page->arena, "and %s more", page_count(page, places - PLACES_SHOWN)), 4);
        page_break(page);
    }
}

static const char *percent_of(const Page *page, const json_t *score) {
    return field_count(score, "counted") ? page_percent(page, field_number(score, "score")) : "n/a";
}

static void add_table(const Page *page, Sheet *sheet, const json_t *document, const char *field,
                      const char *title) {
    static const char *const HEADS[] = {"Score", "Detected", "Survived", "Equivalent", "Unbuilt"};
    const bool several = field_size(document, "by_file") > 1;
    sheet_cell(sheet, INK_BOLD, title);
    for (size_t i = 0; i < G_N_ELEMENTS(HEADS); i++)
        sheet_number(sheet, INK_BOLD, HEADS[i]);
    sheet_end_row(sheet);
    for (size_t i = 0; i < field_size(document, field); i++) {
        const json_t *row = field_item(document, field, i);
        const uint64_t survived = field_count(row, "counted") - field_count(row, "detected");
        const char *file = several ? field_text(row, "file") : "";
        sheet_cell(sheet, INK_PLAIN,
                   arena_printf(page->arena, "%s%s%s", file, *file ? ": " : "", field_text(row, "name")));
        sheet_number(sheet, survived ? INK_POOR : INK_GOOD, percent_of(page, row));
        sheet_number(sheet, INK_PLAIN, page_count(page, field_count(row, "detected")));
        sheet_number(sheet, INK_PLAIN, page_count(page, survived));
        sheet_number(sheet, INK_PLAIN, page_count(page, field_count(row, "equivalent")));
        sheet_number(sheet, INK_PLAIN, page_count(page, field_count(row, "unbuilt")));
        sheet_end_row(sheet);
    }
}

static void print_score(const Page *page, const char *title, const json_t *score) {
    static const char *const FATES[][2] = {{"killed", "failed a test"},   {"crashed", "crashed"},
                                           {"timed_out", "timed out"},    {"survived", "survived"},
                                           {"unreached", "not reached"},  {"equivalent", "proved equivalent"},
                                           {"unbuilt", "did not compile"}};
    g_autoptr(GString) parts = g_string_new(NULL);
    page_print(page, INK_BOLD, "%s: %s", title, percent_of(page, score));
    page_line(page, INK_PLAIN, ", %s of %s detected", page_count(page, field_count(score, "detected")),
              page_counted(page, field_count(score, "counted"), "mutant"));
    for (size_t i = 0; i < G_N_ELEMENTS(FATES); i++)
        if (field_count(score, FATES[i][0]))
            g_string_append_printf(parts, "%s%s %s", parts->len ? ", " : "",
                                   page_count(page, field_count(score, FATES[i][0])), FATES[i][1]);
    if (parts->len)
        page_paragraph(page, INK_PLAIN, parts->str, 2);
}

static void print_seeds(const Page *page, const json_t *seeds) {
    if (!seeds)
        return;
    page_print(page, INK_BOLD, "Over %s: %s", page_counted(page, field_size(seeds, "detected"), "seed"),
               percent_of(page, seeds));
    page_line(page, INK_PLAIN,
              ", a mean of %.1f detected, with a deviation of %.1f; all above is of the first",
              field_number(seeds, "mean"), field_number(seeds, "deviation"));
}

static bool has_killing_test(const json_t *mutant) {
    return field_size(mutant, "killing_test");
}

static void print_amendments(const Page *page, const json_t *document) {
    const json_t *extended = json_object_get(document, "extended"),
                 *reduced = json_object_get(document, "reduced");
    const guint killable = mutants_that(page, document, has_killing_test)->len;
    if (extended)
        page_paragraph(page, INK_PLAIN,
                       arena_printf(page->arena, "Wrote %s, with %s added. It detects %s of the %s.",
                                    field_text(extended, "file"),
                                    page_counted(page, field_count(extended, "added"), "test"),
                                    page_count(page, field_count(extended, "detected")),
                                    page_counted(page, field_count(extended, "survivors"), "survivor")),
                       0);
    else if (killable)
        page_paragraph(
            page, INK_PLAIN,
            arena_printf(page->arena,
                         "There is a killing test for %s. To write the suite with the tests added, "
                         "run this again with --extend FILE.",
                         page_counted(page, killable, "survivor")),
            0);
    if (reduced)
        page_paragraph(page, INK_PLAIN,
                       arena_printf(page->arena,
                                    "Wrote %s, with %s of the %s. It detects the same mutants, but gives up "
                                    "completeness: it promises nothing of any other fault.",
                                    field_text(reduced, "file"),
                                    page_count(page, field_count(reduced, "test_count")),
                                    page_counted(page, field_count(reduced, "from"), "test")),
                       0);
}

void text_score(const json_t *document, const View *view, GString *out) {
    const char *const tables[][2] = {{"by_file", "File"},
                                     {"by_unit", field_is(document, "language", "c") ? "Function" : "Part"},
                                     {"by_operator", "Operator"}};
    g_auto(Page) page = page_new(view, out);
    const json_t *compound = json_object_get(document, "compound");
    const json_t *least = json_object_get(document, "min_score");
    print_survivors(&page, document);
    print_uncounted(&page, mutants_that(&page, document, is_equivalent), "Equivalent",
                    "no test could kill these, so they are not counted");
    print_uncounted(&page, mutants_that(&page, document, is_unbuilt), "Unbuilt",
                    "these do not compile, so they are not counted");
    print_omissions(&page, document);
    for (size_t i = 0; i < G_N_ELEMENTS(tables) && field_size(document, tables[i][0]); i++) {
        Sheet *sheet = sheet_new(&page, 0);
        add_table(&page, sheet, document, tables[i][0], tables[i][1]);
        page_gap(&page);
        sheet_print(sheet);
    }
    page_gap(&page);
    if (field_count(compound, "mutants"))
        print_score(&page,
                    field_true(compound, "against") ? "Compound, evolved against the suite" : "Compound",
                    compound);
    print_score(&page, "Score", json_object_get(document, "total"));
    print_seeds(&page, json_object_get(document, "seeds"));
    print_amendments(&page, document);
    if (field_count(document, "verified"))
        page_line(&page, INK_PLAIN, "%s rechecked, and all agree.",
                  page_counted(&page, field_count(document, "verified"), "verdict"));
    if (least && !field_true(least, "met"))
        page_line(&page, INK_BAD, "The score%s is below the %g%% that --min-score asks for.",
                  json_object_get(document, "seeds") ? " of the worst seed" : "",
                  field_number(least, "percent"));
}
