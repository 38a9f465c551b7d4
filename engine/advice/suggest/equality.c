// A column is compared with each expression of its type, and then with what one more operator makes of those
// that bound it: a lower bound can be united with another, and an upper one cut down.
#include "engine/advice/suggest/chains.h"
#include "engine/advice/suggest/conjecture.h"

enum {
    BOUNDS_COMBINED = 60, // the simplest of each kind
    BOUNDS_IN_THREES = 24,
    HIGHEST_COST = 24,
    SPARE_ROWS = 2,            // beyond one for each unit of cost
    LEAST_CASES_OF_A_PART = 4, // or an operand may be there just to excuse a slip in the data
};

typedef struct Hunt {
    const Inquiry *inquiry;
    const Pairs *target;
    GPtrArray *bonded[BOND_APART + 1];
    Conjecture best;
} Hunt;

static bool improves(const Hunt *hunt, unsigned cost) {
    return hunt->best.bound ? cost < hunt->best.bound->cost : cost <= HIGHEST_COST;
}

static void offer(Hunt *hunt, Expression expression, double rivals) {
    const Inquiry *inquiry = hunt->inquiry;
    const Evidence evidence =
        evidence_of_bond(inquiry->vocabulary, inquiry->column, hunt->target, BOND_EQUAL);
    expression.pairs = *hunt->target;
    if (evidence.rows >= expression.cost + SPARE_ROWS && evidence_beats_chance(evidence, rivals))
        hunt->best =
            (Conjecture){CLAIM_EQUAL, inquiry->column, inquiry_keep(inquiry, expression), evidence, false};
}

// Whether enough of the data tells the expression from the column.
static bool falls_short(const Hunt *hunt, const Pairs *pairs) {
    const Pairs *target = hunt->target;
    Loom *loom = hunt->inquiry->loom;
    const bool larger = pairs->count > target->count;
    const Pairs gap = pairs_merge(loom, larger ? pairs : target, larger ? target : pairs, MERGE_DIFFERENCE);
    return expression_is_set(hunt->inquiry->column) ? gap.count >= LEAST_CASES_OF_A_PART
                                                    : evidence_of_shape(&gap).cases >= LEAST_CASES_OF_A_PART;
}

// Offers the first of the partners that has the bond with the gap which `left` leaves.
static void complete(Hunt *hunt, Make make, const Expression *left, const GPtrArray *partners,
                     const Pairs *gap, double rivals) {
    for (guint i = 0; i < partners->len; i++) {
        const Expression *right = partners->pdata[i];
        if (!improves(hunt, left->cost + right->cost + COST_OF_OPERATOR))
            return;
        if (pairs_bonded(gap, &right->pairs, make == MAKE_INTERSECTION ? BOND_APART : BOND_WITHIN) &&
            (make == MAKE_DIFFERENCE || falls_short(hunt, &right->pairs)))
            offer(hunt, expression_of(make, left, right), rivals * rivals_of(hunt->inquiry->others, right));
    }
}

static void unite(Hunt *hunt, const Expression *lower, double rivals) {
    const Pairs gap = pairs_merge(hunt->inquiry->loom, hunt->target, &lower->pairs, MERGE_DIFFERENCE);
    if (falls_short(hunt, &lower->pairs))
        complete(hunt, MAKE_UNION, lower, hunt->bonded[BOND_COVERS], &gap, rivals);
}

static void unite_threes(Hunt *hunt) {
    const Inquiry *inquiry = hunt->inquiry;
    const GPtrArray *lower = hunt->bonded[BOND_COVERS];
    for (guint i = 0; i < MIN(lower->len, BOUNDS_IN_THREES); i++) {
        for (guint j = 0; j < i; j++) {
            Expression both = expression_of(MAKE_UNION, lower->pdata[j], lower->pdata[i]);
            if (!improves(hunt, both.cost + both.right->cost + COST_OF_OPERATOR))
                continue;
            both.pairs = pairs_merge(inquiry->loom, &both.left->pairs, &both.right->pairs, MERGE_UNION);
            if (both.pairs.count >=
                MAX(both.left->pairs.count, both.right->pairs.count) + LEAST_CASES_OF_A_PART)
                unite(hunt, inquiry_keep(inquiry, both),
                      (double)rivals_of(inquiry->others, both.left) * rivals_of(inquiry->others, both.right));
        }
    }
}

// A set must have the keys, or the values, of what is to stay, and none of what is to go; or the reverse.
static void restrict_to(Hunt *hunt, const Expression *upper, const Expression *excess, const GPtrArray *sets,
                        bool keys) {
    const Inquiry *inquiry = hunt->inquiry;
    Expression (*const side)(const Vocabulary *, Loom *, const Expression *) =
        keys ? vocabulary_domain : vocabulary_range;
    const Pairs staying = side(inquiry->vocabulary, inquiry->loom, inquiry->column).pairs;
    const Pairs going = side(inquiry->vocabulary, inquiry->loom, excess).pairs;
    if (MIN(staying.count, going.count) < LEAST_CASES_OF_A_PART ||
        !pairs_bonded(&staying, &going, BOND_APART))
        return;
    for (guint i = 0; i < sets->len; i++) {
        const Expression *set = sets->pdata[i];
        const bool keep = pairs_bonded(&staying, &set->pairs, BOND_WITHIN);
        if (!improves(hunt, upper->cost + set->cost + COST_OF_OPERATOR) ||
            !pairs_bonded(keep ? &going : &staying, &set->pairs, BOND_APART) ||
            (!keep && !pairs_bonded(&going, &set->pairs, BOND_WITHIN)))
            continue;
        const Make make =
            keys ? (keep ? MAKE_KEEP_KEYS : MAKE_DROP_KEYS) : (keep ? MAKE_KEEP_VALUES : MAKE_DROP_VALUES);
        offer(hunt, expression_of(make, upper, set), (double)rivals_of(inquiry->others, upper) * sets->len);
    }
}

static void cut_down(Hunt *hunt) {
    const Inquiry *inquiry = hunt->inquiry;
    const Expression *column = inquiry->column;
    const GPtrArray *uppers = hunt->bonded[BOND_WITHIN];
    const Carrier *unit = inquiry->vocabulary->unit;
    const GPtrArray *key_sets = inquiry_others(inquiry, chains_of_one(inquiry->loom, unit, column->from));
    const GPtrArray *value_sets = inquiry_others(inquiry, chains_of_one(inquiry->loom, unit, column->to));
    for (guint i = 0; i < MIN(uppers->len, BOUNDS_COMBINED); i++) {
        const Expression *upper = uppers->pdata[i];
        if (!improves(hunt, upper->cost + 2 * COST_OF_OPERATOR) || !falls_short(hunt, &upper->pairs))
            continue;
        Expression excess = expression_of(MAKE_DIFFERENCE, upper, column);
        excess.pairs = pairs_merge(inquiry->loom, &upper->pairs, hunt->target, MERGE_DIFFERENCE);
        const double rivals = rivals_of(inquiry->others, upper);
        complete(hunt, MAKE_DIFFERENCE, upper, hunt->bonded[BOND_APART], &excess.pairs, rivals);
        complete(hunt, MAKE_INTERSECTION, upper, uppers, &excess.pairs, rivals);
        if (!expression_is_set(column)) {
            restrict_to(hunt, upper, &excess, key_sets, true);
            restrict_to(hunt, upper, &excess, value_sets, false);
        }
    }
}

Conjecture find_equality(const Inquiry *inquiry) {
    Hunt hunt = {.inquiry = inquiry, .target = &inquiry->column->pairs};
    for (Bond bond = BOND_WITHIN; bond <= BOND_APART; bond++)
        hunt.bonded[bond] = arena_list(inquiry->loom->arena);
    for (guint i = 0; i < inquiry->others->len; i++) {
        const Expression *other = inquiry->others->pdata[i];
        if (!improves(&hunt, other->cost))
            break;
        if (pairs_equal(hunt.target, &other->pairs)) {
            offer(&hunt, *other, rivals_of(inquiry->others, other));
            continue;
        }
        for (Bond bond = BOND_WITHIN; bond <= BOND_APART; bond++)
            if (pairs_bonded(hunt.target, &other->pairs, bond))
                g_ptr_array_add(hunt.bonded[bond], (void *)other);
    }
    // Among numbers, to be in one set and not in another is nearly always an accident.
    if (inquiry->column->to->type->tag == TYPE_INTEGER)
        g_ptr_array_set_size(hunt.bonded[BOND_APART], 0);
    const GPtrArray *lower = hunt.bonded[BOND_COVERS];
    for (guint i = 0; i < MIN(lower->len, BOUNDS_COMBINED); i++)
        unite(&hunt, lower->pdata[i], rivals_of(inquiry->others, lower->pdata[i]));
    cut_down(&hunt);
    unite_threes(&hunt);
    return hunt.best;
}
