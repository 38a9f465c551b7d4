// The fast evaluator's form of a formula: a tree of terms, each with the function that runs it.
//
// A term gives a number (a predicate, an integer or an element), bits (a set of elements) or a plain value.
// A relation between two named types is never built; it is asked for one row, or for the image of a set.
// Terms are shared by all threads. What changes while they run is in a frame, which belongs to one.
// After a fault every term gives something harmless, and its caller looks at the frame.
#pragma once

#include "rules/fast/likeness.h"
#include "rules/fast/reads.h"
#include "rules/reference/evaluate.h"
#include "rules/violations.h"

// What one term keeps in a frame.
typedef struct Note {
    uint64_t stamp; // of the mutant that it was computed for
    union {
        int64_t number;
        const Word *bits;
        Value value;
        ValueList list;
        const Domain *domain; // whose mentions are in the scratch
    };
} Note;

typedef struct Frame {
    Evaluation evaluation; // first, so that the reference evaluator's holes can find the frame
    Word *scratch;
    Note *notes;
    const Word **edited;       // for each edit of the mutant, its cell as bits, if its values are elements
    const Column *sole_column; // with the next, of a mutant that has one edit; else NULL
    uint32_t sole_key;
    Likeness like;
    Arena *mutant_arena;
    void (*unwind)(Arena *arena, const ArenaBlock *block); // for compiled code, which is linked with nothing
    uint64_t stamp;
    Recorder *recorder; // while the unmutated data is run
    uint32_t found;     // new violations
    uint32_t enough;
} Frame;

typedef int64_t NumberRun(const Term *term, Frame *frame);
typedef const Word *BitsRun(const Term *term, Frame *frame); // valid until that term runs again
typedef Value ValueRun(const Term *term, Frame *frame);

typedef int64_t Applying(const Term *term, Frame *frame, int64_t first, int64_t second);

// The terms that the compiler writes code for. It calls the function of any other.
typedef enum TermKind {
    TERM_OTHER,
    TERM_NUMBER,
    TERM_VARIABLE,
    TERM_NOT,
    TERM_AND,
    TERM_OR,
    TERM_IMPLIES,
    TERM_IF,
    TERM_EQUAL,
    TERM_LESS,
    TERM_APPLIED,
    TERM_MEMBER,
    TERM_CARD,
    TERM_EMPTY,
    TERM_SAME,
    TERM_DISJOINT,
    TERM_DETOUR,
    TERM_EACH_ELEMENT,
    TERM_EACH_INTEGER,
    TERM_BIND,
    TERM_TEST,
    TERM_QUANTIFIER,
    TERM_CATCH,
    TERM_GATHER_ELEMENT,
    TERM_GATHER_BITS,
    TERM_BITS, // this and those after it give bits
    TERM_UNION,
    TERM_INTERSECTION,
    TERM_MEMBERS,
    TERM_ROW,
    TERM_IMAGE,
    TERM_GATHERED,
} TermKind;

typedef struct Relation Relation;

struct Term {
    union {
        NumberRun *number;
        BitsRun *bits;
        ValueRun *value;
    } run;
    TermKind kind;
    const Term *a;
    const Term *b;
    const Term *c;
    const Node *node;
    const Column *column;
    const Matrix *matrix; // of that column
    const Domain *domain; // of a constant's elements, or of a detour's keys
    Applying *apply;
    uint32_t words; // of the bits that it makes or looks at
    uint32_t at;    // its place in the frame's scratch
    uint32_t slot;  // a variable's, or its place among the frame's notes
    bool flag;
    bool keeps; // a loop leaves the values of each binding in the arena
    union {
        int64_t number;
        const Word *bits;
        const Value *value;
        const Relation *relation;
        const void *data;
    };
};

static inline int64_t run_number(const Term *term, Frame *frame) {
    return term->kind == TERM_VARIABLE ? frame->evaluation.variables[term->slot].number
                                       : term->run.number(term, frame);
}

static inline const Word *run_bits(const Term *term, Frame *frame) {
    return term->run.bits(term, frame);
}

static inline Value run_value(const Term *term, Frame *frame) {
    return term->run.value(term, frame);
}

static inline bool frame_failed(const Frame *frame) {
    return failed(&frame->evaluation);
}

static inline void frame_undefined(Frame *frame, const Node *node) {
    if (!frame_failed(frame))
        frame->evaluation.fault = (Fault){TROUBLE_UNDEFINED, node, "is ill-defined"};
}

static inline Cell frame_cell(Frame *frame, const Column *column, uint32_t key) {
    if (key >= column->keys.count)
        return (Cell){0};
    if (frame->recorder)
        recorder_add(frame->recorder, column, target_of_key(key));
    return mutant_cell(frame->evaluation.mutant, column, key);
}

// Whether a cell that was looked up is the one that holds the probe.
static inline bool frame_edits(const Frame *frame, const Column *column, uint32_t key) {
    return frame->sole_column == column && frame->sole_key == key;
}

// Whether the key of the term's column maps to the empty set or sequence when its cell is empty.
static inline bool frame_keeps(Frame *frame, const Term *term, uint32_t key) {
    like_set(&frame->like, term->matrix->key_domain, term->column->kept);
    return bits_has(term->column->kept, key);
}
