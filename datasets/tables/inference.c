#include "datasets/tables/inference.h"

#include "datasets/formula/node.h"
#include "datasets/hints.h"
#include "datasets/tables/number.h"

#include <string.h>

typedef struct Inference {
    Dataset *dataset;
    Diagnostics *diagnostics;
    const GPtrArray *types;
} Inference;

// A range is no type of its own, so formulas know its name as a definition.
static void define_range(Dataset *dataset, const TypeDeclaration *type) {
    Node *bounds[2];
    for (int i = 0; i < 2; i++) {
        bounds[i] = node_new(dataset->arena, OP_NUMBER, type->name.place, 0);
        bounds[i]->name = arena_printf(dataset->arena, "%" G_GINT64_FORMAT, i ? type->high : type->low);
    }
    Definition *definition = ARENA_NEW(dataset->arena, Definition);
    *definition = (Definition){.name = type->name.text,
                               .place = type->name.place,
                               .body = node_binary(dataset->arena, OP_RANGE, bounds[0], bounds[1])};
    g_hash_table_insert(dataset->definitions, (void *)definition->name, definition);
}

// Routes and points may both be numbered, so a number in two types is no slip.
static void add_element(Dataset *dataset, Domain *domain, Named name, bool is_key, Diagnostics *diagnostics) {
    if (domain->open && (is_key || number_is_digits(name.text)))
        dataset_add_namesake(dataset, domain, name.text, name.place);
    else
        dataset_add_element(dataset, domain, name.text, name.place, diagnostics);
}

static void add_elements(Dataset *dataset, const TypeDeclaration *type, Diagnostics *diagnostics) {
    Domain *domain = dataset_domain(dataset, type->name.text);
    domain->open = true;
    for (guint i = 0; type->elements && i < type->elements->len; i++) {
        const Named name = g_array_index(type->elements, Named, i);
        add_element(dataset, domain, name, false, diagnostics);
        const Element *element = type->aliases ? dataset_element(dataset, domain, name.text) : NULL;
        if (element && !g_hash_table_contains(dataset->element_names, type->aliases->pdata[i]))
            g_hash_table_insert(dataset->element_names, type->aliases->pdata[i], (void *)element);
    }
    domain->open = !type->elements || type->open;
}

bool inference_add_types(Dataset *dataset, const GPtrArray *types, Diagnostics *diagnostics) {
    const unsigned errors = diagnostics_errors(diagnostics);
    for (guint i = 0; i < types->len; i++) {
        const TypeDeclaration *type = types->pdata[i];
        if (g_strv_contains((const char *const[]){"BOOL", "INTEGER", "NATURAL", "STRING", NULL},
                            type->name.text)) {
            diagnose_error(diagnostics, type->name.place, "%s is built in; give this type another name",
                           type->name.text);
        } else if (type->is_range) {
            define_range(dataset, type);
        } else {
            add_elements(dataset, type, diagnostics);
        }
    }
    return diagnostics_errors(diagnostics) == errors;
}

static const Element *element_named(const Inference *inference, const char *name) {
    return g_hash_table_lookup(inference->dataset->element_names, name);
}

static const Type *slot_hint(const Inference *inference, const Slot *slot) {
    return hint_at(inference->dataset, slot->place, slot->path);
}

static void assign(const Inference *inference, Slot *slot, Domain *domain) {
    slot->extent.type = domain->type;
    for (guint i = 0; i < slot->items->len; i++) {
        const Item *item = slot_item(slot, i);
        if (domain->open || element_named(inference, item->text)) {
            add_element(inference->dataset, domain, (Named){item->text, item->place},
                        slot == slot->table->key, inference->diagnostics);
            continue;
        }
        if (domain == inference->dataset->boolean &&
            (!g_ascii_strcasecmp(item->text, "true") || !g_ascii_strcasecmp(item->text, "false")))
            continue;
        Nearest nearest = {.wanted = item->text};
        for (guint j = 0; j < domain->elements->len; j++)
            nearest_offer(&nearest, domain->elements->pdata[j]);
        diagnose_error(inference->diagnostics, item->place, "'%s' is not a %s%s", item->text, domain->name,
                       nearest_hint(&nearest, inference->dataset->arena));
    }
}

static void type_as_declared(const Inference *inference, Slot *slot) {
    Dataset *dataset = inference->dataset;
    const Named name = slot->declared.type;
    Domain *domain = g_hash_table_lookup(dataset->domain_names, name.text);
    if (domain) {
        assign(inference, slot, domain);
        return;
    }
    slot->decimals = slot->declared.decimals;
    slot->extent.type = strcmp(name.text, "STRING")
                            ? type_number(dataset->arena, (Scale){.decimals = slot->decimals})
                            : type_new(dataset->arena, TYPE_STRING);
    slot->extent.has_low = !strcmp(name.text, "NATURAL");
    Nearest nearest = {.wanted = name.text};
    for (const char *const *known = (const char *const[]){"INTEGER", "NATURAL", "STRING", NULL}; *known;
         known++) {
        if (!strcmp(*known, name.text))
            return;
        nearest_offer(&nearest, *known);
    }
    for (guint i = 0; i < inference->types->len; i++) {
        const TypeDeclaration *type = inference->types->pdata[i];
        if (!strcmp(type->name.text, name.text)) {
            slot->extent = extent_of_range(slot->extent.type, type->low, type->high);
            for (unsigned digit = 0; digit < slot->decimals; digit++)
                if (__builtin_mul_overflow(slot->extent.low, 10, &slot->extent.low) ||
                    __builtin_mul_overflow(slot->extent.high, 10, &slot->extent.high))
                    diagnose_error(inference->diagnostics, name.place,
                                   "with these decimals, '%s' does not fit in 64 bits", name.text);
            return;
        }
        nearest_offer(&nearest, type->name.text);
    }
    nearest_offer_keys(&nearest, dataset->domain_names);
    diagnose_error(inference->diagnostics, name.place,
                   "there is no type '%s' under 'types' or in a machine%s", name.text,
                   nearest_hint(&nearest, dataset->arena));
}

// S1 is like S2, and 7 is like 8, but neither is like 60A.
static char *stem_of(const char *name) {
    if (g_ascii_isdigit(*name) && !number_is_digits(name))
        return g_strdup("0");
    return g_strndup(name, strcspn(name, "0123456789"));
}

// The type that most names of these slots have, or are spelled like (S3 is like S1).
static Domain *likely_domain(const Inference *inference, const GPtrArray *slots) {
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) votes = g_hash_table_new(NULL, NULL);
    const Domain *best = NULL;
    for (guint s = 0; s < slots->len; s++) {
        const Slot *slot = slots->pdata[s];
        for (guint i = 0; i < slot->items->len; i++) {
            const Element *element = element_named(inference, slot_item(slot, i)->text);
            if (!g_hash_table_add(names, (void *)slot_item(slot, i)->text) || !element ||
                element->domain == inference->dataset->boolean)
                continue;
            const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(votes, element->domain)) + 1;
            if (count > GPOINTER_TO_UINT(g_hash_table_lookup(votes, best)))
                best = element->domain;
            g_hash_table_insert(votes, (void *)element->domain, GUINT_TO_POINTER(count));
        }
    }
    g_autoptr(GHashTable) stems = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; best && i < best->elements->len; i++)
        g_hash_table_add(stems, stem_of(best->elements->pdata[i]));
    guint alike = 0;
    GHashTableIter each;
    g_hash_table_iter_init(&each, names);
    for (void *name; g_hash_table_iter_next(&each, &name, NULL);) {
        g_autofree char *stem = stem_of(name);
        alike += g_hash_table_contains(stems, stem) ? 1U : 0U;
    }
    const bool holds_all = best &&
                           GPOINTER_TO_UINT(g_hash_table_lookup(votes, best)) == best->elements->len &&
                           best->elements->len > 1;
    return best && (2 * alike > g_hash_table_size(names) || holds_all)
               ? dataset_domain(inference->dataset, best->name)
               : NULL;
}

static Domain *new_domain(const Inference *inference, const char *wanted, const char *otherwise) {
    Dataset *dataset = inference->dataset;
    const char *name = wanted;
    for (unsigned attempt = 1; g_hash_table_contains(dataset->domain_names, name); attempt++)
        name = attempt == 1 ? otherwise : arena_printf(dataset->arena, "%s_%u", otherwise, attempt);
    Domain *domain = dataset_domain(dataset, name);
    domain->open = true;
    return domain;
}

// The tables of one structured file may each number their records from the start.
static bool counts_its_own(const Inference *inference, const Slot *key) {
    const Table *table = key->table;
    bool numbered = table->grid->origin == GRID_RECORDS;
    for (guint i = 0; numbered && i < key->items->len; i++)
        numbered = number_is_digits(slot_item(key, i)->text);
    for (guint i = 0; numbered && i < inference->dataset->tables->len; i++) {
        const Table *other = inference->dataset->tables->pdata[i];
        if (other != table && other->key->extent.type && other->grid->source == table->grid->source)
            return true;
    }
    return false;
}

// A route and a trip may have one name by chance, and the rest be spelled alike.
static bool meets_by_chance(const Inference *inference, const Slot *key, const Domain *domain) {
    guint shared = 0;
    for (guint i = 0; i < key->items->len; i++)
        shared += dataset_element(inference->dataset, domain, slot_item(key, i)->text) != NULL;
    return 4 * shared < MIN(key->items->len, domain->elements->len);
}

static void type_key(const Inference *inference, Slot *key, guint declared_domains) {
    Dataset *dataset = inference->dataset;
    const char *name = table_identifier(dataset->arena, key->table->row_name);
    g_autoptr(GPtrArray) alone = g_ptr_array_new();
    g_ptr_array_add(alone, key);
    Domain *domain = NULL;
    for (guint i = 0; i < declared_domains; i++)
        if (!strcmp(((const Domain *)dataset->domains->pdata[i])->name, name))
            domain = dataset->domains->pdata[i];
    if (!domain && !counts_its_own(inference, key))
        domain = likely_domain(inference, alone);
    if (domain && g_ascii_strcasecmp(domain->name, name) != 0 && meets_by_chance(inference, key, domain))
        domain = NULL;
    assign(inference, key,
           domain ? domain : new_domain(inference, name, table_identifier(dataset->arena, key->table->name)));
}

static bool holds_all(const Inference *inference, const Domain *domain, const Slot *slot) {
    for (guint i = 0; i < slot->items->len; i++)
        if (!dataset_element(inference->dataset, domain, slot_item(slot, i)->text))
            return false;
    return true;
}

// The type that has all the names of a column. Of several: the one that its header names, else its key's.
static const Domain *holding_domain(const Inference *inference, const Slot *slot) {
    const char *header = table_identifier(inference->dataset->arena, slot->header);
    const Domain *found = NULL;
    for (const Element *element = slot->items->len ? element_named(inference, slot_item(slot, 0)->text)
                                                   : NULL;
         element; element = element->namesake) {
        if (!holds_all(inference, element->domain, slot))
            continue;
        if (!g_ascii_strcasecmp(element->domain->name, header))
            return element->domain;
        if (!found || element->domain == slot->table->key->extent.type->domain)
            found = element->domain;
    }
    return found;
}

// Any small numbers are keys of a long numbered table, so a handful of them shows nothing.
static bool names_enough_of(const Slot *slot, const Domain *domain) {
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < slot->items->len; i++)
        g_hash_table_add(names, (void *)slot_item(slot, i)->text);
    return g_hash_table_size(names) * 10 >= domain->elements->len;
}

// Whole numbers name rows when they are keys of a table, and come in lists or under that table's key header.
static bool refers_to_rows(const Inference *inference, const Slot *slot) {
    const Domain *domain = holding_domain(inference, slot);
    bool in_lists = false;
    for (guint i = 1; i < slot->items->len; i++)
        in_lists |= slot_item(slot, i - 1)->row == slot_item(slot, i)->row;
    const bool evident = slot->of_ids || (domain && in_lists && names_enough_of(slot, domain));
    return domain && (evident || !g_ascii_strcasecmp(domain->name, table_identifier(inference->dataset->arena,
                                                                                    slot->header)));
}

static bool type_as_numbers(const Inference *inference, Slot *slot) {
    unsigned decimals = 0;
    for (guint i = 0; !slot->declared.has_decimals && i < slot->items->len; i++) {
        unsigned own = 0;
        int64_t scaled = 0;
        if (!number_looks_like(slot_item(slot, i)->text, &own) || own > MOST_DECIMALS ||
            !number_read(slot_item(slot, i)->text, own, &scaled))
            return false;
        decimals = MAX(decimals, own);
    }
    if (!slot->declared.has_decimals && refers_to_rows(inference, slot))
        return false;
    slot->decimals = slot->declared.has_decimals ? slot->declared.decimals : decimals;
    slot->extent.type = type_number(inference->dataset->arena, (Scale){.decimals = slot->decimals});
    slot->guessed = !slot->decimals;
    slot->loose = !slot->items->len && !slot->declared.has_decimals && !slot_hint(inference, slot);
    return true;
}

static bool is_truth_values(const Slot *slot) {
    for (guint i = 0; i < slot->items->len; i++)
        if (g_ascii_strcasecmp(slot_item(slot, i)->text, "true") &&
            g_ascii_strcasecmp(slot_item(slot, i)->text, "false"))
            return false;
    return true;
}

static guint root_of(guint *parents, guint index) {
    while (parents[index] != index)
        index = parents[index] = parents[parents[index]];
    return index;
}

static void unite(guint *parents, guint a, guint b) {
    const guint roots[] = {root_of(parents, a), root_of(parents, b)};
    parents[MAX(roots[0], roots[1])] = MIN(roots[0], roots[1]);
}

// Returns whether the column had to be text, as some name in it is of another type than the one it would get.
static bool type_as_text(const Inference *inference, Slot *slot, const Domain *domain) {
    for (guint i = 0; i < slot->items->len; i++) {
        const Item *item = slot_item(slot, i);
        const Element *element = element_named(inference, item->text);
        if (!element || number_is_digits(item->text) ||
            dataset_element(inference->dataset, domain, item->text))
            continue;
        diagnose_warning(
            inference->diagnostics, item->place,
            "'%s' is a %s, unlike other names in '%s', so that column is read as text; declare its "
            "'type', or split it by a 'pattern'",
            item->text, element->domain->name, slot->header);
        slot->extent.type = type_new(inference->dataset->arena, TYPE_STRING);
        slot->guessed = true;
        return true;
    }
    return false;
}

// Speeds such as 60 and [120] are not rows 60 and [120] of a numbered table.
static bool only_numbers_agree(const Inference *inference, const GPtrArray *group, const Domain *domain) {
    bool enough = false;
    guint known = 0;
    guint all = 0;
    for (guint s = 0; s < group->len; s++) {
        const Slot *slot = group->pdata[s];
        enough |= names_enough_of(slot, domain);
        for (guint i = 0; i < slot->items->len; i++, all++) {
            const bool found = dataset_element(inference->dataset, domain, slot_item(slot, i)->text) != NULL;
            if (found && !number_is_digits(slot_item(slot, i)->text))
                return false;
            known += found;
        }
    }
    return !enough || 4 * known < 3 * all;
}

static void type_group(const Inference *inference, const GPtrArray *group) {
    Arena *arena = inference->dataset->arena;
    const Slot *first = group->pdata[0];
    const char *name = arena_printf(arena, "%s_value", table_identifier(arena, first->short_header));
    const Domain *holding = group->len == 1 ? holding_domain(inference, first) : NULL;
    Domain *domain =
        holding ? dataset_domain(inference->dataset, holding->name) : likely_domain(inference, group);
    if (domain && !holding && only_numbers_agree(inference, group, domain))
        domain = NULL;
    const bool guessed = !domain;
    for (guint i = 0; i < group->len; i++) {
        Slot *slot = group->pdata[i];
        if (type_as_text(inference, slot, domain))
            continue;
        domain = domain ? domain : new_domain(inference, name, name);
        slot->guessed = guessed;
        assign(inference, slot, domain);
    }
}

// Columns that share a name which has no type yet have one type.
static void type_named_columns(const Inference *inference, const GPtrArray *slots) {
    Arena *arena = inference->dataset->arena;
    guint *parents = ARENA_ARRAY(arena, guint, slots->len);
    g_autoptr(GHashTable) first_seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint s = 0; s < slots->len; s++) {
        const Slot *slot = slots->pdata[s];
        parents[s] = s;
        const Type *hint = slot_hint(inference, slot);
        for (guint other = 0; hint && other < s; other++)
            if (slot_hint(inference, slots->pdata[other]) == hint)
                unite(parents, other, s);
        for (guint i = 0; i < slot->items->len; i++) {
            const char *name = slot_item(slot, i)->text;
            const guint *seen = g_hash_table_lookup(first_seen, name);
            unite(parents, seen ? (guint)(seen - parents) : s, s);
            if (!seen && !element_named(inference, name))
                g_hash_table_insert(first_seen, (void *)name, &parents[s]);
        }
    }
    for (guint s = 0; s < slots->len; s++) {
        g_autoptr(GPtrArray) group = g_ptr_array_new();
        for (guint other = s; other < slots->len; other++)
            if (root_of(parents, other) == s)
                g_ptr_array_add(group, slots->pdata[other]);
        if (group->len)
            type_group(inference, group);
    }
}

static void warn_of_case(const Inference *inference, const GPtrArray *slots) {
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) folded = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint s = 0; s < slots->len; s++) {
        const Slot *slot = slots->pdata[s];
        const Domain *domain = slot->extent.type ? slot->extent.type->domain : NULL;
        for (guint i = 0; domain && domain != inference->dataset->boolean && i < slot->items->len; i++) {
            const Item *item = slot_item(slot, i);
            if (!g_hash_table_add(seen, (void *)item->text))
                continue;
            char *plain = g_utf8_casefold(item->text, -1);
            const Item *other = g_hash_table_lookup(folded, plain);
            g_hash_table_replace(folded, plain, (void *)item);
            if (!other)
                continue;
            diagnose_warning(inference->diagnostics, item->place,
                             "'%s' and '%s' differ only by case, and are read as two names", item->text,
                             other->text);
            diagnose_note(inference->diagnostics, other->place, "the other is here");
        }
    }
}

bool inference_type_tables(Dataset *dataset, const GPtrArray *types, const GPtrArray *tables,
                           Diagnostics *diagnostics) {
    const Inference inference = {dataset, diagnostics, types};
    const unsigned errors = diagnostics_errors(diagnostics);
    const guint declared_domains = dataset->domains->len;
    g_autoptr(GPtrArray) slots = g_ptr_array_new();
    for (guint t = 0; t < tables->len; t++)
        g_ptr_array_add(slots, ((const Table *)tables->pdata[t])->key);
    for (guint t = 0; t < tables->len; t++)
        g_ptr_array_extend(slots, ((const Table *)tables->pdata[t])->slots, NULL, NULL);
    for (guint i = 0; i < slots->len; i++)
        if (((const Slot *)slots->pdata[i])->declared.type.text)
            type_as_declared(&inference, slots->pdata[i]);
    g_autoptr(GPtrArray) named = g_ptr_array_new();
    for (guint i = 0; i < slots->len; i++) {
        Slot *slot = slots->pdata[i];
        if (slot->extent.type)
            continue;
        const Type *hint = slot_hint(&inference, slot);
        const Type *hinted = hint && hint->tag == TYPE_NAMED ? hint_translated(dataset, hint) : NULL;
        if (slot == slot->table->key)
            type_key(&inference, slot, declared_domains);
        else if (hinted)
            assign(&inference, slot, dataset_domain(dataset, hinted->domain->name));
        else if (!(hint && hint->tag != TYPE_INTEGER) && type_as_numbers(&inference, slot))
            continue;
        else if (slot->items->len && is_truth_values(slot))
            assign(&inference, slot, dataset->boolean);
        else
            g_ptr_array_add(named, slot);
    }
    type_named_columns(&inference, named);
    warn_of_case(&inference, slots);
    return diagnostics_errors(diagnostics) == errors;
}
