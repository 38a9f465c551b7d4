// A state machine with typed inputs and outputs. A step applies one value of each input, and then takes
// transitions until none is enabled. Outputs keep their values until they are set again.
#pragma once

#include "base/source.h"
#include "engine/suites/model/logic.h"

enum { MOST_MEMBERS = 64 }; // of an input's enumeration

typedef struct Setting {
    uint32_t output;
    double value;
} Setting;

typedef struct Move {
    Proposition guard;
    Place place; // of the guard
    Token goal;
    uint32_t target;
    GArray *settings;
} Move;

typedef struct Mode {
    Token name;
    GArray *settings; // made on entry
    GArray *moves;
} Mode;

// The arena owns it. Even stepping it is for one thread at a time.
typedef struct Model {
    const Source *source;
    Ports inputs;
    Ports outputs;
    uint8_t *initial; // a row of outputs
    GArray *modes;    // the first is initial
    Logic *logic;
} Model;

static inline const Mode *model_mode(const Model *model, uint32_t index) {
    return &g_array_index(model->modes, Mode, index);
}

static inline const Move *mode_move(const Mode *mode, uint32_t index) {
    return &g_array_index(mode->moves, Move, index);
}

Model *model_read(Arena *arena, const Source *source, Diagnostics *diagnostics); // NULL after an error

void settings_apply(const Model *model, const GArray *settings, uint8_t *outputs);
// The first that is enabled under the logic's assignment, or the number of moves if none is.
uint32_t mode_enabled(const Model *model, const Mode *mode);
uint32_t model_take(const Model *model, const Move *move, uint8_t *outputs); // returns the new mode
// Returns the mode where it comes to rest. The model must be free of livelocks.
uint32_t model_step(const Model *model, uint32_t mode, const double *inputs, uint8_t *outputs);

void model_draw(const Model *model, GString *out); // as DOT
