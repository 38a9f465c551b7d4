#include "gp/site.h"

typedef struct Pool {
    const Type *type;
    Value members;
} Pool;

typedef struct Surveyor {
    Arena *arena;
    Proximity *graphs[GRAPH_COUNT];
    GArray *pools;
} Surveyor;

static uint32_t pool_number(const Surveyor *surveyor, const Type *type, Value members) {
    for (guint i = 0; i < surveyor->pools->len; i++) {
        const Pool *pool = &g_array_index(surveyor->pools, Pool, i);
        if (type_equal(pool->type, type) && (type->tag == TYPE_NAMED || value_equal(pool->members, members)))
            return i + 1;
    }
    const Pool pool = {type, members};
    return g_array_append_val(surveyor->pools, pool)->len;
}

static void fill_sets(Arena *arena, Site *site) {
    const Column *column = site->column;
    GArray *sets[SITE_SETS];
    for (size_t i = 0; i < SITE_SETS; i++)
        sets[i] = arena_vector(arena, sizeof(uint32_t));
    for (uint32_t key = 0; key < column->keys.count; key++) {
        g_array_append_val(sets[column->cells[key].count ? SET_DOMAIN : SET_EMPTY], key);
        for (uint32_t i = 0; i < column->cells[key].count; i++)
            g_array_append_val(sets[SET_WEIGHTED], key);
    }
    for (uint32_t value = 0; value < column->values.count; value++) {
        g_array_append_val(sets[column->uses[value] ? SET_RANGE : SET_UNUSED], value);
        g_array_append_val(sets[SET_VALUES], value);
    }
    if (site->pools[SIDE_KEYS] == site->pools[SIDE_VALUES]) {
        sets[SET_RANGE_AS_KEYS] = sets[SET_RANGE];
        sets[SET_DOMAIN_AS_VALUES] = sets[SET_DOMAIN];
    }
    for (size_t i = 0; i < SITE_SETS; i++)
        site->sets[i] = (Cell){(const uint32_t *)(void *)sets[i]->data, sets[i]->len};
}

// Numbers, strings and pairs are on no graph. Their neighbours are those next to them in order.
static Hops hops_within(const Surveyor *surveyor, Graph graph, const Type *type, Value pool) {
    return type->tag == TYPE_NAMED ? proximity_hops(surveyor->graphs[graph], type->domain, type->domain)
                                   : hops_in_order(surveyor->arena, pool.count);
}

static Hops hops_to_values(const Surveyor *surveyor, const Column *column) {
    if (column->key_type->tag != TYPE_NAMED || column->value_type->tag != TYPE_NAMED)
        return hops_none(surveyor->arena, column->keys.count);
    const Domain *keys = column->key_type->domain;
    const Domain *values = column->value_type->domain;
    return hops_or_else(surveyor->arena, proximity_hops(surveyor->graphs[GRAPH_LAYOUT], keys, values),
                        proximity_hops(surveyor->graphs[GRAPH_CONTROL], keys, values), column->keys.count);
}

static Site *site_new(const Surveyor *surveyor, const Column *column) {
    Arena *arena = surveyor->arena;
    Site *site = ARENA_NEW(arena, Site);
    *site = (Site){.kind = column->kind,
                   .column = column,
                   .row = arena_list(arena),
                   .peers = arena_list(arena),
                   .siblings = arena_list(arena),
                   .followers = arena_list(arena)};
    site->pools[SIDE_KEYS] = pool_number(surveyor, column->key_type, column->keys);
    site->pools[SIDE_VALUES] = pool_number(surveyor, column->value_type, column->values);
    fill_sets(arena, site);
    for (Graph graph = 0; graph < GRAPH_COUNT; graph++) {
        site->hops[HOP_VALUES_LAYOUT + graph] =
            hops_within(surveyor, graph, column->value_type, column->values);
        site->hops[HOP_KEYS_LAYOUT + graph] = hops_within(surveyor, graph, column->key_type, column->keys);
    }
    site->hops[HOP_KEYS_ORDER] = hops_in_order(arena, column->keys.count);
    site->hops[HOP_NEAR] = hops_to_values(surveyor, column);
    return site;
}

static void find_relatives(Site *site, const GPtrArray *sites) {
    for (guint i = 0; i < sites->len; i++) {
        Site *other = sites->pdata[i];
        if (other->pools[SIDE_KEYS] == site->pools[SIDE_VALUES] && shape_is_keyed(other->column->shape))
            g_ptr_array_add(site->followers, other);
        if (other->pools[SIDE_KEYS] != site->pools[SIDE_KEYS])
            continue;
        if (other->column->place.source == site->column->place.source)
            g_ptr_array_add(site->row, other);
        if (other != site)
            g_ptr_array_add(site->peers, other);
        if (other != site && other->pools[SIDE_VALUES] == site->pools[SIDE_VALUES])
            g_ptr_array_add(site->siblings, other);
    }
}

static Proximity *graph_new(const Dataset *dataset, const GArray *names, bool subject,
                            Diagnostics *diagnostics) {
    g_autoptr(GPtrArray) columns = g_ptr_array_new();
    for (guint i = 0; i < (names ? names->len : dataset->columns->len); i++) {
        const Named *name = names ? &g_array_index(names, Named, i) : NULL;
        const Column *column = name ? dataset_find_column(dataset, name->text, name->place, diagnostics)
                                    : dataset_column(dataset, i);
        if (!column)
            return NULL;
        if (name || column->subject == subject)
            g_ptr_array_add(columns, (void *)column);
    }
    return proximity_new(dataset->arena, dataset, columns);
}

const Ground *ground_new(const Dataset *dataset, const Project *project, Diagnostics *diagnostics) {
    Arena *arena = dataset->arena;
    Surveyor surveyor = {.arena = arena, .pools = arena_vector(arena, sizeof(Pool))};
    for (Graph graph = 0; graph < GRAPH_COUNT; graph++)
        if (!(surveyor.graphs[graph] =
                  graph_new(dataset, project->graphs[graph], graph == GRAPH_CONTROL, diagnostics)))
            return NULL;
    Ground *ground = ARENA_NEW(arena, Ground);
    *ground = (Ground){.dataset = dataset,
                       .sites = arena_list(arena),
                       .by_column = ARENA_ARRAY(arena, const Site *, dataset->columns->len)};
    for (guint i = 0; i < dataset->columns->len; i++) {
        const Column *column = dataset_column(dataset, i);
        if (!column->subject)
            continue;
        ground->by_column[i] = site_new(&surveyor, column);
        g_ptr_array_add(ground->sites, (void *)ground->by_column[i]);
        ground->longest_cell = MAX(ground->longest_cell, column->longest);
        ground->largest_pool = MAX(ground->largest_pool, MAX(column->keys.count, column->values.count));
    }
    for (guint i = 0; i < ground->sites->len; i++) {
        Site *site = ground->sites->pdata[i];
        find_relatives(site, ground->sites);
        ground->widest_row = MAX(ground->widest_row, site->row->len);
    }
    return ground;
}

const Site *ground_site(const Ground *ground, const Column *column) {
    return ground->by_column[column->index];
}

// Whether the value is next to one that the cell has, or to its key.
static bool site_is_near(const Site *site, uint32_t key, uint32_t value) {
    const Cell cell = site->column->cells[key];
    for (uint32_t i = 0; i < cell.count; i++)
        if (cell.items[i] == value ||
            cell_has(hops_from(site->hops[HOP_VALUES_LAYOUT], cell.items[i]), value) ||
            cell_has(hops_from(site->hops[HOP_VALUES_CONTROL], cell.items[i]), value))
            return true;
    return cell_has(hops_from(site->hops[HOP_NEAR], key), value);
}

bool ground_is_near(const Ground *ground, const Mutant *mutant) {
    for (const Edit *edit = mutant->edits; edit < mutant->edits + mutant->count; edit++)
        for (uint32_t i = 0; i < edit->cell.count; i++)
            if (!cell_has(edit_before(edit), edit->cell.items[i]) &&
                !site_is_near(ground_site(ground, edit->column), edit->key, edit->cell.items[i]))
                return false;
    return true;
}
