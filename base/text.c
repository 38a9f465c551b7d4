#include "base/text.h"

#include <string.h>

enum { LONGEST_COMPARED = 80 };

static bool steers_terminal(gunichar character) {
    const bool reorders =
        (character >= 0x202A && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
    return reorders || g_unichar_iscntrl(character);
}

void text_append_printable(GString *out, const char *text, size_t length) {
    g_autofree char *valid = g_utf8_make_valid(text, (gssize)length);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (character == '\t' || character == '\n')
            g_string_append_c(out, ' ');
        else
            g_string_append_unichar(out, steers_terminal(character) ? 0xFFFD : character);
    }
}

size_t text_width(const char *text) {
    size_t width = 0;
    for (; *text; text = g_utf8_next_char(text)) {
        const gunichar character = g_utf8_get_char(text);
        if (!g_unichar_iszerowidth(character))
            width += g_unichar_iswide(character) ? 2 : 1;
    }
    return width;
}

static bool is_invisible(gunichar character) {
    return character == 0x200B || character == 0x2060 || character == 0xFEFF || character == 0xAD ||
           character == 0x200E || character == 0x200F;
}

bool text_is_blank(gunichar character) {
    return g_unichar_isspace(character) || is_invisible(character);
}

char *text_tidy(Arena *arena, const char *text, size_t length) {
    char *tidy = arena_take(arena, length + 1);
    size_t used = 0;
    bool gap = false;
    for (const char *at = text; at < text + length; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (text_is_blank(character)) {
            gap = gap || (used && !is_invisible(character));
            continue;
        }
        if (gap)
            tidy[used++] = ' ';
        gap = false;
        used += (size_t)g_unichar_to_utf8(character, tidy + used);
    }
    tidy[used] = '\0';
    return tidy;
}

bool text_to_integer(const char *text, int64_t *result) {
    gint64 number = 0;
    if (!g_ascii_string_to_signed(text, 10, INT64_MIN, INT64_MAX, &number, NULL))
        return false;
    *result = number;
    return true;
}

// Edit distance, blind to case, with an exchange of neighbours as one edit.
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][LONGEST_COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        for (size_t j = 0; j <= b_length; j++) {
            if (!i || !j) {
                row[j] = i + j;
                continue;
            }
            const size_t change = above[j - 1] + (g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]));
            row[j] = MIN(change, MIN(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = MIN(row[j], rows[(i + 1) % 3][j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

void nearest_offer(Nearest *nearest, const char *name) {
    const size_t wanted_length = strlen(nearest->wanted);
    const size_t length = strlen(name);
    if (wanted_length > LONGEST_COMPARED || length > LONGEST_COMPARED)
        return;
    const size_t allowed = (wanted_length + 1) / 3;
    size_t distance = edit_distance(nearest->wanted, wanted_length, name, length);
    // Exported names carry prefixes such as "tp_" that people leave out.
    if (distance > allowed && wanted_length > 3 && g_str_has_suffix(name, nearest->wanted))
        distance = allowed;
    if (distance > allowed)
        return;
    if (!nearest->best || distance < nearest->distance ||
        (distance == nearest->distance && strcmp(name, nearest->best) < 0)) {
        nearest->best = name;
        nearest->distance = distance;
    }
}

void nearest_offer_keys(Nearest *nearest, GHashTable *names) {
    GHashTableIter each;
    void *name = NULL;
    g_hash_table_iter_init(&each, names);
    while (g_hash_table_iter_next(&each, &name, NULL))
        nearest_offer(nearest, name);
}

const char *nearest_hint(const Nearest *nearest, Arena *arena) {
    return nearest->best ? arena_printf(arena, "; did you mean '%s'?", nearest->best) : "";
}
