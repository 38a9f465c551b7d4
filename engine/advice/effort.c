#include "engine/advice/effort.h"

#include "engine/advice/advice.h"
#include "engine/advice/curve.h"
#include "engine/describe.h"

typedef struct Goal {
    Percent target;
    uint64_t seed;
    uint32_t fewest;
} Goal;

static json_t *describe_points(const CurvePoint *points, uint32_t last, uint32_t offset) {
    json_t *list = json_array();
    for (uint32_t i = 0; i <= last; i++)
        json_array_append_new(list,
                              json_pack("{s:o, s:f, s:f, s:f}", "rules", json_count(offset + i), "ratio",
                                        points[i].ratio, "low", points[i].low, "high", points[i].high));
    return list;
}

// The first number of rules at which one line of the forecast meets the target, or null.
static json_t *crossing(const json_t *forecast, const char *line, double target) {
    for (size_t i = 1; i < json_array_size(forecast); i++)
        if (json_number_value(json_object_get(json_array_get(forecast, i), line)) >= target)
            return json_incref(json_object_get(json_array_get(forecast, i), "rules"));
    return json_null();
}

// Returns the outlook.
static const char *add_forecast(json_t *entry, const RulePool *pool, const Census *census, Goal goal) {
    g_autoptr(Arena) arena = arena_new();
    const double target = percent_ratio(goal.target), ceiling = curve_ceiling(census);
    json_t *forecast = describe_points(curve_forecast(arena, pool, goal.seed),
                                       (CURVE_REACH - 1) * census->rules, census->rules);
    json_t *likely = crossing(forecast, "ratio", target), *fewest = crossing(forecast, "high", target);
    json_object_update_new(entry, json_pack("{s:o, s:f, s:{s:o, s:o, s:o}}", "forecast", forecast, "ceiling",
                                            ceiling, "needed", "rules", likely, "low", fewest, "high",
                                            crossing(forecast, "low", target)));
    return !json_is_null(likely)                      ? "estimated"
           : ceiling < target && json_is_null(fewest) ? "out_of_reach"
                                                      : "too_far";
}

static json_t *describe_pool(const RulePool *pool, bool drawn, Goal goal) {
    g_autoptr(Arena) arena = arena_new();
    const Census census = curve_census(pool);
    const uint64_t detected = census.faults - census.missed;
    json_t *entry =
        json_pack("{s:o, s:o, s:o, s:o, s:o, s:b}", "rules", json_count(census.rules), "detecting",
                  json_count(census.detecting), "fewest", json_count(goal.fewest), "faults",
                  json_count(census.faults), "detected", json_count(detected), "drawn", drawn);
    const char *outlook = "no_faults";
    if (census.faults) {
        json_object_set_new(entry, "ratio", json_real((double)detected / (double)census.faults));
        json_object_set_new(entry, "curve",
                            describe_points(curve_measured(arena, pool, goal.seed), census.rules, 0));
        outlook = detected >= percent_of(goal.target, census.faults) ? "reached"
                  : !census.rules                                    ? "unread"
                  : census.detecting < goal.fewest                   ? "too_few"
                  : !census.once                                     ? "out_of_reach"
                                 : add_forecast(entry, pool, &census, goal);
    }
    json_object_set_new(entry, "outlook", json_string(outlook));
    return entry;
}

static json_t *describe_column(const Kills *kills, const KillColumn *column, Goal goal) {
    g_autoptr(GArray) sets = g_array_new(false, false, sizeof(KillSet));
    bool drawn = false;
    for (guint i = 0; i < column->rows->len; i++) {
        const KillRow *row = column->rows->pdata[i];
        g_array_append_vals(sets, row->sets->data, row->sets->len);
        drawn |= row->drawn;
    }
    const Cell readers = {(const uint32_t *)(void *)column->readers->data, column->readers->len};
    json_t *entry = json_pack("{s:s}", "column", column->name);
    json_object_update_new(entry, describe_pool(&(RulePool){sets, readers, kills->rules->len}, drawn, goal));
    return entry;
}

json_t *effort_describe(const Kills *kills, Percent target, uint64_t seed) {
    const uint32_t count = kills->rules->len;
    g_autofree uint32_t *rules = g_new(uint32_t, (size_t)count + 1);
    for (uint32_t i = 0; i < count; i++)
        rules[i] = i;
    json_t *columns = json_array();
    for (guint i = 0; i < kills->columns->len; i++)
        json_array_append_new(columns, describe_column(kills, kills->columns->pdata[i],
                                                       (Goal){target, seed, CURVE_FEWEST_FOR_COLUMN}));
    return json_pack("{s:f, s:o, s:o}", "target", percent_ratio(target), "overall",
                     describe_pool(&(RulePool){kills->sets, {rules, count}, count}, kills->drawn,
                                   (Goal){target, seed, CURVE_FEWEST}),
                     "columns", columns);
}

Outcome plan_effort(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    Percent target = {0};
    if (!percent_read("target", request->target, &target, diagnostics))
        return (Outcome){0};
    const Workspace *workspace =
        workspace_open(arena, request, NEED_INPUT | NEED_SUBJECT | NEED_RULES, diagnostics);
    const Kills *kills = workspace ? kills_gather(workspace, request, diagnostics) : NULL;
    json_t *document = kills ? workspace_document(workspace, "plan") : NULL;
    if (document)
        json_object_update_new(document, json_pack("{s:o, s:o}", "seed", json_count(request->seed), "effort",
                                                   effort_describe(kills, target, request->seed)));
    return (Outcome){document, false};
}
