#include "datasets/histories/signals.h"

#include "datasets/histories/history.h"
#include "datasets/histories/statement.h"

typedef struct Filler {
    Dataset *dataset;
    const Project *project;
    const GArray *statements;
    Diagnostics *diagnostics;
} Filler;

// A cell takes its value from the statements of the first of these that has any for it.
typedef enum Rank { RANK_STATED, RANK_OWN_DEFAULT, RANK_DEFAULT, RANK_COUNT } Rank;

// One signal on its way to a column.
typedef struct Sketch {
    Signal *signal;
    uint32_t length;           // of a track
    GArray *cells;             // of Entry
    const Statement **authors; // of each cell
} Sketch;

static Rank rank_of(const Statement *statement) {
    return !statement->is_default ? RANK_STATED : statement->arguments->len ? RANK_OWN_DEFAULT : RANK_DEFAULT;
}

static bool check_name(const Filler *filler, const Statement *statement) {
    const GPtrArray *signals = filler->project->signals;
    const SignalDeclaration *declared = signal_declared(filler->project, statement->name.text);
    Nearest nearest = {.wanted = statement->name.text};
    for (guint i = 0; !declared && i < signals->len; i++)
        nearest_offer(&nearest, ((const SignalDeclaration *)signals->pdata[i])->name.text);
    if (!declared)
        return diagnose_error(filler->diagnostics, statement->name.place,
                              "'%s' is not declared under 'history' in the project%s", statement->name.text,
                              nearest_hint(&nearest, filler->dataset->arena));
    if (statement->arguments->len != declared->arguments->len && rank_of(statement) != RANK_DEFAULT)
        return diagnose_error(filler->diagnostics, statement->name.place, "'%s' takes %u argument%s",
                              statement->name.text, declared->arguments->len,
                              declared->arguments->len == 1 ? "" : "s");
    return statement->timed || statement->is_default || declared->flow == FLOW_FIXED ||
           diagnose_error(filler->diagnostics, statement->name.place,
                          "'%s' depends on time; add an interval, as in ': [1..60]'", statement->name.text);
}

// The history runs from the first instant that is named to the last.
static bool find_instants(const Filler *filler) {
    const Statement *first = NULL;
    const Statement *last = NULL;
    for (guint i = 0; i < filler->statements->len; i++) {
        const Statement *statement = &g_array_index(filler->statements, Statement, i);
        if (statement->name.text && !check_name(filler, statement))
            return false;
        if (statement->name.text &&
            signal_declared(filler->project, statement->name.text)->flow == FLOW_FIXED)
            continue;
        first = statement->timed && (!first || statement->from < first->from) ? statement : first;
        last = statement->timed && (!last || statement->to > last->to) ? statement : last;
    }
    if (!first || !last)
        return true;
    if (last->to - first->from >= MOST_SIGNAL_CELLS)
        return diagnose_error(filler->diagnostics, last->name.place,
                              "the history runs from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT
                              ", which is more than 1,000,000 instants; take longer steps, or split it",
                              first->from, last->to);
    Arena *arena = filler->dataset->arena;
    const History history = {first->from, (uint32_t)(last->to - first->from + 1), arena_list(arena)};
    filler->dataset->history = arena_copy(arena, &history, sizeof history);
    return true;
}

static bool find_type(const Filler *filler, Named name, unsigned decimals, Extent *extent) {
    const Dataset *dataset = filler->dataset;
    const Domain *domain = g_hash_table_lookup(dataset->domain_names, name.text);
    const bool natural = g_str_equal(name.text, "NATURAL");
    *extent =
        (Extent){.type = domain ? domain->type : type_number(dataset->arena, (Scale){.decimals = decimals}),
                 .has_low = natural};
    if (decimals && !natural && !g_str_equal(name.text, "INTEGER"))
        return diagnose_error(filler->diagnostics, name.place, "only INTEGER and NATURAL can have decimals");
    if (domain || natural || g_str_equal(name.text, "INTEGER"))
        return true;
    Nearest nearest = {.wanted = name.text};
    nearest_offer_keys(&nearest, dataset->domain_names);
    for (guint i = 0; i < filler->project->types->len; i++) {
        const TypeDeclaration *type = filler->project->types->pdata[i];
        if (type->is_range && g_str_equal(type->name.text, name.text)) {
            *extent = extent_of_range(extent->type, type->low, type->high);
            return true;
        }
        nearest_offer(&nearest, type->name.text);
    }
    return diagnose_error(filler->diagnostics, name.place, "there is no type '%s'%s", name.text,
                          nearest_hint(&nearest, dataset->arena));
}

static bool add_argument(const Filler *filler, Signal *signal, Named name, uint32_t length) {
    Arena *arena = filler->dataset->arena;
    Extent extent;
    if (!find_type(filler, name, 0, &extent))
        return false;
    if (!extent.type->domain && !extent.finite)
        return diagnose_error(filler->diagnostics, name.place,
                              "an argument needs a finite type, such as a range");
    const double size = extent.finite ? (double)extent.high - (double)extent.low + 1 : type_size(extent.type);
    if (size < 1)
        return diagnose_error(filler->diagnostics, name.place,
                              "'%s' has no elements; list them under 'types', or in a table", name.text);
    if (size * signal->tracks.count * length > MOST_SIGNAL_CELLS)
        return diagnose_error(filler->diagnostics, signal->declared->name.place,
                              "'%s' has more than 1,000,000 cells; split the history",
                              signal->declared->name.text);
    const Value members = value_range(arena, extent.low, (uint32_t)size);
    signal->tracks = signal->arguments.type ? value_product(arena, signal->tracks, members) : members;
    if (signal->arguments.type)
        extent = (Extent){.type = type_pair(arena, signal->arguments.type, extent.type),
                          .first = arena_copy(arena, &signal->arguments, sizeof extent),
                          .second = arena_copy(arena, &extent, sizeof extent)};
    signal->arguments = extent;
    return true;
}

// A spreadsheet may have turned 30 into 30.0 or changed a case, and a logger writes a truth value as 0 or 1.
static const Element *element_of(const Dataset *dataset, const Domain *domain, const char *text) {
    const Element *element = dataset_element(dataset, domain, text);
    int64_t number = 0;
    if (element)
        return element;
    if (logged_number(text, 0, &number))
        text = domain != dataset->boolean || (number & ~1)
                   ? arena_printf(dataset->arena, "%" G_GINT64_FORMAT, number)
               : number ? "TRUE"
                        : "FALSE";
    const char *spelled = name_in_any_case(domain->elements, text);
    return spelled ? dataset_element(dataset, domain, spelled) : NULL;
}

static bool read_value(const Filler *filler, const Extent *extent, Named text, Value *value) {
    const Domain *domain = extent->type->domain;
    const unsigned decimals = type_scale(extent->type).decimals;
    const Element *element = domain ? element_of(filler->dataset, domain, text.text) : NULL;
    *value = value_number(element ? element->index : 0);
    if (domain) {
        Nearest nearest = {.wanted = text.text};
        for (guint i = 0; !element && i < domain->elements->len; i++)
            nearest_offer(&nearest, domain->elements->pdata[i]);
        return element || diagnose_error(filler->diagnostics, text.place, "'%s' is not a %s%s", text.text,
                                         domain->name, nearest_hint(&nearest, filler->dataset->arena));
    }
    if (!logged_number(text.text, decimals, &value->number))
        return diagnose_error(filler->diagnostics, text.place,
                              "'%s' is not a number with at most %u decimals and no mark for thousands",
                              text.text, decimals);
    return ((!extent->has_low || value->number >= extent->low) &&
            (!extent->has_high || value->number <= extent->high)) ||
           diagnose_error(filler->diagnostics, text.place, "%s is outside the range of its type", text.text);
}

// Of the first `count` of them.
static bool read_arguments(const Filler *filler, const Extent *extent, const GArray *texts, guint count,
                           Value *tuple) {
    Value halves[2];
    if (count == 1)
        return read_value(filler, extent, g_array_index(texts, Named, 0), tuple);
    if (!read_arguments(filler, extent->first, texts, count - 1, &halves[0]) ||
        !read_value(filler, extent->second, g_array_index(texts, Named, count - 1), &halves[1]))
        return false;
    *tuple = value_pair(filler->dataset->arena, halves[0], halves[1]);
    return true;
}

static bool put(const Filler *filler, const Sketch *sketch, const Statement *statement, uint32_t key,
                Entry entry) {
    Entry *cell = &g_array_index(sketch->cells, Entry, key);
    const Statement *author = sketch->authors[key];
    if (!author) {
        *cell = entry;
        sketch->authors[key] = statement;
    }
    if (!author || rank_of(author) < rank_of(statement) ||
        (cell->empty == entry.empty && value_equal(cell->value, entry.value)))
        return true;
    Arena *arena = filler->dataset->arena;
    diagnose_error(filler->diagnostics, entry.place, "'%s' has two values%s, %s and %s",
                   track_name(arena, sketch->signal, key / sketch->length),
                   sketch->signal->declared->flow == FLOW_FIXED
                       ? ""
                       : arena_printf(arena, " at instant %" G_GINT64_FORMAT,
                                      filler->dataset->history->from + key % sketch->length),
                   author->value.text, statement->value.text);
    diagnose_note(filler->diagnostics, cell->place, "the other is here");
    return false;
}

static bool apply(const Filler *filler, const Sketch *sketch, const Statement *statement) {
    const Signal *signal = sketch->signal;
    const History *history = filler->dataset->history;
    const bool fixed = signal->declared->flow == FLOW_FIXED;
    const guint count = statement->arguments->len;
    Entry entry = {.empty = fixed && g_str_equal(statement->value.text, "undef"),
                   .place = statement->value.place};
    Value tuple = {0};
    if ((count && !read_arguments(filler, &signal->arguments, statement->arguments, count, &tuple)) ||
        (!entry.empty && !read_value(filler, &signal->value, statement->value, &entry.value)))
        return false;
    if (fixed && history && statement->timed &&
        (statement->from > history->from || statement->to < history_last(history)))
        return diagnose_error(filler->diagnostics, statement->name.place,
                              "'%s' is declared fixed, but this interval is only a part of the history",
                              statement->name.text);
    const bool part = !fixed && statement->timed;
    const uint32_t first = part ? (uint32_t)(statement->from - history->from) : 0;
    const uint32_t end = part ? (uint32_t)(statement->to - history->from + 1) : sketch->length;
    const uint32_t own = count ? value_find(signal->tracks, tuple) : 0;
    for (uint32_t track = own; track < (count ? own + 1 : signal->tracks.count); track++)
        for (uint32_t step = first; step < end; step++)
            if (!put(filler, sketch, statement, track * sketch->length + step, entry))
                return false;
    return true;
}

// It is a subject if a subject file gives any cell that the reference does not.
static bool fill(const Filler *filler, const Sketch *sketch, Column *column) {
    const Signal *signal = sketch->signal;
    for (Rank rank = 0; rank < RANK_COUNT; rank++) {
        for (guint i = 0; i < filler->statements->len; i++) {
            const Statement *statement = &g_array_index(filler->statements, Statement, i);
            if (g_strcmp0(statement->name.text, column->name) || rank_of(statement) != rank)
                continue;
            if (!column->literal.source)
                column->place = column->literal = statement->name.place;
            if (!apply(filler, sketch, statement))
                return false;
        }
    }
    if (!column->literal.source)
        column->place = column->literal = signal->declared->name.place;
    const bool closed =
        signal->declared->flow == FLOW_FIXED && signal->value.type->domain == filler->dataset->boolean;
    for (guint key = 0; key < sketch->cells->len; key++) {
        column->subject |= sketch->authors[key] && sketch->authors[key]->subject;
        if (!sketch->authors[key])
            g_array_index(sketch->cells, Entry, key).empty = !closed;
    }
    return true;
}

static bool add_signal(const Filler *filler, const SignalDeclaration *declared) {
    Dataset *dataset = filler->dataset;
    const char *name = declared->name.text;
    const bool fixed = declared->flow == FLOW_FIXED;
    if (!fixed && !dataset->history)
        return diagnose_error(
            filler->diagnostics, declared->name.place,
            "no file of the data set '%s' names an instant; it needs a .facts file, or a log "
            "with the header 'instant'",
            dataset->name);
    if (g_hash_table_contains(dataset->domain_names, name) ||
        g_hash_table_contains(dataset->definitions, name))
        return diagnose_error(filler->diagnostics, declared->name.place,
                              "'%s' is a type or a constant already; rename one", name);
    Signal *signal = ARENA_NEW(dataset->arena, Signal);
    *signal = (Signal){.declared = declared, .tracks = value_range(dataset->arena, 0, 1)};
    const uint32_t length = fixed ? 1 : dataset->history->length;
    for (guint i = 0; i < declared->arguments->len; i++)
        if (!add_argument(filler, signal, g_array_index(declared->arguments, Named, i), length))
            return false;
    const guint size = signal->tracks.count * length;
    g_autoptr(GArray) cells = g_array_set_size(g_array_new(false, true, sizeof(Entry)), size);
    g_autofree const Statement **authors = g_new0(const Statement *, size);
    Column column = {
        .name = name, .identifier = name, .path = arena_printf(dataset->arena, "history>%s", name)};
    return find_type(filler, declared->value, declared->decimals, &signal->value) &&
           fill(filler, &(Sketch){signal, length, cells, authors}, &column) &&
           signal_build(dataset, signal, column, cells, filler->diagnostics);
}

bool signals_add(Dataset *dataset, const Project *project, const GArray *statements,
                 Diagnostics *diagnostics) {
    const Filler filler = {dataset, project, statements, diagnostics};
    bool added = find_instants(&filler);
    for (guint i = 0; added && i < project->signals->len; i++)
        added = add_signal(&filler, project->signals->pdata[i]);
    return added && history_check_gaps(dataset, true, diagnostics);
}
