#include "tests/bench/sqlite/peer.h"

#include "base/embed.h"

#include <sqlite3.h>
#include <stdlib.h>

EMBED(ROUTE_QUERIES, "tests/bench/sqlite/routes.sql");

typedef struct Query {
    sqlite3_stmt *statement;
    int row; // the parameter that takes the key
    RuleMask rule;
} Query;

// A column as a table. Both statements take a key, and then the value of a set or the position in a list.
typedef struct Mirror {
    sqlite3_stmt *put;
    sqlite3_stmt *drop;
    GArray *queries;
} Mirror;

struct Peer {
    Arena *arena;
    const Station *station;
    sqlite3 *database;
    Mirror *mirrors;
    const Edit *applied;
};

static void require(bool condition, const char *what, const char *why) {
    if (!condition) {
        g_printerr("error: %s: %s\n", what, why);
        exit(2);
    }
}

static void execute(const Peer *peer, const char *sql) {
    const int status = sqlite3_exec(peer->database, sql, NULL, NULL, NULL);
    require(status == SQLITE_OK, sql, sqlite3_errmsg(peer->database));
}

static void finalize(void *statement) {
    sqlite3_finalize(statement);
}

static void close_database(void *database) {
    sqlite3_close_v2(database);
}

static sqlite3_stmt *prepare(const Peer *peer, const char *sql) {
    sqlite3_stmt *statement = NULL;
    const int status =
        sqlite3_prepare_v3(peer->database, sql, -1, SQLITE_PREPARE_PERSISTENT, &statement, NULL);
    require(status == SQLITE_OK, sql, sqlite3_errmsg(peer->database));
    return arena_adopt(peer->arena, statement, finalize);
}

// Whether it gives a row. It is not run beyond the first.
static bool step(sqlite3_stmt *statement) {
    const int status = sqlite3_step(statement);
    if (status != SQLITE_ROW && status != SQLITE_DONE)
        require(false, sqlite3_sql(statement), sqlite3_errstr(status));
    sqlite3_reset(statement);
    return status == SQLITE_ROW;
}

static void change(sqlite3_stmt *statement, int64_t key, int64_t second) {
    sqlite3_bind_int64(statement, 1, key);
    sqlite3_bind_int64(statement, 2, second);
    step(statement);
}

// Writes only the rows that differ.
static void rewrite(const Peer *peer, const Column *column, uint32_t key, Cell from, Cell to) {
    const Mirror *mirror = &peer->mirrors[column->index];
    const int64_t row = column->keys.items[key].number;
    const Value *values = column->values.items;
    const bool list = column->shape == SHAPE_LIST;
    for (uint32_t i = 0; i < from.count; i++)
        if (list ? i >= to.count : !cell_has(to, from.items[i]))
            change(mirror->drop, row, list ? i : values[from.items[i]].number);
    for (uint32_t i = 0; i < to.count; i++) {
        if (list ? i < from.count && from.items[i] == to.items[i] : cell_has(from, to.items[i]))
            continue;
        if (list)
            sqlite3_bind_int64(mirror->put, 3, values[to.items[i]].number);
        change(mirror->put, row, list ? i : values[to.items[i]].number);
    }
}

static void load_column(const Peer *peer, const Column *column) {
    Arena *arena = peer->arena;
    const char *name = column->identifier;
    const bool list = column->shape == SHAPE_LIST;
    execute(peer, arena_printf(arena, "create table %s(k int, %s) without rowid", name,
                               list ? "i int, v int, primary key(k, i)" : "v int, primary key(k, v)"));
    peer->mirrors[column->index] = (Mirror){
        prepare(peer, arena_printf(arena, "replace into %s values(?, ?%s)", name, list ? ", ?" : "")),
        prepare(peer, arena_printf(arena, "delete from %s where k = ? and %s = ?", name, list ? "i" : "v")),
        arena_vector(arena, sizeof(Query))};
    for (uint32_t key = 0; key < column->keys.count; key++)
        rewrite(peer, column, key, (Cell){0}, column->cells[key]);
}

static RuleMask find_rule(const Peer *peer, const char *name) {
    const GPtrArray *rules = peer->station->rules;
    guint index = 0;
    while (index < rules->len && !g_str_equal(((const Rule *)rules->pdata[index])->text->name, name))
        index++;
    require(index < rules->len, name, "the project has no such rule");
    return (RuleMask)1 << index;
}

static bool violated(const Query *query, const Column *column, uint32_t key) {
    sqlite3_bind_int64(query->statement, query->row, column->keys.items[key].number);
    return step(query->statement);
}

// The text is a line with the names of a rule and of columns, and then the SQL.
static void add_query(const Peer *peer, const char *text) {
    const Dataset *dataset = peer->station->dataset;
    g_auto(GStrv) parts = g_strsplit(text, "\n", 2);
    g_auto(GStrv) names = g_strsplit(parts[0], " ", -1);
    sqlite3_stmt *statement = prepare(peer, parts[1]);
    const Query query = {statement, sqlite3_bind_parameter_index(statement, ":r"), find_rule(peer, names[0])};
    for (int i = 1; i <= sqlite3_bind_parameter_count(statement); i++) {
        const char *name = sqlite3_bind_parameter_name(statement, i) + 1;
        const Element *element = g_hash_table_lookup(dataset->element_names, name);
        require(element || i == query.row, name, "the project has no such element");
        sqlite3_bind_int64(statement, i, element ? element->index : 0);
    }
    for (char **name = names + 1; *name; name++) {
        const Column *column = g_hash_table_lookup(dataset->column_names, *name);
        require(column, *name, "the project has no such column");
        g_array_append_val(peer->mirrors[column->index].queries, query);
        // So that any violation on a mutant is a new one.
        for (uint32_t key = 0; key < column->keys.count; key++)
            require(!violated(&query, column, key), names[0], "the unmutated data breaks it");
    }
}

Peer *peer_open(Arena *arena, const Station *station) {
    const Dataset *dataset = station->dataset;
    Peer *peer = ARENA_NEW(arena, Peer);
    *peer = (Peer){arena, station, .mirrors = ARENA_ARRAY(arena, Mirror, dataset->columns->len)};
    require(station->rules->len <= MOST_RULES, "the project", "it has more rules than a route table does");
    sqlite3_config(SQLITE_CONFIG_SINGLETHREAD);
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    require(sqlite3_open(":memory:", &peer->database) == SQLITE_OK, "SQLite", "cannot open a database");
    arena_adopt(arena, peer->database, close_database);
    // One transaction that never ends, and no journal: an edit is undone by its inverse.
    execute(peer,
            "pragma temp_store = memory; pragma journal_mode = off; pragma locking_mode = exclusive; begin");
    for (guint i = 0; i < dataset->columns->len; i++)
        load_column(peer, dataset_column(dataset, i));
    g_auto(GStrv) parts = g_strsplit(ROUTE_QUERIES, "\n-- rule ", -1);
    execute(peer, parts[0]);
    for (char **part = parts + 1; *part; part++)
        add_query(peer, *part);
    return peer;
}

RuleMask peer_judge(Peer *peer, const Edit *edit) {
    const Edit *last = peer->applied;
    const bool same_cell = last && last->column == edit->column && last->key == edit->key;
    if (last && !same_cell)
        rewrite(peer, last->column, last->key, last->cell, edit_before(last));
    rewrite(peer, edit->column, edit->key, same_cell ? last->cell : edit_before(edit), edit->cell);
    peer->applied = edit;
    const GArray *queries = peer->mirrors[edit->column->index].queries;
    RuleMask detecting = 0;
    for (guint i = 0; i < queries->len; i++) {
        const Query *query = &g_array_index(queries, Query, i);
        if (!(detecting & query->rule) && violated(query, edit->column, edit->key))
            detecting |= query->rule;
    }
    return detecting;
}
