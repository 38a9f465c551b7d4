// What the user asked for, as the command line hands it to a command, and what a command hands back.
#pragma once

#include "base/arena.h"
#include "base/diagnostics.h"

#include <jansson.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

typedef enum JitChoice { JIT_AUTO, JIT_ALWAYS, JIT_NEVER } JitChoice;

typedef enum ReuseChoice { REUSE_AUTO, REUSE_ALWAYS, REUSE_NEVER } ReuseChoice;

#define NOT_GIVEN UINT64_MAX // a number that has no default

// Numbers and choices are all uint64_t, so that one table can fill them in. Lists are never NULL.
typedef struct Request {
    const char *operand; // the command's own argument
    GPtrArray *files;    // its arguments, if it takes any number
    const char *project;
    GPtrArray *rules;
    GPtrArray *reference;
    GPtrArray *subject;
    const char *dataset;
    const char *format;
    uint64_t seed;
    uint64_t jobs;
    uint64_t jit;      // a JitChoice
    uint64_t reuse;    // a ReuseChoice
    const char *shard; // as it was given, "2/5"; the next two are its numbers, or 0
    uint64_t shard_number;
    uint64_t shards;
    json_t *merged; // the results of all shards, for the ledger
    bool watch;
    uint64_t most_faults;
    bool exact;
    bool verify;
    bool verify_all;
    bool each;
    bool by_rule;
    GPtrArray *columns;
    const char *mutators;
    const char *from;
    const char *target;
    const char *min_score;
    const char *route;
    const char *suite;
    uint64_t method;   // a Method
    uint64_t strategy; // a Strategy
    uint64_t extra_states;
    uint64_t most_steps;
    GPtrArray *sources;
    GPtrArray *cflags;
    const char *program;
    uint64_t timeout;
    const char *abstract;
    uint64_t combinations; // 0 for all, 1 for one failing condition at a time
    const char *junit;
    bool header;
    const char *build;
    GPtrArray *tests;
    const char *compile_commands;
    bool against;
    bool matrix;
    uint64_t memory;
    bool rebuild;
    uint64_t mutate; // 0 for the source, 1 for the table
    uint64_t seeds;
    bool study;
    const char *extend;
    const char *reduce;
    const char *output;
    uint64_t limit;
    uint64_t budget;
    const char *history;
    const char *save;
    const char *run;
    const char *verdicts;
    GPtrArray *ids;
    const char *verdict;
    const char *reason;
    const char *export;
    const char *import;
    bool force;
    uint64_t routes;
    uint64_t tables;
} Request;

typedef struct Outcome {
    json_t *document; // the caller's; NULL after an error
    bool finding;
} Outcome;

// The command has written a file to standard output, so there is nothing to render.
#define OUTCOME_PRINTED ((Outcome){json_null(), false})

// The arena outlives the outcome.
typedef Outcome Action(Arena *arena, const Request *request, Diagnostics *diagnostics);
