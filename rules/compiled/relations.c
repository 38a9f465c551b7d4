// Code for the rows and images of relations, step for step as in `rules/fast/relation.c`.
#include "rules/compiled/coder.h"

#define AND GCC_JIT_BINARY_OP_BITWISE_AND
#define OR GCC_JIT_BINARY_OP_BITWISE_OR

void code_prepare(Coder *coder, RelationAt self) {
    if (!self.relation || !self.relation->needs_preparing)
        return;
    if (self.relation->set)
        g_hash_table_insert(
            coder->prepared, (void *)self.relation,
            code_bits(coder, (TermAt){self.relation->set, LOAD(coder, self.at, Relation, set, bytes)}));
    code_prepare(coder, PART(coder, self, a));
    code_prepare(coder, PART(coder, self, b));
}

static Expression *set_of(const Coder *coder, RelationAt self) {
    return g_hash_table_lookup(coder->prepared, self.relation);
}

static Expression *called(const Coder *coder, RelationAt self, bool for_row, Expression *operand) {
    const Emitter *emitter = &coder->emitter;
    return emit_now(
        emitter,
        emit_call_field(
            emitter, self.at, for_row ? offsetof(Relation, row) : offsetof(Relation, image), emitter->words,
            (Expression *[]){self.at, coder->frame,
                             for_row ? emit_cast(emitter, operand, emitter->number) : operand, NULL}));
}

static Expression *combination(Coder *coder, Combination how) {
    return code_combine(coder, emit_words(&coder->emitter, how.words), how);
}

static Expression *no_words(Coder *coder, uint32_t words) {
    return code_clear(coder, emit_words(&coder->emitter, words), words);
}

static Expression *matrix_of(const Coder *coder, RelationAt self) {
    return LOAD(coder, self.at, Relation, matrix, bytes);
}

static Expression *stored_row(const Coder *coder, RelationAt self, Expression *key) {
    const Emitter *emitter = &coder->emitter;
    return emit_now(
        emitter,
        emit_address(emitter,
                     emit_item(emitter, LOAD(coder, matrix_of(coder, self), Matrix, rows, words),
                               BINARY(coder, MULT, key,
                                      emit_constant(emitter, emitter->integer, self.relation->words)))));
}

static Expression *edited_row(const Coder *coder) {
    return code_load(coder, LOAD(coder, coder->frame, Frame, edited, bytes), 0, coder->emitter.words);
}

static Expression *is_edited(const Coder *coder, RelationAt self) {
    return COMPARE(coder, LOAD(coder, coder->frame, Frame, sole_column, bytes), EQ,
                   LOAD(coder, self.at, Relation, column, bytes));
}

static Expression *edited_key(const Coder *coder) {
    return emit_cast(&coder->emitter, LOAD(coder, coder->frame, Frame, sole_key, number),
                     coder->emitter.integer);
}

// Keys that bear on likeness, and mutants of several edits, are left to the relation's own function.
static Scope unless_unusual(Coder *coder, RelationAt self, bool for_row, Expression *operand,
                            Location *result) {
    Emitter *emitter = &coder->emitter;
    Expression *unusual = COMPARE(coder, LOAD(coder, coder->frame, Frame, like.domain, bytes), EQ,
                                  LOAD(coder, matrix_of(coder, self), Matrix, key_domain, bytes));
    if (self.relation->kind == RELATION_CELLS)
        unusual = BINARY(coder, LOGICAL_OR, unusual,
                         code_zero(coder, LOAD(coder, coder->frame, Frame, sole_column, word)));
    Scope scope = emit_if(emitter, unusual);
    emit_write(emitter, result, called(coder, self, for_row, operand));
    emit_else(emitter, &scope);
    return scope;
}

static void like_values(Coder *coder, RelationAt self, Expression *set) {
    code_like_set(coder, LOAD(coder, matrix_of(coder, self), Matrix, value_domain, bytes), set,
                  self.relation->words);
}

static Expression *matrix_row_code(Coder *coder, RelationAt self, Expression *key) {
    Emitter *emitter = &coder->emitter;
    Location *row = emit_variable(emitter, stored_row(coder, self, key));
    const Scope usual = unless_unusual(coder, self, true, key, row);
    Scope edited = {0};
    if (self.relation->kind == RELATION_CELLS) {
        edited = emit_if(emitter, BINARY(coder, LOGICAL_AND, COMPARE(coder, edited_key(coder), EQ, key),
                                         is_edited(coder, self)));
        emit_write(emitter, row, edited_row(coder));
        emit_else(emitter, &edited);
    }
    like_values(coder, self, emit_read(emitter, row));
    if (edited.after)
        emit_end(emitter, edited);
    emit_end(emitter, usual);
    return emit_read(emitter, row);
}

static Expression *matrix_image_code(Coder *coder, RelationAt self, Expression *keys) {
    Emitter *emitter = &coder->emitter;
    const uint32_t words = self.relation->words;
    const bool cells = self.relation->kind == RELATION_CELLS;
    Expression *sum = no_words(coder, words);
    Location *image = emit_variable(emitter, sum);
    const Scope usual = unless_unusual(coder, self, false, keys, image);
    Location *skipped = emit_variable(emitter, emit_constant(emitter, emitter->integer, -1));
    if (cells) {
        const Scope edited =
            emit_if(emitter, BINARY(coder, LOGICAL_AND, is_edited(coder, self),
                                    code_nonzero(coder, code_has(coder, keys, edited_key(coder)))));
        emit_write(emitter, skipped, edited_key(coder));
        emit_end(emitter, edited);
    }
    const Members each = code_members(coder, (Combination){.left = keys, .words = self.relation->key_words});
    const Scope unedited = emit_if(emitter, COMPARE(coder, each.member, NE, emit_read(emitter, skipped)));
    code_combine(coder, sum, (Combination){OR, sum, stored_row(coder, self, each.member), 0, words});
    emit_end(emitter, unedited);
    code_members_end(coder, each);
    like_values(coder, self, sum);
    if (cells) {
        const Scope edited = emit_if(emitter, COMPARE(coder, emit_read(emitter, skipped), GE,
                                                      emit_constant(emitter, emitter->integer, 0)));
        code_combine(coder, sum, (Combination){OR, sum, emit_now(emitter, edited_row(coder)), 0, words});
        emit_end(emitter, edited);
    }
    emit_end(emitter, usual);
    return emit_read(emitter, image);
}

static Expression *some_keys_row(Coder *coder, RelationAt self, Expression *key) {
    Emitter *emitter = &coder->emitter;
    Location *row = emit_variable(emitter, no_words(coder, self.relation->words));
    Expression *has = code_has(coder, set_of(coder, self), key);
    const Scope kept =
        emit_if(emitter, self.relation->flip ? code_zero(coder, has) : code_nonzero(coder, has));
    emit_write(emitter, row, code_row(coder, PART(coder, self, a), key));
    emit_end(emitter, kept);
    return emit_read(emitter, row);
}

static Expression *closure_image(Coder *coder, RelationAt self, Expression *keys) {
    Emitter *emitter = &coder->emitter;
    const uint32_t words = self.relation->words;
    Expression *reached = no_words(coder, words);
    Expression *fresh = combination(coder, (Combination){.left = keys, .words = words});
    const Scope loop = emit_while(emitter, code_nonzero(coder, emit_number(emitter, 1)));
    emit_leave_if(emitter, code_zero(coder, code_any(coder, (Combination){.left = fresh, .words = words})),
                  loop);
    code_combine(
        coder, fresh,
        (Combination){AND, code_image(coder, PART(coder, self, a), fresh), reached, ~(Word)0, words});
    code_combine(coder, reached, (Combination){OR, reached, fresh, 0, words});
    emit_end(emitter, loop);
    return self.relation->reflexive ? code_combine(coder, reached, (Combination){OR, reached, keys, 0, words})
                                    : reached;
}

static Expression *row_by_image(Coder *coder, RelationAt self, Expression *key) {
    Expression *single = no_words(coder, self.relation->key_words);
    code_add(coder, single, key);
    return code_image(coder, self, single);
}

static Expression *image_by_rows(Coder *coder, RelationAt self, Expression *keys) {
    Expression *image = no_words(coder, self.relation->words);
    const Members each = code_members(coder, (Combination){.left = keys, .words = self.relation->key_words});
    code_combine(coder, image,
                 (Combination){OR, image, code_row(coder, self, each.member), 0, self.relation->words});
    code_members_end(coder, each);
    return image;
}

typedef Expression *Asking(Coder *coder, RelationAt self, Expression *operand);

// The kinds whose rows and images are made alike.
static Expression *either(Coder *coder, RelationAt self, Asking *ask, Expression *operand) {
    const Relation *relation = self.relation;
    Expression *first = ask(coder, PART(coder, self, a), operand);
    if (relation->kind == RELATION_COMPOSITION)
        return code_image(coder, PART(coder, self, b), first);
    Expression *second = relation->kind == RELATION_SOME_VALUES ? set_of(coder, self)
                                                                : ask(coder, PART(coder, self, b), operand);
    return combination(coder, (Combination){relation->kind == RELATION_UNION ? OR : AND, first, second,
                                            relation->flip, relation->words});
}

Expression *code_row(Coder *coder, RelationAt self, Expression *key) {
    switch (self.relation->kind) {
    case RELATION_OTHER: return called(coder, self, true, key);
    case RELATION_MATRIX:
    case RELATION_CELLS: return matrix_row_code(coder, self, key);
    case RELATION_SOME_KEYS: return some_keys_row(coder, self, key);
    case RELATION_CLOSURE: return row_by_image(coder, self, key);
    default: return either(coder, self, code_row, key);
    }
}

Expression *code_image(Coder *coder, RelationAt self, Expression *keys) {
    const Relation *relation = self.relation;
    switch (relation->kind) {
    case RELATION_OTHER: return called(coder, self, false, keys);
    case RELATION_MATRIX:
    case RELATION_CELLS: return matrix_image_code(coder, self, keys);
    case RELATION_SOME_KEYS:
        return code_image(coder, PART(coder, self, a),
                          combination(coder, (Combination){AND, keys, set_of(coder, self), relation->flip,
                                                           relation->key_words}));
    case RELATION_INTERSECTION: return image_by_rows(coder, self, keys);
    case RELATION_CLOSURE: return closure_image(coder, self, keys);
    default: return either(coder, self, code_image, keys);
    }
}
