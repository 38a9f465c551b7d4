#include "reports/gates/phrases.h"

const char *phrase_total(const Page *page, Total total, const char *noun) {
    if (!total.mutants)
        return arena_printf(page->arena, "There is no %s to make of this data", noun);
    return arena_printf(page->arena, "%s of %s detected (%s)%s", page_count(page, total.detected),
                        page_counted(page, total.mutants, noun), page_percent(page, total_ratio(total)),
                        total.drawn ? ", as estimated from samples" : "");
}

const char *phrase_min_score(const Page *page, const json_t *min_score) {
    const uint64_t needed = field_count(min_score, "needed"), detected = field_count(min_score, "detected");
    return arena_printf(page->arena, "%.12g%% takes %s of %s, and the rules detect %s%s.",
                        field_number(min_score, "percent"), page_count(page, needed),
                        page_counted(page, field_count(min_score, "mutants"), "single fault"),
                        page_count(page, detected),
                        detected < needed ? arena_printf(page->arena, ", which is %s short",
                                                         page_count(page, needed - detected))
                                          : "");
}

const char *phrase_contract(const Page *page, const json_t *contract) {
    if (field_is(contract, "actual", "n/a"))
        return arena_printf(page->arena, "promises %s, but the column has no such mutants",
                            field_text(contract, "expected"));
    return arena_printf(page->arena, "promises %s, and rates %s (%s)", field_text(contract, "expected"),
                        field_text(contract, "actual"), page_percent(page, field_number(contract, "ratio")));
}

const char *phrase_violation(const Page *page, const json_t *violation) {
    g_autoptr(GString) text = g_string_new(NULL);
    if (*field_text(violation, "dataset"))
        g_string_append_printf(text, "[%s] ", field_text(violation, "dataset"));
    if (json_object_get(violation, "instant"))
        g_string_append_printf(text, "at instant %.0f, ", field_number(violation, "instant"));
    if (*field_text(violation, "report")) {
        g_string_append_printf(text, "%s: ", field_text(violation, "report"));
    } else {
        json_t *binding = json_object_get(violation, "binding");
        for (void *each = json_object_iter(binding); each; each = json_object_iter_next(binding, each))
            g_string_append_printf(text, "%s = %s%s ", json_object_iter_key(each),
                                   text_or_empty(json_object_iter_value(each)),
                                   json_object_iter_next(binding, each) ? "," : ":");
    }
    g_string_append(text, field_text(violation, "reason"));
    const char *place = page_place(page, json_object_get(field_item(violation, "rows", 0), "place"));
    if (*place)
        g_string_append_printf(text, " (%s)", place);
    return arena_string(page->arena, text->str);
}

const char *phrase_edits(const Page *page, const json_t *edits) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(edits); i++) {
        const json_t *edit = json_array_get(edits, i);
        g_string_append_printf(text, "%s%s%s%s: %s → %s", i ? "; " : "", field_text(edit, "column"),
                               *field_text(edit, "key") ? " of " : "", field_text(edit, "key"),
                               page_values(page, json_object_get(edit, "before")),
                               page_values(page, json_object_get(edit, "after")));
    }
    return arena_string(page->arena, text->str);
}

const char *phrase_provenance(const Page *page, const json_t *document) {
    return json_object_get(document, "seed")
               ? arena_printf(page->arena, "Wheeltap %s, seed %" G_GUINT64_FORMAT ".",
                              field_text(document, "version"), field_count(document, "seed"))
               : arena_printf(page->arena, "Wheeltap %s.", field_text(document, "version"));
}

void text_min_score(const Page *page, const json_t *document) {
    const json_t *min_score = json_object_get(document, "min_score");
    if (!min_score)
        return;
    const bool met = field_true(min_score, "met");
    page_gap(page);
    page_print(page, met ? INK_GOOD : INK_BAD, "Minimum score %s:", met ? "met" : "missed");
    page_paragraph(page, INK_PLAIN, phrase_min_score(page, min_score), 2);
}
