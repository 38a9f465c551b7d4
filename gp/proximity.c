#include "gp/proximity.h"

// A search takes at least FEWEST neighbours, and then those that tie with the last.
enum { FEWEST = 4, MOST = 16, MOST_VISITED = 256, FARTHEST = 32 };

typedef struct Tie {
    uint32_t to;
    uint32_t cost;
} Tie;

typedef struct Link {
    uint32_t from;
    Tie tie;
} Link;

typedef struct Known {
    const Domain *from;
    const Domain *to;
    Hops hops;
} Known;

struct Proximity {
    Arena *arena;
    const Dataset *dataset;
    uint32_t *firsts; // for each type, the node of its first element; then the number of nodes
    uint32_t *starts;
    Tie *ties;
    GArray *known;
};

static uint32_t first_node(const Proximity *proximity, const Domain *domain) {
    guint index = 0;
    g_ptr_array_find(proximity->dataset->domains, domain, &index);
    return proximity->firsts[index];
}

static uint32_t node_count(const Proximity *proximity) {
    return proximity->firsts[proximity->dataset->domains->len];
}

// One element within the keys or the values of a column, and how to get at it.
typedef struct End {
    const Domain *domain;
    uint32_t path; // its bits choose the halves of pairs, up to a leading 1
    bool of_key;
} End;

static void find_ends(const Type *type, End end, uint32_t bit, GArray *ends) {
    if (type->tag == TYPE_NAMED) {
        end = (End){type->domain, end.path | bit, end.of_key};
        g_array_append_val(ends, end);
    } else if (type->tag == TYPE_PAIR && bit < (1U << 8)) {
        find_ends(type->first, end, bit << 1, ends);
        find_ends(type->second, (End){NULL, end.path | bit, end.of_key}, bit << 1, ends);
    }
}

static uint32_t element_at(const Column *column, End end, uint32_t key, uint32_t value) {
    Value part = end.of_key ? column->keys.items[key] : column->values.items[value];
    for (uint32_t path = end.path; path > 1; path >>= 1)
        part = part.items[path & 1];
    return (uint32_t)part.number;
}

static bool is_hub(uint32_t fan, uint32_t size) {
    return (fan > 2 && fan >= size) || (fan > 8 && fan > size / 4);
}

static void link_ends(const Proximity *proximity, const Column *column, const End ends[2], GArray *links) {
    const uint32_t sizes[2] = {ends[0].domain->elements->len, ends[1].domain->elements->len};
    const uint32_t firsts[2] = {first_node(proximity, ends[0].domain), first_node(proximity, ends[1].domain)};
    g_autofree uint32_t *left = g_new0(uint32_t, (size_t)sizes[0] + 1);
    g_autofree uint32_t *right = g_new0(uint32_t, (size_t)sizes[1] + 1);
    g_autoptr(GArray) pairs = g_array_new(false, false, sizeof(uint32_t[2]));
    for (uint32_t key = 0; key < column->keys.count; key++) {
        for (uint32_t i = 0; i < column->cells[key].count; i++) {
            const uint32_t value = column->cells[key].items[i];
            const uint32_t pair[2] = {element_at(column, ends[0], key, value),
                                      element_at(column, ends[1], key, value)};
            left[pair[0]]++;
            right[pair[1]]++;
            g_array_append_vals(pairs, pair, 1);
        }
    }
    for (guint i = 0; i < pairs->len; i++) {
        const uint32_t *pair = &g_array_index(pairs, uint32_t, 2 * (size_t)i);
        const uint32_t fans[2] = {left[pair[0]], right[pair[1]]};
        const uint32_t cost = 1 + g_bit_storage(MAX(fans[0], fans[1]));
        for (int side = 0; side < 2; side++) {
            const Link link = {firsts[side] + pair[side], {firsts[!side] + pair[!side], cost}};
            if (!is_hub(fans[side], sizes[!side]))
                g_array_append_val(links, link);
        }
    }
}

static void link_column(const Proximity *proximity, const Column *column, GArray *links) {
    g_autoptr(GArray) ends = g_array_new(false, false, sizeof(End));
    find_ends(column->key_type, (End){.of_key = true}, 1, ends);
    find_ends(column->value_type, (End){.of_key = false}, 1, ends);
    for (guint a = 0; a < ends->len; a++) {
        for (guint b = a + 1; b < ends->len; b++) {
            const End pair[2] = {g_array_index(ends, End, a), g_array_index(ends, End, b)};
            if (pair[0].domain != proximity->dataset->boolean &&
                pair[1].domain != proximity->dataset->boolean)
                link_ends(proximity, column, pair, links);
        }
    }
}

// Many columns tie the same two elements. Only the first of the cheapest ties can matter to a search.
static void drop_repeats(Proximity *proximity) {
    uint32_t *starts = proximity->starts;
    Tie *ties = proximity->ties;
    g_autofree uint32_t *least = g_new0(uint32_t, node_count(proximity) + 1);
    uint32_t kept = 0;
    for (uint32_t node = 0, from = 0; node < node_count(proximity); node++) {
        for (uint32_t t = from; t < starts[node + 1]; t++)
            least[ties[t].to] = least[ties[t].to] ? MIN(least[ties[t].to], ties[t].cost) : ties[t].cost;
        for (; from < starts[node + 1]; from++) {
            if (ties[from].cost == least[ties[from].to]) {
                least[ties[from].to] = 0;
                ties[kept++] = ties[from];
            }
        }
        starts[node + 1] = kept;
    }
}

Proximity *proximity_new(Arena *arena, const Dataset *dataset, const GPtrArray *columns) {
    Proximity *proximity = ARENA_NEW(arena, Proximity);
    *proximity = (Proximity){.arena = arena,
                             .dataset = dataset,
                             .firsts = ARENA_ARRAY(arena, uint32_t, dataset->domains->len + 1),
                             .known = arena_vector(arena, sizeof(Known))};
    for (guint i = 0; i < dataset->domains->len; i++)
        proximity->firsts[i + 1] =
            proximity->firsts[i] + ((const Domain *)dataset->domains->pdata[i])->elements->len;
    g_autoptr(GArray) links = g_array_new(false, false, sizeof(Link));
    for (guint i = 0; i < columns->len; i++)
        link_column(proximity, columns->pdata[i], links);
    uint32_t *starts = ARENA_ARRAY(arena, uint32_t, node_count(proximity) + 2);
    proximity->ties = ARENA_ARRAY(arena, Tie, links->len);
    for (guint i = 0; i < links->len; i++)
        starts[g_array_index(links, Link, i).from + 2]++;
    for (uint32_t node = 0; node < node_count(proximity); node++)
        starts[node + 2] += starts[node + 1];
    for (guint i = 0; i < links->len; i++)
        proximity->ties[starts[g_array_index(links, Link, i).from + 1]++] = g_array_index(links, Link, i).tie;
    proximity->starts = starts;
    drop_repeats(proximity);
    return proximity;
}

// Dijkstra's search, with a bucket for each distance.
typedef struct Search {
    const Proximity *proximity;
    uint32_t low; // the nodes that are wanted
    uint32_t high;
    uint32_t *reached; // by which search, counted from 1
    uint8_t *distances;
    GArray *buckets[FARTHEST];
    GArray *found;
} Search;

static void reach(const Search *search, uint32_t source, uint32_t node, uint32_t distance) {
    if (distance >= FARTHEST || (search->reached[node] == source + 1 && search->distances[node] <= distance))
        return;
    search->reached[node] = source + 1;
    search->distances[node] = (uint8_t)distance;
    g_array_append_val(search->buckets[distance], node);
}

static void search_from(const Search *search, uint32_t source) {
    const Proximity *proximity = search->proximity;
    uint32_t found = 0;
    uint32_t visited = 0;
    reach(search, source, source, 0);
    for (uint32_t distance = 0; distance < FARTHEST; distance++) {
        GArray *bucket = search->buckets[distance];
        const bool wanted = found < FEWEST;
        for (guint i = 0; wanted && i < bucket->len && found < MOST; i++) {
            const uint32_t node = g_array_index(bucket, uint32_t, i);
            const uint32_t element = node - search->low;
            if (search->distances[node] != distance)
                continue;
            if (node != source && node >= search->low && node < search->high) {
                g_array_append_val(search->found, element);
                found++;
            }
            if (visited++ >= MOST_VISITED || found >= FEWEST)
                continue;
            for (uint32_t t = proximity->starts[node]; t < proximity->starts[node + 1]; t++)
                reach(search, source, proximity->ties[t].to, distance + proximity->ties[t].cost);
        }
        g_array_set_size(bucket, 0);
    }
}

static Hops search_all(const Proximity *proximity, const Domain *from, const Domain *to) {
    g_autoptr(Arena) scratch = arena_new();
    const uint32_t low = first_node(proximity, to);
    const uint32_t first = first_node(proximity, from);
    Search search = {.proximity = proximity,
                     .low = low,
                     .high = low + to->elements->len,
                     .reached = ARENA_ARRAY(scratch, uint32_t, node_count(proximity)),
                     .distances = ARENA_ARRAY(scratch, uint8_t, node_count(proximity)),
                     .found = arena_vector(scratch, sizeof(uint32_t))};
    for (size_t i = 0; i < FARTHEST; i++)
        search.buckets[i] = arena_vector(scratch, sizeof(uint32_t));
    uint32_t *starts = ARENA_ARRAY(proximity->arena, uint32_t, from->elements->len + 1);
    for (uint32_t element = 0; element < from->elements->len; element++) {
        search_from(&search, first + element);
        starts[element + 1] = search.found->len;
    }
    return (Hops){starts,
                  arena_copy(proximity->arena, search.found->data, search.found->len * sizeof(uint32_t))};
}

Hops proximity_hops(Proximity *proximity, const Domain *from, const Domain *to) {
    for (guint i = 0; i < proximity->known->len; i++) {
        const Known *known = &g_array_index(proximity->known, Known, i);
        if (known->from == from && known->to == to)
            return known->hops;
    }
    const Known known = {from, to, search_all(proximity, from, to)};
    g_array_append_val(proximity->known, known);
    return known.hops;
}

Hops hops_in_order(Arena *arena, uint32_t count) {
    uint32_t *starts = ARENA_ARRAY(arena, uint32_t, count + 1);
    uint32_t *items = ARENA_ARRAY(arena, uint32_t, 2 * (size_t)count);
    for (uint32_t i = 0, used = 0; i < count; i++) {
        if (i)
            items[used++] = i - 1;
        if (i + 1 < count)
            items[used++] = i + 1;
        starts[i + 1] = used;
    }
    return (Hops){starts, items};
}

Hops hops_none(Arena *arena, uint32_t count) {
    const uint32_t *zeros = ARENA_ARRAY(arena, uint32_t, count + 1);
    return (Hops){zeros, zeros};
}

Hops hops_or_else(Arena *arena, Hops first, Hops second, uint32_t count) {
    uint32_t *starts = ARENA_ARRAY(arena, uint32_t, count + 1);
    uint32_t *items = ARENA_ARRAY(arena, uint32_t, first.starts[count] + second.starts[count]);
    for (uint32_t i = 0; i < count; i++) {
        const Cell near = hops_from(first, i).count ? hops_from(first, i) : hops_from(second, i);
        for (uint32_t n = 0; n < near.count; n++)
            items[starts[i] + n] = near.items[n];
        starts[i + 1] = starts[i] + near.count;
    }
    return (Hops){starts, items};
}
