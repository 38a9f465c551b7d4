#include "datasets/tables/cells.h"

#include "base/text.h"
#include "datasets/tables/html.h"
#include "datasets/tables/number.h"

#include <string.h>

static const char MARKS[] = ",;\n";

typedef enum Cut { CUT_NOWHERE, CUT_AT_MARKS, CUT_AT_BLANKS, CUT_AS_DECLARED } Cut;

const char *cell_plain(Arena *arena, const char *text) {
    const char *plain = html_plain(arena, text, false).text;
    return text_tidy(arena, plain, strlen(plain));
}

// Word processors turn a lone hyphen into a dash.
bool cell_means_empty(const char *plain) {
    return !*plain || !strcmp(plain, "-") || !strcmp(plain, "–") || !strcmp(plain, "—");
}

static const char *tidy(const TableReader *reader, const char *text) {
    return text_tidy(reader->arena, text, strlen(text));
}

static void add_text(const TableReader *reader, GArray *texts, Field field, uint32_t row) {
    const Answer struck = reader->table->declaration->struck;
    const PlainText plain = reader->table->grid->origin == GRID_RECORDS
                                ? (PlainText){field.text, false}
                                : html_plain(reader->arena, field.text, struck == ANSWER_NO);
    if (plain.struck && struck == ANSWER_OPEN)
        diagnose_warning(reader->diagnostics, field.place, STRUCK_WARNING);
    const Item item = {plain.text, field.place, row};
    if (!cell_means_empty(tidy(reader, plain.text)))
        g_array_append_val(texts, item);
}

// The cells that hold something, uncut. A cell that is merged over rows of one key counts once.
static GArray *gather(const TableReader *reader, Slot *slot) {
    const Table *table = reader->table;
    GArray *texts = arena_vector(reader->arena, sizeof(Item));
    slot->cells = ARENA_ARRAY(reader->arena, Place, table->rows);
    for (uint32_t row = 0; row < table->rows; row++) {
        const Row *line = table->lines[row];
        const bool same_key =
            row && !strcmp(slot_item(table->key, row)->text, slot_item(table->key, row - 1)->text);
        slot->cells[row] = row_field(line, slot->position).place;
        for (uint32_t i = 0; line->lists && i < line->lists[slot->position].count; i++)
            add_text(reader, texts, line->lists[slot->position].fields[i], row);
        for (uint32_t i = 0; !line->lists && i < slot->span; i++)
            if (!(row_join(line, slot->position + i) & ((i ? JOIN_LEFT : 0U) | (same_key ? JOIN_ABOVE : 0U))))
                add_text(reader, texts, row_field(line, slot->position + i), row);
    }
    return texts;
}

static bool lists_own_keys(const TableReader *reader, const GArray *texts) {
    g_autoptr(GHashTable) keys = g_hash_table_new(g_str_hash, g_str_equal);
    for (uint32_t row = 0; row < reader->table->rows; row++)
        g_hash_table_add(keys, (void *)slot_item(reader->table->key, row)->text);
    for (guint i = 0; i < texts->len; i++) {
        g_auto(GStrv) parts = g_strsplit(tidy(reader, g_array_index(texts, Item, i).text), ",", -1);
        for (char **part = parts; *part; part++)
            if (!g_hash_table_contains(keys, *part))
                return false;
    }
    return true;
}

// Whether 12,5 is one number. Where commas part the fields it is not, as such a locale has decimal points.
static bool guess_decimal_comma(const TableReader *reader, const Slot *slot, const GArray *texts,
                                const Item *unsure) {
    const ColumnDeclaration *declared = &slot->declared;
    if (declared->has_decimals || declared->type.text || declared->form != CELL_SET)
        return declared->decimals ||
               (declared->form == CELL_ONE && !declared->has_decimals && !declared->type.text);
    if (lists_own_keys(reader, texts))
        return false;
    const Grid *grid = reader->table->grid;
    const bool decimal = grid->origin == GRID_TEXT && grid->delimiter != ',';
    diagnose_warning(
        reader->diagnostics, unsure->place,
        "'%s' is read as %s; declare 'decimals' for the column if it holds numbers with a decimal comma, or "
        "\"separator: ','\" if it holds lists",
        tidy(reader, unsure->text), decimal ? "one number" : "a list of two");
    return decimal;
}

// Where each cell is one number, spells them all plainly and returns true.
static bool respell_numbers(const TableReader *reader, const Slot *slot, GArray *texts) {
    const ColumnDeclaration *declared = &slot->declared;
    const Item *seen[SPELLING_POINT + 1] = {0};
    const bool may_be_numbers = !declared->type.text || declared->has_decimals ||
                                !strcmp(declared->type.text, "INTEGER") ||
                                !strcmp(declared->type.text, "NATURAL");
    for (guint i = 0; i < texts->len && may_be_numbers && !seen[SPELLING_NONE]; i++) {
        const Item *item = &g_array_index(texts, Item, i);
        const Spelling spelling = number_spelling(tidy(reader, item->text));
        seen[spelling] = seen[spelling] ? seen[spelling] : item;
    }
    if (!may_be_numbers || seen[SPELLING_NONE] || (seen[SPELLING_POINT] && seen[SPELLING_COMMA]))
        return false;
    bool decimal_comma = seen[SPELLING_COMMA];
    if (seen[SPELLING_UNSURE] && !decimal_comma) {
        decimal_comma =
            !seen[SPELLING_POINT] && guess_decimal_comma(reader, slot, texts, seen[SPELLING_UNSURE]);
        if (!decimal_comma)
            return false;
    }
    for (guint i = 0; i < texts->len; i++) {
        Item *item = &g_array_index(texts, Item, i);
        item->text = number_respelled(reader->arena, tidy(reader, item->text), decimal_comma);
    }
    return true;
}

// T12, 7, t11:p or TAB, as opposed to a word of prose, a remark in brackets or a unit.
static bool looks_like_id(const char *word) {
    bool lower = false;
    for (const char *at = word; *at; at++)
        lower |= g_ascii_islower(*at) || (unsigned char)*at >= 0x80;
    return g_ascii_isalnum(*word) && (!lower || strpbrk(word, "0123456789"));
}

static bool have_one_stem(const char *a, const char *b) {
    const size_t stem = strcspn(a, "0123456789");
    return a[stem] && stem == strcspn(b, "0123456789") && b[stem] && !strncmp(a, b, stem);
}

// As in `P1 (normal)`, where it belongs to the word before it.
static bool is_remark(const char *word) {
    return *word == '(' && g_str_has_suffix(word, ")");
}

// The first cell with several ids that only spaces part, if the whole column is like that. To tell `TAB TAC`
// from `UP MAIN`, it is `evident` only if some word stands first in one line and later in another, or if two
// are numbered alike.
static const Item *spaced_list(const TableReader *reader, const GArray *texts, bool *evident) {
    g_autoptr(GHashTable) firsts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) laters = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const Item *found = NULL;
    for (guint i = 0; i < texts->len; i++) {
        const Item *item = &g_array_index(texts, Item, i);
        g_auto(GStrv) lines = g_strsplit(item->text, "\n", -1);
        if (strpbrk(item->text, ",;"))
            return NULL;
        for (char **line = lines; *line; line++) {
            g_auto(GStrv) words = g_strsplit(tidy(reader, *line), " ", -1);
            for (guint w = 0; words[w]; w++) {
                if (w && is_remark(words[w]))
                    continue;
                if (!looks_like_id(words[w]))
                    return NULL;
                g_hash_table_add(w ? laters : firsts, g_strdup(words[w]));
                *evident |= g_hash_table_contains(w ? firsts : laters, words[w]) ||
                            (w && have_one_stem(words[0], words[w]));
                found = found || !w ? found : item;
            }
        }
    }
    return found;
}

// A structured file has lists of its own, so its text is cut only where it is nothing but ids.
static bool holds_only_ids(const TableReader *reader, const GArray *texts) {
    for (guint i = 0; i < texts->len; i++) {
        g_auto(GStrv) parts = g_strsplit_set(g_array_index(texts, Item, i).text, MARKS, -1);
        for (char **part = parts; *part; part++) {
            const char *word = tidy(reader, *part);
            if (*word && (!looks_like_id(word) || strchr(word, ' ')))
                return false;
        }
    }
    return true;
}

static Cut choose_cut(const TableReader *reader, Slot *slot, GArray *texts) {
    const ColumnDeclaration *declared = &slot->declared;
    const bool is_text = !g_strcmp0(declared->type.text, "STRING");
    if (slot->in_key || reader->table->grid->declaration || (declared->form == CELL_ONE && is_text))
        return CUT_NOWHERE;
    if (declared->form == CELL_ONE && declared->decimals) {
        respell_numbers(reader, slot, texts);
        return CUT_NOWHERE;
    }
    if (declared->separator)
        return !*declared->separator              ? CUT_NOWHERE
               : strcmp(declared->separator, " ") ? CUT_AS_DECLARED
                                                  : CUT_AT_BLANKS;
    if (respell_numbers(reader, slot, texts))
        return CUT_NOWHERE;
    bool evident = false;
    const Item *spaced = declared->form == CELL_ONE || is_text ? NULL : spaced_list(reader, texts, &evident);
    if (spaced)
        diagnose_warning(
            reader->diagnostics, spaced->place,
            "'%s' is read as %s; declare 'separator: space' for the column if it holds lists, or "
            "'separator: line' if its names hold spaces",
            tidy(reader, spaced->text), evident ? "a list" : "one name");
    if (spaced && evident)
        return CUT_AT_BLANKS;
    return reader->table->grid->origin != GRID_RECORDS || holds_only_ids(reader, texts) ? CUT_AT_MARKS
                                                                                        : CUT_NOWHERE;
}

// As in `km 119,183`: a comma within a number that follows a word.
static bool is_decimal_comma(const char *item, const char *at) {
    const char *number = at;
    while (number > item && g_ascii_isdigit(number[-1]))
        number--;
    return *at == ',' && g_ascii_isdigit(at[1]) && number < at && number > item + strspn(item, " ") &&
           text_is_blank(g_utf8_get_char(g_utf8_prev_char(number)));
}

// The length of the first item. A mark within brackets, as in `P1 (N, locked)`, parts nothing.
static size_t item_length(const char *text, Cut cut, const char *separator) {
    if (cut == CUT_NOWHERE || cut == CUT_AS_DECLARED) {
        const char *end = cut == CUT_AS_DECLARED ? strstr(text, separator) : NULL;
        return end ? (size_t)(end - text) : strlen(text);
    }
    const char *at = text;
    while (*at && (!strchr(cut == CUT_AT_BLANKS ? " " : MARKS, *at) || is_decimal_comma(text, at) ||
                   g_str_has_prefix(at, " ("))) {
        const char *close = *at == '(' ? strpbrk(at + 1, "()\n") : NULL;
        at = close && *close == ')' ? close + 1 : at + 1;
    }
    return (size_t)(at - text);
}

static void add_item(const TableReader *reader, Slot *slot, const char *text, Item *rest) {
    static const char *const FAULTS[] = {"#N/A",  "#REF!",  "#VALUE!", "#NAME?", "#DIV/0!",
                                         "#NUM!", "#NULL!", "#SPILL!", NULL};
    if (cell_means_empty(text))
        return;
    const Source *source = rest->place.source;
    const char *start = source->text + rest->place.offset;
    const char *found = g_strstr_len(start, rest->place.length, text);
    Item item = {text, rest->place, rest->row};
    if (found) {
        const uint32_t used = (uint32_t)((size_t)(found - start) + strlen(text));
        item.place = (Place){source, rest->place.offset + (uint32_t)(found - start), (uint32_t)strlen(text)};
        rest->place = (Place){source, rest->place.offset + used, rest->place.length - used};
    }
    if (*text == '#' && g_strv_contains(FAULTS, text))
        diagnose_warning(reader->diagnostics, item.place,
                         "a formula has failed here, and '%s' is read as a name", text);
    g_array_append_val(slot->items, item);
}

static bool repeats_a_value(const Slot *slot) {
    g_autoptr(GHashTable) rows = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < slot->items->len; i++) {
        const Item *item = slot_item(slot, i);
        const Item *earlier = g_hash_table_lookup(rows, item->text);
        if (earlier && earlier->row == item->row)
            return true;
        g_hash_table_insert(rows, (void *)item->text, (void *)item);
    }
    return false;
}

void cells_read(const TableReader *reader, Slot *slot) {
    GArray *texts = gather(reader, slot);
    const Cut cut = choose_cut(reader, slot, texts);
    const char *separator = slot->declared.separator;
    slot->spaced = cut == CUT_AT_BLANKS;
    for (guint i = 0; i < texts->len; i++) {
        Item rest = g_array_index(texts, Item, i);
        for (const char *at = slot->spaced ? tidy(reader, rest.text) : rest.text; *at;) {
            const size_t length = item_length(at, cut, separator);
            add_item(reader, slot, text_tidy(reader->arena, at, length), &rest);
            at += length + (!at[length] ? 0 : cut == CUT_AS_DECLARED ? strlen(separator) : 1);
        }
    }
    // As a set, such a list of a structured file would lose items.
    if (reader->table->grid->origin == GRID_RECORDS && !slot->declared.name.text && repeats_a_value(slot))
        slot->declared.form = CELL_LIST;
}
