#include "engine/cli/shards.h"

#include "base/store.h"
#include "base/version.h"
#include "engine/cli/arguments.h"
#include "engine/describe.h"
#include "engine/runs.h"
#include "reports/document.h"

enum { MISSING_NAMED = 10 };

static const StoreFormat FORMAT = {"shard", 1};

static const char *shard_path(Arena *arena, const Request *request) {
    return request->save ? request->save
                         : arena_printf(arena, "%" G_GUINT64_FORMAT "-of-%" G_GUINT64_FORMAT ".shard",
                                        request->shard_number, request->shards);
}

bool shard_may_store(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    return store_may_write(shard_path(arena, request), FORMAT, diagnostics);
}

bool shard_store(Arena *arena, const Command *command, const Request *request, json_t *document,
                 Diagnostics *diagnostics) {
    const char *path = shard_path(arena, request);
    json_object_update_new(document, json_pack("{s:o, s:o, s:o}", "number", json_count(request->shard_number),
                                               "count", json_count(request->shards), "settings",
                                               arguments_deciding(arena, command, request)));
    const bool stored = store_write(path, FORMAT, document, diagnostics);
    json_object_update_new(document,
                           json_pack("{s:o, s:o}", "results",
                                     json_count(json_object_size(json_object_get(document, "results"))),
                                     "output", json_text(path)));
    return stored;
}

static bool belongs(const json_t *first, const json_t *shard, const char *first_path, const char *path,
                    Diagnostics *diagnostics) {
    static const char *const SAME[][2] = {{"of", "another command"},
                                          {"version", "another version of Wheeltap"},
                                          {"count", "another number of shards"},
                                          {"settings", "other options"},
                                          {"inputs", "other inputs"}};
    for (size_t i = 0; i < G_N_ELEMENTS(SAME); i++)
        if (!json_equal(json_object_get(first, SAME[i][0]), json_object_get(shard, SAME[i][0])))
            return diagnose_error(diagnostics, NOWHERE, "'%s' is not of the same run as '%s': it had %s",
                                  path, first_path, SAME[i][1]);
    return true;
}

static bool is_whole(const json_t *first, const json_t *paths, Diagnostics *diagnostics) {
    g_autoptr(GString) missing = g_string_new(NULL);
    const uint64_t count = field_count(first, "count");
    uint64_t named = 0;
    for (uint64_t number = 1; number <= count && named <= MISSING_NAMED; number++) {
        g_autofree char *key = g_strdup_printf("%" G_GUINT64_FORMAT, number);
        if (!json_object_get(paths, key))
            g_string_append_printf(missing, "%s%s", named ? ", " : "", named == MISSING_NAMED ? "…" : key);
        named += !json_object_get(paths, key);
    }
    return !named ||
           diagnose_error(diagnostics, NOWHERE,
                          "of %" G_GUINT64_FORMAT " shards, %s %s missing; run %s with --shard", count,
                          missing->str, named == 1 ? "is" : "are", named == 1 ? "it" : "them");
}

// The first shard, with the results of all. NULL after an error.
static json_t *gather(Arena *arena, const GPtrArray *files, Diagnostics *diagnostics) {
    json_t *first = NULL, *paths = arena_json(arena, json_object());
    for (guint i = 0; i < files->len; i++) {
        const char *path = files->pdata[i];
        json_t *shard = arena_json(arena, store_read((FileName){path, NOWHERE}, FORMAT, NULL, diagnostics));
        first = first ? first : shard;
        if (!shard || !belongs(first, shard, files->pdata[0], path, diagnostics))
            return NULL;
        const char *number = arena_printf(arena, "%" G_GUINT64_FORMAT, field_count(shard, "number"));
        if (json_object_get(paths, number)) {
            diagnose_error(diagnostics, NOWHERE, "shard %s is there twice, as '%s' and as '%s'", number,
                           field_text(paths, number), path);
            return NULL;
        }
        json_object_set_new(paths, number, json_text(path));
        json_object_update_missing(json_object_get(first, "results"), json_object_get(shard, "results"));
    }
    return is_whole(first, paths, diagnostics) ? first : NULL;
}

static bool inputs_stand(const json_t *shard, Diagnostics *diagnostics) {
    if (!field_is(shard, "version", WHEELTAP_VERSION))
        return diagnose_error(diagnostics, NOWHERE,
                              "these shards are from Wheeltap %s; merge them with that version",
                              field_text(shard, "version"));
    for (size_t i = 0; i < field_size(shard, "inputs"); i++) {
        const json_t *input = field_item(shard, "inputs", i);
        const InputState state = input_state(input);
        if (state != INPUT_SAME)
            return diagnose_error(diagnostics, NOWHERE, "'%s' %s", field_text(input, "path"),
                                  state == INPUT_CHANGED
                                      ? "has changed since the shards ran; restore it, or run them again"
                                      : "is not here; merge in the folder that the shards ran in");
    }
    return true;
}

Outcome merge_shards(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    json_t *shard = gather(arena, request->files, diagnostics);
    const Command *command = shard && inputs_stand(shard, diagnostics)
                                 ? command_find(arena, field_text(shard, "of"), diagnostics)
                                 : NULL;
    if (!command)
        return (Outcome){0};
    const char **words = ARENA_ARRAY(arena, const char *, field_size(shard, "settings") + 1);
    for (size_t i = 0; i < field_size(shard, "settings"); i++)
        words[i] = text_or_empty(field_item(shard, "settings", i));
    const Request *original = arguments_read(arena, command, (char *const *)words, diagnostics);
    if (!original)
        return (Outcome){0};
    if (!(command->groups & GROUP_SHARDED) || original->shards ||
        !json_is_object(json_object_get(shard, "results"))) {
        diagnose_error(diagnostics, NOWHERE, "'%s' is no shard of a run that can be merged",
                       (const char *)request->files->pdata[0]);
        return (Outcome){0};
    }
    Request *again = arena_copy(arena, original, sizeof *original);
    again->merged = json_object_get(shard, "results");
    again->jobs = request->jobs;
    again->jit = JIT_NEVER;
    return command->action(arena, again, diagnostics);
}
