// The one table of commands and the one table of options. Parsing and help both come from them.
#pragma once

#include "engine/request.h"

typedef enum OptionType { OPTION_FLAG, OPTION_TEXT, OPTION_LIST, OPTION_NUMBER, OPTION_CHOICE } OptionType;

// Options come in groups, and a command takes some of those.
typedef enum Group {
    GROUP_COMMON = 1 << 0,
    GROUP_SUGGEST = 1 << 14,
    GROUP_INPUT = 1 << 1,
    GROUP_SHARDED = 1 << 17,
    GROUP_MERGE = 1 << 18,
    GROUP_CHECK = 1 << 2,
    GROUP_COMPLETE = 1 << 19,
    GROUP_RATE = 1 << 3,
    GROUP_EVOLVE = 1 << 4,
    GROUP_DIAGNOSE = 1 << 15,
    GROUP_PLAN = 1 << 16,
    GROUP_MINE = 1 << 5,
    GROUP_REVIEW = 1 << 6,
    GROUP_APPLY = 1 << 7,
    GROUP_INSTANTIATE = 1 << 20,
    GROUP_STATION = 1 << 13,
    GROUP_REPORT = 1 << 8,
    GROUP_INIT = 1 << 9,
    GROUP_GENERATE = 1 << 10,
    GROUP_RUN = 1 << 11,
    GROUP_SCORE = 1 << 12,
    INCIDENTAL = 1 << 30, // marks an option that changes no result
} Group;

typedef struct Option {
    const char *name;
    const char *value; // as help shows it; for a choice, the choices with '|' between them
    OptionType type;
    unsigned groups;
    size_t field;        // in a Request
    const char *initial; // as if it had been given
    uint64_t least;
    uint64_t most;
    const char *help;

} Option;

typedef struct Command {
    const char *name;
    const char *operand; // that comes before the project, or NULL; optional if it is in brackets
    unsigned groups;
    Action *action;
    const char *summary;
    const char *example;
} Command;

// Each ends with a row without a name.
extern const Option OPTIONS[];
extern const Command COMMANDS[];
