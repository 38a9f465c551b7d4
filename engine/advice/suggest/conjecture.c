// Shuffling overrates a one-sided bound, as things that lie near each other on a railway go together in many
// ways. So such a law must also rest on many distinct cases, and the more so the more it costs.
#include "engine/advice/suggest/conjecture.h"

#include "engine/advice/suggest/chains.h"

enum {
    CASES_PER_COST = 3,
    HIGHEST_COST_OF_A_BOUND = COST_OF_SUBJECT + COST_OF_LAYOUT + 2 * COST_OF_OPERATOR,
    COST_OF_AN_ATOM = COST_OF_LAYOUT + COST_OF_OPERATOR, // from the layout
    LEAST_ROWS_OF_A_SHAPE = 40,
    LEAST_MEMBERS_OF_AN_EXTENT = 20,
    FEW_EXCEPTIONS = 5,
    ROWS_PER_FURTHER_EXCEPTION = 20,
    CASES_PER_EXCEPTION = 6,
};

guint rivals_of(const GPtrArray *expressions, const Expression *expression) {
    guint low = 0;
    for (guint high = expressions->len; low < high;) {
        const guint middle = (low + high) / 2;
        if (((const Expression *)expressions->pdata[middle])->cost <= expression->cost)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

GPtrArray *inquiry_others(const Inquiry *inquiry, const GPtrArray *expressions) {
    GPtrArray *others = arena_list(inquiry->loom->arena);
    for (guint i = 0; i < expressions->len; i++)
        if (!expression_reads(expressions->pdata[i], inquiry->column->column))
            g_ptr_array_add(others, expressions->pdata[i]);
    return others;
}

static void add(const Inquiry *inquiry, Conjecture conjecture) {
    g_array_append_val(inquiry->conjectures, conjecture);
}

// What a bound leaves open, in pairs.
static uint64_t slack(const Expression *subject, const Expression *bound, Bond bond) {
    const uint64_t own = subject->pairs.count, other = bound->pairs.count;
    return bond == BOND_WITHIN ? other - own : own - other;
}

// A costlier bound must leave at most half as much open as a simpler one.
static bool is_tighter(const Expression *subject, const Expression *bound, const Expression *held,
                       Bond bond) {
    if (!held || bond == BOND_APART)
        return !held;
    const uint64_t open = slack(subject, bound, bond), was = slack(subject, held, bond);
    return bound->cost == held->cost ? open < was : 2 * open < was;
}

static Conjecture best_bound(const Inquiry *inquiry, const Expression *subject, const GPtrArray *bounds,
                             Bond bond, unsigned highest_cost) {
    Conjecture best = {0};
    for (guint i = 0; i < bounds->len; i++) {
        const Expression *bound = bounds->pdata[i];
        if (bound->cost > highest_cost || (bound->layout && bound->cost > COST_OF_SUBJECT) ||
            !pairs_bonded(&subject->pairs, &bound->pairs, bond) ||
            !is_tighter(subject, bound, best.bound, bond))
            continue;
        const Evidence evidence = evidence_of_bond(inquiry->vocabulary, subject, &bound->pairs, bond);
        if (evidence.cases >= CASES_PER_COST * bound->cost &&
            evidence_beats_chance(evidence, rivals_of(bounds, bound)))
            best = (Conjecture){(Claim)bond, subject, bound, evidence, false};
    }
    return best;
}

static bool add_bound(const Inquiry *inquiry, const Expression *subject, const GPtrArray *bounds, Bond bond,
                      unsigned highest_cost) {
    const Conjecture best = best_bound(inquiry, subject, bounds, bond, highest_cost);
    if (best.bound)
        add(inquiry, best);
    return best.bound != NULL;
}

static uint32_t most_exceptions(const Expression *column) {
    return MAX(FEW_EXCEPTIONS, evidence_of_shape(&column->pairs).rows / ROWS_PER_FURTHER_EXCEPTION);
}

static bool are_few(const Expression *column, uint32_t exceptions, Evidence evidence) {
    return exceptions <= most_exceptions(column) && exceptions * CASES_PER_EXCEPTION <= evidence.cases;
}

// Of the simplest laws with this bond that a few rows break, the one that the fewest do.
static bool add_near_miss(const Inquiry *inquiry, Bond bond, unsigned highest_cost) {
    const Expression *column = inquiry->column;
    Conjecture best = {0};
    uint32_t fewest = most_exceptions(column) + 1;
    for (guint i = 0; i < inquiry->others->len; i++) {
        const Expression *other = inquiry->others->pdata[i];
        if (other->cost > (best.bound ? best.bound->cost : highest_cost))
            break;
        const uint32_t exceptions = pairs_exceptions(&column->pairs, &other->pairs, bond, fewest);
        if (!exceptions || exceptions == fewest)
            continue;
        const Evidence evidence = evidence_of_bond(inquiry->vocabulary, column, &other->pairs, bond);
        if (are_few(column, exceptions, evidence) &&
            (bond == BOND_EQUAL || evidence.cases >= LEAST_ROWS_OF_A_SHAPE) &&
            evidence_beats_chance(evidence, rivals_of(inquiry->others, other))) {
            best = (Conjecture){(Claim)bond, column, other, evidence, true};
            fewest = exceptions;
        }
    }
    if (best.bound)
        add(inquiry, best);
    return best.bound != NULL;
}

// An equality that holds may owe its cost to excusing a slip, so a simpler one from the layout is still told.
static void add_near_misses(const Inquiry *inquiry, const Expression *equal) {
    if (equal) {
        add_near_miss(inquiry, BOND_EQUAL, MIN(equal->cost, COST_OF_SUBJECT) - 1);
    } else if (!add_near_miss(inquiry, BOND_EQUAL, HIGHEST_COST_OF_A_BOUND)) {
        add_near_miss(inquiry, BOND_WITHIN, COST_OF_AN_ATOM);
        add_near_miss(inquiry, BOND_COVERS, COST_OF_AN_ATOM);
    }
}

static const Expression *inverse_of(const Inquiry *inquiry) {
    Expression inverse = expression_of(MAKE_INVERSE, inquiry->column, NULL);
    inverse.pairs = pairs_inverse(inquiry->loom, &inquiry->column->pairs);
    return inquiry_keep(inquiry, inverse);
}

static void add_symmetry(const Inquiry *inquiry) {
    const Expression *column = inquiry->column, *inverse = inverse_of(inquiry);
    const uint32_t exceptions = pairs_exceptions(&column->pairs, &inverse->pairs, BOND_WITHIN, UINT32_MAX);
    const Evidence evidence = evidence_of_bond(inquiry->vocabulary, column, &inverse->pairs, BOND_WITHIN);
    if (are_few(column, exceptions, evidence) && evidence_beats_chance(evidence, 1))
        add(inquiry, (Conjecture){CLAIM_SYMMETRIC, column, inverse, evidence, exceptions > 0});
}

static void add_shapes(const Inquiry *inquiry) {
    const Expression *column = inquiry->column;
    const Evidence evidence = evidence_of_shape(&column->pairs);
    if (evidence.rows < LEAST_ROWS_OF_A_SHAPE)
        return;
    const bool total = column->from->named && evidence.rows == column->from->size;
    const bool functional = evidence.rows == column->pairs.count;
    const Claim claim = !total ? CLAIM_FUNCTIONAL : functional ? CLAIM_ONE_EACH : CLAIM_TOTAL;
    if (total || functional)
        add(inquiry, (Conjecture){claim, column, NULL, evidence, false});
    const Expression *inverse = inverse_of(inquiry);
    const Evidence of_values = evidence_of_shape(&inverse->pairs);
    if (column->to->named && of_values.rows == inverse->pairs.count)
        add(inquiry, (Conjecture){CLAIM_FUNCTIONAL, inverse, NULL, of_values, false});
}

// Which keys have a cell, or which values occur at all. That every value of some set occurs is seldom a law.
static void add_extent(const Inquiry *inquiry, Expression extent) {
    if (!extent.to->named || extent.pairs.count < LEAST_MEMBERS_OF_AN_EXTENT)
        return;
    const Expression *subject = inquiry_keep(inquiry, extent);
    const GPtrArray *sets = inquiry_others(inquiry, chains_of_one(inquiry->loom, extent.from, extent.to));
    if (extent.make == MAKE_RAN ||
        !add_bound(inquiry, subject, sets, BOND_EQUAL, COST_OF_SUBJECT + COST_OF_OPERATOR))
        add_bound(inquiry, subject, sets, BOND_WITHIN, COST_OF_AN_ATOM);
}

// Whether each list is the other's, with the function applied to its values where there is one.
static bool lists_agree(const Pairs *lists, const Pairs *others, const Pairs *function) {
    if (lists->count != others->count)
        return false;
    for (uint32_t row = 0; row < lists->rows; row++)
        if (lists->starts[row] != others->starts[row])
            return false;
    for (uint32_t at = 0; at < lists->count; at++)
        if (!cell_equal((Cell){&lists->items[at], 1},
                        function ? pairs_row(function, others->items[at]) : (Cell){&others->items[at], 1}))
            return false;
    return true;
}

// The list, or the list and a function after it, that gives the column in its order; or NULL.
static const Expression *order_from(const Inquiry *inquiry, const Expression *list) {
    const Expression *column = inquiry->column;
    if (list == column || list->from != column->from || !list->lists.count)
        return NULL;
    if (list->to == column->to && lists_agree(&column->lists, &list->lists, NULL))
        return list;
    for (guint i = 0; i < list->to->outgoing->len; i++) {
        const Expression *function = list->to->outgoing->pdata[i];
        if (function->to == column->to && !function->rowwise && !expression_reads(function, column->column) &&
            lists_agree(&column->lists, &list->lists, &function->pairs))
            return inquiry_keep(inquiry, expression_of(MAKE_THEN, list, function));
    }
    return NULL;
}

// Gives the bound of the law, or NULL if there is none.
static const Expression *add_same_order(const Inquiry *inquiry) {
    const Expression *column = inquiry->column, *best = NULL;
    const GPtrArray *columns = inquiry->vocabulary->columns;
    for (guint i = 0; i < columns->len; i++) {
        const Expression *order = order_from(inquiry, columns->pdata[i]);
        if (order && (!best || order->cost < best->cost))
            best = order;
    }
    const Evidence evidence = evidence_of_bond(inquiry->vocabulary, column, &column->pairs, BOND_EQUAL);
    if (!best || !evidence_beats_chance(evidence, rivals_of(inquiry->others, best)))
        return NULL;
    add(inquiry, (Conjecture){CLAIM_ORDERED, column, best, evidence, false});
    return best;
}

static void add_steps_and_ends(const Inquiry *inquiry) {
    const Expression *column = inquiry->column;
    const Expression steps = {
        .from = column->to, .to = column->to, .pairs = pairs_steps(inquiry->loom, &column->lists)};
    const GPtrArray *links = inquiry_others(inquiry, chains_of_one(inquiry->loom, column->to, column->to));
    const Conjecture best = steps.pairs.count
                                ? best_bound(inquiry, &steps, links, BOND_WITHIN, COST_OF_AN_ATOM)
                                : (Conjecture){0};
    if (best.bound)
        add(inquiry, (Conjecture){CLAIM_STEPWISE, column, best.bound, best.evidence, false});
    for (guint i = 0; i < column->from->outgoing->len; i++) {
        const Expression *end = column->from->outgoing->pdata[i];
        if (end->left == column && end->rowwise)
            add_bound(inquiry, end, inquiry->others, BOND_EQUAL, COST_OF_SUBJECT);
    }
}

// A bound from the layout is offered even where another column gives a tighter one.
static void add_bounds(const Inquiry *inquiry) {
    const Expression *column = inquiry->column;
    if (column->to->type->tag == TYPE_INTEGER)
        return;
    for (Bond bond = BOND_WITHIN; bond <= BOND_COVERS; bond++) {
        const Conjecture tightest =
            best_bound(inquiry, column, inquiry->others, bond, HIGHEST_COST_OF_A_BOUND);
        if (tightest.bound && !tightest.bound->layout)
            add_bound(inquiry, column, inquiry->others, bond, COST_OF_SUBJECT - 1);
        if (tightest.bound)
            add(inquiry, tightest);
    }
    add_bound(inquiry, column,
              inquiry_others(inquiry, chains_of_one(inquiry->loom, column->from, column->to)), BOND_APART,
              COST_OF_SUBJECT);
}

void find_conjectures(const Inquiry *inquiry) {
    const Expression *column = inquiry->column;
    const bool listed = column->lists.count && column->from->named;
    const Expression *order = listed ? add_same_order(inquiry) : NULL;
    if (!column->pairs.count || (order && order->layout))
        return;
    if (listed && !order)
        add_steps_and_ends(inquiry);
    const Conjecture equality = find_equality(inquiry);
    if (equality.bound && (!order || equality.bound->layout))
        add(inquiry, equality);
    if (!expression_is_set(column))
        add_near_misses(inquiry, equality.bound);
    if (equality.bound || order)
        return;
    add_bounds(inquiry);
    if (expression_is_set(column))
        return;
    if (column->from == column->to)
        add_symmetry(inquiry);
    add_shapes(inquiry);
    add_extent(inquiry, vocabulary_domain(inquiry->vocabulary, inquiry->loom, column));
    add_extent(inquiry, vocabulary_range(inquiry->vocabulary, inquiry->loom, column));
}
