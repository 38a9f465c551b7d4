#include "engine/mining/standing.h"

#include "engine/describe.h"
#include "engine/mining/identity.h"
#include "gp/transformers.h"
#include "reports/document.h"

static uint32_t index_named(const Dataset *dataset, const Column *column, bool key, const char *text) {
    const Type *type = key ? column->key_type : column->value_type;
    const Element *element = g_hash_table_lookup(dataset->element_names, text);
    if (element && element->domain == type->domain)
        return element->index;
    g_autoptr(Arena) scratch = arena_new();
    for (uint32_t i = 0; i < (key ? column->keys : column->values).count; i++)
        if (!strcmp((key ? column_key_text : column_value_text)(scratch, column, i), text))
            return i;
    return NO_ELEMENT;
}

static bool resolve_cell(Arena *arena, const Dataset *dataset, const Column *column, const json_t *values,
                         Cell *cell) {
    Draft draft = {ARENA_ARRAY(arena, uint32_t, json_array_size(values)), 0, shape_is_ordered(column->shape)};
    for (size_t i = 0; i < json_array_size(values); i++) {
        const uint32_t value = index_named(dataset, column, false, text_or_empty(json_array_get(values, i)));
        if (value == NO_ELEMENT)
            return false;
        if (draft.ordered)
            draft.items[draft.count++] = value;
        else
            transform_add(&draft, value);
    }
    *cell = draft_cell(&draft);
    return true;
}

static bool resolve_edit(Arena *arena, const Dataset *dataset, const json_t *described, Edit *edit) {
    const Column *column = edit->column =
        g_hash_table_lookup(dataset->column_names, field_text(described, "column"));
    if (!column || !column->subject)
        return false;
    edit->key = index_named(dataset, column, true, field_text(described, "key"));
    Cell before;
    return edit->key != NO_ELEMENT &&
           resolve_cell(arena, dataset, column, json_object_get(described, "before"), &before) &&
           resolve_cell(arena, dataset, column, json_object_get(described, "after"), &edit->cell) &&
           cell_equal(before, edit_before(edit)) && !cell_equal(before, edit->cell);
}

bool mutant_resolve(Arena *arena, const Dataset *dataset, const json_t *edits, Mutant *mutant) {
    Edit *resolved = ARENA_ARRAY(arena, Edit, json_array_size(edits));
    const Mutant whole = {resolved, (uint32_t)json_array_size(edits)};
    *mutant = (Mutant){0};
    for (uint32_t i = 0; i < whole.count; i++) {
        if (!resolve_edit(arena, dataset, json_array_get(edits, i), &resolved[i]))
            return false;
        for (uint32_t earlier = 0; earlier < i; earlier++)
            if (resolved[earlier].column == resolved[i].column && resolved[earlier].key == resolved[i].key)
                return false;
    }
    if (mutant_is_well_formed(&whole))
        *mutant = whole;
    return mutant->count > 0;
}

static bool data_is_unchanged(const Dataset *dataset, json_t *digests) {
    g_autoptr(Arena) scratch = arena_new();
    const char *name = NULL;
    const json_t *digest = NULL;
    json_object_foreach(digests, name, digest) {
        const Column *column = g_hash_table_lookup(dataset->column_names, name);
        if (!column || strcmp(column_digest(scratch, column, &(Mutant){0}), text_or_empty(digest)) != 0)
            return false;
    }
    return json_object_size(digests) > 0;
}

static void add_precedent(Standing *standing, const Dataset *dataset, const Ruling *ruling) {
    Arena *arena = dataset->arena;
    Precedent *precedent = ARENA_NEW(arena, Precedent);
    *precedent = (Precedent){.ruling = ruling, .detectors = arena_json(arena, json_array())};
    const bool resolved =
        mutant_resolve(arena, dataset, json_object_get(ruling->record, "edits"), &precedent->mutant);
    const bool group = *ruling->id == 'g';
    precedent->stale =
        group ? !data_is_unchanged(dataset, json_object_get(ruling->record, "data")) : !resolved;
    g_ptr_array_add(standing->precedents, precedent);
    g_hash_table_insert(standing->by_id, (void *)ruling->id, precedent);
    const uint64_t hash = mutant_hash(&precedent->mutant);
    const Precedent *twin = g_hash_table_lookup(standing->by_mutant, &hash);
    // One change can be a fault of two kinds. If their verdicts differ, the harmless one gives way.
    if (!group && resolved && (!twin || twin->ruling->verdict == VERDICT_HARMLESS))
        g_hash_table_insert(standing->by_mutant, arena_copy(arena, &hash, sizeof hash), precedent);
}

typedef struct Retrial {
    const Station *station;
    const Standing *standing;
} Retrial;

static void retry(Trial *trial, size_t item, void *data) {
    const Retrial *retrial = data;
    Precedent *precedent = retrial->standing->precedents->pdata[item];
    if (!precedent->mutant.count)
        return;
    precedent->surviving =
        !trial_judge(trial, &precedent->mutant, tally_new(trial->arena, trial->panel->checks), 0);
    for (uint32_t i = 0; i < trial->detections; i++)
        json_array_append_new(
            precedent->detectors,
            json_string(((const Rule *)retrial->station->rules->pdata[trial->detecting[i]])->text->name));
}

Standing *standing_new(const Workspace *workspace, const Station *station, const Panel *panel,
                       const Verdicts *verdicts, Diagnostics *diagnostics) {
    const Dataset *dataset = station->dataset;
    Arena *arena = dataset->arena;
    Standing *standing = ARENA_NEW(arena, Standing);
    *standing = (Standing){
        arena_list(arena),
        arena_adopt(arena, g_hash_table_new(g_int64_hash, g_int64_equal), (GDestroyNotify)g_hash_table_unref),
        arena_name_table(arena)};
    for (guint i = 0; i < verdicts->blocks->len; i++) {
        const Ruling *ruling = &verdicts_block(verdicts, i)->ruling;
        if (ruling->id && ruling->verdict &&
            !g_strcmp0(json_string_value(json_object_get(ruling->record, "dataset")),
                       dataset_given_name(dataset)))
            add_precedent(standing, dataset, ruling);
    }
    const Campaign campaign = {.panel = panel,
                               .jobs = 1,
                               .items = standing->precedents->len,
                               .work = retry,
                               .data = &(Retrial){station, standing}};
    return campaign_run(workspace->arena, &campaign, diagnostics) ? standing : NULL;
}

const Ruling *standing_of(const Standing *standing, const Mutant *mutant) {
    const uint64_t hash = g_hash_table_size(standing->by_mutant) ? mutant_hash(mutant) : 0;
    const Precedent *precedent = g_hash_table_lookup(standing->by_mutant, &hash);
    return precedent ? precedent->ruling : NULL;
}

static const char *status_of(const Precedent *precedent) {
    if (!precedent || precedent->stale || (!precedent->surviving && !json_array_size(precedent->detectors)))
        return "stale";
    if (!precedent->surviving)
        return "detected";
    return precedent->ruling->verdict == VERDICT_REAL_ERROR ? "open" : "current";
}

json_t *standings_describe(const Verdicts *verdicts, const GPtrArray *standings, const char *only_dataset) {
    json_t *list = json_array();
    for (guint i = 0; i < verdicts->blocks->len; i++) {
        const Ruling *ruling = &verdicts_block(verdicts, i)->ruling;
        if (!ruling->id || !ruling->verdict ||
            (only_dataset && !field_is(ruling->record, "dataset", only_dataset)))
            continue;
        const Precedent *precedent = NULL;
        for (guint s = 0; s < standings->len && !precedent; s++)
            precedent = g_hash_table_lookup(((const Standing *)standings->pdata[s])->by_id, ruling->id);
        json_t *entry =
            json_pack("{s:s, s:s, s:s, s:s, s:O*}", "id", ruling->id, "verdict",
                      verdict_name(ruling->verdict), "reason", ruling->reason, "status", status_of(precedent),
                      "detected_by", precedent && !precedent->surviving ? precedent->detectors : NULL);
        json_object_update(entry, ruling->record);
        json_array_append_new(list, entry);
    }
    return list;
}
