#include "engine/advice/suggest/vocabulary.h"

#include "engine/advice/suggest/names.h"

#include <string.h>

typedef struct Builder {
    Vocabulary *vocabulary;
    const GPtrArray *stations;
    GHashTable *carriers; // by the text of their type
    GPtrArray *in_order;
    Loom loom;
    Stock atoms;
} Builder;

static const Column *column_in(const GPtrArray *stations, guint index, const Column *column) {
    return g_hash_table_lookup(((const Station *)stations->pdata[index])->dataset->column_names,
                               column->identifier);
}

// A column whose type its data leaves open takes one from the rules, so a new rule could change its mutants.
bool column_is_common(const Workspace *workspace, const Column *column) {
    g_autoptr(Arena) arena = arena_new();
    for (guint s = 0; s < workspace->stations->len; s++) {
        const Column *twin = column_in(workspace->stations, s, column);
        if (!twin || twin->loose_type || twin->shape != column->shape || twin->subject != column->subject ||
            strcmp(type_text(arena, twin->type), type_text(arena, column->type)) != 0)
            return false;
    }
    return name_is_writable(column->identifier);
}

static Carrier *carrier_new(Builder *builder, const Type *type) {
    Arena *arena = builder->atoms.arena;
    Carrier *carrier = ARENA_NEW(arena, Carrier);
    *carrier = (Carrier){.type = type,
                         .offsets = ARENA_ARRAY(arena, uint32_t, builder->stations->len + 1),
                         .members = ARENA_ARRAY(arena, Value, builder->stations->len),
                         .named = type && type->tag == TYPE_NAMED && name_is_writable(type->domain->name),
                         .outgoing = arena_list(arena)};
    g_ptr_array_add(builder->in_order, carrier);
    return carrier;
}

static Carrier *carrier_of(Builder *builder, Type *type) {
    const char *text = type_text(builder->atoms.arena, type);
    if (!g_hash_table_contains(builder->carriers, text))
        g_hash_table_insert(builder->carriers, (void *)text, carrier_new(builder, type));
    return g_hash_table_lookup(builder->carriers, text);
}

// A named type has all its elements, and any other the values that some column holds.
static void admit(Builder *builder, Type *type, guint station, ValueList *values) {
    Arena *arena = builder->atoms.arena;
    Value *members = &carrier_of(builder, type)->members[station];
    for (uint32_t i = 0; type->tag != TYPE_NAMED && i < members->count; i++)
        value_list_add(arena, values, members->items[i]);
    *members = type->tag == TYPE_NAMED ? value_range(arena, 0, type_size(type)) : value_list_set(values);
}

static void admit_column(Builder *builder, const Column *column, guint station) {
    Arena *arena = builder->atoms.arena;
    ValueList keys = {0}, values = {0};
    for (uint32_t key = 0; shape_is_keyed(column->shape) && key < column->keys.count; key++)
        if (column->cells[key].count)
            value_list_add(arena, &keys, column->keys.items[key]);
    for (uint32_t value = 0; value < column->values.count; value++)
        if (column->uses[value])
            value_list_add(arena, &values, column->values.items[value]);
    if (shape_is_keyed(column->shape))
        admit(builder, column->key_type, station, &keys);
    admit(builder, column->value_type, station, &values);
}

static void number_members(const Builder *builder) {
    for (guint i = 0; i < builder->in_order->len; i++) {
        Carrier *carrier = builder->in_order->pdata[i];
        for (guint s = 0; s < builder->stations->len; s++) {
            carrier->size += carrier->type ? carrier->members[s].count : 1;
            carrier->offsets[s + 1] = carrier->size;
        }
        builder->vocabulary->widest = MAX(builder->vocabulary->widest, carrier->size);
    }
}

static Expression read_column(Builder *builder, const Column *first) {
    Loom *loom = &builder->loom;
    const bool keyed = shape_is_keyed(first->shape);
    const Carrier *from = keyed ? carrier_of(builder, first->key_type) : builder->vocabulary->unit;
    const Carrier *to = carrier_of(builder, first->value_type);
    loom_start(loom, from->size, to->size);
    for (guint s = 0; s < builder->stations->len; s++) {
        const Column *column = column_in(builder->stations, s, first);
        for (uint32_t row = 0; row < from->offsets[s + 1] - from->offsets[s]; row++) {
            const uint32_t key = keyed ? value_find(column->keys, from->members[s].items[row]) : 0;
            const Cell cell = key == VALUE_ABSENT ? (Cell){0} : column->cells[key];
            for (uint32_t i = 0; i < cell.count; i++)
                loom_append(loom,
                            to->offsets[s] + value_find(to->members[s], column->values.items[cell.items[i]]));
            loom_end_row(loom);
        }
    }
    const Pairs lists = loom_finish(loom);
    return (Expression){.make = MAKE_COLUMN,
                        .column = first,
                        .from = from,
                        .to = to,
                        .pairs = pairs_sorted(loom, &lists),
                        .lists = shape_is_ordered(first->shape) ? lists : (Pairs){0},
                        .cost = first->subject ? COST_OF_SUBJECT : COST_OF_LAYOUT,
                        .layout = !first->subject};
}

static Expression set_of(const Vocabulary *vocabulary, Loom *loom, const Expression *relation, Make make) {
    Expression set = expression_of(make, relation, NULL);
    set.from = vocabulary->unit;
    set.to = make == MAKE_DOM ? relation->from : relation->to;
    loom_start(loom, vocabulary->datasets, set.to->size);
    for (uint32_t s = 0; s < vocabulary->datasets; s++) {
        for (uint32_t row = relation->from->offsets[s]; row < relation->from->offsets[s + 1]; row++) {
            const Cell cell = pairs_row(&relation->pairs, row);
            for (uint32_t i = 0; i < cell.count; i++)
                loom_add(loom, make == MAKE_DOM ? row : cell.items[i]);
        }
        loom_end_row(loom);
    }
    set.pairs = loom_finish(loom);
    return set;
}

Expression vocabulary_domain(const Vocabulary *vocabulary, Loom *loom, const Expression *relation) {
    return set_of(vocabulary, loom, relation, MAKE_DOM);
}

Expression vocabulary_range(const Vocabulary *vocabulary, Loom *loom, const Expression *relation) {
    return set_of(vocabulary, loom, relation, MAKE_RAN);
}

static void add_atom(Builder *builder, Expression atom) {
    const Expression *kept = stock_offer(&builder->atoms, &atom);
    if (kept)
        g_ptr_array_add(kept->from->outgoing, (void *)kept);
}

static void add_derived(Builder *builder, Make make, const Expression *operand, Pairs pairs) {
    Expression atom = expression_of(make, operand, NULL);
    atom.pairs = pairs;
    add_atom(builder, atom);
}

// The identity on a type, and the set of all its elements.
static void add_type_atoms(Builder *builder, const Carrier *carrier) {
    Loom *loom = &builder->loom;
    loom_start(loom, carrier->size, carrier->size);
    for (uint32_t row = 0; row < carrier->size; row++) {
        loom_append(loom, row);
        loom_end_row(loom);
    }
    const Expression self = {.make = MAKE_SELF,
                             .from = carrier,
                             .to = carrier,
                             .pairs = loom_finish(loom),
                             .cost = COST_OF_OPERATOR,
                             .layout = true};
    const Pairs all = vocabulary_domain(builder->vocabulary, loom, &self).pairs;
    add_atom(builder, self);
    add_atom(builder, (Expression){.make = MAKE_TYPE,
                                   .from = builder->vocabulary->unit,
                                   .to = carrier,
                                   .pairs = all,
                                   .cost = COST_OF_OPERATOR,
                                   .layout = true});
}

static Pairs list_ends(Loom *loom, const Pairs *lists, Make make) {
    loom_start(loom, lists->rows, lists->width);
    for (uint32_t row = 0; row < lists->rows; row++) {
        const Cell list = pairs_row(lists, row);
        if (list.count)
            loom_append(loom, list.items[make == MAKE_FIRST ? 0 : list.count - 1]);
        loom_end_row(loom);
    }
    return loom_finish(loom);
}

// Two numbers are equal by accident far more often than two names, so nothing is joined on a number unless
// it is some column's key.
static void add_column_atoms(Builder *builder, const Expression *column) {
    Loom *loom = &builder->loom;
    if (expression_is_set(column))
        return;
    add_atom(builder, vocabulary_domain(builder->vocabulary, loom, column));
    if (column->to->type->tag != TYPE_INTEGER) {
        add_derived(builder, MAKE_INVERSE, column, pairs_inverse(loom, &column->pairs));
        add_atom(builder, vocabulary_range(builder->vocabulary, loom, column));
    }
    if (column->from == column->to && column->layout)
        add_derived(builder, MAKE_CLOSURE, column, pairs_closure(loom, &column->pairs));
    for (Make end = MAKE_FIRST; column->lists.count && column->from->named && end <= MAKE_LAST; end++)
        add_derived(builder, end, column, list_ends(loom, &column->lists, end));
}

static void add_atoms(Builder *builder, bool layout) {
    const GPtrArray *columns = builder->vocabulary->columns;
    for (guint i = 0; i < columns->len; i++)
        if (((const Expression *)columns->pdata[i])->layout == layout)
            add_atom(builder, *(const Expression *)columns->pdata[i]);
    for (guint i = 0; i < columns->len; i++)
        if (((const Expression *)columns->pdata[i])->layout == layout)
            add_column_atoms(builder, columns->pdata[i]);
}

const Vocabulary *vocabulary_new(Arena *arena, const Workspace *workspace, const GPtrArray *stations) {
    Vocabulary *vocabulary = ARENA_NEW(arena, Vocabulary);
    Builder builder = {vocabulary, stations, arena_name_table(arena), arena_list(arena),
                       .atoms = stock_new(arena)};
    *vocabulary = (Vocabulary){stations->len, 0, carrier_new(&builder, NULL), arena_list(arena)};
    const Dataset *dataset = ((const Station *)workspace->stations->pdata[0])->dataset;
    g_autoptr(GPtrArray) common = g_ptr_array_new();
    for (guint i = 0; i < dataset->columns->len; i++)
        if (column_is_common(workspace, dataset_column(dataset, i)))
            g_ptr_array_add(common, dataset->columns->pdata[i]);
    for (guint s = 0; s < stations->len; s++)
        for (guint i = 0; i < common->len; i++)
            admit_column(&builder, column_in(stations, s, common->pdata[i]), s);
    number_members(&builder);
    builder.loom = loom_new(arena, vocabulary->widest);
    for (guint i = 0; i < common->len; i++) {
        const Expression column = read_column(&builder, common->pdata[i]);
        g_ptr_array_add(vocabulary->columns, arena_copy(arena, &column, sizeof column));
    }
    for (guint i = 0; i < builder.in_order->len; i++)
        if (((const Carrier *)builder.in_order->pdata[i])->named)
            add_type_atoms(&builder, builder.in_order->pdata[i]);
    add_atoms(&builder, true);
    add_atoms(&builder, false);
    return vocabulary;
}
