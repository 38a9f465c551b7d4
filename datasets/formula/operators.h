// The one table of B's operators: how each is spelled, parsed and typed, and how it answers to change.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum Op {
    // Leaves. Typing turns a name into a value or a column.
    OP_NAME,
    OP_NUMBER,
    OP_STRING,
    OP_VALUE,
    OP_VARIABLE,
    OP_COLUMN,
    OP_HOLE,
    // Logic
    OP_TRUTH,
    OP_NOT,
    OP_AND,
    OP_OR,
    OP_IMPLIES,
    OP_EQUIVALENT,
    OP_BOOL,
    OP_IF,
    OP_LET,
    OP_EQUAL,
    OP_IN,
    OP_SUBSET,
    OP_PROPER_SUBSET,
    OP_LESS,
    OP_AT_MOST,
    // Binders
    OP_FORALL,
    OP_EXISTS,
    OP_COMPREHENSION,
    OP_LAMBDA,
    OP_SUM,
    OP_PRODUCT_OF,
    OP_UNION_OF,
    OP_INTERSECTION_OF,
    // Integers. Typing turns the last two into set operators where their operands are sets.
    OP_LIMIT,
    OP_NEGATE,
    OP_SUCCESSOR,
    OP_PREDECESSOR,
    OP_PLUS,
    OP_DIVIDE,
    OP_MODULO,
    OP_POWER,
    OP_MIN,
    OP_MAX,
    OP_CARD,
    OP_MINUS,
    OP_TIMES,
    // Sets
    OP_PAIR,
    OP_SET,
    OP_RANGE,
    OP_INTEGERS,
    OP_STRINGS,
    OP_UNION,
    OP_INTERSECTION,
    OP_DIFFERENCE,
    OP_PRODUCT,
    OP_SUBSETS,
    OP_RELATIONS,
    OP_SEQUENCES,
    OP_UNION_ALL,
    OP_INTERSECTION_ALL,
    // Relations
    OP_APPLY,
    OP_IMAGE,
    OP_INVERSE,
    OP_DOM,
    OP_RAN,
    OP_IDENTITY,
    OP_KEEP_KEYS,
    OP_DROP_KEYS,
    OP_KEEP_VALUES,
    OP_DROP_VALUES,
    OP_OVERRIDE,
    OP_COMPOSE,
    OP_DIRECT,
    OP_PARALLEL,
    OP_FIRST_PROJECTION,
    OP_SECOND_PROJECTION,
    OP_CLOSURE1,
    OP_CLOSURE,
    OP_ITERATE,
    OP_FNC,
    OP_REL,
    OP_LISTED,
    // Sequences
    OP_SEQUENCE,
    OP_SIZE,
    OP_FIRST,
    OP_LAST,
    OP_FRONT,
    OP_TAIL,
    OP_REVERSE,
    OP_CONCATENATE,
    OP_CONCATENATE_ALL,
    OP_PREPEND,
    OP_APPEND,
    OP_TAKE,
    OP_DROP,
    // Time. Typing makes these of names that mean nothing else, and they are rewritten before planning.
    OP_NOW,
    OP_SHIFT,
    OP_LASTS,
    OP_WITHIN,
    OP_UNTIL,
    OP_ALWAYS,
    OP_SOMETIME,
    OP_BECOMES,
    OP_COUNT
} Op;

typedef enum Form {
    FORM_SPECIAL, // has a parser function of its own
    FORM_CONSTANT,
    FORM_PREFIX,
    FORM_INFIX,
    FORM_POSTFIX,
    FORM_CALL,
    FORM_BINDER,
    FORM_TEMPORAL, // parsed as a name or its application, so that the word stays free for other uses
} Form;

// Flavours tell apart operators that share a meaning. OP_RELATIONS uses the bits of Kind.
typedef enum Flavour {
    FLAVOUR_COMMA = 1,     // OP_PAIR, as between arguments
    FLAVOUR_NONEMPTY = 1,  // OP_SUBSETS and OP_SEQUENCES
    FLAVOUR_INJECTIVE = 2, // OP_SEQUENCES
    FLAVOUR_COMPLETE = 4,
    FLAVOUR_FROM_ZERO = 1, // OP_INTEGERS
    FLAVOUR_FROM_ONE = 2,
    FLAVOUR_MACHINE = 4,  // within MININT..MAXINT
    FLAVOUR_UPPER = 1,    // OP_LIMIT
    FLAVOUR_UNSCALED = 1, // OP_VALUE: a whole number as it was written
    FLAVOUR_BACKWARD = 1, // the operators of time: into the past
    FLAVOUR_FORWARD = 2,
    FLAVOUR_NEAR = 4, // the interval includes the current instant
    FLAVOUR_FAR = 8,  // it includes its other end
} Flavour;

typedef enum Trait {
    TRAIT_PARTIAL = 1, // can be ill-defined on well-defined operands
    TRAIT_SWAPPED = 2, // this spelling takes the operands the other way round
    TRAIT_NEGATED = 4, // this spelling means not(…)
    TRAIT_RIGHT = 8,   // associates to the right
} Trait;

typedef struct Operator {
    Op op;
    Form form;
    const char *spellings; // with spaces between them
    int precedence;
    // The operands' types and then the result's, with spaces between them. a to d are any types, i an
    // integer, n numbers with equal decimals, s a string, B a BOOL and p a predicate; {X is a set, [X a
    // sequence, (XY a pair and <XY a relation.
    const char *signature;
    // For each operand, whether the result grows (+) or shrinks (-) as it grows. Left out: neither.
    const char *slope;
    unsigned traits;
    unsigned flavour;
} Operator;

enum {
    PRECEDENCE_COMPOSE = 20,
    PRECEDENCE_JUNCTION = 40,
    PRECEDENCE_COMPARE = 110,
    PRECEDENCE_POSTFIX = 230
};

// Rows below OP_COUNT are in the order of Op. The rest are further spellings.
const Operator *operator_row(size_t row);
size_t operator_rows(void);
unsigned operator_arity(Op op);
const Operator *operator_of_time(const char *word); // NULL if none is spelled so

// The bounds of an OP_INTEGERS of this flavour; false where there is none.
bool integers_low(unsigned flavour, int64_t *low);
bool integers_high(unsigned flavour, int64_t *high);
