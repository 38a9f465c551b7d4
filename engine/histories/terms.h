// Values that may depend on open cells, as terms of Z3. What is known stays a plain value, and is folded.
#pragma once

#include "datasets/value.h"
#include "engine/smt.h"

// clang-format off
#define TERM_FUNCTIONS(X) \
    X(del_context) X(mk_string_symbol) X(mk_bool_sort) X(mk_int_sort) X(mk_fresh_const) X(mk_int64) \
    X(mk_true) X(mk_false) X(mk_not) X(mk_and) X(mk_or) X(mk_ite) X(mk_eq) X(mk_lt) X(mk_le) \
    X(mk_add) X(mk_sub) X(mk_mul) X(mk_div) X(mk_mod) X(mk_unary_minus) \
    X(mk_simple_solver) X(solver_inc_ref) X(solver_dec_ref) X(solver_assert) X(solver_push) X(solver_pop) \
    X(solver_check_assumptions) X(solver_get_unsat_core) X(solver_get_consequences) X(solver_get_model) \
    X(solver_set_params) X(mk_params) X(params_inc_ref) X(params_dec_ref) X(params_set_uint) \
    X(model_inc_ref) X(model_dec_ref) X(model_eval) X(get_numeral_int64) X(to_app) X(get_app_arg) \
    X(mk_ast_vector) X(ast_vector_inc_ref) X(ast_vector_dec_ref) X(ast_vector_push) X(ast_vector_size) \
    X(ast_vector_get)
// clang-format on

typedef struct Terms {
    struct {
        TERM_FUNCTIONS(SMT_MEMBER)
    } api;
    Z3_context context;
    Z3_solver solver;
    Z3_sort boolean;
    Z3_sort integer;
    Z3_ast yes;
    Z3_ast no;
    Arena *arena;  // for the parts of symbols
    uint64_t work; // done so far
    bool mixed_up; // a string had to be a term
} Terms;

#define Z3(name, ...) (terms->api.name)(terms->context, __VA_ARGS__)

typedef enum SymbolTag {
    SYMBOL_VOID, // ill-defined wherever it is reached
    SYMBOL_KNOWN,
    SYMBOL_TRUTH, // a predicate or a BOOL
    SYMBOL_NUMBER,
    SYMBOL_PAIR,
    SYMBOL_SET,
} SymbolTag;

typedef struct Symbol {
    SymbolTag tag;
    Value value;
    Z3_ast term;
    struct Member *members; // of a set, which may repeat; or the halves of a pair
    uint32_t count;
    uint32_t capacity;
} Symbol;

typedef struct Member {
    Symbol symbol;
    Z3_ast present;
} Member;

// The arena owns it; NULL after an error.
Terms *terms_new(Arena *arena, Diagnostics *diagnostics);
bool terms_exhausted(const Terms *terms); // results mean nothing from then on

Z3_ast term_not(const Terms *terms, Z3_ast a);
Z3_ast term_and(Terms *terms, Z3_ast a, Z3_ast b);
Z3_ast term_or(Terms *terms, Z3_ast a, Z3_ast b);
Z3_ast term_number(const Terms *terms, int64_t number);

static inline Symbol symbol_known(Value value) {
    return (Symbol){.tag = SYMBOL_KNOWN, .value = value};
}

static inline Symbol symbol_number(Z3_ast term) {
    return (Symbol){.tag = SYMBOL_NUMBER, .term = term};
}

Symbol symbol_truth(const Terms *terms, Z3_ast term);
Symbol symbol_pair(const Terms *terms, Symbol first, Symbol second);
void symbol_add(Terms *terms, Symbol *set, Symbol member, Z3_ast present); // to a SYMBOL_SET
Symbol symbol_settled(const Terms *terms, Symbol set);                     // known, if all of it is

Z3_ast symbol_as_truth(const Terms *terms, Symbol symbol);
Z3_ast symbol_as_number(Terms *terms, Symbol symbol);
Symbol symbol_half(Symbol pair, uint32_t half);
uint32_t symbol_size(Symbol set);
Member symbol_member(const Terms *terms, Symbol set, uint32_t index);

Z3_ast symbol_equal(Terms *terms, Symbol a, Symbol b);
Z3_ast symbol_has(Terms *terms, Symbol set, Symbol member);
Z3_ast symbol_subset(Terms *terms, Symbol part, Symbol whole);
Symbol symbol_distinct(Terms *terms, Symbol set); // in which no value is present twice
Symbol symbol_choice(Terms *terms, Z3_ast condition, Symbol then, Symbol otherwise);
