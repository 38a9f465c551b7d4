#include "rules/probe.h"

#include "datasets/hints.h"
#include "datasets/tables/table.h"
#include "rules/pack.h"

bool dataset_has_loose_column(const Dataset *dataset) {
    for (guint i = 0; i < dataset->columns->len; i++)
        if (dataset_column(dataset, i)->loose_type)
            return true;
    return false;
}

static bool is_guessed(const Column *column) {
    return column->slot && column->slot->guessed;
}

static Type *open_value(Type *probe) {
    g_assert(probe);
    return type_resolve(probe->first->second);
}

// Columns that the data has given one type keep one.
static Type **open_types(const Dataset *dataset) {
    Arena *arena = dataset->arena;
    Type **probes = ARENA_ARRAY(arena, Type *, dataset->columns->len);
    for (guint i = 0; i < dataset->columns->len; i++) {
        const Column *column = dataset_column(dataset, i);
        Type *value = type_new(arena, TYPE_UNKNOWN);
        for (guint other = 0; is_guessed(column) && column->value_type->domain && other < i; other++)
            if (probes[other] &&
                dataset_column(dataset, other)->value_type->domain == column->value_type->domain)
                value = open_value(probes[other]);
        if (is_guessed(column))
            probes[i] = type_relation(arena, column->key_type, value);
        else if (column->loose_type)
            probes[i] = type_instance(arena, column->loose_type);
    }
    return probes;
}

// Another column of the same open type that holds names, and has not this one's type yet.
static const Column *partner_of(const Dataset *dataset, Type *const *probes, const Column *column) {
    for (guint i = 0; i < dataset->columns->len; i++) {
        const Column *other = dataset_column(dataset, i);
        if (is_guessed(other) && open_value(probes[i]) == open_value(probes[column->index]) &&
            other->value_type->domain && other->value_type->domain != column->value_type->domain)
            return other;
    }
    return NULL;
}

// Returns whether the hint changes the column's type.
static bool hint_table_column(const Dataset *dataset, Type *const *probes, const Column *column,
                              GHashTable *hints, Diagnostics *diagnostics) {
    const Type *wanted = open_value(probes[column->index]);
    const Column *partner = wanted->tag == TYPE_UNKNOWN ? partner_of(dataset, probes, column) : NULL;
    const bool changes = partner || (wanted->domain && wanted->domain != column->value_type->domain) ||
                         (wanted->tag == TYPE_INTEGER && column->loose_type);
    if (changes || column->value_type->domain)
        hint_add(dataset->arena, hints, column, wanted->domain ? wanted->domain->type : wanted);
    if (changes && !column->loose_type &&
        (!partner || partner->index < column->index || !column->value_type->domain))
        diagnose_warning(
            diagnostics, column->place,
            "'%s' is read as having the %s '%s', because the rules use it so; declare its type to be sure",
            column->name, partner ? "same type as" : "type", partner ? partner->name : wanted->domain->name);
    return changes;
}

GHashTable *hints_gather(Dataset *dataset, const RuleBook *book, const Node *formula,
                         Diagnostics *diagnostics) {
    Arena *arena = dataset->arena;
    Type **probes = dataset->probes = open_types(dataset);
    const Names names = rule_book_names(book, dataset);
    g_autoptr(Diagnostics) ignored = diagnostics_new();
    for (guint i = 0; i < book->rules->len + dataset->properties->len + (formula != NULL); i++) {
        const guint property = i - book->rules->len;
        const Node *written = i < book->rules->len ? ((const RuleText *)book->rules->pdata[i])->formula
                              : property < dataset->properties->len
                                  ? ((const Property *)dataset->properties->pdata[property])->formula
                                  : formula;
        if (i >= book->rules->len || !rule_unbound_words(book, dataset, book->rules->pdata[i])->len)
            formula_prepare(arena, names, written, ignored);
    }
    dataset->probes = NULL;
    GHashTable *hints = arena_name_table(arena);
    bool learnt = false;
    for (guint i = 0; i < dataset->columns->len; i++) {
        const Column *column = dataset_column(dataset, i);
        Type *found = probes[i] && !column->slot ? type_instance(arena, probes[i]) : NULL;
        if (is_guessed(column)) {
            learnt |= hint_table_column(dataset, probes, column, hints, diagnostics);
        } else if (found && type_settle(found)) {
            hint_add(arena, hints, column, found);
            learnt = true;
        }
    }
    return learnt ? hints : NULL;
}
