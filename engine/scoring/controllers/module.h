// A compiled controller: what its file shows of where it keeps state, and its image in a worker.
#pragma once

#include "engine/scoring/source/code.h"

typedef struct Image {
    void *handle;
    uint8_t *data;
    size_t size;
    const uint8_t *pristine; // the data as it was loaded
} Image;

typedef struct Module {
    const char *path;
    size_t data; // where its writable data starts, from its load address
    size_t size;
    const char *hidden; // why it may have other state than that, or NULL if it cannot
    Image *preloaded;   // without a handle until it is
} Module;

const Module *module_inspect(Arena *arena, const char *path); // the arena owns it
// Loads it here, so that no worker has to, unless it has hidden state. A worker must have loaded it before
// without harm, and no other thread may be at work.
void module_preload(const Module *module);

// The original or a mutant, ready to run.
typedef struct Specimen {
    const Module *module;
    Choices choices;     // to switch on in it
    const json_t *table; // in place of the suite's, or NULL
} Specimen;

// The rest is for a worker, and lasts as long as that does.
bool image_load(Image *image, const Module *module); // if not, `dlerror` says why

// What the switched text reads and writes as it runs.
typedef struct Switchboard {
    unsigned char *choices;
    unsigned char *probes;
    unsigned long steps;
    unsigned long limit;
    void (*stop)(void *listener); // is called at each step past the limit
    void *listener;
} Switchboard;

// Puts the data back as it was loaded, and plugs the board in with these choices made.
void image_renew(Arena *arena, const Image *image, uint32_t sites, const Choices *choices,
                 Switchboard *board);
