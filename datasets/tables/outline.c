#include "datasets/tables/outline.h"

#include "datasets/tables/cells.h"
#include "datasets/tables/number.h"

#include <string.h>

enum { MOST_TITLES = 40, TALLEST_HEADER = 10, ROWS_COMPARED = 30 };

static const char DIGITS[] = "0123456789";

const char *outline_text(const Outline *outline, uint32_t row, uint32_t position) {
    const Row *line = grid_row(outline->grid, row);
    return position < line->count && *line->fields[position].text
               ? cell_plain(outline->arena, line->fields[position].text)
               : "";
}

// What a row has, against the columns that are in use below it.
typedef struct Survey {
    uint32_t cells; // that hold text; a merged one counts where it starts
    uint32_t first_cell;
    uint32_t used;
    uint32_t first_used;
    uint32_t unnamed; // used columns over which it has no text
} Survey;

static Survey survey(const Outline *outline, uint32_t row) {
    Survey found = {0};
    for (uint32_t i = outline->width; i-- > 0;) {
        const bool filled = *outline_text(outline, row, i);
        if (filled && !row_join(grid_row(outline->grid, row), i)) {
            found.cells++;
            found.first_cell = i;
        }
        if (outline_used_below(outline, row, i)) {
            found.used++;
            found.first_used = i;
            found.unnamed += !filled;
        }
    }
    return found;
}

static bool gap_follows(const Outline *outline, uint32_t row) {
    return grid_row(outline->grid, row + 1)->number > grid_row(outline->grid, row)->number + 1;
}

// Lines such as "Station:, Carlisle", down to a blank row, none of which could be the header.
static bool starts_preamble(const Outline *outline, uint32_t row) {
    for (uint32_t i = row; i + 1 < outline->grid->rows->len && i < MOST_TITLES && survey(outline, i).unnamed;
         i++)
        if (gap_follows(outline, i))
            return survey(outline, i + 1).cells > survey(outline, row).cells &&
                   !strpbrk(outline_text(outline, i + 1, survey(outline, i + 1).first_cell), DIGITS);
    return false;
}

static bool is_title(const Outline *outline, uint32_t row) {
    const Survey own = survey(outline, row);
    const char *text = outline_text(outline, row, own.first_cell);
    const bool merged = row_join(grid_row(outline->grid, row), own.first_cell + 1) & JOIN_LEFT;
    if (own.used < 2)
        return false;
    if (own.cells <= 1 && (!own.cells || gap_follows(outline, row) || (merged && !own.unnamed)))
        return true;
    if (own.cells == 1 && own.first_cell <= own.first_used) {
        // A lone word straight above a key such as R1 is a header that lacks its other cells.
        const Survey next = survey(outline, row + 1);
        return merged || next.cells < 2 || strchr(text, ' ') ||
               !strpbrk(outline_text(outline, row + 1, next.first_cell), DIGITS);
    }
    return own.unnamed && (g_str_has_prefix(text, "# ") || g_str_has_suffix(text, ":") ||
                           strstr(text, ": ") || starts_preamble(outline, row));
}

// T1 and T22 are alike.
static bool are_alike(const char *a, const char *b) {
    const size_t stem = strcspn(a, DIGITS);
    return !strcmp(a, b) || (a[stem] && !strncmp(a, b, stem) && g_ascii_isdigit(b[stem]));
}

// A row of data has a numbered key, or mostly numbers and cells like those below them.
static bool looks_like_data(const Outline *outline, uint32_t row, uint32_t key) {
    uint32_t cells = 0;
    uint32_t alike = 0;
    for (uint32_t i = 0; i < outline->width; i++) {
        const char *text = outline_text(outline, row, i);
        if (cell_means_empty(text) || !strcmp(text, outline_text(outline, row - 1, i)))
            continue;
        if (i == key && strpbrk(text, DIGITS))
            return true;
        bool like = number_spelling(text) != SPELLING_NONE;
        for (uint32_t below = row + 1; !like && below < MIN(outline->grid->rows->len, row + ROWS_COMPARED);
             below++)
            like = are_alike(text, outline_text(outline, below, i)) && *outline_text(outline, below, key) &&
                   strcmp(outline_text(outline, below, key), outline_text(outline, row, key)) != 0;
        cells++;
        alike += like;
    }
    return cells && 3 * alike >= cells;
}

// Whether the next row names a column that the header so far leaves blank, or like its neighbour.
static bool next_tells_more(const Outline *outline) {
    for (uint32_t i = 0; i < outline->width; i++) {
        bool blank = true;
        bool like_left = i > 0;
        for (uint32_t row = outline->first; row <= outline->last; row++) {
            blank &= !*outline_text(outline, row, i);
            like_left =
                like_left && !strcmp(outline_text(outline, row, i), outline_text(outline, row, i - 1));
        }
        const char *next = outline_text(outline, outline->last + 1, i);
        if (*next && (blank || like_left) &&
            (!like_left || blank || strcmp(next, outline_text(outline, outline->last + 1, i - 1)) != 0))
            return true;
    }
    return false;
}

static bool has_join(const Row *row, Join join) {
    for (uint32_t i = 0; i < row->count; i++)
        if (row_join(row, i) & join)
            return true;
    return false;
}

static uint32_t key_position(const Outline *outline, const TableDeclaration *declaration) {
    for (uint32_t i = 0; declaration->key_headers->len && i < outline->width; i++)
        if (!g_ascii_strcasecmp(outline_text(outline, outline->first, i),
                                g_array_index(declaration->key_headers, Named, 0).text))
            return i;
    return survey(outline, outline->first).first_used;
}

// Returns whether that took a guess.
static bool extend_header(Outline *outline, const TableDeclaration *declaration) {
    const uint32_t key = key_position(outline, declaration);
    bool guessed = false;
    for (uint32_t next = outline->first + 1;
         next < outline->grid->rows->len && next - outline->first < TALLEST_HEADER; next++) {
        if (!has_join(grid_row(outline->grid, next), JOIN_ABOVE)) {
            const char *text = outline_text(outline, next, key);
            const bool keyless = !*text || !strcmp(text, outline_text(outline, next - 1, key));
            if (next + 1 == outline->grid->rows->len || gap_follows(outline, next - 1) ||
                !(keyless || next_tells_more(outline)) || looks_like_data(outline, next, key))
                break;
            guessed |= !has_join(grid_row(outline->grid, next - 1), JOIN_LEFT);
        }
        outline->last = next;
    }
    return guessed;
}

static bool take_declared(Outline *outline, const TableDeclaration *declaration, Diagnostics *diagnostics) {
    const Grid *grid = outline->grid;
    while (outline->first < grid->rows->len &&
           grid_row(grid, outline->first)->number < declaration->header_first)
        outline->first++;
    if (outline->first == grid->rows->len ||
        grid_row(grid, outline->first)->number > declaration->header_last)
        return diagnose_error(diagnostics, declaration->file.place,
                              "row %u of %s is blank, so it is not the 'header'", declaration->header_first,
                              grid_row(grid, 0)->fields->place.source->path);
    outline->last = outline->first;
    while (outline->last + 1 < grid->rows->len &&
           grid_row(grid, outline->last + 1)->number <= declaration->header_last)
        outline->last++;
    return true;
}

const Outline *outline_find(const TableReader *reader) {
    const Grid *grid = reader->table->grid;
    const TableDeclaration *declaration = reader->table->declaration;
    Outline *outline = ARENA_NEW(reader->arena, Outline);
    *outline = (Outline){.arena = reader->arena, .grid = grid};
    for (uint32_t row = 0; row < grid->rows->len; row++)
        outline->width = MAX(outline->width, grid_row(grid, row)->count);
    outline->ends = ARENA_ARRAY(reader->arena, uint32_t, outline->width);
    for (uint32_t row = grid->rows->len; row-- > 0;)
        for (uint32_t i = 0; i < grid_row(grid, row)->count; i++)
            if (!outline->ends[i] &&
                (!declaration->last_row || grid_row(grid, row)->number <= declaration->last_row) &&
                *outline_text(outline, row, i))
                outline->ends[i] = row + 1;
    if (declaration->header_first)
        return take_declared(outline, declaration, reader->diagnostics) ? outline : NULL;
    while (outline->first < MOST_TITLES && is_title(outline, outline->first))
        outline->first++;
    outline->last = outline->first;
    if (extend_header(outline, declaration)) {
        const Row *first = grid_row(grid, outline->first);
        const uint32_t last = grid_row(grid, outline->last)->number;
        diagnose_warning(
            reader->diagnostics, first->fields->place,
            "rows %u to %u are read as the header; declare 'header: %u..%u' to confirm that, or other rows",
            first->number, last, first->number, last);
    }
    return outline;
}
