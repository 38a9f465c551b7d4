// Writes a term as machine code, with the sizes of its types built in. The code gets the term and the frame,
// as the term's own function does, and finds constants and matrices through the term. So it serves every term
// of the same outline, in this run or a later one.
#pragma once

#include "base/emit.h"
#include "rules/fast/relation.h"

typedef struct Coder {
    Emitter emitter;
    Expression *frame;
    GHashTable *prepared; // from a relation to the words of its set
} Coder;

// A term or a relation, and where the code finds it.
typedef struct TermAt {
    const Term *term;
    Expression *at;
} TermAt;

typedef struct RelationAt {
    const Relation *relation;
    Expression *at;
} RelationAt;

Expression *code_number(Coder *coder, TermAt self); // an int64_t, computed already
Expression *code_bits(Coder *coder, TermAt self);   // a pointer to words

void code_prepare(Coder *coder, RelationAt self);
Expression *code_row(Coder *coder, RelationAt self, Expression *key);
Expression *code_image(Coder *coder, RelationAt self, Expression *keys);

Expression *code_load(const Coder *coder, Expression *base, size_t offset, gcc_jit_type *type);
#define LOAD(coder, base, type, member, as)                                                                  \
    code_load((coder), (base), offsetof(type, member), (coder)->emitter.as)
#define OPERAND(coder, self, member)                                                                         \
    ((TermAt){(self).term->member, LOAD((coder), (self).at, Term, member, bytes)})
#define PART(coder, self, member)                                                                            \
    ((RelationAt){(self).relation->member, LOAD((coder), (self).at, Relation, member, bytes)})

#define BINARY(coder, op, left, right) emit_binary(&(coder)->emitter, GCC_JIT_BINARY_OP_##op, (left), (right))
#define COMPARE(coder, left, op, right)                                                                      \
    emit_compare(&(coder)->emitter, (left), GCC_JIT_COMPARISON_##op, (right))

Expression *code_nonzero(const Coder *coder, Expression *number);
Expression *code_zero(const Coder *coder, Expression *number);
Expression *code_failed(const Coder *coder);

// Words of sets. A flip of all ones complements the right operand.
Expression *code_has(const Coder *coder, Expression *words, Expression *element); // a word, 0 or 1
void code_add(const Coder *coder, Expression *words, Expression *element);
Expression *code_clear(Coder *coder, Expression *words, uint32_t count); // returns them
typedef struct Combination {
    enum gcc_jit_binary_op op;
    Expression *left;
    Expression *right; // may be NULL, for the left alone
    Word flip;
    uint32_t words;
} Combination;
Expression *code_combine(Coder *coder, Expression *out, Combination how); // returns `out`
Expression *code_any(Coder *coder, Combination how);                      // a word that is 0 if all are
Expression *code_count(Coder *coder, Expression *words, uint32_t count);
void code_like_set(Coder *coder, Expression *domain, Expression *set, uint32_t words);

// A loop over the members of a set.
typedef struct Members {
    Scope words;
    Scope bits;
    Expression *member; // an int64_t
} Members;

Members code_members(Coder *coder, Combination set);
void code_members_end(Coder *coder, Members loop);
