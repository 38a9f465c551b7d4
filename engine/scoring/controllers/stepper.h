// Runs a controller on a stack of its own, within a worker, and stops it at each input that has no value yet.
// Every stop is numbered by all that decides what the controller does next: its data and outputs, and within
// a step its stack and registers too. It can go on from any stop, any number of times.
#pragma once

#include "engine/scoring/controllers/module.h"
#include "engine/suites/running/pool.h"

// The inputs of the step in hand. All steppers of a worker share them.
typedef struct Feed {
    uint8_t *row;
    Word *given; // those that have a value there
    Word *read;  // those of them that were read since the controller was last set going
} Feed;

typedef enum Halt {
    HALT_READING,
    HALT_AT_REST,
    HALT_FAILED,    // it crashed, passed the bound on steps, or misused the pool
    HALT_UNDEFINED, // a check trapped
} Halt;

typedef struct Stop {
    Halt halt;
    uint32_t state; // for the first two
    uint32_t input; // that it is reading
} Stop;

typedef struct Rig Rig;
typedef struct Stepper Stepper;

// It takes over the worker's handling of crashes. Nothing here is ever freed.
Rig *rig_new(Arena *arena, const Suite *suite, uint32_t sites, uint64_t bound, const Feed *feed);
// Connects the controller, which is then in state 0. NULL if that fails.
Stepper *stepper_new(Rig *rig, const Specimen *specimen);

Stop stepper_step(Stepper *stepper, uint32_t state, bool after_reset);
Stop stepper_resume(Stepper *stepper, uint32_t state); // once the input has a value

const uint8_t *stepper_outputs(const Stepper *stepper, uint32_t state);
uint32_t *stepper_note(const Stepper *stepper, uint32_t state); // the caller's; 0 at first
size_t stepper_bytes(const Stepper *stepper);                   // that its states take
const char *stepper_doubt(const Stepper *stepper); // why its stops may not tell the whole story, or NULL
