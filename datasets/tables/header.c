#include "datasets/tables/header.h"

#include "datasets/tables/outline.h"

#include <string.h>

// A for 0, AA for 26
static const char *column_letters(Arena *arena, uint32_t position) {
    return arena_printf(arena, "%s%c", position < 26 ? "" : column_letters(arena, position / 26 - 1),
                        (char)('A' + position % 26));
}

// A row that only repeats a spreadsheet's own A, B, C.
static bool is_lettering(const Outline *outline, uint32_t row) {
    uint32_t letters = 0;
    for (uint32_t i = 0; i < outline->width; i++) {
        const char *text = outline_text(outline, row, i);
        if (!strcmp(text, column_letters(outline->arena, letters)))
            letters++;
        else if (*text && i)
            return false;
    }
    return letters >= 3;
}

static bool is_units(const Outline *outline, uint32_t row) {
    static const char *const UNITS[] = {"m",   "km", "cm",   "mm",  "yd",  "ft",  "ch", "s", "ms", "sec",
                                        "min", "h",  "km/h", "kph", "mph", "m/s", "%",  "‰", "°",  "t",
                                        "kg",  "V",  "kV",   "A",   "W",   "Hz",  "-",  "–", NULL};
    for (uint32_t i = 0; i < outline->width; i++) {
        const char *text = outline_text(outline, row, i);
        const bool bracketed = *text && strchr("[(", *text) && strchr("])", text[strlen(text) - 1]);
        if (*text && !bracketed && !g_strv_contains(UNITS, text))
            return false;
    }
    return true;
}

typedef struct Heading {
    const char *path;  // "" where there is none
    const char *aside; // its unit or letter, which counts only where the path is not enough
    Place place;
    bool joined; // to the one on its left, in every row
} Heading;

// A group's name stands over its first column only, unless cells are merged. It reaches as far as the group
// above it does, over columns that have names further down.
static void add_level(const Outline *outline, uint32_t row, uint32_t last, Heading *headings) {
    const Row *line = grid_row(outline->grid, row);
    const char *group = "";
    const char *parent = "";
    for (uint32_t i = 0; i < outline->width; i++) {
        Heading *heading = &headings[i];
        const char *text = outline_text(outline, row, i);
        bool named_below = false;
        for (uint32_t below = row + 1; below <= last; below++)
            named_below |= *outline_text(outline, below, i) != '\0';
        if (*text)
            heading->place = line->fields[i].place;
        heading->joined &= !*text || (row_join(line, i) & JOIN_LEFT);
        if (!*text && named_below && !line->joins && !strcmp(heading->path, parent))
            text = group;
        group = named_below ? text : "";
        parent = heading->path;
        const char *leaf = strrchr(parent, '>');
        if (*text && strcmp(text, parent) != 0 && strcmp(text, leaf ? leaf + 1 : parent) != 0)
            heading->path = *parent ? arena_printf(outline->arena, "%s>%s", parent, text) : text;
    }
}

static Heading *read_headings(const Outline *outline) {
    Heading *headings = ARENA_ARRAY(outline->arena, Heading, outline->width);
    const uint32_t first =
        outline->first + (outline->first < outline->last && is_lettering(outline, outline->first));
    const uint32_t last = outline->last - (first < outline->last && is_units(outline, outline->last));
    for (uint32_t i = 0; i < outline->width; i++) {
        const char *letter = first > outline->first ? outline_text(outline, outline->first, i) : "";
        const char *unit = last < outline->last ? outline_text(outline, outline->last, i) : "";
        headings[i] = (Heading){"", *letter ? letter : unit,
                                row_field(grid_row(outline->grid, outline->first), i).place, i > 0};
    }
    for (uint32_t row = first; row <= last; row++)
        add_level(outline, row, last, headings);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (Heading *heading = headings; heading < headings + outline->width; heading++) {
        heading->joined &= *heading->path && heading > headings && !strcmp(heading->path, heading[-1].path);
        if (!*heading->path && first > outline->first)
            heading->path = heading->aside;
        else if (!g_hash_table_add(seen, (void *)heading->path) && *heading->path && *heading->aside &&
                 !heading->joined)
            heading->path = arena_printf(outline->arena, "%s>%s", heading->path, heading->aside);
    }
    return headings;
}

// In delimited text, cells beyond the last header are more likely a list that lacks its quotes.
static void name_by_letter(const TableReader *reader, const Outline *outline, Heading *headings) {
    bool may_name = outline->grid->origin == GRID_SHEET;
    for (uint32_t i = outline->width; i-- > 0;) {
        may_name |= *headings[i].path != '\0';
        if (*headings[i].path || !may_name || !outline_used_below(outline, outline->last, i))
            continue;
        headings[i].path = arena_printf(reader->arena, "column %s", column_letters(reader->arena, i));
        diagnose_warning(reader->diagnostics, headings[i].place,
                         "this column has no header, so it is named '%s'", headings[i].path);
    }
}

static void add_slots(const TableReader *reader, const Heading *headings) {
    const Table *table = reader->table;
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Slot *slot = NULL;
    for (uint32_t i = 0; i < table->width; i++) {
        const Heading *heading = &headings[i];
        if (heading->joined && slot)
            slot->span++;
        if (heading->joined || !*heading->path)
            continue;
        char *folded = g_utf8_casefold(heading->path, -1);
        const char *other = g_hash_table_lookup(seen, folded);
        g_hash_table_replace(seen, folded, (void *)heading->path);
        if (other && !strcmp(other, heading->path))
            diagnose_error(
                reader->diagnostics, heading->place,
                "two columns have the header '%s'; rename one, or declare the rows of the 'header'", other);
        else if (other)
            diagnose_warning(reader->diagnostics, heading->place,
                             "'%s' and '%s' differ only by case, and are read as two columns", heading->path,
                             other);
        slot = slot_new(reader, heading->path, i, heading->place);
        g_ptr_array_add(table->slots, slot);
    }
}

// So that a group above `Speed` does not change its name in formulas.
static void shorten_headers(const TableReader *reader) {
    const GPtrArray *slots = reader->table->slots;
    g_autoptr(GHashTable) counts = g_hash_table_new(g_str_hash, g_str_equal);
    for (int pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < slots->len; i++) {
            Slot *slot = slots->pdata[i];
            for (const char *mark = slot->header; mark; mark = strchr(mark + 1, '>')) {
                const char *ending = mark + (mark > slot->header);
                void *name = (void *)table_identifier(reader->arena, ending);
                const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, name));
                if (!pass)
                    g_hash_table_insert(counts, name, GUINT_TO_POINTER(count + 1));
                else if (count == 1 && g_unichar_isalpha(g_utf8_get_char(ending)))
                    slot->short_header = ending;
            }
        }
    }
}

// Headers such as `P+` and `P-` would have one name in formulas.
static void tell_apart(const TableReader *reader) {
    const GPtrArray *slots = reader->table->slots;
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < slots->len; i++) {
        Slot *slot = slots->pdata[i];
        const char *header = slot->short_header;
        for (unsigned n = 2;
             i && !g_hash_table_add(names, (void *)table_identifier(reader->arena, slot->short_header)); n++)
            slot->short_header = arena_printf(reader->arena, "%s %u", header, n);
    }
}

static void read_record_header(const TableReader *reader) {
    Table *table = reader->table;
    const Row *row = grid_row(table->grid, 0);
    table->width = row->count;
    table->header_first = table->header_last = row->number;
    for (uint32_t i = 0; i < row->count; i++) {
        Slot *slot = slot_new(reader, row->fields[i].text, i, row->fields[i].place);
        slot->of_ids = table->grid->of_ids && table->grid->of_ids[i];
        g_ptr_array_add(table->slots, slot);
    }
    tell_apart(reader);
}

bool header_read(const TableReader *reader) {
    Table *table = reader->table;
    if (table->grid->origin == GRID_RECORDS) {
        read_record_header(reader);
        return true;
    }
    const unsigned errors = diagnostics_errors(reader->diagnostics);
    const Outline *outline = outline_find(reader);
    if (!outline)
        return false;
    Heading *headings = read_headings(outline);
    name_by_letter(reader, outline, headings);
    table->header_first = grid_row(table->grid, outline->first)->number;
    table->header_last = grid_row(table->grid, outline->last)->number;
    for (uint32_t i = outline->first; i <= outline->last; i++)
        table->width = MAX(table->width, grid_row(table->grid, i)->count);
    add_slots(reader, headings);
    if (outline->first < outline->last)
        shorten_headers(reader);
    tell_apart(reader);
    if (!table->slots->len)
        diagnose_error(reader->diagnostics, headings->place,
                       "the header has no text; declare the rows of the 'header'");
    return diagnostics_errors(reader->diagnostics) == errors;
}
