// A hole in plain words.
#include "engine/mining/hole.h"

static const char *value_words(Arena *arena, const Hole *hole) {
    switch (hole->mark) {
    case MARK_LISTED: return arena_printf(arena, "a value that the row has under %s", hole->lister->name);
    case MARK_UNUSED: return "a value that the column has nowhere";
    case MARK_OWN_KEY: return "the row's own key";
    case MARK_PRESENT: return "another that the cell has already";
    case MARK_NONE: break;
    }
    return hole->damage == DAMAGE_REMOVE ? "a value" : "a value from another row";
}

static const char *single_sentence(Arena *arena, const Hole *hole) {
    const char *column = hole->strokes->column->name;
    const char *value = value_words(arena, hole);
    switch (hole->damage) {
    case DAMAGE_REPLACE: return arena_printf(arena, "A value of %s is replaced by %s.", column, value);
    case DAMAGE_ADD: return arena_printf(arena, "A cell of %s gains %s.", column, value);
    case DAMAGE_REMOVE: return arena_printf(arena, "A cell of %s loses %s.", column, value);
    case DAMAGE_SWAP: return arena_printf(arena, "Two values in a cell of %s change places.", column);
    case DAMAGE_EXCLUDE: return arena_printf(arena, "A cell of %s is emptied.", column);
    default: return arena_printf(arena, "An empty cell of %s is given %s.", column, value);
    }
}

// "a, b and c", each with what happens to it if `with_changes`.
static const char *stroke_words(Arena *arena, const Hole *hole, bool with_changes) {
    static const char *const CHANGES[] = {" changes its order", " loses a value", " gains a value",
                                          " changes a value"};
    g_autoptr(GString) words = g_string_new(NULL);
    for (uint32_t i = 0; i < hole->count; i++)
        g_string_append_printf(words, "%s%s%s",
                               !i                    ? ""
                               : i + 1 < hole->count ? ", "
                                                     : " and ",
                               hole->strokes[i].column->name,
                               with_changes ? CHANGES[hole->strokes[i].change] : "");
    return arena_string(arena, words->str);
}

const char *hole_sentence(Arena *arena, const Hole *hole) {
    static const char *const WITHIN_CELL[] = {"is reordered in several places",
                                              "loses several values at once", "gains several values at once",
                                              "has several values changed at once"};
    const Stroke *strokes = hole->strokes;
    const char *columns = stroke_words(arena, hole, false);
    const char *changes = stroke_words(arena, hole, true);
    const bool from_first = strokes->change == CHANGE_LOSES;
    switch (hole->pattern) {
    case PATTERN_SINGLE: return single_sentence(arena, hole);
    case PATTERN_MOVED:
        return hole->count == 2 && strokes[0].change + strokes[1].change == CHANGE_LOSES + CHANGE_GAINS
                   ? arena_printf(arena, "A value moves from %s to %s in the same row.",
                                  strokes[!from_first].column->name, strokes[from_first].column->name)
                   : arena_printf(arena, "Values change places between %s in the same row.", columns);
    case PATTERN_TRADED: return arena_printf(arena, "Values of %s pass between two rows.", columns);
    case PATTERN_MIRRORED:
        return arena_printf(arena, "Two rows that name each other change together: %s.", changes);
    case PATTERN_COPIED: return arena_printf(arena, "A row takes on another row's %s.", columns);
    case PATTERN_CELL: return arena_printf(arena, "A cell of %s %s.", columns, WITHIN_CELL[strokes->change]);
    case PATTERN_ROW: return arena_printf(arena, "In one row, %s.", changes);
    case PATTERN_SCATTERED: break;
    }
    return arena_printf(arena, "In several rows at once, %s.", changes);
}
