#include "engine/histories/spans.h"

#include "datasets/tables/number.h"
#include "engine/describe.h"

bool signal_is_numeric(const Signal *signal) {
    const Domain *domain = signal->value.type->domain;
    unsigned decimals = 0;
    for (guint i = 0; domain && i < domain->elements->len; i++)
        if (!number_looks_like(domain->elements->pdata[i], &decimals) || decimals)
            return false;
    return true;
}

json_t *describe_spans(const History *history, const Signal *signal, uint32_t track, const Word *keys) {
    g_autoptr(Arena) arena = arena_new();
    const uint32_t first = track * history->length;
    const Cell *cells = signal->column->cells + first;
    json_t *spans = json_array();
    for (uint32_t start = 0, end = 0; start < history->length; start = end) {
        const bool wanted = !keys || bits_has(keys, first + start);
        while (end < history->length && cell_equal(cells[start], cells[end]) &&
               wanted == (!keys || bits_has(keys, first + end)))
            end++;
        if (wanted && cells[start].count)
            json_array_append_new(spans,
                                  json_pack("[I, I, s]", (json_int_t)history->from + start,
                                            (json_int_t)history->from + end - 1,
                                            column_value_text(arena, signal->column, cells[start].items[0])));
    }
    return spans;
}

json_t *describe_history(const Dataset *dataset) {
    g_autoptr(Arena) arena = arena_new();
    const History *history = dataset->history;
    json_t *signals = json_array();
    for (guint i = 0; i < history->signals->len; i++) {
        const Signal *signal = history_signal(history, i);
        const Flow flow = signal->declared->flow;
        const bool numeric = signal_is_numeric(signal);
        for (uint32_t track = 0; track < signal->tracks.count; track++)
            json_array_append_new(
                signals, json_pack("{s:s, s:b, s:b, s:b, s:o}", "name", track_name(arena, signal, track),
                                   "input", flow == FLOW_INPUT, "internal", flow == FLOW_INTERNAL, "numeric",
                                   numeric, "spans", describe_spans(history, signal, track, NULL)));
    }
    return json_pack("{s:o, s:I, s:I, s:o}", "dataset", json_text(dataset->name), "from",
                     (json_int_t)history->from, "to", (json_int_t)history_last(history), "signals", signals);
}
