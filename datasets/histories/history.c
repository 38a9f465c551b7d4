#include "datasets/histories/history.h"

static void append_arguments(Arena *arena, GString *text, const Type *type, Value value) {
    if (type->tag == TYPE_PAIR) {
        append_arguments(arena, text, type->first, value_first(value));
        g_string_append_c(text, ',');
        append_arguments(arena, text, type->second, value_second(value));
    } else {
        g_string_append(text, value_text(arena, type, value, 0));
    }
}

const char *track_name(Arena *arena, const Signal *signal, uint32_t track) {
    if (!signal->arguments.type)
        return signal->declared->name.text;
    g_autoptr(GString) text = g_string_new(NULL);
    append_arguments(arena, text, signal->arguments.type, signal->tracks.items[track]);
    return arena_printf(arena, "%s(%s)", signal->declared->name.text, text->str);
}

uint32_t signal_first_gap(const Signal *signal) {
    for (uint32_t key = 0; key < signal->column->keys.count; key++)
        if (!signal->column->cells[key].count)
            return key;
    return NO_ELEMENT;
}

bool history_has_gaps(const History *history) {
    for (guint i = 0; history && i < history->signals->len; i++)
        if (signal_first_gap(history_signal(history, i)) != NO_ELEMENT)
            return true;
    return false;
}

bool history_check_gaps(const Dataset *dataset, bool only_inputs, Diagnostics *diagnostics) {
    const History *history = dataset->history;
    bool whole = true;
    for (guint i = 0; history && i < history->signals->len; i++) {
        const Signal *signal = history_signal(history, i);
        const bool input = signal->declared->flow == FLOW_INPUT;
        const uint32_t key = input || !only_inputs ? signal_first_gap(signal) : NO_ELEMENT;
        if (key != NO_ELEMENT)
            whole = diagnose_error(
                diagnostics, signal->column->literal,
                "'%s' has no value at instant %" G_GINT64_FORMAT "; give it one, or a default%s",
                track_name(dataset->arena, signal, key / history->length),
                history->from + key % history->length, input ? "" : ", or let 'wheeltap complete' find it");
    }
    return whole;
}

static Extent key_extent(Arena *arena, const Signal *signal, const History *history) {
    if (signal->declared->flow == FLOW_FIXED)
        return signal->arguments;
    const Extent instants =
        extent_of_range(type_new(arena, TYPE_INTEGER), history->from, history_last(history));
    if (!signal->arguments.type)
        return instants;
    return (Extent){.type = type_pair(arena, signal->arguments.type, instants.type),
                    .first = &signal->arguments,
                    .second = arena_copy(arena, &instants, sizeof instants)};
}

bool signal_build(Dataset *dataset, Signal *signal, Column column, GArray *cells, Diagnostics *diagnostics) {
    const History *history = dataset->history;
    const bool timed = signal->declared->flow != FLOW_FIXED;
    column.signal = signal;
    column.shape = timed || signal->arguments.type ? SHAPE_RELATION : SHAPE_SCALAR;
    column.kind = KIND_FUNCTIONAL | KIND_TOTAL;
    for (guint key = 0; key < cells->len; key++) {
        Entry *cell = &g_array_index(cells, Entry, key);
        cell->key = signal->tracks.items[timed ? key / history->length : key];
        if (timed) {
            const Value instant = value_number(history->from + key % history->length);
            cell->key = signal->arguments.type ? value_pair(dataset->arena, cell->key, instant) : instant;
        }
        if (cell->empty && column.shape != SHAPE_SCALAR)
            column.kind = KIND_FUNCTIONAL;
    }
    const ColumnDraft draft = {column, key_extent(dataset->arena, signal, history), signal->value, false,
                               cells};
    if (!column_build(dataset, &draft, diagnostics))
        return false;
    signal->column = dataset_column(dataset, dataset->columns->len - 1);
    if (timed)
        g_ptr_array_add(history->signals, signal);
    return true;
}

static bool add_filled(Dataset *copy, const Signal *signal, const Value *values, Diagnostics *diagnostics) {
    const Column *column = signal->column;
    g_autoptr(GArray) cells = g_array_new(false, false, sizeof(Entry));
    for (uint32_t key = 0; key < column->keys.count; key++) {
        const Entry cell = {.value = column->cells[key].count ? signal_value(signal, key) : values[key],
                            .place = column->places[key]};
        g_array_append_val(cells, cell);
    }
    return signal_build(copy, arena_copy(copy->arena, signal, sizeof *signal), *column, cells, diagnostics);
}

const Dataset *history_filled(Arena *arena, const Dataset *dataset, Value *const *values,
                              Diagnostics *diagnostics) {
    Dataset *copy = arena_copy(arena, dataset, sizeof *dataset);
    const History history = {dataset->history->from, dataset->history->length, arena_list(arena)};
    copy->arena = arena;
    copy->history = arena_copy(arena, &history, sizeof history);
    copy->columns = arena_list(arena);
    copy->column_names = arena_name_table(arena);
    for (guint i = 0; i < dataset->columns->len; i++) {
        const Column *column = dataset_column(dataset, i);
        if (column_is_timed(column)
                ? !add_filled(copy, column->signal, values[history.signals->len], diagnostics)
                : !dataset_add_column(copy, arena_copy(arena, column, sizeof *column), diagnostics))
            return NULL;
    }
    return copy;
}
