// All the values that one path leads to are looked at together, as a group, so that every record of a table
// is read alike.
#include "datasets/formats/records/discover.h"

#include "datasets/formats/records/path.h"

#include <string.h>

enum { MOST_STATES = 8 };

typedef struct Group {
    const char *name;
    Place place;
    GPtrArray *nodes; // lists are taken apart, and nulls left out
    guint owners;     // how many maps have the name
    bool repeated;    // in a list, or twice in one element
    bool has_text;
    bool has_maps;
    const Tree *last_owner;
} Group;

typedef struct Finder {
    Arena *arena;
    bool is_xml;
    GPtrArray *tables; // NULL where none may be added
    GPtrArray *strays;
} Finder;

static bool has_text(const Tree *node) {
    return !node->is_null && node->text[strspn(node->text, " \t\n")];
}

static void add_node(Group *group, const Tree *node) {
    group->repeated |= node->tag == TREE_LIST;
    for (guint i = 0; node->tag == TREE_LIST && i < tree_count(node); i++)
        add_node(group, tree_item(node, i));
    if (node->tag == TREE_LIST || node->is_null)
        return;
    group->has_text |= has_text(node);
    group->has_maps |= node->tag == TREE_MAP;
    g_ptr_array_add(group->nodes, (void *)node);
}

static Group *group_new(Arena *arena, const char *name, Place place) {
    const Group group = {.name = name, .place = place, .nodes = arena_list(arena)};
    return arena_copy(arena, &group, sizeof group);
}

static GPtrArray *fields_of(const Finder *finder, const GPtrArray *nodes) {
    GPtrArray *groups = arena_list(finder->arena);
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint n = 0; n < nodes->len; n++) {
        const Tree *owner = nodes->pdata[n];
        for (guint i = 0; owner->tag == TREE_MAP && i < tree_count(owner); i++) {
            const Tree *entry = tree_item(owner, i);
            Group *group = g_hash_table_lookup(by_name, entry->key->text);
            if (!group) {
                group = group_new(finder->arena, entry->key->text, entry->key->place);
                g_hash_table_insert(by_name, (void *)group->name, group);
                g_ptr_array_add(groups, group);
            }
            group->repeated |= group->last_owner == owner;
            group->owners += group->last_owner != owner;
            group->last_owner = owner;
            add_node(group, entry);
        }
    }
    return groups;
}

static bool is_single(const Group *field) {
    return field->has_text && !field->has_maps && !field->repeated;
}

static const Group *field_named(const GPtrArray *fields, const char *name) {
    for (guint i = 0; i < fields->len; i++)
        if (!g_ascii_strcasecmp(((const Group *)fields->pdata[i])->name, name) && is_single(fields->pdata[i]))
            return fields->pdata[i];
    return NULL;
}

static bool names_id(const char *name) {
    return !g_ascii_strcasecmp(name, "id") || !g_ascii_strcasecmp(name, "ref");
}

// In the order of the file.
static GPtrArray *distinct_texts(const Finder *finder, const GPtrArray *nodes) {
    GPtrArray *texts = arena_list(finder->arena);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < nodes->len; i++) {
        char *text = g_strstrip(arena_string(finder->arena, ((const Tree *)nodes->pdata[i])->text));
        if (*text && g_hash_table_add(seen, text))
            g_ptr_array_add(texts, text);
    }
    return texts;
}

static bool tells_apart(const Finder *finder, const Group *field, guint records) {
    return field && is_single(field) && distinct_texts(finder, field->nodes)->len == records;
}

// An `id` is the key even where one is missing or stands twice, so that the slip is reported.
static const Group *key_among(const Finder *finder, const GPtrArray *fields, guint records) {
    static const char *const NAMES[] = {"key", "name", "code", "number"};
    if (field_named(fields, "id") || !fields->len)
        return field_named(fields, "id");
    for (guint i = 0; i < fields->len; i++) {
        const char *name = ((const Group *)fields->pdata[i])->name;
        if (g_regex_match_simple("([-_ ][iI][dD]|[a-z]I[dD])$", name, 0, 0) &&
            tells_apart(finder, fields->pdata[i], records))
            return fields->pdata[i];
    }
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++)
        if (tells_apart(finder, field_named(fields, NAMES[i]), records))
            return field_named(fields, NAMES[i]);
    return tells_apart(finder, fields->pdata[0], records) ? fields->pdata[0] : NULL;
}

static const char *joined(const Finder *finder, const char *before, const char *mark, const char *after) {
    return *before ? arena_printf(finder->arena, "%s%s%s", before, mark, after) : after;
}

static const char *step_to(const Finder *finder, const char *path, const char *name) {
    return joined(finder, path, "/", *name ? path_quote(finder->arena, name) : "*[$key=]");
}

// Two headers can be one where a step was left out of either. Their paths differ.
static void add_column(Mapping *mapping, MappedColumn column) {
    for (guint i = 0; i < mapping->columns->len; i++) {
        MappedColumn *other = &g_array_index(mapping->columns, MappedColumn, i);
        if (column.path && other->path && !strcmp(other->header, column.header)) {
            other->header = other->path;
            column.header = column.path;
        }
    }
    g_array_append_val(mapping->columns, column);
}

// The few values of a field that says how something lies or is, such as normal and reverse; or NULL.
static const GPtrArray *states_of(const Finder *finder, const GPtrArray *nodes) {
    const GPtrArray *states = distinct_texts(finder, nodes);
    for (guint i = 0; i < nodes->len; i++)
        if (!has_text(nodes->pdata[i]) || ((const Tree *)nodes->pdata[i])->tag != TREE_TEXT)
            return NULL;
    for (guint i = 0; i < states->len; i++)
        if (g_regex_match_simple("^-?\\d", states->pdata[i], 0, 0) && strcmp(states->pdata[i], "0") != 0 &&
            strcmp(states->pdata[i], "1") != 0)
            return NULL;
    return states->len && states->len <= MOST_STATES ? states : NULL;
}

// `{P1: normal, P2: reverse}` gives a column of points for each position.
static bool split_named_states(const Finder *finder, Mapping *mapping, MappedColumn at,
                               const GPtrArray *fields) {
    g_autoptr(GPtrArray) values = g_ptr_array_new();
    for (guint i = 0; i < fields->len; i++) {
        const Group *field = fields->pdata[i];
        if (!is_single(field) || !strpbrk(field->name, "0123456789"))
            return false;
        g_ptr_array_extend(values, field->nodes, NULL, NULL);
    }
    const GPtrArray *states = states_of(finder, values);
    for (guint i = 0; states && i < states->len; i++)
        add_column(mapping, (MappedColumn){joined(finder, at.header, ">", states->pdata[i]),
                                           arena_printf(finder->arena, "%s/*[.=%s]/$key", at.path,
                                                        path_quote(finder->arena, states->pdata[i])),
                                           at.place, true, false});
    return states != NULL;
}

// So does `[{id: P1, position: normal}, …]`.
static bool split_listed_states(const Finder *finder, Mapping *mapping, MappedColumn at, const Group *group,
                                const GPtrArray *fields) {
    if (fields->len != 2 || !(group->repeated || finder->is_xml))
        return false;
    const bool id_last = names_id(((const Group *)fields->pdata[1])->name) ||
                         !g_ascii_strcasecmp(((const Group *)fields->pdata[1])->name, "name");
    const Group *id = fields->pdata[id_last];
    const Group *state = fields->pdata[!id_last];
    const bool complete = is_single(id) && is_single(state) && id->nodes->len == group->nodes->len &&
                          state->nodes->len == group->nodes->len;
    const GPtrArray *states =
        complete && (group->repeated || names_id(id->name)) ? states_of(finder, state->nodes) : NULL;
    for (guint i = 0; states && i < states->len; i++) {
        const char *chosen =
            arena_printf(finder->arena, "%s[%s=%s]", at.path, step_to(finder, "", state->name),
                         path_quote(finder->arena, states->pdata[i]));
        add_column(mapping, (MappedColumn){joined(finder, at.header, ">", states->pdata[i]),
                                           step_to(finder, chosen, id->name), at.place, true, false});
    }
    return states != NULL;
}

static void add_table(const Finder *finder, const char *name, const char *path, const GPtrArray *records,
                      bool by_name);

static void add_field(const Finder *finder, Mapping *mapping, MappedColumn at, const Group *group) {
    at.place = group->place;
    at.of_ids = names_id(group->name);
    if (group->has_text || !group->has_maps)
        add_column(mapping, at);
    const GPtrArray *fields = fields_of(finder, group->nodes);
    if (split_named_states(finder, mapping, at, fields) ||
        split_listed_states(finder, mapping, at, group, fields))
        return;
    const Group *id = field_named(fields, "id");
    if (finder->tables && group->repeated && fields->len > 1 && tells_apart(finder, id, group->nodes->len)) {
        add_column(mapping,
                   (MappedColumn){at.header, step_to(finder, at.path, id->name), at.place, true, false});
        add_table(finder, group->name, joined(finder, mapping->records, "/", at.path), group->nodes, false);
        return;
    }
    for (guint i = 0; i < fields->len; i++) {
        const Group *field = fields->pdata[i];
        const bool only_wraps =
            fields->len == 1 && !group->has_text && (finder->is_xml || names_id(field->name));
        add_field(
            finder, mapping,
            (MappedColumn){.header = only_wraps ? at.header : joined(finder, at.header, ">", field->name),
                           .path = step_to(finder, at.path, field->name)},
            field);
    }
}

static void map_records(const Finder *finder, const GPtrArray *records, Mapping *mapping) {
    const Place place = records->len ? ((const Tree *)records->pdata[0])->place : NOWHERE;
    Group *all = group_new(finder->arena, mapping->name ? mapping->name : "value", place);
    for (guint i = 0; i < records->len; i++)
        add_node(all, records->pdata[i]);
    const GPtrArray *fields = fields_of(finder, all->nodes);
    const Group *key = mapping->by_name ? NULL : key_among(finder, fields, records->len);
    mapping->columns = arena_vector(finder->arena, sizeof(MappedColumn));
    add_column(mapping,
               key ? (MappedColumn){key->name, step_to(finder, "", key->name), key->place, true, false}
                   : (MappedColumn){mapping->by_name ? "$key" : "$number", mapping->by_name ? "$key" : NULL,
                                    place, true, false});
    if (all->has_text)
        add_column(mapping, (MappedColumn){mapping->by_name ? all->name : "text", ".", place, false, false});
    for (guint i = 0; i < fields->len; i++) {
        const Group *field = fields->pdata[i];
        if (field != key)
            add_field(finder, mapping,
                      (MappedColumn){.header = field->name, .path = step_to(finder, "", field->name)}, field);
    }
}

static bool is_taken(const Finder *finder, const char *name) {
    for (guint i = 0; i < finder->tables->len; i++)
        if (!g_strcmp0(((const Mapping *)finder->tables->pdata[i])->name, name))
            return true;
    return false;
}

static void add_table(const Finder *finder, const char *name, const char *path, const GPtrArray *records,
                      bool by_name) {
    Mapping *mapping = ARENA_NEW(finder->arena, Mapping);
    *mapping =
        (Mapping){.name = name && is_taken(finder, name) ? path : name, .records = path, .by_name = by_name};
    g_ptr_array_add(finder->tables, mapping);
    map_records(finder, records, mapping);
}

void entries_of(const GPtrArray *maps, GPtrArray *entries) {
    for (guint i = 0; i < maps->len; i++)
        if (((const Tree *)maps->pdata[i])->tag == TREE_MAP)
            g_ptr_array_extend(entries, ((const Tree *)maps->pdata[i])->items, NULL, NULL);
}

// Whether the entries of one map are records: maps that have plain fields in common, or lists of names. Names
// such as R1 and R2 are evidence enough.
static bool holds_named_records(const Finder *finder, const GPtrArray *fields, const GPtrArray *entries) {
    guint maps = 0;
    guint lists = 0;
    guint numbered = 0;
    for (guint i = 0; i < fields->len; i++) {
        const Group *field = fields->pdata[i];
        if (field->repeated && (field->has_maps || finder->is_xml))
            return false;
        maps += field->has_maps || !field->nodes->len;
        lists += field->repeated || !field->nodes->len;
        numbered += strpbrk(field->name, "0123456789") != NULL;
    }
    if (numbered == fields->len || lists == fields->len || maps < fields->len)
        return fields->len && (numbered == fields->len || lists == fields->len);
    const GPtrArray *inner = fields_of(finder, entries);
    for (guint i = 0; i < inner->len && !finder->is_xml; i++) {
        const Group *field = inner->pdata[i];
        if (field->has_text && 2 * field->owners > fields->len && !strpbrk(field->name, "0123456789"))
            return true;
    }
    return false;
}

static void search(const Finder *finder, const Group *group, const char *path, bool alone) {
    const GPtrArray *fields = fields_of(finder, group->nodes);
    GPtrArray *entries = arena_list(finder->arena);
    entries_of(group->nodes, entries);
    const bool lone_record = finder->is_xml && field_named(fields, "id") && (alone || fields->len > 1);
    if (group->has_maps && (group->repeated || (lone_record && *path))) {
        add_table(finder, group->name, *path ? path : ".", group->nodes, false);
    } else if (holds_named_records(finder, fields, entries)) {
        add_table(finder, group->name, joined(finder, path, "/", "*"), entries, true);
    } else {
        if (group->has_text)
            g_ptr_array_add(finder->strays, group->nodes->pdata[0]);
        for (guint i = 0; i < fields->len; i++)
            search(finder, fields->pdata[i], step_to(finder, path, ((const Group *)fields->pdata[i])->name),
                   fields->len == 1);
    }
}

GPtrArray *discover_tables(Arena *arena, const Tree *root, GPtrArray *strays) {
    const Finder finder = {arena, root->key != NULL, arena_list(arena), strays};
    Group *whole = group_new(arena, NULL, root->place);
    add_node(whole, root);
    search(&finder, whole, "", true);
    return finder.tables;
}

void discover_columns(Arena *arena, const Tree *root, const GPtrArray *records, Mapping *mapping) {
    map_records(&(Finder){.arena = arena, .is_xml = root->key != NULL}, records, mapping);
}
