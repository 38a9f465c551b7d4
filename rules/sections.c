#include "rules/sections.h"

#include "base/text.h"
#include "datasets/formula/parser.h"

#include <string.h>

Place section_trim(const SectionReader *reader, Place place) {
    for (; place.length && g_ascii_isspace(reader->plain[place.offset]); place.length--)
        place.offset++;
    while (place.length && g_ascii_isspace(reader->plain[place.offset + place.length - 1]))
        place.length--;
    return place;
}

const char *section_prose(const SectionReader *reader, Place place) {
    return text_tidy(reader->arena, reader->plain + place.offset, place.length);
}

static Place inside_quotes(const SectionReader *reader, Place place) {
    static const char *const QUOTES[][2] = {{"\"", "\""}, {"“", "”"}};
    place = section_trim(reader, place);
    const char *start = reader->plain + place.offset;
    for (size_t i = 0; i < G_N_ELEMENTS(QUOTES); i++) {
        const uint32_t width = (uint32_t)strlen(QUOTES[i][0]);
        if (place.length >= 2 * width && !strncmp(start, QUOTES[i][0], width) &&
            !strncmp(start + place.length - width, QUOTES[i][1], width))
            return (Place){place.source, place.offset + width, place.length - 2 * width};
    }
    return place;
}

const char *section_unquoted(const SectionReader *reader, Place place) {
    return section_prose(reader, inside_quotes(reader, place));
}

// The offset of the brace that closes the one at `open`, or `end` after an error.
static uint32_t closing_brace(const SectionReader *reader, const Source *source, uint32_t open,
                              uint32_t end) {
    unsigned depth = 0;
    for (uint32_t at = open; at < end; at++) {
        depth += reader->plain[at] == '{';
        if (reader->plain[at] == '}' && !--depth)
            return at;
    }
    diagnose_error(reader->diagnostics, (Place){source, open, 1}, "this '{' is never closed");
    return end;
}

// One rating, such as MM, for each of the columns before it. Returns its length, or 0 after an error.
static uint32_t read_rating(const SectionReader *reader, Place place, const GArray *columns,
                            GArray *contracts) {
    const char *text = reader->plain + place.offset;
    const uint32_t length = text[1] == text[0] ? 2 : 1;
    Damage damage = DAMAGE_REPLACE;
    if (!columns->len || !damage_of_letter(*text, &damage) || (length == 2 && text[2] == text[0])) {
        diagnose_error(reader->diagnostics, place,
                       "expected '{column}: ratings', where a rating is m, mm, M or MM, with one of the "
                       "letters m, a, r, s, x and i");
        return 0;
    }
    for (guint i = 0; i < columns->len; i++) {
        Contract contract = g_array_index(columns, Contract, i);
        contract.damage = damage;
        contract.level = (Level)((g_ascii_isupper(*text) ? LEVEL_LOW : LEVEL_NONE) + length);
        for (guint j = 0; j < contracts->len; j++) {
            const Contract *other = &g_array_index(contracts, Contract, j);
            if (other->damage == damage && !strcmp(other->column, contract.column)) {
                diagnose_error(reader->diagnostics, place, "{%s} has a rating for %s already",
                               contract.column, damage_name(damage));
                return 0;
            }
        }
        g_array_append_val(contracts, contract);
    }
    return length;
}

void section_contracts(const SectionReader *reader, Place place, GArray *contracts) {
    g_autoptr(GArray) columns = g_array_new(false, false, sizeof(Contract));
    const uint32_t end = place.offset + place.length;
    bool rated = false;
    for (uint32_t at = place.offset; at < end;) {
        const char character = reader->plain[at];
        if (character == '{') {
            const uint32_t close = closing_brace(reader, place.source, at, end);
            const Place name = {place.source, at + 1, close - at - 1};
            const Contract column = {.column = section_prose(reader, name),
                                     .place = section_trim(reader, name)};
            g_array_set_size(columns, rated ? 0 : columns->len);
            g_array_append_val(columns, column);
            rated = false;
            at = close + 1;
        } else if (strchr(" \n,;:-", character)) {
            rated |= character == ':';
            at++;
        } else {
            const uint32_t length = read_rating(reader, (Place){place.source, at, 1}, columns, contracts);
            at = length ? at + length : end;
            rated = true;
        }
    }
}

void section_report(const SectionReader *reader, Place place, GArray *phrases) {
    place = inside_quotes(reader, place);
    const uint32_t end = place.offset + place.length;
    g_autoptr(GString) text = g_string_new(NULL);
    for (uint32_t at = place.offset; at <= end; at++) {
        const char character = reader->plain[at];
        const bool doubled =
            at + 1 < end && (character == '{' || character == '}') && reader->plain[at + 1] == character;
        const bool escaped = at + 1 < end && character == '\\' && reader->plain[at + 1] == '"';
        if (at < end && (character != '{' || doubled)) {
            at += doubled || escaped;
            if (!g_ascii_isspace(character) || !text->len || text->str[text->len - 1] != ' ')
                g_string_append_c(text, g_ascii_isspace(character) ? ' ' : reader->plain[at]);
            continue;
        }
        Phrase phrase = {arena_string(reader->arena, text->str), NULL};
        const uint32_t close = at < end ? closing_brace(reader, place.source, at, end) : end;
        if (close < end)
            phrase.formula =
                formula_parse(reader->arena, reader->lexicon, (Place){place.source, at + 1, close - at - 1},
                              reader->diagnostics);
        g_array_append_val(phrases, phrase);
        g_string_truncate(text, 0);
        at = close;
    }
}
