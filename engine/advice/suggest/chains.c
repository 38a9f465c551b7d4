#include "engine/advice/suggest/chains.h"

#include <string.h>

static bool may_lead(const Expression *expression) {
    return expression->make != MAKE_SELF && expression->make != MAKE_TYPE;
}

static void offer_atoms(Stock *stock, const Carrier *from, const Carrier *to) {
    for (guint i = 0; i < from->outgoing->len; i++)
        if (((const Expression *)from->outgoing->pdata[i])->to == to)
            stock_offer(stock, from->outgoing->pdata[i]);
}

// Each atom that may follow the head: to the given type, or with NULL to any.
static void extend(Stock *stock, Loom *loom, const Expression *head, const Carrier *to, bool layout) {
    for (guint i = 0; may_lead(head) && i < head->to->outgoing->len; i++) {
        const Expression *tail = head->to->outgoing->pdata[i];
        if ((to && tail->to != to) || !may_lead(tail) || tail->rowwise ||
            (head->layout && tail->layout) != layout)
            continue;
        const ArenaMark mark = arena_mark(loom->arena);
        Expression chain = expression_of(MAKE_THEN, head, tail);
        chain.pairs = pairs_compose(loom, &head->pairs, &tail->pairs);
        if (!stock_offer(stock, &chain))
            arena_release(loom->arena, mark);
    }
}

static void extend_all(Stock *stock, Loom *loom, const GPtrArray *heads, const Carrier *to, bool layout) {
    for (guint i = 0; i < heads->len; i++)
        extend(stock, loom, heads->pdata[i], to, layout);
}

// None if some row's size is a value that no column holds, as no column can then be equal to it.
static Pairs measure(const Vocabulary *vocabulary, Loom *loom, const Expression *atom, const Carrier *to,
                     Make make) {
    loom_start(loom, atom->from->size, to->size);
    for (uint32_t s = 0; s < vocabulary->datasets; s++) {
        for (uint32_t row = atom->from->offsets[s]; row < atom->from->offsets[s + 1]; row++) {
            const uint32_t count = pairs_row(&atom->pairs, row).count;
            const uint32_t member =
                value_find(to->members[s], value_number(make == MAKE_COUNT ? count : count > 0));
            if (member == VALUE_ABSENT)
                return (Pairs){0};
            loom_append(loom, to->offsets[s] + member);
            loom_end_row(loom);
        }
    }
    return loom_finish(loom);
}

static void offer_measures(const Vocabulary *vocabulary, Stock *stock, Loom *loom, const Carrier *from,
                           const Carrier *to) {
    const bool numbers = to->type->tag == TYPE_INTEGER && !type_scale(to->type).decimals;
    const bool truths = to->named && !strcmp(to->type->domain->name, "BOOL");
    for (guint i = 0; from->named && (numbers || truths) && i < from->outgoing->len; i++) {
        const Expression *atom = from->outgoing->pdata[i];
        Expression size = expression_of(numbers ? MAKE_COUNT : MAKE_FILLED, atom, NULL);
        size.to = to;
        size.pairs = measure(vocabulary, loom, atom, to, size.make);
        if (may_lead(atom) && !atom->rowwise)
            stock_offer(stock, &size);
    }
}

GPtrArray *chains_of_one(Loom *loom, const Carrier *from, const Carrier *to) {
    Stock stock = stock_new(loom->arena);
    offer_atoms(&stock, from, to);
    stock_sort(&stock);
    return stock.expressions;
}

GPtrArray *chains_between(const Vocabulary *vocabulary, Loom *loom, const Carrier *from, const Carrier *to) {
    Stock stock = stock_new(loom->arena);
    Stock halfway = stock_new(loom->arena);
    offer_atoms(&stock, from, to);
    offer_measures(vocabulary, &stock, loom, from, to);
    extend_all(&stock, loom, from->outgoing, to, true);
    extend_all(&halfway, loom, from->outgoing, NULL, true);
    extend_all(&stock, loom, halfway.expressions, to, true);
    extend_all(&stock, loom, from->outgoing, to, false);
    stock_sort(&stock);
    return stock.expressions;
}
