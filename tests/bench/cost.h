// The clock and processor time of the benchmarks of `score`.
#pragma once

#include <glib.h>
#include <stdio.h>
#include <sys/resource.h>

typedef struct Cost {
    double clock;
    double processor;
} Cost;

// Children count once they have ended, which a warden does when its arena is freed.
static inline Cost cost_since(Cost start) {
    Cost now = {(double)g_get_monotonic_time() / G_USEC_PER_SEC, 0};
    for (int who = RUSAGE_CHILDREN; who <= RUSAGE_SELF; who++) {
        struct rusage used;
        getrusage(who, &used);
        now.processor += (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
                         (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec) / G_USEC_PER_SEC;
    }
    return (Cost){now.clock - start.clock, now.processor - start.processor};
}

enum { WAYS = 3 };

static inline void costs_print(const Cost costs[WAYS]) {
    static const char *const NAMES[WAYS] = {"switched", "switched, with proofs", "each on its own"};
    printf("%-24s %9s %7s %11s %7s\n", "", "clock", "ratio", "processor", "ratio");
    for (size_t i = 0; i < WAYS; i++)
        printf("%-24s %8.2fs %7.1f %10.2fs %7.1f\n", NAMES[i], costs[i].clock,
               costs[2].clock / costs[i].clock, costs[i].processor, costs[2].processor / costs[i].processor);
}
