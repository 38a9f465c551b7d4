// A scratch copy of the current folder, in which a user's commands run, and states of it to go back to.
#pragma once

#include "engine/scoring/scratch/warden.h"

typedef enum Shelf { SHELF_BASE, SHELF_MUTANT, SHELF_COUNT } Shelf;

typedef struct Stage Stage;

// It is empty until it is first renewed. The arena owns it; NULL after an error.
Stage *stage_new(Arena *arena, Diagnostics *diagnostics);
const char *stage_folder(const Stage *stage);  // the copy
const char *stage_private(const Stage *stage); // a folder beside it, which is never put back

// After the first failure of the stage itself, the rest do nothing, and commands end as END_LOST.
const char *stage_failure(const Stage *stage); // NULL while all is well
void stage_fail(Stage *stage, const char *format, ...) G_GNUC_PRINTF(2, 3);

void stage_renew(Stage *stage);                                     // as the current folder is now
void stage_write(Stage *stage, const char *path, const char *text); // from the copy's top
void stage_keep(Stage *stage, Shelf shelf);
void stage_restore(Stage *stage, Shelf shelf); // costs next to nothing if nothing has changed
// Where the command names the current folder by its whole path, the copy stands in.
Finish stage_run(Stage *stage, const char *command, Limits limits);

// The path, with no link in it, that a file has from the current folder. NULL if it is not in there.
const char *stage_path(Arena *arena, const char *path);
