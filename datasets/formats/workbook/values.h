// The text of a workbook's cell: strings of either kind, the stored value of a formula, and numbers as their
// format shows them wherever that tells a name or a date. No digit is ever rounded away by a format.
#pragma once

#include "datasets/formats/tree.h"

// What the sheets of a workbook share. Each tree may be NULL.
typedef struct Book {
    const Tree *strings;
    const Tree *styles;
    bool from_1904;    // its dates count from there
    bool uncalculated; // a program wrote it, and asks for its formulas to be worked out
} Book;

typedef struct CellValue {
    const char *text;
    const char *unstruck; // NULL if none of the text is struck out
    const char *fault;    // why the text cannot be known, or NULL
} CellValue;

CellValue cell_value(Arena *arena, const Book *book, const Tree *cell); // the arena owns the texts
bool xml_flag(const Tree *element, const char *attribute);
