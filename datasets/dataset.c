#include "datasets/dataset.h"

#include <string.h>

Dataset *dataset_new(Arena *arena, const char *name) {
    Dataset *dataset = ARENA_NEW(arena, Dataset);
    *dataset = (Dataset){
        .arena = arena,
        .name = name,
        .sources = arena_list(arena),
        .tables = arena_list(arena),
        .domains = arena_list(arena),
        .columns = arena_list(arena),
        .properties = arena_list(arena),
        .domain_names = arena_name_table(arena),
        .element_names = arena_name_table(arena),
        .column_names = arena_name_table(arena),
        .definitions = arena_name_table(arena),
    };
    dataset->boolean = dataset_domain(dataset, "BOOL");
    dataset_add_element(dataset, dataset->boolean, "FALSE", NOWHERE, NULL);
    dataset_add_element(dataset, dataset->boolean, "TRUE", NOWHERE, NULL);
    return dataset;
}

Domain *dataset_domain(Dataset *dataset, const char *name) {
    Domain *domain = g_hash_table_lookup(dataset->domain_names, name);
    if (domain)
        return domain;
    domain = ARENA_NEW(dataset->arena, Domain);
    *domain = (Domain){
        .name = name, .elements = arena_list(dataset->arena), .type = type_new(dataset->arena, TYPE_NAMED)};
    domain->type->domain = domain;
    g_ptr_array_add(dataset->domains, domain);
    g_hash_table_insert(dataset->domain_names, (void *)name, domain);
    return domain;
}

const Element *dataset_element(const Dataset *dataset, const Domain *domain, const char *name) {
    const Element *element = g_hash_table_lookup(dataset->element_names, name);
    while (element && element->domain != domain)
        element = element->namesake;
    return element;
}

const Element *dataset_add_namesake(Dataset *dataset, Domain *domain, const char *name, Place place) {
    Element *last = NULL;
    for (Element *other = g_hash_table_lookup(dataset->element_names, name); other; other = other->namesake) {
        if (other->domain == domain)
            return other;
        last = other;
    }
    Element *element = ARENA_NEW(dataset->arena, Element);
    *element = (Element){domain, domain->elements->len, place, NULL};
    g_ptr_array_add(domain->elements, (void *)name);
    if (last)
        last->namesake = element;
    else
        g_hash_table_insert(dataset->element_names, (void *)name, element);
    return element;
}

const Element *dataset_add_element(Dataset *dataset, Domain *domain, const char *name, Place place,
                                   Diagnostics *diagnostics) {
    const Element *other = g_hash_table_lookup(dataset->element_names, name);
    if (!other || dataset_element(dataset, domain, name))
        return dataset_add_namesake(dataset, domain, name, place);
    diagnose_error(diagnostics, place, "'%s' is used here as a %s, but it is a %s; one name has one type",
                   name, domain->name, other->domain->name);
    if (other->place.source)
        diagnose_note(diagnostics, other->place, "it is a %s here", other->domain->name);
    return NULL;
}

bool dataset_add_column(Dataset *dataset, Column *column, Diagnostics *diagnostics) {
    const Column *twin = g_hash_table_lookup(dataset->column_names, column->name);
    if (!twin)
        twin = g_hash_table_lookup(dataset->column_names, column->identifier);
    if (twin) {
        diagnose_error(diagnostics, column->place, "there are two columns named '%s'; rename one",
                       column->identifier);
        diagnose_note(diagnostics, twin->place, "the other is here");
        return false;
    }
    column->index = dataset->columns->len;
    g_ptr_array_add(dataset->columns, column);
    g_hash_table_insert(dataset->column_names, (void *)column->name, column);
    g_hash_table_insert(dataset->column_names, (void *)column->identifier, column);
    return true;
}

// Paths compare without regard to case, or to spaces beside the separators.
static char *plain_path(const char *path) {
    g_auto(GStrv) parts = g_strsplit(path, ">", -1);
    for (char **part = parts; *part; part++)
        g_strstrip(*part);
    g_autofree char *joined = g_strjoinv(">", parts);
    g_autofree char *rooted = g_strconcat(">", joined, NULL);
    return g_utf8_casefold(rooted, -1);
}

const Column *dataset_find_column(const Dataset *dataset, const char *name, Place place,
                                  Diagnostics *diagnostics) {
    const Column *found = g_hash_table_lookup(dataset->column_names, name);
    if (found)
        return found;
    g_autofree char *ending = plain_path(name);
    Nearest nearest = {.wanted = name};
    for (uint32_t i = 0; i < dataset->columns->len; i++) {
        const Column *column = dataset_column(dataset, i);
        g_autofree char *path = plain_path(column->path);
        const char *header = strchr(column->path, '>');
        nearest_offer(&nearest, column->name);
        nearest_offer(&nearest, header ? header + 1 : column->path);
        if (!g_str_has_suffix(path, ending))
            continue;
        if (found) {
            diagnose_error(diagnostics, place, "'%s' could be {%s} or {%s}; give more of the path", name,
                           found->path, column->path);
            return NULL;
        }
        found = column;
    }
    if (!found)
        diagnose_error(diagnostics, place, "there is no column '%s'%s", name,
                       nearest_hint(&nearest, dataset->arena));
    return found;
}

void dataset_offer_names(const Dataset *dataset, Nearest *nearest) {
    for (uint32_t i = 0; i < dataset->columns->len; i++)
        nearest_offer(nearest, dataset_column(dataset, i)->identifier);
    nearest_offer_keys(nearest, dataset->domain_names);
    nearest_offer_keys(nearest, dataset->element_names);
    nearest_offer_keys(nearest, dataset->definitions);
}
