#include "engine/histories/solve.h"

typedef struct Search {
    Arena *arena;
    const Grounding *grounding;
    Terms *terms;
    Z3_ast *switches; // each turns one demand on
    bool gave_up;
    bool overflowed;
} Search;

static bool possible(Search *search, const Z3_ast *assumed, guint count) {
    const Terms *terms = search->terms;
    const Z3_lbool answer =
        search->gave_up ? Z3_L_UNDEF : Z3(solver_check_assumptions, terms->solver, count, assumed);
    search->gave_up = answer == Z3_L_UNDEF;
    return answer == Z3_L_TRUE;
}

static const Gap *gap_at(const Search *search, guint index) {
    return &g_array_index(search->grounding->gaps, Gap, index);
}

static int64_t *model_values(Search *search) {
    Terms *terms = search->terms;
    int64_t *values = ARENA_ARRAY(search->arena, int64_t, search->grounding->gaps->len + 1);
    Z3_model model = Z3(solver_get_model, terms->solver);
    Z3(model_inc_ref, model);
    for (guint i = 0; i < search->grounding->gaps->len; i++) {
        Z3_ast value = NULL;
        search->overflowed |=
            !Z3(model_eval, model, symbol_as_number(terms, gap_at(search, i)->unknown), true, &value) ||
            !Z3(get_numeral_int64, value, &values[i]);
    }
    Z3(model_dec_ref, model);
    return values;
}

// Takes the vector over.
static GHashTable *members_of(const Terms *terms, Z3_ast_vector vector, bool conclusions) {
    GHashTable *members = g_hash_table_new(NULL, NULL);
    Z3(ast_vector_inc_ref, vector);
    for (unsigned i = 0; i < Z3(ast_vector_size, vector); i++) {
        Z3_ast member = Z3(ast_vector_get, vector, i);
        g_hash_table_add(members, conclusions ? Z3(get_app_arg, Z3(to_app, member), 1) : member);
    }
    Z3(ast_vector_dec_ref, vector);
    return members;
}

// After a refutation: drops the switches that it did not need.
static void keep_core(const Terms *terms, GPtrArray *switches) {
    g_autoptr(GHashTable) core = members_of(terms, Z3(solver_get_unsat_core, terms->solver), false);
    for (guint i = switches->len; i > 0; i--)
        if (!g_hash_table_contains(core, switches->pdata[i - 1]))
            g_ptr_array_remove_index(switches, i - 1);
}

// The conflict that arises earliest is the one that explains most.
static GPtrArray *find_conflict(Search *search) {
    const GArray *demands = search->grounding->demands;
    guint met = 0;
    guint unmet = demands->len;
    while (unmet - met > 1) {
        const guint middle = met + (unmet - met) / 2;
        *(possible(search, search->switches, middle) ? &met : &unmet) = middle;
    }
    g_autoptr(GPtrArray) kept = g_ptr_array_new();
    for (guint i = 0; i < unmet; i++)
        g_ptr_array_add(kept, search->switches[i]);
    if (!possible(search, search->switches, unmet) && !search->gave_up)
        keep_core(search->terms, kept);
    for (guint next = 0; next < kept->len && !search->gave_up;) {
        void *tried = g_ptr_array_remove_index(kept, next);
        if (possible(search, (Z3_ast *)kept->pdata, kept->len) || search->gave_up)
            g_ptr_array_insert(kept, (gint)next++, tried);
        else
            keep_core(search->terms, kept); // those before `next` are needed, and so stay
    }
    GPtrArray *conflict = arena_list(search->arena);
    for (guint i = 0; i < unmet; i++)
        if (g_ptr_array_find(kept, search->switches[i], NULL))
            g_ptr_array_add(conflict, &g_array_index(demands, Demand, i));
    return conflict;
}

static Z3_ast_vector vector_new(const Terms *terms, const Z3_ast *members, guint count) {
    Z3_ast_vector vector = terms->api.mk_ast_vector(terms->context);
    Z3(ast_vector_inc_ref, vector);
    for (guint i = 0; i < count; i++)
        Z3(ast_vector_push, vector, members[i]);
    return vector;
}

static void find_consequences(Search *search, const Z3_ast *same, bool *forced) {
    const Terms *terms = search->terms;
    const guint count = search->grounding->gaps->len;
    Z3_ast_vector vectors[] = {vector_new(terms, NULL, 0), vector_new(terms, same, count),
                               vector_new(terms, NULL, 0)};
    search->gave_up |=
        Z3(solver_get_consequences, terms->solver, vectors[0], vectors[1], vectors[2]) != Z3_L_TRUE;
    g_autoptr(GHashTable) implied = members_of(terms, vectors[2], true);
    for (guint i = 0; i < count; i++)
        forced[i] = g_hash_table_contains(implied, same[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(vectors); i++)
        Z3(ast_vector_dec_ref, vectors[i]);
}

// A completion that differs in some gap, or with `among` in one of those. NULL if there is none.
static int64_t *find_other(Search *search, const Z3_ast *same, const bool *among) {
    const Terms *terms = search->terms;
    g_autoptr(GPtrArray) differences = g_ptr_array_new();
    g_ptr_array_add(differences, terms->no);
    for (guint i = 0; i < search->grounding->gaps->len; i++)
        if (!among || among[i])
            g_ptr_array_add(differences, term_not(terms, same[i]));
    Z3(solver_push, terms->solver);
    Z3(solver_assert, terms->solver, Z3(mk_or, differences->len, (Z3_ast *)differences->pdata));
    int64_t *values = possible(search, NULL, 0) ? model_values(search) : NULL;
    Z3(solver_pop, terms->solver, 1);
    return values;
}

// False if Z3 contradicts itself.
static bool find_freedom(Search *search, Solution *solution) {
    Terms *terms = search->terms;
    const guint count = search->grounding->gaps->len;
    Z3_ast *same = ARENA_ARRAY(search->arena, Z3_ast, count);
    for (guint i = 0; i < search->grounding->demands->len; i++)
        Z3(solver_assert, terms->solver, search->switches[i]);
    solution->forced = ARENA_ARRAY(search->arena, bool, count);
    for (guint i = 0; i < count; i++) {
        Z3_ast equal =
            symbol_equal(terms, gap_at(search, i)->unknown, symbol_known(value_number(solution->values[i])));
        same[i] = Z3(mk_fresh_const, "same", terms->boolean);
        Z3(solver_assert, terms->solver, Z3(mk_eq, same[i], equal));
        solution->forced[i] = true;
    }
    solution->others = find_other(search, same, NULL);
    if (!solution->others)
        return true;
    find_consequences(search, same, solution->forced);
    return !find_other(search, same, solution->forced);
}

bool grounding_solve(Arena *arena, const Grounding *grounding, Solution *solution, Diagnostics *diagnostics) {
    Terms *terms = grounding->terms;
    const GArray *demands = grounding->demands;
    Search search = {arena, grounding, terms, ARENA_ARRAY(arena, Z3_ast, demands->len), false, false};
    for (guint i = 0; i < demands->len; i++) {
        search.switches[i] = Z3(mk_fresh_const, "demand", terms->boolean);
        Z3_ast either[] = {term_not(terms, search.switches[i]),
                           g_array_index(demands, Demand, i).proposition};
        Z3(solver_assert, terms->solver, Z3(mk_or, 2, either));
    }
    *solution =
        (Solution){.values = possible(&search, search.switches, demands->len) ? model_values(&search) : NULL};
    if (!solution->values)
        solution->conflict = find_conflict(&search);
    else if (!search.overflowed && !find_freedom(&search, solution))
        return diagnose_internal(diagnostics, "Z3 finds another value for a cell that it has called forced");
    if (search.overflowed)
        return diagnose_error(
            diagnostics, NOWHERE,
            "a completion has a number that does not fit in 64 bits; give its signal a range");
    return !search.gave_up ||
           diagnose_error(diagnostics, NOWHERE,
                          "Z3 gave up on these rules; shorten the history, or avoid products of open cells");
}
