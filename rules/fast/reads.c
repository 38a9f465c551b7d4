#include "rules/fast/reads.h"

#include "rules/fast/once.h"

typedef struct Read {
    uint32_t target;
    uint32_t instance;
} Read;

typedef struct ColumnLog {
    GArray *reads;
    uint32_t *last; // for each target, one more than the last instance that read it
} ColumnLog;

struct Recorder {
    Arena *arena;
    Readers *readers;
    GHashTable *users; // from a term to its instances
    const Dataset *dataset;
    ColumnLog *logs;
    uint32_t instance;
};

static uint32_t target_count(const Column *column) {
    return target_of_value(column, column->value_type->tag == TYPE_NAMED ? column->values.count : 0);
}

Recorder *recorder_new(Arena *arena, const Dataset *dataset) {
    Recorder *recorder = g_new(Recorder, 1);
    *recorder =
        (Recorder){arena,   ARENA_ARRAY(arena, Readers, dataset->columns->len), g_hash_table_new(NULL, NULL),
                   dataset, g_new0(ColumnLog, dataset->columns->len),           0};
    return recorder;
}

void recorder_start(Recorder *recorder, uint32_t instance) {
    recorder->instance = instance;
}

void recorder_add(Recorder *recorder, const Column *column, uint32_t target) {
    ColumnLog *log = &recorder->logs[column->index];
    if (!column->subject || target >= target_count(column))
        return;
    if (!log->reads)
        *log = (ColumnLog){g_array_new(false, false, sizeof(Read)), g_new0(uint32_t, target_count(column))};
    if (log->last[target] == recorder->instance + 1 || log->last[TARGET_WHOLE] == recorder->instance + 1)
        return;
    log->last[target] = recorder->instance + 1;
    const Read read = {target, recorder->instance};
    g_array_append_val(log->reads, read);
}

void recorder_add_once(Recorder *recorder, const Term *once) {
    GArray *instances = g_hash_table_lookup(recorder->users, once);
    if (!instances) {
        instances = arena_vector(recorder->arena, sizeof(uint32_t));
        g_hash_table_insert(recorder->users, (void *)once, instances);
        for (const Column *const *column = once_columns(once); *column; column++) {
            GArray **users = &recorder->readers[(*column)->index].users;
            *users = g_array_append_vals(*users ? *users : arena_vector(recorder->arena, sizeof(Users)),
                                         &(Users){once, instances}, 1);
        }
    }
    if (!instances->len || g_array_index(instances, uint32_t, instances->len - 1) != recorder->instance)
        g_array_append_val(instances, recorder->instance);
}

static void sort_by_target(Arena *arena, const Column *column, const ColumnLog *log, Readers *readers) {
    const uint32_t targets = target_count(column);
    const Read *reads = (const Read *)(void *)log->reads->data;
    uint32_t *starts = ARENA_ARRAY(arena, uint32_t, targets + 1);
    uint32_t *instances = ARENA_ARRAY(arena, uint32_t, log->reads->len);
    for (guint i = 0; i < log->reads->len; i++)
        starts[reads[i].target]++;
    for (uint32_t target = 0; target < targets; target++)
        starts[target + 1] += starts[target];
    for (guint i = log->reads->len; i > 0; i--)
        instances[--starts[reads[i - 1].target]] = reads[i - 1].instance;
    Word *values = NULL;
    for (uint32_t value = 0; target_of_value(column, value) < targets; value++) {
        if (starts[target_of_value(column, value)] == starts[target_of_value(column, value) + 1])
            continue;
        values = values ? values : ARENA_ARRAY(arena, Word, bits_words(column->values.count));
        bits_add(values, value);
    }
    *readers = (Readers){starts, instances, values, readers->users};
}

const Readers *recorder_finish(Recorder *recorder) {
    Readers *readers = recorder->readers;
    for (uint32_t i = 0; i < recorder->dataset->columns->len; i++) {
        const ColumnLog *log = &recorder->logs[i];
        if (!log->reads)
            continue;
        sort_by_target(recorder->arena, dataset_column(recorder->dataset, i), log, &readers[i]);
        g_array_unref(log->reads);
        g_free(log->last);
    }
    g_hash_table_unref(recorder->users);
    g_free(recorder->logs);
    g_free(recorder);
    return readers;
}
