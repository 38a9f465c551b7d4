// An input is its rank: a Boolean, or a bit vector that counts up from the lowest value. A float is made from
// its rank, so it is never NaN and its neighbours are one addition away.
#include "engine/suites/model/solver.h"

#include "engine/smt.h"

#include <math.h>

// clang-format off
#define Z3_FUNCTIONS(X) \
    X(del_context) X(mk_string_symbol) X(mk_int_symbol) \
    X(mk_bool_sort) X(mk_bv_sort) X(mk_fpa_sort_double) X(mk_unsigned_int64) X(mk_true) X(mk_not) X(mk_and) \
    X(mk_ite) X(mk_eq) X(mk_zero_ext) X(mk_extract) X(mk_bvadd) X(mk_bvsub) X(mk_bvmul) X(mk_bvsdiv) X(mk_bvsrem) X(mk_bvule) \
    X(mk_bvslt) X(mk_bvsle) X(mk_fpa_rne) X(mk_fpa_numeral_double) X(mk_fpa_to_fp_bv) X(mk_fpa_to_fp_signed) \
    X(mk_fpa_add) X(mk_fpa_sub) X(mk_fpa_mul) X(mk_fpa_div) X(mk_fpa_eq) X(mk_fpa_lt) X(mk_fpa_leq) \
    X(mk_tactic) X(tactic_inc_ref) X(tactic_dec_ref) X(mk_solver_from_tactic) X(mk_solver_for_logic) \
    X(solver_inc_ref) X(solver_dec_ref) X(solver_push) X(solver_pop) X(solver_assert) X(solver_check) \
    X(solver_get_model) X(solver_set_params) X(mk_params) X(params_inc_ref) X(params_dec_ref) \
    X(params_set_uint) X(model_inc_ref) X(model_dec_ref) X(model_get_const_interp) X(mk_func_decl) X(mk_app) \
    X(get_bool_value) X(get_numeral_uint64)
// clang-format on

typedef struct Z3Api {
    Z3_FUNCTIONS(SMT_MEMBER)
} Z3Api;

#define Z3(name, ...) (solver->api.name)(solver->context, __VA_ARGS__)

enum { RANK_BITS = 64 };

typedef struct Unknown {
    Z3_func_decl declaration;
    Z3_ast term;
    Z3_sort sort;
    unsigned bits; // 0 for a Boolean
} Unknown;

struct Solver {
    Z3Api api;
    Z3_context context;
    Z3_solver solver;

    Z3_sort real;
    Z3_ast nearest;
    Logic *logic;
    Unknown *unknowns;
    GPtrArray *terms; // of each gate
    bool gave_up;
    bool erred;
};

static Z3_ast integer_of(const Solver *solver, int64_t value, unsigned bits) {
    return Z3(mk_unsigned_int64, (uint64_t)value, Z3(mk_bv_sort, bits));
}

static Z3_ast integer(const Solver *solver, int64_t value) {
    return integer_of(solver, value, RANK_BITS);
}

// Enough for it and each of its parts, with a sign. Multiplying or dividing all 64 can take Z3 minutes.
static unsigned bits_for(const Quantity *quantity) {
    const unsigned own =
        quantity->real ? 0 : g_bit_storage((uint64_t)MAX(fabs(quantity->low), fabs(quantity->high))) + 2;
    return quantity->left ? MAX(own, MAX(bits_for(quantity->left), bits_for(quantity->right))) : own;
}

static Z3_ast input_term(const Solver *solver, const Quantity *input, unsigned bits) {
    const Port *port = ports_at(solver->logic->inputs, input->port);
    const Unknown *unknown = &solver->unknowns[input->port];
    Z3_ast offset =
        unknown->bits < RANK_BITS ? Z3(mk_zero_ext, RANK_BITS - unknown->bits, unknown->term) : unknown->term;
    Z3_ast rank = Z3(mk_bvadd, offset, integer(solver, port_rank(port, port->low) + input->nudge));
    if (!input->real)
        return Z3(mk_extract, bits - 1, 0, rank);
    Z3_ast negative = Z3(mk_bvslt, rank, integer(solver, 0));
    return Z3(mk_fpa_to_fp_bv, Z3(mk_ite, negative, Z3(mk_bvsub, integer(solver, INT64_MIN), rank), rank),
              solver->real);
}

static Z3_ast comparison(const Solver *solver, GateTag tag, bool real, Z3_ast left, Z3_ast right) {
    if (tag == GATE_EQUAL)
        return real ? Z3(mk_fpa_eq, left, right) : Z3(mk_eq, left, right);
    if (tag == GATE_LESS)
        return real ? Z3(mk_fpa_lt, left, right) : Z3(mk_bvslt, left, right);
    return real ? Z3(mk_fpa_leq, left, right) : Z3(mk_bvsle, left, right);
}

static Z3_ast quantity_term(const Solver *solver, const Quantity *quantity, bool real, unsigned bits) {
    if (quantity->op == NUMBER_CONSTANT)
        return real ? Z3(mk_fpa_numeral_double, quantity->low, solver->real)
                    : integer_of(solver, (int64_t)quantity->low, bits);
    if (real && !quantity->real)
        return Z3(mk_fpa_to_fp_signed, solver->nearest, quantity_term(solver, quantity, false, bits),
                  solver->real);
    if (quantity->op == NUMBER_INPUT)
        return input_term(solver, quantity, bits);
    Z3_ast left = quantity_term(solver, quantity->left, real, bits);
    Z3_ast right = quantity_term(solver, quantity->right, real, bits);
    Z3_ast mode = solver->nearest;
    switch (quantity->op) {
    case NUMBER_SUM: return real ? Z3(mk_fpa_add, mode, left, right) : Z3(mk_bvadd, left, right);
    case NUMBER_DIFFERENCE: return real ? Z3(mk_fpa_sub, mode, left, right) : Z3(mk_bvsub, left, right);
    case NUMBER_PRODUCT: return real ? Z3(mk_fpa_mul, mode, left, right) : Z3(mk_bvmul, left, right);
    case NUMBER_QUOTIENT: return real ? Z3(mk_fpa_div, mode, left, right) : Z3(mk_bvsdiv, left, right);
    case NUMBER_REMAINDER: return Z3(mk_bvsrem, left, right);
    case NUMBER_LESSER: return Z3(mk_ite, comparison(solver, GATE_LESS, real, right, left), right, left);
    default: return Z3(mk_ite, comparison(solver, GATE_LESS, real, left, right), right, left);
    }
}

static Z3_ast term_of(const Solver *solver, Proposition proposition);

static Z3_ast gate_term(const Solver *solver, const Gate *gate) {
    if (gate->tag == GATE_IS) {
        const Unknown *unknown = &solver->unknowns[gate->port];
        return unknown->bits ? Z3(mk_eq, unknown->term, Z3(mk_unsigned_int64, gate->value, unknown->sort))
                             : unknown->term;
    }
    if (gate->tag != GATE_AND) {
        const bool real = gate->left->real || gate->right->real;
        const unsigned bits = MIN(MAX(bits_for(gate->left), bits_for(gate->right)), RANK_BITS);
        Z3_ast left = quantity_term(solver, gate->left, real, bits);
        return comparison(solver, gate->tag, real, left, quantity_term(solver, gate->right, real, bits));
    }
    g_autofree Z3_ast *parts = g_new(Z3_ast, gate->count);
    for (uint32_t i = 0; i < gate->count; i++)
        parts[i] = term_of(solver, gate->parts[i]);
    return gate->count ? Z3(mk_and, gate->count, parts) : solver->api.mk_true(solver->context);
}

static Z3_ast term_of(const Solver *solver, Proposition proposition) {
    if (solver->terms->len <= proposition)
        g_ptr_array_set_size(solver->terms, (gint)(2 * solver->logic->gates->len));
    if (!solver->terms->pdata[proposition])
        solver->terms->pdata[proposition] = logic_is_negated(proposition)
                                                ? Z3(mk_not, term_of(solver, logic_not(proposition)))
                                                : gate_term(solver, logic_gate(solver->logic, proposition));
    return solver->terms->pdata[proposition];
}

static void declare(Solver *solver, uint32_t index) {
    const Port *port = ports_at(solver->logic->inputs, index);
    const uint64_t span = (uint64_t)port_rank(port, port->high) - (uint64_t)port_rank(port, port->low);
    Unknown *unknown = &solver->unknowns[index];
    unknown->bits = port->sort <= SORT_ENUM && span == 1 ? 0 : g_bit_storage(span);
    unknown->sort = unknown->bits ? Z3(mk_bv_sort, unknown->bits) : solver->api.mk_bool_sort(solver->context);
    unknown->declaration = Z3(mk_func_decl, Z3(mk_int_symbol, (int)index), 0, NULL, unknown->sort);
    unknown->term = Z3(mk_app, unknown->declaration, 0, NULL);
    if (unknown->bits)
        Z3(solver_assert, solver->solver,
           Z3(mk_bvule, unknown->term, Z3(mk_unsigned_int64, span, unknown->sort)));
}

static bool has_floats(const Logic *logic) {
    for (guint i = 0; i < logic->gates->len; i++) {
        const Gate *gate = logic_gate(logic, 2 * i);
        if (gate->left && (gate->left->real || gate->right->real))
            return true;
    }
    return false;
}

// Floats are turned into bits afresh for each question. Without them one SAT solver keeps what it learns.
static void start(Solver *solver) {
    Z3_tactic tactic = Z3(mk_tactic, "qffp");
    Z3(tactic_inc_ref, tactic);
    solver->solver = has_floats(solver->logic) ? Z3(mk_solver_from_tactic, tactic)
                                               : Z3(mk_solver_for_logic, Z3(mk_string_symbol, "QF_FD"));
    Z3(solver_inc_ref, solver->solver);
    Z3(tactic_dec_ref, tactic);
    Z3_params settings = solver->api.mk_params(solver->context);
    Z3(params_inc_ref, settings);
    Z3(params_set_uint, settings, Z3(mk_string_symbol, "rlimit"), SMT_EFFORT);
    Z3(solver_set_params, solver->solver, settings);
    Z3(params_dec_ref, settings);
}

static void solver_free(void *data) {
    const Solver *solver = data;
    Z3(solver_dec_ref, solver->solver);
    solver->api.del_context(solver->context);
}

Solver *solver_new(Logic *logic, Diagnostics *diagnostics) {
    static const char *const NAMES[] = {Z3_FUNCTIONS(SMT_NAME) NULL};
    Solver *solver = ARENA_NEW(logic->arena, Solver);
    solver->context = smt_open(NAMES, &solver->api, diagnostics);
    if (!solver->context)
        return NULL;
    solver->logic = logic;

    solver->real = solver->api.mk_fpa_sort_double(solver->context);
    solver->nearest = solver->api.mk_fpa_rne(solver->context);
    solver->terms = arena_list(logic->arena);
    solver->unknowns = ARENA_ARRAY(logic->arena, Unknown, ports_count(logic->inputs));
    start(solver);
    for (uint32_t i = 0; i < ports_count(logic->inputs); i++)
        declare(solver, i);
    return arena_adopt(logic->arena, solver, solver_free);
}

static bool check(Solver *solver, double *values) {
    const Z3_lbool answer = Z3(solver_check, solver->solver);
    solver->gave_up |= answer == Z3_L_UNDEF;
    if (answer != Z3_L_TRUE)
        return false;
    Z3_model model = Z3(solver_get_model, solver->solver);
    Z3(model_inc_ref, model);
    for (uint32_t i = 0; i < ports_count(solver->logic->inputs); i++) {
        const Port *port = ports_at(solver->logic->inputs, i);
        Z3_ast value = Z3(model_get_const_interp, model, solver->unknowns[i].declaration);
        uint64_t offset = 0;
        if (value && solver->unknowns[i].bits)
            Z3(get_numeral_uint64, value, &offset);
        else if (value)
            offset = Z3(get_bool_value, value) == Z3_L_TRUE;
        values[i] = port_ranked(port, (int64_t)((uint64_t)port_rank(port, port->low) + offset));
        solver->erred |= !port_allows(port, values[i]);
    }
    Z3(model_dec_ref, model);
    logic_assign(solver->logic, values);
    return true;
}

bool solver_solve(Solver *solver, Proposition proposition, double *values) {
    if (proposition == NEVER || solver->gave_up)
        return false;
    Z3(solver_push, solver->solver);
    Z3(solver_assert, solver->solver, term_of(solver, proposition));
    const bool solved = check(solver, values);
    Z3(solver_pop, solver->solver, 1);
    solver->erred |= solved && !logic_holds(solver->logic, proposition);
    return solved;
}

void solver_enumerate(Solver *solver, Solved *solved, void *data) {
    g_autofree double *values = g_new0(double, ports_count(solver->logic->inputs) + 1);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    Z3(solver_push, solver->solver);
    while (!solver->erred && check(solver, values)) {
        const Proposition found = solved(values, data);
        if (found == ALWAYS)
            break;
        solver->erred |= !g_hash_table_add(seen, GUINT_TO_POINTER(found));
        Z3(solver_assert, solver->solver, term_of(solver, logic_not(found)));
    }
    Z3(solver_pop, solver->solver, 1);
}

bool solver_was_sure(const Solver *solver, Place place, Diagnostics *diagnostics) {
    if (solver->erred)
        return diagnose_internal(diagnostics, "Z3 and the evaluator of guards disagree");
    return !solver->gave_up ||
           diagnose_error(diagnostics, place,
                          "Z3 gave up on these guards; narrow the ranges, or avoid products of inputs");
}
