#include "engine/campaign/ledger.h"

#include "base/cache.h"
#include "base/hash.h"
#include "base/store.h"
#include "engine/describe.h"
#include "engine/workspace.h"
#include "reports/document.h"

// Times are in microseconds. A checkpoint takes at most a twentieth of the run.
enum { WORTH_KEEPING = 250000, BETWEEN_CHECKPOINTS = 2000000, WORK_PER_WRITE = 20 };
enum { DIGEST_SIZE = 17, SPARE_ENTRIES = 4000, MOST_BYTES = 200 << 20 };

static const StoreFormat FORMAT = {"checkpoint", 1};

struct Ledger {
    const Request *request;
    GMutex lock;
    char *path;      // NULL where nothing is stored
    json_t *earlier; // from digests to results
    json_t *used;    // by this run
    uint64_t entered;
    size_t bytes;
    bool unsaved;
    int64_t opened;
    int64_t due; // the next checkpoint
};

static void ledger_free(void *data) {
    Ledger *ledger = data;
    g_mutex_clear(&ledger->lock);
    g_free(ledger->path);
    json_decref(ledger->earlier);
    json_decref(ledger->used);
}

// It is found by where the data is. What the data and the rules say is in each digest.
static char *path_for(const Request *request, const char *home) {
    g_autofree char *build = cache_build_stamp();
    g_autofree char *first = g_canonicalize_filename(home, NULL);
    g_autofree char *text = g_strdup_printf("%s %s %s", build, first, request->shard ? request->shard : "");
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    g_autofree char *name = g_strconcat(digest, ".checkpoint", NULL);
    return cache_path(name);
}

Ledger *ledger_open(Arena *arena, const Request *request, const char *home) {
    Ledger *ledger = arena_adopt(arena, ARENA_NEW(arena, Ledger), ledger_free);
    const int64_t now = g_get_monotonic_time();
    *ledger = (Ledger){request, .used = json_object(), .opened = now,
                       .due = now + (request->reuse == REUSE_ALWAYS ? 0 : BETWEEN_CHECKPOINTS)};
    g_mutex_init(&ledger->lock);
    ledger->path = request->reuse == REUSE_NEVER || request->merged ? NULL : path_for(request, home);
    g_autoptr(Diagnostics) ignored = diagnostics_new();
    ledger->earlier = ledger->path && cache_is_private(ledger->path)
                          ? store_read((FileName){ledger->path, NOWHERE}, FORMAT, NULL, ignored)
                          : json_incref(request->merged);
    return ledger;
}

// Results that this run did not use may serve the next, as when an edit is undone, until they are many.
static void save(Ledger *ledger, bool final) {
    const int64_t start = g_get_monotonic_time();
    g_autoptr(json_t) all = json_copy(ledger->used);
    if (!final || json_object_size(ledger->earlier) <= 2 * json_object_size(all) + SPARE_ENTRIES)
        json_object_update_missing(all, ledger->earlier);
    (void)store_write_private(ledger->path, FORMAT, all);
    const int64_t end = g_get_monotonic_time();
    ledger->due = end + MAX(BETWEEN_CHECKPOINTS, WORK_PER_WRITE * (end - start));
    ledger->unsaved = false;
}

Outcome ledger_close(Ledger *ledger, Outcome outcome) {
    json_t *document = outcome.document;
    if (ledger->path && ledger->unsaved &&
        (ledger->request->reuse == REUSE_ALWAYS || ledger->earlier ||
         g_get_monotonic_time() - ledger->opened > WORTH_KEEPING)) {
        save(ledger, true);
        cache_trim();
    }
    if (!document)
        return outcome;
    json_object_set_new(document_environment(document), "work",
                        json_pack("{s:o, s:o}", "done", json_count(ledger->entered), "reused",
                                  json_count(json_object_size(ledger->used) -
                                             MIN(ledger->entered, json_object_size(ledger->used)))));
    if (!ledger_is_shard(ledger))
        return outcome;
    g_autoptr(json_t) whole = document;
    document = json_pack("{s:s, s:O, s:O, s:O, s:O, s:O}", "command", "shard", "of",
                         json_object_get(whole, "command"), "version", json_object_get(whole, "version"),
                         "inputs", json_object_get(whole, "inputs"), "results", ledger->used, "environment",
                         document_environment(whole));
    return (Outcome){document, false};
}

bool ledger_is_shard(const Ledger *ledger) {
    return ledger && ledger->request->shards;
}

bool ledger_takes(const Ledger *ledger, uint64_t turn) {
    return !ledger_is_shard(ledger) || turn % ledger->request->shards + 1 == ledger->request->shard_number;
}

uint64_t column_turn(const Column *column) {
    return hash_text(0, column->name);
}

static const char *key_of(uint64_t digest, char room[DIGEST_SIZE]) {
    g_snprintf(room, DIGEST_SIZE, "%016" G_GINT64_MODIFIER "x", digest);
    return room;
}

const json_t *ledger_recall(Ledger *ledger, uint64_t digest) {
    const char *key = key_of(digest, (char[DIGEST_SIZE]){0});
    json_t *result = ledger ? json_object_get(ledger->earlier, key) : NULL;
    if (result) {
        g_autoptr(GMutexLocker) locked G_GNUC_UNUSED = g_mutex_locker_new(&ledger->lock);
        json_object_set(ledger->used, key, result);
    }
    return result;
}

void ledger_enter(Ledger *ledger, uint64_t digest, json_t *result) {
    g_autoptr(json_t) taken G_GNUC_UNUSED = result;
    if (!ledger)
        return;
    g_autoptr(GMutexLocker) locked G_GNUC_UNUSED = g_mutex_locker_new(&ledger->lock);
    ledger->entered++;
    ledger->bytes += json_string_length(result);
    if (!ledger_is_shard(ledger) && (!ledger->path || ledger->bytes > MOST_BYTES))
        return;
    json_object_set(ledger->used, key_of(digest, (char[DIGEST_SIZE]){0}), result);
    ledger->unsaved = true;
    if (ledger->path && g_get_monotonic_time() >= ledger->due)
        save(ledger, false);
}

json_t *mutant_pack(const Mutant *mutant) {
    json_t *packed = json_array();
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++) {
        json_t *numbers = json_pack("[I, I]", (json_int_t)edit->column->index, (json_int_t)edit->key);
        for (uint32_t i = 0; i < edit->cell.count; i++)
            json_array_append_new(numbers, json_count(edit->cell.items[i]));
        json_array_append_new(packed, numbers);
    }
    return packed;
}

static bool take_below(const json_t *numbers, size_t index, uint32_t bound, uint32_t *number) {
    const json_t *item = json_array_get(numbers, index);
    *number = (uint32_t)json_integer_value(item);
    return json_is_integer(item) && *number < bound;
}

bool mutant_unpack(Arena *arena, const Dataset *dataset, const json_t *packed, Mutant *mutant) {
    Edit *edits = ARENA_ARRAY(arena, Edit, json_array_size(packed));
    *mutant = (Mutant){edits, (uint32_t)json_array_size(packed)};
    for (uint32_t e = 0; e < mutant->count; e++) {
        const json_t *numbers = json_array_get(packed, e);
        uint32_t index = 0;
        if (!take_below(numbers, 0, dataset->columns->len, &index) ||
            !take_below(numbers, 1, dataset_column(dataset, index)->keys.count, &edits[e].key))
            return false;
        edits[e].column = dataset_column(dataset, index);
        uint32_t *items = ARENA_ARRAY(arena, uint32_t, json_array_size(numbers));
        edits[e].cell = (Cell){items, (uint32_t)json_array_size(numbers) - 2};
        for (uint32_t i = 0; i < edits[e].cell.count; i++)
            if (!take_below(numbers, i + 2, edits[e].column->values.count, &items[i]))
                return false;
    }
    return true;
}
