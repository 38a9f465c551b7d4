#include "engine/histories/ground.h"

#include "engine/histories/operations.h"
#include "rules/judge.h"

enum { MOST_GAPS = 200000 };

typedef struct Grounder {
    Terms *terms;
    Symbol **cells; // by column and key; NULL for a column without gaps
    const Rule *rule;
    Evaluation evaluation;
    Symbol *variables; // by slot; void where the evaluation has the value
    Z3_ast reached;    // under which the current part is evaluated
    Z3_ast undefined;  // under which something has been ill-defined
    bool refused;
    Diagnostics *diagnostics;
} Grounder;

static Symbol ground(Grounder *grounder, const Node *node);

static bool is_open(const Grounder *grounder, const Node *node) {
    for (uint32_t i = 0; i < node->count; i++)
        if (is_open(grounder, node->operands[i]))
            return true;
    return (node->op == OP_COLUMN && grounder->cells[node->column->index]) ||
           (node->op == OP_VARIABLE && grounder->variables[node->variable->slot].tag != SYMBOL_VOID);
}

static Symbol refuse(Grounder *grounder, const Node *node, const char *reason) {
    if (!grounder->refused)
        diagnose_error(grounder->diagnostics, node->place, "the rule '%s' cannot be given to Z3: '%s' %s",
                       grounder->rule->text->name, node_text(grounder->terms->arena, node), reason);
    grounder->refused = true;
    return (Symbol){0};
}

static void undefined_if(Grounder *grounder, Z3_ast condition) {
    grounder->undefined = term_or(grounder->terms, grounder->undefined,
                                  term_and(grounder->terms, grounder->reached, condition));
}

static Symbol folded(Grounder *grounder, const Node *node) {
    const Value value = evaluate(&grounder->evaluation, node);
    const Fault fault = grounder->evaluation.fault;
    grounder->evaluation.fault = (Fault){0};
    if (fault.trouble == TROUBLE_LIMIT)
        return refuse(grounder, fault.node, fault.reason);
    if (fault.trouble == TROUBLE_NONE)
        return symbol_known(value);
    undefined_if(grounder, grounder->terms->yes);
    return (Symbol){0};
}

// Void where the condition rules it out.
static Symbol ground_if(Grounder *grounder, Z3_ast condition, const Node *node) {
    Z3_ast outer = grounder->reached;
    grounder->reached = term_and(grounder->terms, outer, condition);
    const Symbol symbol = condition == grounder->terms->no ? (Symbol){0} : ground(grounder, node);
    grounder->reached = outer;
    return symbol;
}

static Z3_ast truth_if(Grounder *grounder, Z3_ast condition, const Node *node) {
    return symbol_as_truth(grounder->terms, ground_if(grounder, condition, node));
}

static void bind(Grounder *grounder, const Variable *variable, Symbol symbol) {
    grounder->evaluation.variables[variable->slot] = symbol.value;
    grounder->variables[variable->slot] = symbol.tag == SYMBOL_KNOWN ? (Symbol){0} : symbol;
}

// An element that depends on open cells is tried as each of its type, so that what follows can be folded.
static Symbol candidates(Terms *terms, const Variable *variable, Symbol set) {
    if (set.tag != SYMBOL_SET || variable->type->tag != TYPE_NAMED)
        return symbol_distinct(terms, set);
    Symbol each = {.tag = SYMBOL_SET};
    for (uint32_t i = 0; i < type_size(variable->type); i++)
        symbol_add(terms, &each, symbol_known(value_number(i)),
                   symbol_has(terms, set, symbol_known(value_number(i))));
    return each;
}

// What one binding gives its binder: a witness, a counterexample, or a value.
static void visit(Grounder *grounder, const Node *binder, Z3_ast passed, Symbol *found) {
    Terms *terms = grounder->terms;
    Symbol value = symbol_known(value_number(0));
    if (binder->op == OP_FORALL)
        passed =
            term_and(terms, passed, term_not(terms, truth_if(grounder, passed, binder->binder->plan->claim)));
    else if (binder->op != OP_EXISTS)
        value = ground_if(grounder, passed, binder->operands[1]);
    if (binder->op == OP_LAMBDA)
        value = symbol_pair(terms, ground_if(grounder, passed, binder->operands[2]), value);
    symbol_add(terms, found, value, passed);
}

static void unroll(Grounder *grounder, const Node *binder, uint32_t index, Z3_ast passed, Symbol *found) {
    Terms *terms = grounder->terms;
    const Plan *plan = binder->binder->plan;
    if (passed == terms->no || grounder->refused)
        return;
    if (index == plan->count) {
        visit(grounder, binder, passed, found);
        return;
    }
    const Step *step = &plan->steps[index];
    if (!step->variable) {
        unroll(grounder, binder, index + 1, term_and(terms, passed, truth_if(grounder, passed, step->node)),
               found);
        return;
    }
    const Symbol set = candidates(terms, step->variable, ground_if(grounder, passed, step->node));
    for (uint32_t i = 0; i < symbol_size(set); i++) {
        const Member member = symbol_member(terms, set, i);
        bind(grounder, step->variable, member.symbol);
        unroll(grounder, binder, index + 1, term_and(terms, passed, member.present), found);
    }
    bind(grounder, step->variable, (Symbol){0});
}

// From this step of its plan on.
static Symbol ground_binder(Grounder *grounder, const Node *node, uint32_t step) {
    Terms *terms = grounder->terms;
    if (!node->binder->plan || node->op > OP_SUM)
        return refuse(grounder, node, "depends on open cells; say it with a quantifier");
    Symbol found = {.tag = SYMBOL_SET};
    unroll(grounder, node, step, terms->yes, &found);
    if (node->op == OP_SUM)
        return operate_sum(terms, found, false);
    if (node->op != OP_FORALL && node->op != OP_EXISTS)
        return symbol_settled(terms, found);
    Z3_ast any = symbol_has(terms, found, symbol_known(value_number(0)));
    return symbol_truth(terms, node->op == OP_EXISTS ? any : term_not(terms, any));
}

static Symbol ground_connective(Grounder *grounder, const Node *node) {
    Terms *terms = grounder->terms;
    Z3_ast left = truth_if(grounder, terms->yes, node->operands[0]);
    Z3_ast right = truth_if(grounder, node->op == OP_OR ? term_not(terms, left) : left, node->operands[1]);
    return symbol_truth(terms, node->op == OP_AND
                                   ? term_and(terms, left, right)
                                   : term_or(terms, node->op == OP_OR ? left : term_not(terms, left), right));
}

static Symbol ground_choice(Grounder *grounder, const Node *node) {
    Z3_ast condition = truth_if(grounder, grounder->terms->yes, node->operands[0]);
    const Symbol then = ground_if(grounder, condition, node->operands[1]);
    return symbol_choice(grounder->terms, condition, then,
                         ground_if(grounder, term_not(grounder->terms, condition), node->operands[2]));
}

static Symbol ground_let(Grounder *grounder, const Node *node) {
    const Symbol value = ground(grounder, node->operands[0]);
    bind(grounder, node->binder->variables[0], value);
    const Symbol result = value.tag == SYMBOL_VOID ? value : ground(grounder, node->operands[1]);
    bind(grounder, node->binder->variables[0], (Symbol){0});
    return result;
}

static Symbol ground_cell(Grounder *grounder, const Node *node) {
    Terms *terms = grounder->terms;
    const Column *column = node->operands[0]->column;
    const Symbol *cells = grounder->cells[column->index];
    const Symbol key = ground(grounder, node->operands[1]);
    const uint32_t index = key.tag == SYMBOL_KNOWN ? value_find(column->keys, key.value) : VALUE_ABSENT;
    if (index != VALUE_ABSENT)
        return cells[index];
    Symbol cell = {0};
    for (uint32_t i = 0; i < column->keys.count; i++)
        cell = symbol_choice(terms, symbol_equal(terms, key, symbol_known(column->keys.items[i])), cells[i],
                             cell);
    undefined_if(grounder, term_not(terms, symbol_has(terms, symbol_known(column->keys), key)));
    return cell;
}

// Membership of a set of integers that is never listed.
static Symbol ground_between(Grounder *grounder, const Node *node) {
    Terms *terms = grounder->terms;
    const Node *set = node->operands[1];
    Z3_ast number = symbol_as_number(terms, ground(grounder, node->operands[0]));
    Z3_ast inside = terms->yes;
    for (uint32_t upper = 0; upper < 2; upper++) {
        int64_t limit = 0;
        if (set->op == OP_INTEGERS && !(upper ? integers_high : integers_low)(set->flavour, &limit))
            continue;
        Z3_ast bound = set->op == OP_RANGE ? symbol_as_number(terms, ground(grounder, set->operands[upper]))
                                           : term_number(terms, limit);
        inside = term_and(terms, inside, upper ? Z3(mk_le, number, bound) : Z3(mk_le, bound, number));
    }
    return symbol_truth(terms, inside);
}

// The node with values in place of its open operands, which have turned out to be known.
static const Node *with_values(Grounder *grounder, const Node *node, const Symbol *operands) {
    Node *copy = node_clone(grounder->terms->arena, node);
    copy->number = 0;
    for (uint32_t i = 0; i < node->count; i++) {
        if (operands[i].tag != SYMBOL_KNOWN)
            continue;
        copy->operands[i] = node_new(grounder->terms->arena, OP_VALUE, node->operands[i]->place, 0);
        copy->operands[i]->type = node->operands[i]->type;
        copy->operands[i]->value = &operands[i].value;
    }
    return copy;
}

static Symbol ground_operation(Grounder *grounder, const Node *node) {
    Symbol *operands = ARENA_ARRAY(grounder->terms->arena, Symbol, node->count);
    bool known = true;
    for (int open = 1; open >= 0; open--) {
        for (uint32_t i = 0; i < node->count; i++) {
            if (is_open(grounder, node->operands[i]) != open)
                continue;
            operands[i] = ground(grounder, node->operands[i]);
            if (operands[i].tag == SYMBOL_VOID)
                return operands[i];
            known = known && operands[i].tag == SYMBOL_KNOWN;
        }
        if (known)
            return folded(grounder, with_values(grounder, node, operands));
    }
    Symbol result = {0};
    Z3_ast undefined = grounder->terms->no;
    if (!operate(grounder->terms, node, operands, &result, &undefined))
        return refuse(
            grounder, node,
            "has an operand that depends on open cells; say it with a quantifier, or give those cells");
    undefined_if(grounder, undefined);
    return result;
}

static Symbol ground_open(Grounder *grounder, const Node *node) {
    switch (node->op) {
    case OP_VARIABLE: return grounder->variables[node->variable->slot];
    case OP_AND:
    case OP_OR:
    case OP_IMPLIES: return ground_connective(grounder, node);
    case OP_IF: return ground_choice(grounder, node);
    case OP_LET: return ground_let(grounder, node);
    default: break;
    }
    if (node_binds(node))
        return ground_binder(grounder, node, 0);
    if (node->op == OP_APPLY && node->operands[0]->op == OP_COLUMN && is_open(grounder, node->operands[0]))
        return ground_cell(grounder, node);
    // Listing it would make it ill-defined for arguments that it is not applied to.
    if (node->op == OP_APPLY && node->operands[0]->op == OP_LAMBDA && is_open(grounder, node->operands[0]) &&
        node_has(node->operands[0], FACT_PARTIAL))
        return refuse(grounder, node,
                      "applies a lambda that depends on open cells; use a define with a parameter");
    if (node->op == OP_IN && (node->operands[1]->op == OP_RANGE || node->operands[1]->op == OP_INTEGERS))
        return ground_between(grounder, node);
    return ground_operation(grounder, node);
}

static Symbol ground(Grounder *grounder, const Node *node) {
    if (grounder->refused)
        return (Symbol){0};
    const Symbol symbol = is_open(grounder, node) ? ground_open(grounder, node) : folded(grounder, node);
    if (grounder->terms->mixed_up)
        return refuse(grounder, node, "is a string that depends on open cells; use a named type");
    if (terms_exhausted(grounder->terms))
        return refuse(grounder, node, "takes the rules past 20,000,000 terms; shorten the history");
    return symbol;
}

static void add_demand(Grounder *grounder, GArray *demands, int64_t instant, Symbol truth) {
    Terms *terms = grounder->terms;
    const Demand demand = {
        grounder->rule, instant,
        term_and(terms, symbol_as_truth(terms, truth), term_not(terms, grounder->undefined))};
    if (demand.proposition != terms->yes)
        g_array_append_val(demands, demand);
    grounder->undefined = terms->no;
}

static void ground_rule(Grounder *grounder, const History *history, GArray *demands) {
    const Formula *formula = grounder->rule->formula;
    g_autoptr(Arena) memos = arena_new();
    Arena *arena = grounder->terms->arena;
    const ArenaMark mark = arena_mark(arena);
    static const Mutant UNCHANGED = {0};
    grounder->evaluation = evaluation_new(arena, memos, formula, &UNCHANGED);
    grounder->variables = ARENA_ARRAY(memos, Symbol, formula->slots);
    if (!formula->instant) {
        add_demand(grounder, demands, INT64_MAX, ground(grounder, formula->root));
        return;
    }
    g_assert(formula->root->binder->plan->steps[0].variable == formula->instant);
    for (int64_t instant = history->from; instant <= history_last(history); instant++) {
        bind(grounder, formula->instant, symbol_known(value_number(instant)));
        add_demand(grounder, demands, instant, ground_binder(grounder, formula->root, 1));
        arena_release(arena, mark);
    }
}

static Symbol unknown_for(Terms *terms, const Dataset *dataset, const Extent *extent) {
    const Domain *domain = extent->type->domain;
    if (domain == dataset->boolean)
        return symbol_truth(terms, Z3(mk_fresh_const, "cell", terms->boolean));
    Z3_ast unknown = Z3(mk_fresh_const, "cell", terms->integer);
    if (domain || extent->has_low)
        Z3(solver_assert, terms->solver, Z3(mk_le, term_number(terms, extent->low), unknown));
    if (domain || extent->has_high)
        Z3(solver_assert, terms->solver,
           Z3(mk_le, unknown,
              term_number(terms, domain ? (int64_t)domain->elements->len - 1 : extent->high)));
    return symbol_number(unknown);
}

static bool open_cells(Arena *arena, Grounder *grounder, const Dataset *dataset, GArray *gaps) {
    for (guint i = 0; i < dataset->history->signals->len; i++) {
        const Signal *signal = history_signal(dataset->history, i);
        const Column *column = signal->column;
        if (signal_first_gap(signal) == NO_ELEMENT)
            continue;
        Symbol *cells = grounder->cells[column->index] = ARENA_ARRAY(arena, Symbol, column->keys.count);
        for (uint32_t key = 0; key < column->keys.count; key++) {
            cells[key] = column->cells[key].count ? symbol_known(signal_value(signal, key))
                                                  : unknown_for(grounder->terms, dataset, &signal->value);
            if (!column->cells[key].count)
                g_array_append_vals(gaps, &(Gap){i, key, cells[key]}, 1);
            if (gaps->len > MOST_GAPS)
                return diagnose_error(
                    grounder->diagnostics, signal->declared->name.place,
                    "with this signal, the history has more than 200,000 open cells; shorten it");
        }
    }
    return true;
}

static int by_instant(const void *a, const void *b) {
    const int64_t instants[] = {((const Demand *)a)->instant, ((const Demand *)b)->instant};
    return (instants[0] > instants[1]) - (instants[0] < instants[1]);
}

const Grounding *ground_rules(Arena *arena, const Dataset *dataset, const GPtrArray *rules,
                              Diagnostics *diagnostics) {
    Terms *terms = terms_new(arena, diagnostics);
    if (!terms)
        return NULL;
    const Grounding grounding = {terms, arena_vector(arena, sizeof(Gap)),
                                 arena_vector(arena, sizeof(Demand))};
    Grounder grounder = {.terms = terms,
                         .cells = ARENA_ARRAY(arena, Symbol *, dataset->columns->len),
                         .reached = terms->yes,
                         .undefined = terms->no,
                         .diagnostics = diagnostics};
    if (!open_cells(arena, &grounder, dataset, grounding.gaps))
        return NULL;
    for (guint i = 0; i < rules->len && !grounder.refused; i++) {
        grounder.rule = rules->pdata[i];
        ground_rule(&grounder, dataset->history, grounding.demands);
        if (terms_exhausted(terms))
            refuse(&grounder, grounder.rule->formula->root,
                   "takes the rules past 20,000,000 terms; shorten the history");
    }
    g_array_sort(grounding.demands, by_instant);
    return grounder.refused ? NULL : arena_copy(arena, &grounding, sizeof grounding);
}
