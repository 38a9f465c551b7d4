#include "engine/mining/review.h"

#include "base/store.h"
#include "engine/describe.h"
#include "engine/mining/mine.h"
#include "reports/sheet/review.h"

typedef struct Review {
    Arena *arena;
    const Request *request;
    Diagnostics *diagnostics;
    FileName file;
    json_t *stored; // the run that --run names
    json_t *result;
} Review;

static void refresh(json_t *item, const Verdicts *verdicts) {
    const Ruling *ruling = verdicts_find(verdicts, field_text(item, "id"));
    if (ruling && ruling->verdict)
        json_object_update_new(item, json_pack("{s:s, s:s}", "verdict", verdict_name(ruling->verdict),
                                               "reason", ruling->reason));
}

// A stored run, with the verdicts given since; or else a fresh one. The arena owns it.
static json_t *run_to_review(const Review *review, GHashTable *wanted) {
    if (!review->stored) {
        const Workspace *workspace = workspace_open(
            review->arena, review->request, NEED_INPUT | NEED_SUBJECT | NEED_RULES, review->diagnostics);
        return workspace ? arena_json(review->arena,
                                      mine_document(workspace, review->request, wanted, review->diagnostics))
                         : NULL;
    }
    const Verdicts *verdicts = verdicts_read(review->arena, review->file, review->diagnostics);
    for (size_t i = 0; verdicts && i < field_size(review->stored, "groups"); i++) {
        json_t *group = json_array_get(json_object_get(review->stored, "groups"), i);
        refresh(group, verdicts);
        refresh(json_object_get(group, "example"), verdicts);
    }
    for (size_t i = 0; verdicts && i < field_size(review->stored, "survivors"); i++)
        refresh(json_array_get(json_object_get(review->stored, "survivors"), i), verdicts);
    return verdicts ? review->stored : NULL;
}

// Gives a record to each ruling that lacks one. A survivor that has a verdict keeps the record that it has.
static bool complete(const Review *review, GArray *rulings, const GArray *places) {
    const Verdicts *verdicts = verdicts_read(review->arena, review->file, review->diagnostics);
    GHashTable *wanted = arena_name_table(review->arena);
    for (guint i = 0; verdicts && i < rulings->len; i++) {
        const Ruling *ruling = &g_array_index(rulings, Ruling, i);
        if (!ruling->record &&
            !(verdicts_find(verdicts, ruling->id) && (*ruling->id == 's' || !ruling->verdict)))
            g_hash_table_add(wanted, (void *)ruling->id);
    }
    const json_t *document = g_hash_table_size(wanted) ? run_to_review(review, wanted) : NULL;
    for (guint i = 0; document && i < rulings->len; i++) {
        Ruling *ruling = &g_array_index(rulings, Ruling, i);
        const json_t *item = ruling->record ? NULL : mined_item(document, ruling->id);
        if (item)
            ruling->record = arena_json(review->arena, review_record(document, item));
        else if (!ruling->record && !verdicts_find(verdicts, ruling->id))
            diagnose_error(review->diagnostics, places ? g_array_index(places, Place, i) : NOWHERE,
                           UNKNOWN_ID, ruling->id);
    }
    return !diagnostics_errors(review->diagnostics);
}

static bool record_all(const Review *review, GArray *rulings, const GArray *places) {
    if (!rulings || !complete(review, rulings, places))
        return false;
    for (guint i = 0; i < rulings->len; i++) {
        const Ruling *ruling = &g_array_index(rulings, Ruling, i);
        json_array_append_new(
            json_object_get(review->result, "recorded"),
            json_pack("{s:s, s:s}", "id", ruling->id, "verdict", verdict_name(ruling->verdict)));
    }
    return !rulings->len || verdicts_record(review->file, (const Ruling *)(void *)rulings->data, rulings->len,
                                            review->diagnostics);
}

static bool record_from_flags(const Review *review) {
    const Request *request = review->request;
    const Verdict verdict = request->verdict ? verdict_named(request->verdict) : VERDICT_COUNT;
    if (verdict == VERDICT_COUNT || !request->ids->len)
        return diagnose_error(review->diagnostics, NOWHERE,
                              "give both --id and --verdict, which is real-error, harmless, unsure or none");
    GArray *rulings = arena_vector(review->arena, sizeof(Ruling));
    for (guint i = 0; i < request->ids->len; i++)
        g_array_append_vals(rulings, &(Ruling){request->ids->pdata[i], verdict, request->reason, NULL}, 1);
    return record_all(review, rulings, NULL);
}

// A sheet that is there already may hold verdicts that nobody has read back.
static bool export_sheet(const Review *review) {
    const char *path = review->request->export;
    g_autofree char *lower = g_ascii_strdown(path, -1);
    Render *render = g_str_has_suffix(lower, ".csv")    ? sheet_csv
                     : g_str_has_suffix(lower, ".xlsx") ? sheet_xlsx
                                                        : NULL;
    if (!render)
        return diagnose_error(review->diagnostics, NOWHERE,
                              "the name of a review sheet must end in .csv or .xlsx, unlike '%s'", path);
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !review->request->force)
        return diagnose_error(review->diagnostics, NOWHERE,
                              "'%s' is there already, and may hold verdicts; --force replaces it", path);
    const json_t *document = run_to_review(review, NULL);
    if (!document || !document_spares(document, path, review->diagnostics))
        return false;
    g_autoptr(GString) bytes = g_string_new(NULL);
    render(document, &(View){0}, bytes);
    json_object_update_new(review->result, json_pack("{s:o, s:o}", "exported", json_text(path), "groups",
                                                     json_count(field_size(document, "groups"))));
    return bytes->len ? store_write_bytes(path, bytes->str, bytes->len, review->diagnostics)
                      : diagnose_error(review->diagnostics, NOWHERE,
                                       "cannot build the workbook; is the temporary folder full?");
}

static bool carry_out(const Review *review) {
    const Request *request = review->request;
    const bool by_flags = request->ids->len || request->verdict || request->reason;
    if (by_flags + (request->export != NULL) + (request->import != NULL) > 1)
        return diagnose_error(review->diagnostics, NOWHERE,
                              "use one of --id, --export and --import at a time");
    if (by_flags)
        return record_from_flags(review);
    if (request->export)
        return export_sheet(review);
    GArray *places = arena_vector(review->arena, sizeof(Place));
    if (request->import)
        return record_all(review, sheet_rulings(review->arena, request->import, places, review->diagnostics),
                          places);
    const json_t *document = run_to_review(review, NULL);
    return document && interview(document, review->file, json_object_get(review->result, "recorded"),
                                 review->diagnostics);
}

Outcome review_survivors(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    const Project *project = project_open(arena, request, diagnostics);
    json_t *stored =
        project && request->run ? arena_json(arena, mined_run_load(request->run, diagnostics)) : NULL;
    if (diagnostics_errors(diagnostics) || !project)
        return (Outcome){0};
    FileName file = verdict_file(project, request);
    if (stored && !project->source && !request->verdicts)
        file.path = field_text(stored, "verdict_file");
    g_autoptr(json_t) result =
        json_pack("{s:s, s:o, s:[]}", "command", "review", "verdict_file", json_text(file.path), "recorded");
    return (Outcome){carry_out(&(Review){arena, request, diagnostics, file, stored, result})
                         ? g_steal_pointer(&result)
                         : NULL,
                     false};
}
