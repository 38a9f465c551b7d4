// Typed expressions over columns, each with its value on the data. Several data sets lie side by side in one
// value, with no element in common, so a law holds on that value just when it holds on each of them.
#pragma once

#include "engine/advice/suggest/pairs.h"

// The values of one type, numbered.
typedef struct Carrier {
    const Type *type; // in the first data set; NULL for the unit, which has one member in each
    uint32_t size;
    uint32_t *offsets;   // where each data set's members start, and then the size
    Value *members;      // of each data set
    bool named;          // a formula can name the whole type
    GPtrArray *outgoing; // the atoms that start here
} Carrier;

typedef enum Make {
    MAKE_COLUMN,
    MAKE_TYPE,
    MAKE_SELF,
    MAKE_INVERSE, // this and the next seven have one operand
    MAKE_CLOSURE,
    MAKE_DOM,
    MAKE_RAN,
    MAKE_FIRST,
    MAKE_LAST,
    MAKE_COUNT,
    MAKE_FILLED,
    MAKE_THEN, // the rest have two
    MAKE_UNION,
    MAKE_INTERSECTION,
    MAKE_DIFFERENCE,
    MAKE_KEEP_KEYS, // these four have a set on the right
    MAKE_DROP_KEYS,
    MAKE_KEEP_VALUES,
    MAKE_DROP_VALUES,
} Make;

// A set is a relation from the unit. An arena owns each expression, and none changes.
typedef struct Expression {
    Make make;
    const struct Expression *left;
    const struct Expression *right;
    const Column *column; // in the first data set
    const Carrier *from;
    const Carrier *to;
    Pairs pairs;
    Pairs lists;   // of an ordered column
    unsigned cost; // how much it asks a reader to believe
    bool layout;   // it reads no column of the subject
    bool rowwise;  // a formula can give it only for one key at a time
} Expression;

// A column of the subject costs more than a composition of two from the layout.
enum { COST_OF_OPERATOR = 1, COST_OF_LAYOUT = 2, COST_OF_SUBJECT = 7 };

// With its operands' types, cost and traits, but without a value. `right` may be NULL.
Expression expression_of(Make make, const Expression *left, const Expression *right);
bool expression_reads(const Expression *expression, const Column *column);

static inline bool expression_is_set(const Expression *expression) {
    return !expression->from->type;
}

// Expressions with distinct values. One that has the value of another is kept only if it is simpler, or gets
// by without some column of the subject that the other reads.
typedef struct Stock {
    Arena *arena;
    GPtrArray *expressions;
    GHashTable *by_value;
} Stock;

Stock stock_new(Arena *arena);
// A copy in the stock's arena; or NULL if it is empty, or adds nothing.
const Expression *stock_offer(Stock *stock, const Expression *expression);
void stock_sort(const Stock *stock); // the simplest first
