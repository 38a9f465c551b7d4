// It polls, which works on network drives and with editors that replace a file in saving it.
#include "engine/cli/watch.h"

#include "base/hash.h"
#include "engine/runs.h"
#include "reports/document.h"

#include <sys/stat.h>

enum { POLL_MICROSECONDS = 100000 };

static uint64_t file_signature(const char *path) {
    struct stat status = {0};
    if (stat(path, &status) || !S_ISREG(status.st_mode))
        return 0;
    const uint64_t time = hash_mix((uint64_t)status.st_mtim.tv_sec, (uint64_t)status.st_mtim.tv_nsec);
    return hash_mix(hash_mix(hash_text(time, path), (uint64_t)status.st_size), status.st_ino);
}

static uint64_t folder_signature(const char *path) {
    g_autofree char *folder =
        g_file_test(path, G_FILE_TEST_IS_DIR) ? g_strdup(path) : g_path_get_dirname(path);
    g_autoptr(GDir) names = g_dir_open(folder, 0, NULL);
    uint64_t sum = 0;
    for (const char *name; names && (name = g_dir_read_name(names));) {
        g_autofree char *file = g_build_filename(folder, name, NULL);
        sum += *name == '.' ? 0 : file_signature(file);
    }
    return sum;
}

// A run that failed does not say what it read, so whole folders are watched then.
static uint64_t signature(const Request *request, const json_t *inputs, bool failed) {
    uint64_t sum = failed ? folder_signature(request->project ? request->project : ".") : 0;
    for (size_t i = 0; i < json_array_size(inputs); i++)
        sum += (failed ? folder_signature : file_signature)(field_text(json_array_get(inputs, i), "path"));
    const GPtrArray *lists[] = {request->rules, request->reference, request->subject};
    for (size_t l = 0; l < G_N_ELEMENTS(lists); l++)
        for (guint i = 0; i < lists[l]->len; i++)
            sum += file_signature(lists[l]->pdata[i]);
    return sum;
}

void watch_inputs(const Request *request, const json_t *inputs, bool failed) {
    const uint64_t before = signature(request, inputs, failed);
    for (size_t i = 0; !failed && i < json_array_size(inputs); i++)
        if (input_state(json_array_get(inputs, i)) == INPUT_CHANGED)
            return;
    // Saving may take several writes, so the files must also have come to rest.
    for (uint64_t now = before, last = before; now == before || now != last;) {
        g_usleep(POLL_MICROSECONDS);
        last = now;
        now = signature(request, inputs, failed);
    }
}
