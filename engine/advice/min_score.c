#include "engine/advice/min_score.h"

#include "engine/advice/percent.h"
#include "engine/describe.h"
#include "reports/gates/totals.h"

Outcome min_score_judge(Outcome rated, const Request *request, Diagnostics *diagnostics) {
    if (!request->min_score || !field_is(rated.document, "command", "rate"))
        return rated;
    g_autoptr(json_t) document = rated.document;
    const Total total = total_of(json_object_get(document, "exact"));
    Percent least = {0};
    if (!percent_read("min-score", request->min_score, &least, diagnostics))
        return (Outcome){0};
    if (total.drawn || !total.mutants) {
        diagnose_error(diagnostics, NOWHERE, "%s",
                       total.drawn ? "--min-score needs exact figures, but some rows are samples; add "
                                     "--most-faults 0"
                                   : "--min-score has nothing to judge, as this data has no single fault");
        return (Outcome){0};
    }
    const uint64_t needed = percent_of(least, total.mutants);
    json_object_set_new(document, "min_score",
                        json_pack("{s:f, s:o, s:o, s:o, s:f, s:b}", "percent", percent_number(least),
                                  "mutants", json_count(total.mutants), "detected",
                                  json_count(total.detected), "needed", json_count(needed), "ratio",
                                  total_ratio(total), "met", total.detected >= needed));
    return (Outcome){g_steal_pointer(&document), rated.finding || total.detected < needed};
}
