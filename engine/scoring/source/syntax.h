// libclang's tree of one declaration, tied to the tokens of the file.
//
// A node that has tokens of a macro's body takes in the whole call. It is "whole" if its text expands to that
// node and to nothing else; only then may the text be wrapped or replaced.
#pragma once

#include "engine/scoring/source/tokens.h"

typedef struct Footprint {
    Stretch tokens;
    const Context *context;
    bool whole_start;
    bool whole_end;
} Footprint;

typedef struct Syntax {
    enum CXCursorKind kind;
    CXCursor cursor;
    Footprint own;
    Footprint outer; // the same as its parent sees it: for a macro's argument, the call
    bool converted;  // implicitly, as any variable is that is read; such casts have no nodes
    CXType used_as;
    struct Syntax *parent;
    struct Syntax *first;
    struct Syntax *last;
    struct Syntax *previous;
    struct Syntax *next;
} Syntax;

// NULL if the declaration is not written in the file. The scratch arena owns the tree.
const Syntax *syntax_read(const Reading *reading, CXCursor declaration);

static inline bool footprint_is_whole(const Footprint *footprint) {
    return footprint->whole_start && footprint->whole_end;
}

static inline Span syntax_span(const Reading *reading, const Syntax *node) {
    return stretch_span(reading, node->own.tokens);
}

#define NO_TOKEN UINT32_MAX

// The token of a unary or binary operator, or NO_TOKEN if that is in a macro's body.
uint32_t syntax_operator(const Reading *reading, const Syntax *node);
bool syntax_operator_is(const Reading *reading, const Syntax *node, const char *spelling);
bool syntax_is_macro_call(const Reading *reading, const Syntax *node);
const Syntax *syntax_unbracketed(const Syntax *node);
const char *syntax_name(const Reading *reading, CXCursor cursor); // in the scratch arena

typedef enum Category {
    CATEGORY_OTHER,
    CATEGORY_TRUTH,
    CATEGORY_INTEGER,
    CATEGORY_REAL,
    CATEGORY_POINTER
} Category;

Category type_category(const Reading *reading, CXType type);
Category syntax_category(const Reading *reading, const Syntax *node);
bool types_alike(const Reading *reading, CXType a, CXType b); // scalar, and equal but for const
