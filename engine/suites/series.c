#include "engine/suites/series.h"

#include "engine/suites/running/worker.h"

#include <math.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct Errand {
    Blueprint *blueprint;
    const Recipe *recipe;
    FILE *file; // in memory
} Errand;

static void send_array(FILE *file, GArray *array) {
    (void)fwrite(&array->len, sizeof array->len, 1, file);
    (void)fwrite(array->data, g_array_get_element_size(array), array->len, file);
}

static bool receive_array(FILE *file, GArray *array) {
    guint length = 0;
    if (fread(&length, sizeof length, 1, file) != 1)
        return false;
    g_array_set_size(array, length);
    return fread(array->data, g_array_get_element_size(array), length, file) == length;
}

static void send_suite(void *data) {
    const Errand *errand = data;
    const Suite *suite =
        blueprint_suite(arena_new(), errand->blueprint, errand->recipe, NULL, diagnostics_new());
    if (!suite)
        return;
    send_array(errand->file, suite->starts);
    send_array(errand->file, suite->steps);
    (void)fflush(errand->file);
}

static bool fetch(Blueprint *blueprint, const Recipe *recipe, Suite *suite) {
    static const uint64_t PULSE = 0;
    Errand errand = {blueprint, recipe, fdopen(memfd_create("suite", MFD_CLOEXEC), "w+")};
    if (!errand.file)
        return false;
    const Worker worker = {send_suite, &errand, &PULSE, INFINITY, .silent = true};
    const bool fetched = worker_run(&worker, &(int){0}) == ENDING_RETURNED &&
                         !fseek(errand.file, 0, SEEK_SET) && receive_array(errand.file, suite->starts) &&
                         receive_array(errand.file, suite->steps);
    (void)fclose(errand.file);
    return fetched;
}

bool blueprint_series(Arena *arena, Blueprint *blueprint, const Recipe *recipes, uint32_t count,
                      unsigned jobs, const Suite **suites, Diagnostics *diagnostics) {
    const Model *model = blueprint->abstraction ? blueprint->abstraction->model : NULL;
    Suite **made = ARENA_ARRAY(arena, Suite *, count);
    for (uint32_t i = 0; model && i < count; i++) {
        if (strategy_is_refined(recipes[i].strategy))
            blueprint_refine(blueprint);
        made[i] = suite_new(arena, model->inputs, model->outputs, 0);
        made[i]->table = blueprint->table;
    }
#pragma omp parallel for schedule(dynamic) num_threads((int)jobs)
    for (uint32_t i = 0; i < count; i++)
        if (made[i] && !fetch(blueprint, &recipes[i], made[i]))
            made[i] = NULL;
    // A machine keeps no traces. For a model, this says what went wrong in the worker.
    for (uint32_t i = 0; i < count; i++) {
        suites[i] = made[i] ? made[i] : blueprint_suite(arena, blueprint, &recipes[i], NULL, diagnostics);
        if (!suites[i])
            return false;
        if (model && !made[i])
            return diagnose_error(diagnostics, NOWHERE, "a process that generates a suite could not finish");
    }
    return true;
}
