// Propositions over a model's inputs, as a graph in which equal parts are one node. There is one connective,
// an n-ary AND, and an edge may be negated. A logic only grows, and belongs to one thread.
#pragma once

#include "engine/suites/ports.h"

// Twice the number of a gate, plus one if it is negated.
typedef uint32_t Proposition;
enum { ALWAYS = 0, NEVER = 1 };

typedef enum Arithmetic {
    NUMBER_CONSTANT,
    NUMBER_INPUT,
    NUMBER_SUM,
    NUMBER_DIFFERENCE,
    NUMBER_PRODUCT,
    NUMBER_QUOTIENT, // truncated, between integers
    NUMBER_REMAINDER,
    NUMBER_LESSER,
    NUMBER_GREATER,
} Arithmetic;

// Integers are exact, as their bounds stay below 2^53. Floats are IEEE doubles, rounded to nearest.
typedef struct Quantity {
    Arithmetic op;
    bool real;
    uint32_t port;
    int nudge;  // an input is read this many steps away from its value
    double low; // of an integer; a constant's value
    double high;
    const struct Quantity *left;
    const struct Quantity *right;
} Quantity;

typedef enum GateTag { GATE_AND, GATE_IS, GATE_EQUAL, GATE_LESS, GATE_AT_MOST } GateTag;

typedef struct Gate {
    GateTag tag;
    uint32_t count;           // GATE_AND
    const Proposition *parts; // ascending
    uint32_t port;            // GATE_IS: a Boolean or an enumeration, and its value
    uint32_t value;
    const Quantity *left; // comparisons
    const Quantity *right;
    uint32_t stamp; // of the assignment that `holds` is for
    bool holds;
} Gate;

typedef struct Logic {
    Arena *arena;
    const Ports *inputs;
    GArray *gates;
    GHashTable *known;
    const double *values;
    uint32_t stamp;
} Logic;

Logic *logic_new(Arena *arena, const Ports *inputs);

static inline Gate *logic_gate(const Logic *logic, Proposition proposition) {
    return &g_array_index(logic->gates, Gate, proposition / 2);
}

static inline Proposition logic_not(Proposition proposition) {
    return proposition ^ 1U;
}

static inline bool logic_is_negated(Proposition proposition) {
    return proposition & 1U;
}

Proposition logic_all(Logic *logic, const Proposition *parts, size_t count);
Proposition logic_any(Logic *logic, const Proposition *parts, size_t count);
Proposition logic_and(Logic *logic, Proposition left, Proposition right);
Proposition logic_or(Logic *logic, Proposition left, Proposition right);
Proposition logic_is(Logic *logic, uint32_t port, uint32_t value);
Proposition logic_compare(Logic *logic, GateTag tag, const Quantity *left, const Quantity *right);

const Quantity *logic_constant(Logic *logic, double value, bool real);
const Quantity *logic_input(Logic *logic, uint32_t port, int nudge);
// A divisor must be a constant other than 0.
const Quantity *logic_arithmetic(Logic *logic, Arithmetic op, const Quantity *left, const Quantity *right);
// Adds each input that a quantity reads to an array of uint32_t, once.
void quantity_inputs(const Quantity *quantity, GArray *ports);

// Keeps the pointer, and must be called again whenever a value changes.
void logic_assign(Logic *logic, const double *values);
bool logic_holds(Logic *logic, Proposition proposition);
double logic_measure(const Logic *logic, const Quantity *quantity);
