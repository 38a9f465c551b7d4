// Reads fsmlib-cpp's tables: inputs across, states down with the initial one first, and `next/output` in each
// cell. A cell that is empty or absent is a self-loop with the output `_nop`.
#include "engine/suites/mealy/draft.h"

#include "base/text.h"
#include "datasets/formats/csv.h"

#include <string.h>

static const char NO_OUTPUT[] = "_nop";

typedef struct Gaps {
    size_t count;
    Place first;
} Gaps;

static const char *cell_text(const MealyDraft *draft, const Row *row, uint32_t column) {
    const char *text = column < row->count ? row->fields[column].text : "";
    return draft_trim(draft, text, strlen(text));
}

static Place cell_place(const Row *row, uint32_t column) {
    return row->fields[MIN(column, row->count - 1)].place;
}

// Without the empty cells that spreadsheets leave at the end.
static uint32_t row_width(const MealyDraft *draft, const Row *row) {
    uint32_t width = row->count;
    while (width && !*cell_text(draft, row, width - 1))
        width--;
    return width;
}

static bool declare(MealyDraft *draft, Alphabet *alphabet, const char *kind, const Row *row,
                    uint32_t column) {
    const char *name = cell_text(draft, row, column);
    if (!*name)
        return diagnose_error(draft->diagnostics, cell_place(row, column), "this %s has no name", kind);
    if (g_hash_table_contains(alphabet->numbers, name))
        return diagnose_error(draft->diagnostics, cell_place(row, column), "%s '%s' is listed twice", kind,
                              name);
    alphabet_add(alphabet, name);
    return true;
}

static bool read_cell(MealyDraft *draft, const char *text, DraftTransition *transition) {
    const char *slash = strchr(text, '/');
    if (!slash)
        return diagnose_error(draft->diagnostics, transition->place, "expected 'next state/output', not '%s'",
                              text);
    const char *next = draft_trim(draft, text, (size_t)(slash - text));
    const char *output = draft_trim(draft, slash + 1, strlen(slash + 1));
    if (!g_hash_table_contains(draft->states.numbers, next)) {
        Nearest nearest = {.wanted = next};
        nearest_offer_keys(&nearest, draft->states.numbers);
        return diagnose_error(draft->diagnostics, transition->place, "state '%s' has no row%s", next,
                              nearest_hint(&nearest, draft->arena));
    }
    transition->next = alphabet_add(&draft->states, next);
    transition->output = alphabet_add(&draft->outputs, *output ? output : NO_OUTPUT);
    return true;
}

static bool read_row(MealyDraft *draft, const Row *row, uint32_t state, Gaps *gaps) {
    const uint32_t inputs = draft->inputs.names->len, width = row_width(draft, row);
    if (width > inputs + 1)
        return diagnose_error(draft->diagnostics, cell_place(row, width - 1),
                              "this cell has no input above it");
    bool read = true;
    for (uint32_t input = 0; input < inputs; input++) {
        const char *text = cell_text(draft, row, input + 1);
        DraftTransition transition = {state, input, state, 0, cell_place(row, input + 1)};
        if (*text) {
            read &= read_cell(draft, text, &transition);
        } else {
            transition.output = alphabet_add(&draft->outputs, NO_OUTPUT);
            if (!gaps->count++)
                gaps->first = transition.place;
        }
        g_array_append_val(draft->transitions, transition);
    }
    return read;
}

bool draft_read_csv(MealyDraft *draft) {
    const Grid *grid = csv_read(draft->arena, draft->source, draft->diagnostics);
    if (!grid)
        return false;
    const Row *rows = &g_array_index(grid->rows, Row, 0);
    bool read = true;
    for (uint32_t column = 1, width = row_width(draft, rows); column < width; column++)
        read &= declare(draft, &draft->inputs, "input", rows, column);
    for (uint32_t row = 1; row < grid->rows->len; row++)
        read &= declare(draft, &draft->states, "state", &rows[row], 0);
    if (!read)
        return false;
    Gaps gaps = {0};
    for (uint32_t row = 1; row < grid->rows->len; row++)
        read &= read_row(draft, &rows[row], row - 1, &gaps);
    if (read && gaps.count)
        diagnose_warning(draft->diagnostics, gaps.first, "%zu %s with output '%s'", gaps.count,
                         gaps.count == 1 ? "transition is missing, and is taken as a self-loop"
                                         : "transitions are missing, and are taken as self-loops",
                         NO_OUTPUT);
    return read;
}
