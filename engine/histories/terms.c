#include "engine/histories/terms.h"

#include <string.h>

enum { MOST_WORK = 20000000 };

static void terms_free(void *data) {
    Terms *terms = data;
    Z3(solver_dec_ref, terms->solver);
    terms->api.del_context(terms->context);
    arena_free(terms->arena);
}

Terms *terms_new(Arena *arena, Diagnostics *diagnostics) {
    static const char *const NAMES[] = {TERM_FUNCTIONS(SMT_NAME) NULL};
    Terms *terms = ARENA_NEW(arena, Terms);
    terms->context = smt_open(NAMES, &terms->api, diagnostics);
    if (!terms->context)
        return NULL;
    terms->arena = arena_new();
    terms->boolean = terms->api.mk_bool_sort(terms->context);
    terms->integer = terms->api.mk_int_sort(terms->context);
    terms->yes = terms->api.mk_true(terms->context);
    terms->no = terms->api.mk_false(terms->context);
    terms->solver = terms->api.mk_simple_solver(terms->context);
    Z3(solver_inc_ref, terms->solver);
    Z3_params limits = terms->api.mk_params(terms->context);
    Z3(params_inc_ref, limits);
    Z3(params_set_uint, limits, Z3(mk_string_symbol, "rlimit"), SMT_EFFORT);
    Z3(solver_set_params, terms->solver, limits);
    Z3(params_dec_ref, limits);
    return arena_adopt(arena, terms, terms_free);
}

bool terms_exhausted(const Terms *terms) {
    return terms->work > MOST_WORK;
}

Z3_ast term_not(const Terms *terms, Z3_ast a) {
    return a == terms->yes ? terms->no : a == terms->no ? terms->yes : Z3(mk_not, a);
}

Z3_ast term_and(Terms *terms, Z3_ast a, Z3_ast b) {
    if (a == terms->no || b == terms->yes || terms_exhausted(terms))
        return a;
    terms->work++;
    return b == terms->no || a == terms->yes ? b : Z3(mk_and, 2, (Z3_ast[]){a, b});
}

Z3_ast term_or(Terms *terms, Z3_ast a, Z3_ast b) {
    if (a == terms->yes || b == terms->no || terms_exhausted(terms))
        return a;
    terms->work++;
    return b == terms->yes || a == terms->no ? b : Z3(mk_or, 2, (Z3_ast[]){a, b});
}

Z3_ast term_number(const Terms *terms, int64_t number) {
    return Z3(mk_int64, number, terms->integer);
}

Symbol symbol_truth(const Terms *terms, Z3_ast term) {
    return term == terms->yes || term == terms->no ? symbol_known(value_number(term == terms->yes))
                                                   : (Symbol){.tag = SYMBOL_TRUTH, .term = term};
}

Symbol symbol_pair(const Terms *terms, Symbol first, Symbol second) {
    if (first.tag == SYMBOL_VOID || second.tag == SYMBOL_VOID)
        return (Symbol){0};
    if (first.tag == SYMBOL_KNOWN && second.tag == SYMBOL_KNOWN)
        return symbol_known(value_pair(terms->arena, first.value, second.value));
    const Member halves[] = {{first, NULL}, {second, NULL}};
    return (Symbol){.tag = SYMBOL_PAIR, .members = arena_copy(terms->arena, halves, sizeof halves)};
}

void symbol_add(Terms *terms, Symbol *set, Symbol member, Z3_ast present) {
    if (present == terms->no || member.tag == SYMBOL_VOID || terms_exhausted(terms))
        return;
    if (set->count == set->capacity) {
        set->capacity = 2 * set->capacity + 4;
        Member *grown = ARENA_ARRAY(terms->arena, Member, set->capacity);
        if (set->count)
            memcpy(grown, set->members, set->count * sizeof *grown);
        set->members = grown;
    }
    terms->work++;
    set->members[set->count++] = (Member){member, present};
}

Symbol symbol_settled(const Terms *terms, Symbol set) {
    Value *values = value_array(terms->arena, set.count);
    for (uint32_t i = 0; i < set.count; i++) {
        if (set.members[i].present != terms->yes || set.members[i].symbol.tag != SYMBOL_KNOWN)
            return set;
        values[i] = set.members[i].symbol.value;
    }
    return symbol_known(value_set(values, set.count));
}

Z3_ast symbol_as_truth(const Terms *terms, Symbol symbol) {
    return symbol.tag == SYMBOL_TRUTH    ? symbol.term
           : symbol.tag == SYMBOL_NUMBER ? Z3(mk_eq, symbol.term, term_number(terms, 1))
           : symbol.value.number         ? terms->yes
                                         : terms->no;
}

Z3_ast symbol_as_number(Terms *terms, Symbol symbol) {
    if (symbol.tag == SYMBOL_TRUTH)
        return Z3(mk_ite, symbol.term, term_number(terms, 1), term_number(terms, 0));
    terms->mixed_up |= symbol.value.tag == VALUE_STRING;
    return symbol.tag == SYMBOL_NUMBER ? symbol.term : term_number(terms, symbol.value.number);
}

Symbol symbol_half(Symbol pair, uint32_t half) {
    return pair.tag == SYMBOL_KNOWN ? symbol_known(pair.value.items[half]) : pair.members[half].symbol;
}

uint32_t symbol_size(Symbol set) {
    return set.tag == SYMBOL_KNOWN ? set.value.count : set.count;
}

Member symbol_member(const Terms *terms, Symbol set, uint32_t index) {
    return set.tag == SYMBOL_KNOWN ? (Member){symbol_known(set.value.items[index]), terms->yes}
                                   : set.members[index];
}

static bool is_pair(Symbol symbol) {
    return symbol.tag == SYMBOL_PAIR || (symbol.tag == SYMBOL_KNOWN && symbol.value.tag == VALUE_PAIR);
}

static bool is_set(Symbol symbol) {
    return symbol.tag == SYMBOL_SET || (symbol.tag == SYMBOL_KNOWN && symbol.value.tag == VALUE_SET);
}

Z3_ast symbol_equal(Terms *terms, Symbol a, Symbol b) {
    if (a.tag == SYMBOL_KNOWN && b.tag == SYMBOL_KNOWN)
        return value_equal(a.value, b.value) ? terms->yes : terms->no;
    if (a.tag == SYMBOL_VOID || b.tag == SYMBOL_VOID || terms_exhausted(terms))
        return terms->no;
    if (is_pair(a)) {
        Z3_ast second = symbol_equal(terms, symbol_half(a, 1), symbol_half(b, 1));
        return second == terms->no
                   ? second
                   : term_and(terms, symbol_equal(terms, symbol_half(a, 0), symbol_half(b, 0)), second);
    }
    if (is_set(a)) {
        Z3_ast within = symbol_subset(terms, a, b);
        return term_and(terms, within, symbol_subset(terms, b, a));
    }
    if (a.tag == SYMBOL_KNOWN)
        return symbol_equal(terms, b, a);
    if (a.tag == SYMBOL_TRUTH && b.tag == SYMBOL_KNOWN)
        return b.value.number ? a.term : term_not(terms, a.term);
    if (a.tag == SYMBOL_TRUTH && b.tag == SYMBOL_TRUTH)
        return Z3(mk_eq, a.term, b.term);
    Z3_ast left = symbol_as_number(terms, a);
    return Z3(mk_eq, left, symbol_as_number(terms, b));
}

Z3_ast symbol_has(Terms *terms, Symbol set, Symbol member) {
    if (set.tag == SYMBOL_KNOWN && member.tag == SYMBOL_KNOWN)
        return value_has(set.value, member.value) ? terms->yes : terms->no;
    Z3_ast found = terms->no;
    for (uint32_t i = 0; i < symbol_size(set); i++) {
        const Member each = symbol_member(terms, set, i);
        found =
            term_or(terms, found, term_and(terms, each.present, symbol_equal(terms, each.symbol, member)));
    }
    return found;
}

Z3_ast symbol_subset(Terms *terms, Symbol part, Symbol whole) {
    Z3_ast stray = terms->no;
    for (uint32_t i = 0; i < symbol_size(part); i++) {
        const Member each = symbol_member(terms, part, i);
        stray =
            term_or(terms, stray,
                    term_and(terms, each.present, term_not(terms, symbol_has(terms, whole, each.symbol))));
    }
    return term_not(terms, stray);
}

Symbol symbol_distinct(Terms *terms, Symbol set) {
    if (set.tag != SYMBOL_SET)
        return set;
    Symbol distinct = {.tag = SYMBOL_SET};
    for (uint32_t i = 0; i < set.count; i++) {
        const Symbol earlier = {.tag = SYMBOL_SET, .members = set.members, .count = i};
        const Member each = set.members[i];
        symbol_add(terms, &distinct, each.symbol,
                   term_and(terms, each.present, term_not(terms, symbol_has(terms, earlier, each.symbol))));
    }
    return distinct;
}

static void add_where(Terms *terms, Symbol *set, Symbol more, Z3_ast condition) {
    for (uint32_t i = 0; i < symbol_size(more); i++) {
        const Member each = symbol_member(terms, more, i);
        symbol_add(terms, set, each.symbol, term_and(terms, condition, each.present));
    }
}

Symbol symbol_choice(Terms *terms, Z3_ast condition, Symbol then, Symbol otherwise) {
    if (condition == terms->no || then.tag == SYMBOL_VOID)
        return otherwise;
    if (condition == terms->yes || otherwise.tag == SYMBOL_VOID)
        return then;
    if (is_pair(then)) {
        const Symbol first = symbol_choice(terms, condition, symbol_half(then, 0), symbol_half(otherwise, 0));
        return symbol_pair(terms, first,
                           symbol_choice(terms, condition, symbol_half(then, 1), symbol_half(otherwise, 1)));
    }
    if (is_set(then)) {
        Symbol either = {.tag = SYMBOL_SET};
        add_where(terms, &either, then, condition);
        add_where(terms, &either, otherwise, term_not(terms, condition));
        return either;
    }
    const bool truths = then.tag == SYMBOL_TRUTH || otherwise.tag == SYMBOL_TRUTH;
    Z3_ast first = truths ? symbol_as_truth(terms, then) : symbol_as_number(terms, then);
    Z3_ast chosen = Z3(mk_ite, condition, first,
                       truths ? symbol_as_truth(terms, otherwise) : symbol_as_number(terms, otherwise));
    return truths ? symbol_truth(terms, chosen) : symbol_number(chosen);
}
