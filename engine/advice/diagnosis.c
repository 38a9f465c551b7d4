#include "engine/advice/diagnosis.h"

#include "engine/advice/advice.h"
#include "engine/advice/guards.h"
#include "engine/advice/sides.h"
#include "engine/describe.h"

typedef struct Record {
    uint32_t index;
    uint64_t detected;
    uint64_t alone;  // faults that no other rule detects
    Word *company;   // the rules that detect every fault that this one does
    GPtrArray *sets; // that it is in
    uint64_t violations;
    bool reads_subject;
    bool drawn; // it reads a column of which a row is a sample
    bool guard_true;
    bool spare;
} Record;

static void enter_set(Record *records, const KillSet *set, Word *members, uint32_t words) {
    bits_clear(members, words);
    bits_add_all(members, set->rules.items, set->rules.count);
    for (uint32_t i = 0; i < set->rules.count; i++) {
        Record *record = &records[set->rules.items[i]];
        for (uint32_t w = 0; w < words; w++)
            record->company[w] = record->sets->len ? record->company[w] & members[w] : members[w];
        record->detected += set->faults;
        record->alone += set->rules.count == 1 ? set->faults : 0;
        g_ptr_array_add(record->sets, (void *)set);
    }
}

static void enter_readers(Record *records, const KillColumn *column) {
    for (guint i = 0; i < column->readers->len; i++) {
        Record *record = &records[g_array_index(column->readers, uint32_t, i)];
        record->reads_subject = true;
        for (guint r = 0; r < column->rows->len; r++)
            record->drawn |= ((const KillRow *)column->rows->pdata[r])->drawn;
    }
}

static void enter_station(Record *records, const Kills *kills, const Station *station) {
    for (guint i = 0; i < station->rules->len; i++) {
        const Rule *rule = station->rules->pdata[i];
        Record *record = &records[kills_find_rule(kills, rule->text->name)];
        record->violations += judge_known(station->judge, i)->bindings->len;
        record->guard_true = record->guard_true || record->violations || !guard_never_true(rule);
    }
}

static bool is_covered_without(const Record *records, const Record *record) {
    for (guint s = 0; s < record->sets->len; s++) {
        const Cell rules = ((const KillSet *)record->sets->pdata[s])->rules;
        uint32_t staying = 0;
        for (uint32_t i = 0; i < rules.count; i++)
            staying += !records[rules.items[i]].spare;
        if (staying < 2)
            return false;
    }
    return true;
}

// Of equals, the later goes first, so that the first written stays.
static int weakest_first(const void *a, const void *b) {
    const Record *x = *(const Record *const *)a, *y = *(const Record *const *)b;
    return x->detected != y->detected ? (x->detected > y->detected) - (x->detected < y->detected)
                                      : (x->index < y->index) - (x->index > y->index);
}

// Rules that could each go may cover one another, so those that can all go at once are chosen one by one.
static void choose_spares(Record *records, uint32_t count) {
    g_autoptr(GPtrArray) order = g_ptr_array_new();
    for (uint32_t i = 0; i < count; i++)
        if (records[i].detected && !records[i].alone)
            g_ptr_array_add(order, &records[i]);
    g_ptr_array_sort(order, weakest_first);
    for (guint i = 0; i < order->len; i++)
        ((Record *)order->pdata[i])->spare = is_covered_without(records, order->pdata[i]);
}

static json_t *describe_rule(const Kills *kills, const Record *records, const Record *record) {
    const RuleText *text = kills->rules->pdata[record->index];
    json_t *equal = json_array(), *stronger = json_array();
    BITS_EACH(other, record->company, bits_words(kills->rules->len)) {
        if (other != record->index)
            json_array_append_new(bits_has(records[other].company, record->index) ? equal : stronger,
                                  json_string(((const RuleText *)kills->rules->pdata[other])->name));
    }
    const char *status = !record->reads_subject ? "not_run"
                         : !record->detected    ? "detects_nothing"
                         : !record->alone       ? "subsumed"
                                                : "needed";
    return json_pack("{s:s, s:o, s:s, s:o, s:o, s:o, s:o, s:b, s:b, s:o, s:b}", "name", text->name, "place",
                     describe_place(text->place), "status", status, "detected", json_count(record->detected),
                     "alone", json_count(record->alone), "equal_to", equal, "subsumed_by", stronger, "spare",
                     record->spare, "guard_never_true", !record->guard_true, "violations",
                     json_count(record->violations), "drawn", record->drawn);
}

static json_t *describe_unread(const Kills *kills) {
    json_t *unread = json_array();
    for (guint i = 0; i < kills->columns->len; i++) {
        const KillColumn *column = kills->columns->pdata[i];
        if (!column->readers->len)
            json_array_append_new(unread, json_string(column->name));
    }
    return unread;
}

json_t *diagnosis_describe(const Kills *kills, const Workspace *workspace) {
    g_autoptr(Arena) arena = arena_new();
    const uint32_t count = kills->rules->len, words = bits_words(count);
    Record *records = ARENA_ARRAY(arena, Record, count);
    Word *members = ARENA_ARRAY(arena, Word, words);
    for (uint32_t i = 0; i < count; i++)
        records[i] = (Record){i, .company = ARENA_ARRAY(arena, Word, words), .sets = arena_list(arena)};
    uint64_t faults = 0, detected = 0;
    for (guint i = 0; i < kills->sets->len; i++) {
        const KillSet *set = &g_array_index(kills->sets, KillSet, i);
        enter_set(records, set, members, words);
        faults += set->faults;
        detected += set->rules.count ? set->faults : 0;
    }
    for (guint i = 0; i < kills->columns->len; i++)
        enter_readers(records, kills->columns->pdata[i]);
    for (guint i = 0; i < workspace->stations->len; i++)
        enter_station(records, kills, workspace->stations->pdata[i]);
    choose_spares(records, count);
    json_t *rules = json_array();
    uint32_t falls = 0;
    for (uint32_t i = 0; i < count; i++) {
        json_array_append_new(rules, describe_rule(kills, records, &records[i]));
        falls += records[i].alone > 0;
    }
    return json_pack("{s:o, s:o, s:b, s:o, s:o, s:o, s:{s:o, s:b}}", "faults", json_count(faults), "detected",
                     json_count(detected), "drawn", kills->drawn, "rules", rules, "unread_columns",
                     describe_unread(kills), "one_sided", sides_describe(kills, workspace->project),
                     "applicability", "falls", json_count(falls), "passed", falls > 0);
}

Outcome diagnose_rules(Arena *arena, const Request *request, Diagnostics *diagnostics) {
    const Workspace *workspace =
        workspace_open(arena, request, NEED_INPUT | NEED_SUBJECT | NEED_RULES, diagnostics);
    const Kills *kills = workspace ? kills_gather(workspace, request, diagnostics) : NULL;
    if (!kills)
        return (Outcome){0};
    json_t *document = workspace_document(workspace, "diagnose");
    json_object_set_new(document, "seed", json_count(request->seed));
    json_object_set_new(document, "diagnosis", diagnosis_describe(kills, workspace));
    return (Outcome){document, false};
}
