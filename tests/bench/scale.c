// Times the whole program on generated stations, and prints each figure beside the one that it is compared
// with: bench-scale [ROUTES], where ROUTES is the size of the largest station.
#include "reports/document.h"

#include <glib/gstdio.h>
#include <sys/resource.h>
#include <sys/wait.h>

typedef struct Cost {
    double seconds;
    double judging; // of those, the single faults
    double faults;
    long megabytes;
} Cost;

// Runs a line of the shell, in which $W is the program. A line that prints a rating's JSON gives its faults.
static Cost run(const char *line) {
    g_autofree char *redirected = g_strdup_printf("%s >out 2>errors", line);
    const int64_t start = g_get_monotonic_time();
    GPid child = 0;
    int status = 0;
    struct rusage usage = {0};
    if (!g_spawn_async(NULL, (char *[]){"/bin/sh", "-c", redirected, NULL}, NULL, G_SPAWN_DO_NOT_REAP_CHILD,
                       NULL, NULL, &child, NULL) ||
        wait4(child, &status, 0, &usage) < 0 || !WIFEXITED(status) || WEXITSTATUS(status) > 1)
        g_error("this failed: %s", line);
    Cost cost = {(double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC,
                 .megabytes = usage.ru_maxrss / 1024};
    json_t *document = json_load_file("out", 0, NULL);
    cost.judging = field_number(json_object_get(document, "environment"), "exact_seconds");
    for (size_t i = 0; i < field_size(document, "exact"); i++)
        cost.faults += (double)row_faults(field_item(document, "exact", i));
    json_decref(document);
    return cost;
}

// The quickest of three.
static Cost judge(const char *station, const char *options) {
    g_autofree char *line =
        g_strdup_printf("\"$W\" rate %s --exact --reuse never --format json %s", station, options);
    Cost best = run(line);
    for (int i = 0; i < 2; i++) {
        const Cost again = run(line);
        best = again.judging < best.judging ? again : best;
    }
    return best;
}

static void edit_one_rule(void) {
    const Cost cold = run("\"$W\" rate paper --format json");
    run("sed -i 's/<= 5)/<= 6)/' paper/rules/routes.rules");
    const Cost edited = run("\"$W\" rate paper --format json");
    printf("260 columns, %.0f faults: from cold %.1f s and %ld MB; after editing a rule %.2f s\n",
           cold.faults, cold.seconds, cold.megabytes, edited.seconds);
}

static void ten_times_the_routes(void) {
    run("awk '/^define/ {on = 1} /^rule / {on = /^rule row_/} on' small/rules/routes.rules >rows.rules; "
        "true");
    for (int all = 0; all < 2; all++) {
        const char *options = all ? "--jobs 1 --jit never" : "--jobs 1 --jit never --rules rows.rules";
        const Cost small = judge("small", options), large = judge("large", options);
        printf("%s, 100 and 1,000 routes: %.1f and %.1f ns a fault; %ld and %ld MB\n",
               all ? "All rules" : "Rules on one row", 1e9 * small.judging / small.faults,
               1e9 * large.judging / large.faults, small.megabytes, large.megabytes);
    }
}

static void compiling(const char *station) {
    const Cost interpreted = judge(station, "--jobs 1 --jit never");
    g_autofree char *line = g_strdup_printf(
        "rm -r cache; \"$W\" rate %s --exact --reuse never --format json --jobs 1 --jit always", station);
    const Cost first = run(line), compiled = judge(station, "--jobs 1 --jit always");
    printf("%s: judging %.3f s interpreted, %.3f s compiled (%.2f times as fast); compiling %.1f s\n",
           station, interpreted.judging, compiled.judging, interpreted.judging / compiled.judging,
           first.seconds - compiled.seconds);
}

int main(int count, char **words) {
    g_autofree char *own = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *program = g_canonicalize_filename("../../wheeltap", own);
    g_autofree char *folder = g_dir_make_tmp("wheeltap-bench-XXXXXX", NULL);
    g_autofree char *cache = g_build_filename(folder, "cache", NULL);
    if (!folder || g_chdir(folder))
        return 2;
    g_setenv("W", program, true);
    g_setenv("SCRATCH", folder, true);
    g_setenv("XDG_CACHE_HOME", cache, true);
    g_setenv("ROUTES", count > 1 ? words[1] : "10000", true);
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
    run("s() { \"$W\" station --output \"$@\" >out; }; s paper; s small --tables 1; s large --tables 1 "
        "--routes 1000; "
        "s huge --tables 1 --routes \"$ROUTES\"");
    edit_one_rule();
    ten_times_the_routes();
    const Cost one = judge("large", "--jobs 1 --jit never"), two = judge("large", "--jobs 2 --jit never");
    printf("1,000 routes: two threads are %.2f times as fast as one, and %.2f in judging alone\n",
           one.seconds / two.seconds, one.judging / two.judging);
    compiling("small");
    compiling("paper");
    compiling("large");
    const Cost huge = run("\"$W\" rate huge --format json");
    printf("%s routes, about %.2g faults: %.0f s and %ld MB\n", g_getenv("ROUTES"), huge.faults, huge.seconds,
           huge.megabytes);
    run("rm -r \"$SCRATCH\"");
    return 0;
}
