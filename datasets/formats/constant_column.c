#include "datasets/formats/constant_column.h"

#include "datasets/hints.h"

typedef struct Member {
    Value value;
    Place place;
} Member;

typedef struct Reading {
    const Literals *literals;
    Type *type;
    GArray *members;       // of a set, as they were written; for any other value, itself
    GPtrArray *declared;   // one for each typing conjunct
    bool written_in_order; // as […]
    bool values_in_order;  // as {k |-> […]}
} Reading;

static bool read_declarations(Reading *reading, const GPtrArray *typing) {
    Arena *arena = reading->literals->dataset->arena;
    for (guint i = 0; i < typing->len; i++) {
        const Node *conjunct = typing->pdata[i];
        const Declared *declared = declared_set(reading->literals, conjunct);
        if (!declared)
            return false;
        if (!type_unify(declared->extent.type, reading->type))
            return diagnose_error(reading->literals->diagnostics, conjunct->place,
                                  "this makes '%s' a %s, but it is a %s already", declared_name(conjunct),
                                  type_text(arena, declared->extent.type), type_text(arena, reading->type));
        g_ptr_array_add(reading->declared, (void *)declared);
    }
    return true;
}

static void add_member(const Reading *reading, Value value, Place place) {
    const Member member = {value, place};
    g_array_append_val(reading->members, member);
}

static bool read_part(Reading *reading, const Node *part) {
    Arena *arena = reading->literals->dataset->arena;
    Type *member = type_new(arena, TYPE_UNKNOWN);
    Value value = {0};
    if (part->op == OP_SET && type_unify(type_set(arena, member), reading->type)) {
        for (uint32_t i = 0; i < part->count; i++) {
            const Node *item = part->operands[i];
            if (!literal_fold(reading->literals, item, member, &value))
                return false;
            reading->values_in_order |= item->op == OP_PAIR && item->operands[1]->op == OP_SEQUENCE;
            add_member(reading, value, item->place);
        }
        return true;
    }
    if (!literal_fold(reading->literals, part, reading->type, &value))
        return false;
    reading->values_in_order |= part->op == OP_TIMES && part->operands[1]->op == OP_SET &&
                                part->operands[1]->count && part->operands[1]->operands[0]->op == OP_SEQUENCE;
    if (value.tag != VALUE_SET)
        add_member(reading, value, part->place);
    for (uint32_t i = 0; value.tag == VALUE_SET && i < value.count; i++)
        add_member(reading, value.items[i], part->place);
    return true;
}

static Value whole_of(const Reading *reading) {
    Value *items = value_array(reading->literals->dataset->arena, reading->members->len);
    for (guint i = 0; i < reading->members->len; i++)
        items[i] = g_array_index(reading->members, Member, i).value;
    return value_set(items, reading->members->len);
}

// A typing conjunct decides; without one, the notation does.
static bool is_ordered(const Reading *reading, bool nested) {
    bool typed_otherwise = false;
    for (guint i = 0; i < reading->declared->len; i++) {
        const Declared *declared = reading->declared->pdata[i];
        if (declared_ordered(declared, nested))
            return true;
        typed_otherwise |= declared->op == OP_RELATIONS && (!nested || declared->second->op == OP_RELATIONS);
    }
    return !typed_otherwise && (nested ? reading->values_in_order : reading->written_in_order);
}

static Shape shape_of(const Reading *reading) {
    const Type *type = reading->type;
    if (type->tag != TYPE_SET)
        return SHAPE_SCALAR;
    if (type->first->tag != TYPE_PAIR)
        return SHAPE_SET;
    if (is_ordered(reading, false) && value_is_sequence(whole_of(reading)))
        return SHAPE_SEQUENCE;
    if (type->first->second->tag != TYPE_SET)
        return SHAPE_RELATION;
    const Value whole = whole_of(reading);
    bool ordered = is_ordered(reading, true);
    for (uint32_t i = 0; i < whole.count; i++) {
        if (i && value_equal(value_first(whole.items[i - 1]), value_first(whole.items[i])))
            return SHAPE_RELATION; // a key with two sets is not one cell
        ordered = ordered && value_is_sequence(value_second(whole.items[i]));
    }
    return ordered ? SHAPE_SEQUENCES : SHAPE_SETS;
}

static void add_entry(const ColumnDraft *draft, Entry entry) {
    g_array_append_val(draft->entries, entry);
}

static void add_cell(const ColumnDraft *draft, Value key, Value content, Place place) {
    if (!content.count && shape_is_keyed(draft->column.shape))
        add_entry(draft, (Entry){.key = key, .empty = true, .place = place});
    for (uint32_t i = 0; i < content.count; i++)
        add_entry(draft, (Entry){key,
                                 shape_is_ordered(draft->column.shape) ? value_second(content.items[i])
                                                                       : content.items[i],
                                 false, place});
}

static void add_entries(const Reading *reading, const ColumnDraft *draft, Place whole_place) {
    const Shape shape = draft->column.shape;
    if (shape == SHAPE_SEQUENCE) {
        add_cell(draft, value_number(0), whole_of(reading), whole_place);
        return;
    }
    const Value whole = shape_is_nested(shape) ? whole_of(reading) : EMPTY_SET;
    g_autofree Word *seen = g_new0(Word, bits_words(whole.count));
    for (guint i = 0; i < reading->members->len; i++) {
        const Member *member = &g_array_index(reading->members, Member, i);
        if (!shape_is_keyed(shape)) {
            add_entry(draft, (Entry){value_number(0), member->value, false, member->place});
        } else if (shape == SHAPE_RELATION) {
            add_entry(draft,
                      (Entry){value_first(member->value), value_second(member->value), false, member->place});
        } else if (!bits_has(seen, value_find(whole, member->value))) {
            bits_add(seen, value_find(whole, member->value));
            add_cell(draft, value_first(member->value), value_second(member->value), member->place);
        }
    }
}

static void set_types(ColumnDraft *draft, Type *type) {
    const Shape shape = draft->column.shape;
    if (shape_is_keyed(shape)) {
        draft->key.type = type->first->first;
        type = type->first->second;
    }
    if (shape != SHAPE_RELATION && shape != SHAPE_SCALAR)
        type = shape_is_ordered(shape) ? type->first->second : type->first;
    draft->value.type = type;
}

ColumnDraft *constant_column(const Literals *literals, const Constant *constant, const GPtrArray *typing,
                             GHashTable *used) {
    Arena *arena = literals->dataset->arena;
    g_autoptr(GArray) members = g_array_new(false, false, sizeof(Member));
    Reading reading = {literals,          type_new(arena, TYPE_UNKNOWN),      members,
                       arena_list(arena), constant->value->op == OP_SEQUENCE, false};
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    node_flatten(constant->value, OP_UNION, parts);
    if (!read_declarations(&reading, typing))
        return NULL;
    for (guint i = 0; i < parts->len; i++)
        if (!read_part(&reading, parts->pdata[i]))
            return NULL;
    ColumnDraft *draft = ARENA_NEW(arena, ColumnDraft);
    draft->column = (Column){.name = constant->name,
                             .identifier = constant->name,
                             .path = constant->name,
                             .place = constant->place,
                             .literal = constant->value->place};
    draft->entries = arena_vector(arena, sizeof(Entry));
    const Type *hint = hint_at(literals->dataset, constant->place, constant->name);
    Type *hinted = hint ? hint_translated(literals->dataset, hint) : NULL;
    if (hinted)
        type_unify(reading.type, hinted);
    Type *as_read = type_instance(arena, reading.type);
    if (!type_settle(reading.type))
        draft->column.loose_type = as_read;
    if (draft->column.loose_type && constant->subject)
        diagnose_warning(
            literals->diagnostics, constant->place,
            "'%s' is empty and has no type, so it has no mutants; add a conjunct such as '%s : A <-> B'",
            constant->name, constant->name);
    draft->column.shape = shape_of(&reading);
    if (draft->column.shape == SHAPE_SCALAR)
        draft->column.kind = KIND_FUNCTIONAL | KIND_TOTAL;
    set_types(draft, reading.type);
    for (guint i = 0; i < typing->len; i++)
        if (declared_apply(reading.declared->pdata[i], draft))
            g_hash_table_add(used, typing->pdata[i]);
    add_entries(&reading, draft, constant->value->place);
    return draft;
}
