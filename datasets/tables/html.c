#include "datasets/tables/html.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static const char BREAKS[] = " br p div li tr td ";
static const char STRIKES[] = " s del strike ";
static const char STYLES[] =
    " span b i u a em strong font sub sup ul ol ins small big code mark table tbody html body ";

typedef struct Tag {
    const char *end; // NULL if this is no tag
    bool closes;
    bool breaks;
    bool strikes;
} Tag;

// A lone <A> or <P> is more likely a name, so a tag of one letter counts only where some tag closes.
static Tag tag_at(const char *at, bool any_closes) {
    const bool closes = at[1] == '/';
    const char *name = at + 1 + closes;
    size_t length = 0;
    while (g_ascii_isalpha(name[length]))
        length++;
    const char *end = strpbrk(name, "<>");
    if (length < (any_closes ? 1 : 2) || !end || *end != '>' || !strchr(" \n/>", name[length]))
        return (Tag){0};
    g_autofree char *lower = g_ascii_strdown(name, (gssize)length);
    g_autofree char *word = g_strconcat(" ", lower, " ", NULL);
    const Tag tag = {end + 1, closes, strstr(BREAKS, word), strstr(STRIKES, word)};
    return tag.breaks || tag.strikes || strstr(STYLES, word) ? tag : (Tag){0};
}

// Returns the end of the entity, or NULL if there is none here.
static const char *entity_at(const char *at, gunichar *character) {
    static const struct {
        const char *name;
        gunichar character;
    } ENTITIES[] = {{"&amp;", '&'},      {"&lt;", '<'},      {"&gt;", '>'},      {"&quot;", '"'},
                    {"&apos;", '\''},    {"&nbsp;", 0xA0},   {"&shy;", 0xAD},    {"&ndash;", 0x2013},
                    {"&mdash;", 0x2014}, {"&auml;", 0xE4},   {"&ouml;", 0xF6},   {"&uuml;", 0xFC},
                    {"&Auml;", 0xC4},    {"&Ouml;", 0xD6},   {"&Uuml;", 0xDC},   {"&szlig;", 0xDF},
                    {"&eacute;", 0xE9},  {"&egrave;", 0xE8}, {"&agrave;", 0xE0}, {"&ccedil;", 0xE7}};
    for (size_t i = 0; i < G_N_ELEMENTS(ENTITIES); i++) {
        *character = ENTITIES[i].character;
        if (!strncmp(at, ENTITIES[i].name, strlen(ENTITIES[i].name)))
            return at + strlen(ENTITIES[i].name);
    }
    if (at[1] != '#')
        return NULL;
    const bool hexadecimal = g_ascii_tolower(at[2]) == 'x';
    char *end = NULL;
    const unsigned long code = strtoul(at + 2 + hexadecimal, &end, hexadecimal ? 16 : 10);
    *character = (gunichar)MIN(code, UINT32_MAX);
    return *end == ';' && code && g_unichar_validate(*character) ? end + 1 : NULL;
}

PlainText html_plain(Arena *arena, const char *text, bool skip_struck) {
    PlainText plain = {text, false};
    if (!strpbrk(text, "<&"))
        return plain;
    const bool any_closes = strstr(text, "</");
    g_autoptr(GString) out = g_string_new(NULL);
    bool striking = false;
    for (const char *at = text; *at;) {
        const Tag tag = *at == '<' ? tag_at(at, any_closes) : (Tag){0};
        gunichar character = 0;
        const char *end = *at == '&' ? entity_at(at, &character) : NULL;
        if (tag.end) {
            striking = tag.strikes ? !tag.closes : striking;
            g_string_append(out, tag.breaks ? "\n" : "");
            at = tag.end;
            continue;
        }
        plain.struck |= striking;
        if (!striking || !skip_struck)
            g_string_append_unichar(out, end ? character : g_utf8_get_char(at));
        at = end ? end : g_utf8_next_char(at);
    }
    plain.text = arena_text(arena, out->str, out->len);
    return plain;
}
