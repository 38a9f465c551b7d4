// The verdict file: text, with one block for each survivor or group, in the order of their ids.
//
//     s-0123456789ab real-error
//       reason: the flank point is left out
//       edit: {"column": "normal", "key": "R1", "before": ["P1"], "after": []}
//
// It is days of an engineer's work. Whatever is not changed, or not understood, is written back as it stood.
#pragma once

#include "base/source.h"
#include "engine/request.h"

typedef enum Verdict {
    VERDICT_NONE,
    VERDICT_REAL_ERROR,
    VERDICT_HARMLESS,
    VERDICT_UNSURE,
    VERDICT_COUNT
} Verdict;

const char *verdict_name(Verdict verdict);
Verdict verdict_named(const char *text); // however it is typed; VERDICT_COUNT if it is none of them

typedef struct Ruling {
    const char *id;
    Verdict verdict;
    const char *reason;
    json_t
        *record; // "about", "dataset", "edits", and for a group "count" and "data"; NULL to keep the file's
} Ruling;

typedef struct Block {
    const char *text;   // as it stands in the file
    Ruling ruling;      // without an id for a comment, or what was not understood
    const char *extras; // lines of a kind that this version does not know
} Block;

typedef struct Verdicts {
    Arena *arena;
    const Source *source; // NULL if there is no file yet
    GArray *blocks;
} Verdicts;

static inline Block *verdicts_block(const Verdicts *verdicts, guint index) {
    return &g_array_index(verdicts->blocks, Block, index);
}

// The arena owns the result; NULL after an error. A missing file holds no verdicts.
Verdicts *verdicts_read(Arena *arena, FileName file, Diagnostics *diagnostics);
const Ruling *verdicts_find(const Verdicts *verdicts, const char *id);

// Under a lock: reads the file afresh, sets or with VERDICT_NONE withdraws each ruling, and replaces the file
// all at once.
bool verdicts_record(FileName file, const Ruling *rulings, size_t count, Diagnostics *diagnostics);
