#include "engine/advice/suggest/expression.h"

enum { MOST_TWINS = 4 };

typedef struct Twin {
    Expression expression;
    const struct Twin *next;
} Twin;

Expression expression_of(Make make, const Expression *left, const Expression *right) {
    return (Expression){.make = make,
                        .left = left,
                        .right = right,
                        .from = make == MAKE_INVERSE ? left->to : left->from,
                        .to = make == MAKE_INVERSE ? left->from
                              : make == MAKE_THEN  ? right->to
                                                   : left->to,
                        .cost = left->cost + (right ? right->cost : 0) + COST_OF_OPERATOR,
                        .layout = left->layout && (!right || right->layout),
                        .rowwise = left->rowwise || (right && right->rowwise) ||
                                   (make >= MAKE_FIRST && make <= MAKE_FILLED)};
}

bool expression_reads(const Expression *expression, const Column *column) {
    return expression && (expression->column == column || expression_reads(expression->left, column) ||
                          expression_reads(expression->right, column));
}

// Whether the other reads each column of the subject that this one does.
static bool reads_no_more(const Expression *expression, const Expression *other) {
    if (!expression || expression->layout)
        return true;
    return expression->column
               ? expression_reads(other, expression->column)
               : reads_no_more(expression->left, other) && reads_no_more(expression->right, other);
}

Stock stock_new(Arena *arena) {
    return (Stock){arena, arena_list(arena),
                   arena_adopt(arena, g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref)};
}

const Expression *stock_offer(Stock *stock, const Expression *expression) {
    if (!expression->pairs.count)
        return NULL;
    void *hash = GSIZE_TO_POINTER(pairs_hash(&expression->pairs));
    const Twin *first = g_hash_table_lookup(stock->by_value, hash);
    unsigned twins = 0;
    for (const Twin *twin = first; twin; twin = twin->next) {
        const Expression *old = &twin->expression;
        if (old->from == expression->from && old->to == expression->to && old->cost <= expression->cost &&
            pairs_equal(&old->pairs, &expression->pairs) &&
            (reads_no_more(old, expression) || ++twins == MOST_TWINS))
            return NULL;
    }
    Twin *kept = arena_copy(stock->arena, &(Twin){*expression, first}, sizeof(Twin));
    g_hash_table_insert(stock->by_value, hash, kept);
    g_ptr_array_add(stock->expressions, &kept->expression);
    return &kept->expression;
}

static int by_cost(const void *a, const void *b) {
    return (int)(*(const Expression *const *)a)->cost - (int)(*(const Expression *const *)b)->cost;
}

void stock_sort(const Stock *stock) {
    g_ptr_array_sort(stock->expressions, by_cost);
}
