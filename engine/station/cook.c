#include "engine/station/cook.h"

#include "base/text.h"

typedef struct Kitchen {
    const Cookbook *book;
    const Recipe *recipe;
    Arena *scratch;
} Kitchen;

static void require(const Kitchen *kitchen, bool condition, const char *fault) {
    if (!condition)
        g_error("the recipe of '%s' %s", kitchen->recipe->name, fault);
}

static Sort *sort_of_leaf(const Kitchen *kitchen, const Node *leaf) {
    const Cookbook *book = kitchen->book;
    if (leaf->op == OP_NUMBER)
        return book->integers;
    for (guint i = 0; i < book->declared->len; i++)
        if (g_hash_table_contains(((const Sort *)book->declared->pdata[i])->numbers, leaf->name))
            return book->declared->pdata[i];
    require(kitchen, g_hash_table_contains(book->booleans->numbers, leaf->name), "names an unknown element");
    return book->booleans;
}

static int32_t value_of_leaf(const Kitchen *kitchen, const Node *leaf) {
    int64_t number = 0;
    return leaf->op == OP_NUMBER && text_to_integer(leaf->name, &number)
               ? (int32_t)number
               : (int32_t)sort_number(kitchen->scratch, sort_of_leaf(kitchen, leaf), leaf->name);
}

static Links constant(const Kitchen *kitchen, const Sort *keys, const Node *leaf) {
    return links_constant(kitchen->scratch, keys, sort_of_leaf(kitchen, leaf), value_of_leaf(kitchen, leaf));
}

static Links singleton(const Kitchen *kitchen, const Node *leaf) {
    const Sort *sort = sort_of_leaf(kitchen, leaf);
    const int32_t value = value_of_leaf(kitchen, leaf);
    g_autoptr(GArray) pairs = g_array_new(false, false, sizeof(Link));
    g_array_append_vals(pairs, &(Link){(uint32_t)value, value}, 1);
    return links_from_pairs(kitchen->scratch, sort, sort, pairs);
}

static Links named(const Kitchen *kitchen, const char *name) {
    const Sort *sort = g_hash_table_lookup(kitchen->book->sorts, name);
    Recipe *recipe = g_hash_table_lookup(kitchen->book->recipes, name);
    if (recipe)
        return *recipe_cook(kitchen->book, recipe);
    require(kitchen, sort, "names an unknown relation");
    return links_identity(kitchen->scratch, sort);
}

static Links work_out(const Kitchen *kitchen, const Node *node);

static Links binary(const Kitchen *kitchen, Op op, const Node *first, const Node *second) {
    const Links left = work_out(kitchen, first);
    if (op == OP_TIMES && second->op == OP_SET) {
        const Links value = constant(kitchen, left.keys, second->operands[0]);
        return links_apply(kitchen->scratch, OP_KEEP_KEYS, &value, &left, value.values);
    }
    const Links right =
        second->op == OP_NUMBER ? constant(kitchen, left.keys, second) : work_out(kitchen, second);
    const bool follows = op == OP_COMPOSE || op == OP_SUM;
    if (follows || op == OP_KEEP_VALUES || op == OP_DROP_VALUES)
        require(kitchen, left.values == right.keys, "joins two types");
    else
        require(kitchen,
                left.keys == right.keys &&
                    (op == OP_KEEP_KEYS || op == OP_DROP_KEYS || left.values == right.values),
                "mixes two types");
    return links_apply(kitchen->scratch, op == OP_MINUS && left.values->elements ? OP_DIFFERENCE : op, &left,
                       &right, follows ? right.values : left.values);
}

static Links unary(const Kitchen *kitchen, Op op, const Node *operand) {
    const Links links = work_out(kitchen, operand);
    if (op == OP_INVERSE)
        return links_inverse(kitchen->scratch, &links);
    const Sort *values = op == OP_CARD   ? kitchen->book->integers
                         : op == OP_BOOL ? kitchen->book->booleans
                         : op == OP_DOM  ? links.keys
                                         : links.values;
    return links_apply(kitchen->scratch, op, &links, &links, values);
}

static Links work_out(const Kitchen *kitchen, const Node *node) {
    Node *const *operands = node->operands;
    switch (node->op) {
    case OP_NAME: return named(kitchen, node->name);
    case OP_SET: return singleton(kitchen, operands[0]);
    case OP_KEEP_KEYS:
    case OP_DROP_KEYS: return binary(kitchen, node->op, operands[1], operands[0]);
    case OP_APPLY:
        require(kitchen, g_str_equal(operands[0]->name, "sum"), "applies an unknown function");
        return binary(kitchen, OP_SUM, operands[1]->operands[0], operands[1]->operands[1]);
    default:
        return node->count == 1 ? unary(kitchen, node->op, operands[0])
                                : binary(kitchen, node->op, operands[0], operands[1]);
    }
}

const Links *recipe_cook(const Cookbook *book, Recipe *recipe) {
    if (recipe->links.keys)
        return &recipe->links;
    g_autoptr(Arena) scratch = arena_new();
    const Kitchen kitchen = {book, recipe, scratch};
    const Links links = recipe->formula
                            ? work_out(&kitchen, recipe->formula)
                            : links_from_pairs(scratch, recipe->keys, recipe->values, recipe->facts);
    require(&kitchen, links.keys == recipe->keys, "has the keys of another table");
    for (uint32_t key = 0; key < links.keys->elements->len; key++) {
        const uint32_t count = links_row(&links, key).count;
        require(&kitchen, count >= recipe->form->least && count <= recipe->form->most,
                "breaks its cell's form");
    }
    recipe->links = links_copy(book->arena, &links);
    if (recipe->form->sorted)
        links_sort_rows(&recipe->links);
    return &recipe->links;
}
