#include "engine/suites/files/lines.h"

Spellings spellings_new(Arena *arena, const Ports *ports, Quote *quote) {
    const Spellings spellings = {ports, ARENA_ARRAY(arena, const char **, ports_count(ports))};
    for (uint32_t i = 0; quote && i < ports_count(ports); i++) {
        const GPtrArray *members = ports_at(ports, i)->members;
        spellings.members[i] = members ? ARENA_ARRAY(arena, const char *, members->len) : NULL;
        for (guint m = 0; members && m < members->len; m++)
            spellings.members[i][m] = quote(arena, members->pdata[m]);
    }
    return spellings;
}

void spellings_append(const Spellings *spellings, const uint8_t *row, char separator, GString *out) {
    for (uint32_t i = 0; i < ports_count(spellings->ports); i++) {
        const Port *port = ports_at(spellings->ports, i);
        if (i)
            g_string_append_c(out, separator);
        if (spellings->members[i])
            g_string_append(out, spellings->members[i][(size_t)port_get(port, row)]);
        else if (!port->wide && row[port->offset] < 10)
            g_string_append_c(out, (char)('0' + row[port->offset]));
        else
            g_string_append(out, number_text(port_get(port, row), (char[NUMBER_SIZE]){0}));
    }
}

void lines_flush(GString *text, FILE *out) {
    (void)fwrite(text->str, 1, text->len, out);
    g_string_truncate(text, 0);
}
