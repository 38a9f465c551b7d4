#include "datasets/formats/log.h"

#include "base/text.h"
#include "datasets/histories/statement.h"

#include <string.h>

enum { TITLE_ROWS = 10 };

#define NO_POSITION UINT32_MAX

typedef struct Log {
    const Input *input;
    GPtrArray *declared; // the names of the signals
    const Row *header;
    uint32_t clock; // these three are positions in a row
    uint32_t signal;
    uint32_t value;
    GHashTable *by_name;
    GPtrArray
        *tracks; // for each signal, the statement that has begun and not ended; without a value if none has
} Log;

static Named named(const Log *log, const Row *row, uint32_t position) {
    const Field field = row_field(row, position);
    return (Named){text_tidy(log->input->arena, field.text, strlen(field.text)), field.place};
}

static uint32_t position_of(const Log *log, const char *word) {
    for (uint32_t i = 0; i < log->header->count; i++)
        if (!g_ascii_strcasecmp(named(log, log->header, i).text, word))
            return i;
    return NO_POSITION;
}

// From `name` or `name(a, b)`.
static Statement statement_about(Arena *arena, Named signal) {
    const size_t length = strcspn(signal.text, "(");
    GArray *arguments = arena_vector(arena, sizeof(Named));
    if (!signal.text[length] || !g_str_has_suffix(signal.text, ")"))
        return (Statement){.name = signal, .arguments = arguments, .timed = true};
    g_autofree char *inner = g_strndup(signal.text + length + 1, strlen(signal.text) - length - 2);
    g_auto(GStrv) parts = g_strsplit(inner, ",", -1);
    for (char **part = parts; *part; part++) {
        const Named argument = {text_tidy(arena, *part, strlen(*part)), signal.place};
        g_array_append_val(arguments, argument);
    }
    return (Statement){
        .name = {text_tidy(arena, signal.text, length), signal.place}, .arguments = arguments, .timed = true};
}

static bool is_header(Log *log, const Row *row) {
    log->header = row;
    log->clock =
        position_of(log, "instant") != NO_POSITION ? position_of(log, "instant") : position_of(log, "time");
    log->value = position_of(log, "value");
    log->signal = log->value == NO_POSITION ? NO_POSITION : position_of(log, "signal");
    bool has_signals = log->signal != NO_POSITION;
    for (uint32_t i = 0; i < row->count && !has_signals; i++)
        has_signals =
            name_in_any_case(log->declared, statement_about(log->input->arena, named(log, row, i)).name.text);
    return has_signals && log->clock != NO_POSITION;
}

// NULL for a signal that is not declared.
static Statement *track_of(const Log *log, Named signal) {
    Arena *arena = log->input->arena;
    void *known = NULL;
    if (g_hash_table_lookup_extended(log->by_name, signal.text, NULL, &known))
        return known;
    Statement about = statement_about(arena, signal);
    const char *name = name_in_any_case(log->declared, about.name.text);
    about.name.text = name ? name : about.name.text;
    Statement *track = name ? arena_copy(arena, &about, sizeof about) : NULL;
    if (track)
        g_ptr_array_add(log->tracks, track);
    else
        diagnose_warning(log->input->diagnostics, signal.place,
                         "'%s' is not declared under 'history' in the project, and is left out",
                         about.name.text);
    g_hash_table_insert(log->by_name, (void *)signal.text, track);
    return track;
}

// Two values at one instant overlap, and are refused if they differ.
static void end_track(const Log *log, Statement *track, int64_t last) {
    track->to = MAX(track->from, last);
    if (track->value.text)
        g_array_append_val(log->input->facts, *track);
}

static void record(const Log *log, Named signal, int64_t instant, Named value) {
    Statement *track = *value.text ? track_of(log, signal) : NULL;
    if (!track)
        return;
    end_track(log, track, instant - 1);
    track->from = instant;
    track->value = g_str_equal(value.text, "?") ? (Named){0} : value;
}

static bool record_row(const Log *log, const Row *row, int64_t instant) {
    for (uint32_t i = 0; i < row->count; i++) {
        const Named value = named(log, row, i);
        const bool by_row = log->signal != NO_POSITION;
        if (by_row ? i != log->value : i == log->clock)
            continue;
        const Named signal = by_row ? named(log, row, log->signal) : named(log, log->header, i);
        if (*value.text && !*signal.text)
            return diagnose_error(log->input->diagnostics, value.place, "no signal is named for this value");
        record(log, signal, instant, value);
    }
    return true;
}

static void read_rows(const Log *log, const Grid *grid, uint32_t first) {
    Diagnostics *diagnostics = log->input->diagnostics;
    Statement span = {0};
    for (uint32_t i = first; i < grid->rows->len; i++) {
        const Named clock = named(log, grid_row(grid, i), log->clock);
        int64_t instant = 0;
        if (g_str_equal(clock.text, named(log, log->header, log->clock).text))
            continue;
        if (!instant_read(clock, &instant, diagnostics) || !record_row(log, grid_row(grid, i), instant))
            return;
        if (span.timed && instant < span.to) {
            diagnose_error(diagnostics, clock.place,
                           "instant %s comes after instant %" G_GINT64_FORMAT "; sort the log by time",
                           clock.text, span.to);
            return;
        }
        span = (Statement){.name.place = clock.place,
                           .timed = true,
                           .from = span.timed ? span.from : instant,
                           .to = instant};
    }
    for (guint i = 0; i < log->tracks->len; i++)
        end_track(log, log->tracks->pdata[i], span.to);
    if (span.timed)
        g_array_append_val(log->input->facts, span);
    else
        diagnose_error(diagnostics, log->header->fields->place, "the log has no row below its header");
}

static bool read_if_log(const Input *input, const Project *project, const Grid *grid) {
    const TableDeclaration *declared = input_declaration(input, grid->name);
    Log log = {.input = input,
               .declared = arena_list(input->arena),
               .by_name = arena_name_table(input->arena),
               .tracks = arena_list(input->arena)};
    if (grid->origin == GRID_RECORDS || (declared && (declared->ignored || declared->columns->len)))
        return false;
    for (guint i = 0; i < project->signals->len; i++)
        g_ptr_array_add(log.declared,
                        (void *)((const SignalDeclaration *)project->signals->pdata[i])->name.text);
    for (uint32_t i = 0; i < MIN(grid->rows->len, TITLE_ROWS); i++) {
        if (is_header(&log, grid_row(grid, i))) {
            read_rows(&log, grid, i + 1);
            return true;
        }
    }
    return false;
}

void logs_read(const Input *input, const Project *project) {
    for (guint i = 0; project->signals->len && i < input->grids->len;)
        if (read_if_log(input, project, input->grids->pdata[i]))
            g_ptr_array_remove_index(input->grids, i);
        else
            i++;
}
