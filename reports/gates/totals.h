// The sum of a list of rows, which is the figure that a gate judges.
#pragma once

#include "reports/document.h"

typedef struct Total {
    uint64_t mutants;
    uint64_t detected;
    bool drawn; // some row is a sample, so the counts are estimates
} Total;

static inline void total_add(Total *total, const json_t *row) {
    total->mutants += row_faults(row);
    total->detected += row_faults(row) - row_missed(row);
    total->drawn |= json_object_get(row, "estimated") != NULL;
}

static inline Total total_of(const json_t *rows) {
    Total total = {0};
    for (size_t i = 0; i < json_array_size(rows); i++)
        total_add(&total, json_array_get(rows, i));
    return total;
}

static inline double total_ratio(Total total) {
    return total.mutants ? (double)total.detected / (double)total.mutants : 0;
}
