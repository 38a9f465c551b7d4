#include "rules/fast/reads.h"

typedef struct Read {
    uint32_t target;
    uint32_t instance;
} Read;

typedef struct ColumnLog {
    GArray *reads;
    uint32_t *last; // for each target, one more than the last instance that read it
} ColumnLog;

struct Recorder {
    const Dataset *dataset;
    ColumnLog *logs;
    uint32_t instance;
};

static uint32_t target_count(const Column *column) {
    return target_of_value(column, column->value_type->tag == TYPE_NAMED ? column->values.count : 0);
}

Recorder *recorder_new(const Dataset *dataset) {
    Recorder *recorder = g_new(Recorder, 1);
    *recorder = (Recorder){dataset, g_new0(ColumnLog, dataset->columns->len), 0};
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

static Readers sorted_by_target(Arena *arena, const Column *column, const ColumnLog *log) {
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
    return (Readers){starts, instances, starts[target_of_value(column, 0)] < starts[targets]};
}

const Readers *recorder_finish(Recorder *recorder, Arena *arena) {
    Readers *readers = ARENA_ARRAY(arena, Readers, recorder->dataset->columns->len);
    for (uint32_t i = 0; i < recorder->dataset->columns->len; i++) {
        const ColumnLog *log = &recorder->logs[i];
        if (!log->reads)
            continue;
        readers[i] = sorted_by_target(arena, dataset_column(recorder->dataset, i), log);
        g_array_unref(log->reads);
        g_free(log->last);
    }
    g_free(recorder->logs);
    g_free(recorder);
    return readers;
}
