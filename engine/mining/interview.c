#include "base/text.h"
#include "engine/mining/review.h"
#include "reports/sheet/review.h"
#include "reports/text/survivors.h"

#include <unistd.h>

typedef struct Interview {
    const json_t *document;
    FileName file;
    json_t *recorded;
    Diagnostics *diagnostics;
    Page page;
    bool over;
} Interview;

// The end of the input ends the dialogue, and gives NULL.
static const char *ask(Interview *interview, const char *question) {
    const Page *page = &interview->page;
    page_print(page, INK_FAIR, "%s ", question);
    (void)fputs(page->out->str, stderr);
    g_string_truncate(page->out, 0);
    g_autofree char *line = NULL;
    size_t capacity = 0;
    interview->over = getline(&line, &capacity, stdin) < 0;
    if (interview->over || !isatty(STDIN_FILENO))
        (void)fputc('\n', stderr);
    g_autofree char *valid = interview->over ? NULL : g_utf8_make_valid(line, -1);
    return valid ? text_tidy(page->arena, valid, strlen(valid)) : NULL;
}

// One of the letters; the first if the answer is empty, and 'q' at the end of the input.
static char choose(Interview *interview, const char *question, const char *letters) {
    for (const char *answer; (answer = ask(interview, question));)
        if (!*answer || strchr(letters, g_ascii_tolower(*answer)))
            return g_ascii_tolower(*(*answer ? answer : letters));
    return 'q';
}

static void record(Interview *interview, const json_t *item, Verdict verdict) {
    const char *reason = ask(interview, "Reason:");
    const Ruling ruling = {field_text(item, "id"), verdict, reason ? reason : "",
                           arena_json(interview->page.arena, review_record(interview->document, item))};
    if (verdicts_record(interview->file, &ruling, 1, interview->diagnostics))
        json_array_append_new(interview->recorded,
                              json_pack("{s:s, s:s}", "id", ruling.id, "verdict", verdict_name(verdict)));
    else
        interview->over = true;
}

// Returns whether to go on with this group.
static bool consider(Interview *interview, const json_t *group, const json_t *survivor) {
    text_survivor(&interview->page, survivor);
    const char answer = choose(
        interview, "[r]eal error, [h]armless, [u]nsure; [n]ext survivor, [s]kip group, [q]uit?", "nrhusq");
    interview->over = answer == 'q';
    if (!strchr("rhu", answer))
        return answer == 'n';
    const uint64_t count = field_count(group, "count");
    const bool whole = count > 1 && choose(interview,
                                           arena_printf(interview->page.arena,
                                                        "For [t]his survivor, or the whole [g]roup of %s?",
                                                        page_count(&interview->page, count)),
                                           "tg") == 'g';
    if (!interview->over)
        record(interview, whole ? group : survivor,
               answer == 'r'   ? VERDICT_REAL_ERROR
               : answer == 'h' ? VERDICT_HARMLESS
                               : VERDICT_UNSURE);
    return !whole;
}

bool interview(const json_t *document, FileName file, json_t *recorded, Diagnostics *diagnostics) {
    const View view = view_of_terminal(STDERR_FILENO);
    g_autoptr(GString) out = g_string_new(NULL);
    Interview state = {document, file, recorded, diagnostics, page_new(&view, out), false};
    diagnostics_flush(diagnostics, stderr);
    for (size_t g = 0; g < field_size(document, "groups") && !state.over; g++) {
        const json_t *group = field_item(document, "groups", g);
        const GPtrArray *members = review_members(state.page.arena, document, group);
        bool going = !*field_text(group, "verdict");
        for (guint i = 0, asked = 0; going && !state.over && i < members->len; i++) {
            if (*field_text(members->pdata[i], "verdict"))
                continue;
            page_break(&state.page);
            if (!asked++)
                text_group_heading(&state.page, group);
            going = consider(&state, group, members->pdata[i]);
        }
    }
    page_clear(&state.page);
    return !diagnostics_errors(diagnostics);
}
