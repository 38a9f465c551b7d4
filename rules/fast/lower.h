// Turns typed nodes into terms. Constant parts are computed here, once. What has no fast form is left to the
// reference evaluator, with holes where its operands are.
#pragma once

#include "rules/derive.h"
#include "rules/fast/matrix.h"
#include "rules/fast/term.h"

// One for all the rules of a data set, whose terms share frames.
typedef struct Lowering {
    Arena *arena;
    const Dataset *dataset;
    Formula *formula;        // of the rule in hand
    const Matrix **matrices; // for each column, forwards and backwards, once needed
    GPtrArray *parts;        // of Part, as they are made
    uint32_t scratch;        // words that a frame needs
    uint32_t notes;
    uint32_t widest; // words of the largest named type
    bool detouring;
    bool pure;     // within a part that reads no subject column
    bool repeated; // what is being lowered runs more than once for a mutant
} Lowering;

typedef enum Yielding { YIELDS_NUMBER, YIELDS_BITS, YIELDS_VALUE } Yielding;

const Term *lower_number(Lowering *lowering, const Node *node);
const Term *lower_bits(Lowering *lowering, const Node *node);
const Term *lower_value(Lowering *lowering, const Node *node);

// The fast forms, each in its own file. NULL where the node has none.
Term *native_number(Lowering *lowering, const Node *node);
Term *native_bits(Lowering *lowering, const Node *node);
Term *native_binder(Lowering *lowering, const Node *node); // of the sort that the node's type has
Term *lower_let(Lowering *lowering, const Node *node);     // that gives a number
Term *general_value(Lowering *lowering, const Node *node); // never NULL
Value general_hole(Evaluation *evaluation, const Term *term);

// A predicate term: `next` holds for each binding that the step lets through. `strict` goes on after one
// for which it does not, to find any that is ill-defined; `keeps` leaves each binding's values in the arena.
Term *lower_step(Lowering *lowering, Step step, const Term *next, bool strict, bool keeps);

Term *term_new(Lowering *lowering, const Node *node);
Term *term_with_buffer(Lowering *lowering, const Node *node, uint32_t words);
// TERM_NOT, TERM_AND, TERM_OR, TERM_IMPLIES or TERM_EQUAL.
Term *term_connective(Lowering *lowering, const Node *node, TermKind kind, const Term *a, const Term *b);
// A function of one or two numbers.
Term *term_applied(Lowering *lowering, const Node *node, Applying *apply, const Node *first,
                   const Node *second);
// A term that reads constant data, which may be large, has room to remember the elements in it.
void term_reserve_mentions(Lowering *lowering, Term *term);
void term_like_constant(const Term *term, Frame *frame, const Type *type, Value value);
uint32_t lowering_reserve(Lowering *lowering, uint32_t words);
const Matrix *lowering_matrix(Lowering *lowering, const Column *column, bool backwards);
// False if the constant is ill-defined or too large.
bool lowering_fold(const Lowering *lowering, const Node *node, Value *value, Fault *fault);

static inline bool is_number(const Type *type) {
    return type->tag == TYPE_PREDICATE || type->tag == TYPE_INTEGER || type->tag == TYPE_NAMED;
}

static inline bool is_bits(const Type *type) {
    return type->tag == TYPE_SET && type->first->tag == TYPE_NAMED;
}

static inline bool is_matrix(const Type *type) {
    return type->tag == TYPE_SET && type->first->tag == TYPE_PAIR && type->first->first->tag == TYPE_NAMED &&
           type->first->second->tag == TYPE_NAMED;
}

static inline uint32_t words_of(const Type *set) {
    return bits_words(type_size(set->first));
}

// A column whose cells an element picks out directly, or NULL.
static inline const Column *indexed_column(const Node *node) {
    const Column *column = node->op == OP_COLUMN ? node->column : NULL;
    return column && !column->loose_type && shape_is_keyed(column->shape) &&
                   column->key_type->tag == TYPE_NAMED
               ? column
               : NULL;
}
