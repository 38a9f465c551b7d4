#include "engine/mining/verdicts.h"

#include "base/lock.h"
#include "base/store.h"
#include "base/text.h"
#include "engine/describe.h"
#include "reports/document.h"

static const char HEADING[] = "# Wheeltap verdicts, format 1. Each is real-error, harmless or unsure.";
static const char *const NAMES[VERDICT_COUNT] = {"none", "real-error", "harmless", "unsure"};
enum { FORMAT_VERSION = 1 };

// The fields of a record, in the order in which they are written. "edits" takes a line for each.
typedef struct RecordField {
    const char *label;
    const char *key;
    json_type type;
} RecordField;

static const RecordField FIELDS[] = {{"about", "about", JSON_STRING},
                                     {"dataset", "dataset", JSON_STRING},
                                     {"count", "count", JSON_INTEGER},
                                     {"data", "data", JSON_OBJECT},
                                     {"edit", "edits", JSON_ARRAY}};

const char *verdict_name(Verdict verdict) {
    return NAMES[verdict];
}

Verdict verdict_named(const char *text) {
    g_autofree char *plain = g_strdelimit(g_strstrip(g_ascii_strdown(text, -1)), " _", '-');
    Verdict verdict = 0;
    while (verdict < VERDICT_COUNT && strcmp(plain, NAMES[verdict]) != 0)
        verdict++;
    return !strcmp(plain, "real") || !strcmp(plain, "error") ? VERDICT_REAL_ERROR : verdict;
}

static bool read_field(json_t *record, const RecordField *field, const char *text) {
    json_t *value = field->type == JSON_STRING ? json_string(text) : json_loads(text, JSON_DECODE_ANY, NULL);
    if (field->type != JSON_ARRAY)
        return !json_object_set_new(record, field->key, value) && json_typeof(value) == field->type;
    return !json_array_append_new(json_object_get(record, field->key), value) &&
           json_is_string(json_object_get(value, "column")) &&
           json_is_string(json_object_get(value, "key")) && json_is_array(json_object_get(value, "before")) &&
           json_is_array(json_object_get(value, "after"));
}

static bool read_line(Arena *arena, Block *block, const char *line) {
    const char *label = line + strspn(line, " \t");
    const size_t length = strcspn(label, ":");
    const char *text = label[length] ? label + length + 1 + strspn(label + length + 1, " \t") : "";
    if (g_str_has_prefix(label, "reason:")) {
        const char *earlier = block->ruling.reason;
        block->ruling.reason = arena_printf(arena, "%s%s%s", earlier, *earlier ? " " : "", text);
        return true;
    }
    for (const RecordField *field = FIELDS; field < FIELDS + G_N_ELEMENTS(FIELDS); field++)
        if (strlen(field->label) == length && !strncmp(label, field->label, length))
            return read_field(block->ruling.record, field, text);
    block->extras = arena_printf(arena, "%s\n%s", block->extras, line);
    return true;
}

static bool read_ruling(Arena *arena, Block *block) {
    g_auto(GStrv) lines = g_strsplit(block->text, "\n", -1);
    const size_t length = strcspn(lines[0], " \t");
    const char *id = arena_text(arena, lines[0], length);
    block->ruling =
        (Ruling){NULL, verdict_named(lines[0] + length), "", arena_json(arena, json_pack("{s:[]}", "edits"))};
    bool understood =
        g_regex_match_simple("^[sg]-[0-9a-f]+$", id, 0, 0) && block->ruling.verdict != VERDICT_COUNT;
    for (char **line = lines + 1; understood && *line; line++)
        understood = read_line(arena, block, g_strchomp(*line));
    understood = understood && (*id == 'g' || field_size(block->ruling.record, "edits"));
    block->ruling.id = understood ? id : NULL;
    return understood;
}

// A block is a line and the indented ones under it.
static uint32_t block_length(const char *start) {
    const char *end = start + strcspn(start, "\n");
    for (const char *next = end; *next;) {
        next += 1 + strspn(next + 1, " \t");
        if (*next != '\n' && next[-1] == '\n')
            break;
        const bool blank = !*next || *next == '\n';
        next += strcspn(next, "\n");
        end = blank ? end : next;
    }
    return (uint32_t)(end - start);
}

// Two blocks with one id, as a merge can leave them, count only if they agree.
static void check_twin(const Verdicts *verdicts, GHashTable *seen, Place place, Diagnostics *diagnostics) {
    Block *block = verdicts_block(verdicts, verdicts->blocks->len - 1);
    const guint earlier = GPOINTER_TO_UINT(g_hash_table_lookup(seen, block->ruling.id));
    Ruling *first = earlier ? &verdicts_block(verdicts, earlier - 1)->ruling : NULL;
    if (!first) {
        g_hash_table_insert(seen, (void *)block->ruling.id, GUINT_TO_POINTER(verdicts->blocks->len));
        return;
    }
    if (first->verdict != block->ruling.verdict) {
        diagnose_warning(diagnostics, place, "%s has two verdicts that differ, so it has none; remove one",
                         first->id);
        first->verdict = VERDICT_NONE;
    }
    block->ruling.verdict = VERDICT_NONE;
}

static bool check_version(const Source *source, Diagnostics *diagnostics) {
    const size_t prefix = strcspn(HEADING, "1");
    return strncmp(source->text, HEADING, prefix) != 0 ||
           g_ascii_strtoull(source->text + prefix, NULL, 10) <= FORMAT_VERSION ||
           diagnose_error(diagnostics, (Place){source, (uint32_t)prefix, 1},
                          "these verdicts are from a newer Wheeltap; upgrade to read them");
}

Verdicts *verdicts_read(Arena *arena, FileName file, Diagnostics *diagnostics) {
    Verdicts *verdicts = ARENA_NEW(arena, Verdicts);
    *verdicts = (Verdicts){arena, NULL, arena_vector(arena, sizeof(Block))};
    if (!g_file_test(file.path, G_FILE_TEST_EXISTS))
        return verdicts;
    const Source *source = verdicts->source = source_read(arena, file, diagnostics);
    if (!source || !check_version(source, diagnostics))
        return NULL;
    GHashTable *seen = arena_name_table(arena);
    for (uint32_t at = 0, length; (at += (uint32_t)strspn(source->text + at, "\n")) < source->length;
         at += length) {
        length = block_length(source->text + at);
        Block block = {.text = arena_text(arena, source->text + at, length), .extras = ""};
        const Place place = {source, at, (uint32_t)strcspn(block.text, "\n")};
        const char first = block.text[strspn(block.text, " \t\n")];
        if (first && first != '#' && !read_ruling(arena, &block))
            diagnose_warning(diagnostics, place,
                             "this entry is not understood; it is kept, and has no effect");
        g_array_append_val(verdicts->blocks, block);
        if (block.ruling.id)
            check_twin(verdicts, seen, place, diagnostics);
    }
    return verdicts;
}

const Ruling *verdicts_find(const Verdicts *verdicts, const char *id) {
    for (guint i = 0; i < verdicts->blocks->len; i++)
        if (!g_strcmp0(verdicts_block(verdicts, i)->ruling.id, id))
            return &verdicts_block(verdicts, i)->ruling;
    return NULL;
}

static void write_value(GString *out, Arena *arena, const char *label, const json_t *value) {
    const char *text = json_string_value(value);
    g_autofree char *dumped = text ? NULL : json_dumps(value, JSON_ENCODE_ANY);
    g_string_append_printf(out, "\n  %s: %s", label, text ? text_tidy(arena, text, strlen(text)) : dumped);
}

static const char *block_text(Arena *arena, const Ruling *ruling, const char *extras) {
    g_autoptr(GString) out = g_string_new(NULL);
    g_autoptr(json_t) reason = json_text(ruling->reason);
    g_string_printf(out, "%s %s", ruling->id, NAMES[ruling->verdict]);
    if (*ruling->reason)
        write_value(out, arena, "reason", reason);
    for (const RecordField *field = FIELDS; field < FIELDS + G_N_ELEMENTS(FIELDS); field++) {
        const json_t *value = json_object_get(ruling->record, field->key);
        for (size_t i = 0; i < json_array_size(value); i++)
            write_value(out, arena, field->label, json_array_get(value, i));
        if (value && !json_is_array(value) && !json_is_null(value))
            write_value(out, arena, field->label, value);
    }
    return arena_printf(arena, "%s%s", out->str, extras);
}

static void set_ruling(const Verdicts *verdicts, Ruling ruling) {
    const char *extras = "";
    guint at = verdicts->blocks->len;
    for (guint i = verdicts->blocks->len; i-- > 0;) {
        const Block *block = verdicts_block(verdicts, i);
        const int order = block->ruling.id ? strcmp(block->ruling.id, ruling.id) : -1;
        at = order >= 0 ? i : at;
        if (order)
            continue;
        ruling.record = ruling.record ? ruling.record : block->ruling.record;
        ruling.reason = ruling.reason ? ruling.reason : block->ruling.reason;
        extras = arena_printf(verdicts->arena, "%s%s", block->extras, extras);
        g_array_remove_index(verdicts->blocks, i);
    }
    ruling.reason = ruling.reason ? ruling.reason : "";
    const Block block = {block_text(verdicts->arena, &ruling, extras), ruling, extras};
    if (ruling.verdict != VERDICT_NONE)
        g_array_insert_val(verdicts->blocks, at, block);
}

static bool is_comment(const Block *block) {
    return *block->text == '#';
}

bool verdicts_record(FileName file, const Ruling *rulings, size_t count, Diagnostics *diagnostics) {
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Lock) lock = lock_take(file.path, diagnostics);
    const Verdicts *verdicts = lock ? verdicts_read(arena, file, diagnostics) : NULL;
    if (!verdicts)
        return false;
    for (size_t i = 0; i < count; i++)
        set_ruling(verdicts, rulings[i]);
    g_autoptr(GString) out = g_string_new(NULL);
    if (!verdicts->source || !verdicts->source->length)
        g_string_printf(out, "%s\n", HEADING);
    for (guint i = 0; i < verdicts->blocks->len; i++) {
        const Block *block = verdicts_block(verdicts, i);
        const bool joined = i && is_comment(block - 1) && is_comment(block);
        g_string_append_printf(out, "%s%s\n", out->len && !joined ? "\n" : "", block->text);
    }
    return store_write_bytes(file.path, out->str, out->len, diagnostics);
}
