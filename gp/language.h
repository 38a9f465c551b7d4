// The mutator language: one table of its symbols, and programs as symbols in prefix order.
// A program names no column and no element, so it runs on any column.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum Sort {
    SORT_PROGRAM,
    SORT_BLOCK,
    SORT_CONDITION,
    SORT_NUMBER,
    SORT_VALUES,
    SORT_KEYS,
    SORT_COUNT
} Sort;

// What the interpreter and the compiler do for a symbol. Symbols that share one differ in their detail.
typedef enum Opcode {
    DO_PICK,
    DO_IF,
    DO_SEQUENCE,
    DO_SKIP,
    DO_REPLACE,
    DO_ADD, // detail: only to an empty cell
    DO_REMOVE,
    DO_REMOVE_AT,
    DO_SWAP,
    DO_EXCLUDE,
    DO_REACH, // detail: a Reach
    DO_KIND,  // detail: a Kind
    DO_LESS,
    DO_EQUAL,
    DO_MEMBER, // detail: negated
    DO_AND,
    DO_OR,
    DO_CONSTANT, // detail: the number
    DO_RANDOM,
    DO_CARD,
    DO_FIXED, // detail: a SiteSet
    DO_CELL,
    DO_KEY,
    DO_IT, // detail: a Side
    DO_NEAR,
    DO_HOP, // detail: a SiteHop
} Opcode;

enum { MOST_OPERANDS = 3, LONGEST_PROGRAM = 63 };

typedef uint8_t Gene; // a row of the table

typedef struct Symbol {
    const char *spelling; // for an infix symbol or a sequence, what stands between the operands
    Sort sort;
    Opcode opcode;
    uint32_t detail;
    unsigned weight; // how readily evolution tries it, among those of its sort
    unsigned arity;
    Sort operands[MOST_OPERANDS];
} Symbol;

#define SYMBOL_COUNT 54

const Symbol *symbol_of(Gene gene);
// SYMBOL_COUNT if there is none. Of two that are spelled alike, the first.
Gene symbol_find(Sort sort, const char *spelling);
Gene symbol_for(Opcode opcode); // the first that has it
bool symbol_is_infix(const Symbol *symbol);

typedef struct Program {
    uint8_t length;
    Gene genes[LONGEST_PROGRAM];
} Program;

size_t program_skip(const Program *program, size_t at); // the position after the subtree that starts there
// Puts a subtree of the donor in the place of one of the program. False, with no change, if that is too long.
bool program_graft(Program *program, size_t at, const Program *donor, size_t from);
unsigned program_transformers(const Program *program);
bool program_reaches(const Program *program); // beyond the cell that it picks
bool program_equal(const Program *a, const Program *b);
uint64_t program_hash(const Program *program);
