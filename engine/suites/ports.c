#include "engine/suites/ports.h"

#include "base/text.h"

#include <math.h>

Ports ports_new(Arena *arena) {
    return (Ports){arena_vector(arena, sizeof(Port)), arena_name_table(arena), 0};
}

bool ports_add(Ports *ports, Port port) {
    if (ports_find(ports, port.name))
        return false;
    port.wide |= port.sort == SORT_FLOAT || port.low < 0 || port.high > UINT8_MAX;
    port.offset = ports->width;
    ports->width += port.wide ? (uint32_t)sizeof(double) : 1;
    g_array_append_val(ports->list, port);
    g_hash_table_insert(ports->numbers, (void *)port.name, GUINT_TO_POINTER(ports->list->len));
    return true;
}

const Port *ports_find(const Ports *ports, const char *name) {
    const uint32_t number = GPOINTER_TO_UINT(g_hash_table_lookup(ports->numbers, name));
    return number ? ports_at(ports, number - 1) : NULL;
}

static Port enumeration(Arena *arena, const char *name) {
    return (Port){
        .name = name, .sort = SORT_ENUM, .members = arena_list(arena), .numbers = arena_name_table(arena)};
}

Ports ports_of_symbols(Arena *arena, const char *name) {
    Ports ports = ports_new(arena);
    Port port = enumeration(arena, name);
    port.wide = true;
    ports_add(&ports, port);
    return ports;
}

uint32_t port_member(Port *port, const char *name) {
    if (!g_hash_table_contains(port->numbers, name)) {
        port->high = port->members->len;
        g_ptr_array_add(port->members, (void *)name);
        g_hash_table_insert(port->numbers, (void *)name, GUINT_TO_POINTER(port->members->len));
    }
    return GPOINTER_TO_UINT(g_hash_table_lookup(port->numbers, name)) - 1;
}

int64_t port_rank(const Port *port, double value) {
    if (port->sort != SORT_FLOAT)
        return (int64_t)value;
    const double size = fabs(value);
    int64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    return value < 0 ? -bits : bits;
}

double port_ranked(const Port *port, int64_t rank) {
    if (port->sort != SORT_FLOAT)
        return (double)rank;
    const int64_t bits = rank < 0 ? -rank : rank;
    double size = 0;
    memcpy(&size, &bits, sizeof size);
    return rank < 0 ? -size : size;
}

bool port_allows(const Port *port, double value) {
    return value >= port->low && value <= port->high && (port->sort == SORT_FLOAT || value == floor(value));
}

const char *number_text(double value, char room[NUMBER_SIZE]) {
    static const char *const FORMATS[] = {"%.15g", "%.16g", "%.17g"};
    if (value == floor(value) && fabs(value) <= LARGEST_INTEGER) {
        g_snprintf(room, NUMBER_SIZE, "%" G_GINT64_FORMAT, (int64_t)value);
        return room;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(FORMATS); i++)
        if (g_ascii_strtod(g_ascii_formatd(room, NUMBER_SIZE, FORMATS[i], value), NULL) == value)
            break;
    return room;
}

const char *port_text(const Port *port, double value, char room[NUMBER_SIZE]) {
    return port->sort == SORT_ENUM && port_allows(port, value) ? port->members->pdata[(size_t)value]
                                                               : number_text(value, room);
}

bool port_read(const Port *port, const char *text, double *value) {
    const uint32_t member = port->numbers ? GPOINTER_TO_UINT(g_hash_table_lookup(port->numbers, text)) : 0;
    if (member) {
        *value = member - 1;
        return true;
    }
    if (port->sort == SORT_BOOL &&
        (!g_ascii_strcasecmp(text, "TRUE") || !g_ascii_strcasecmp(text, "FALSE"))) {
        *value = g_ascii_toupper(*text) == 'T';
        return true;
    }
    char *end = NULL;
    *value = g_ascii_strtod(text, &end);
    return end != text && !*end;
}

// The formula reader has no exponents, so `1.5e-3` comes in pieces and is read from the source instead.
static double parse_number(Parser *parser) {
    const bool negative = parser_accept(parser, "-") || parser_accept(parser, "−");
    const Place place = parser->token.place;
    const char *start = place.source->text + place.offset;
    char *end = NULL;
    const double size = g_ascii_isdigit(*start) ? g_ascii_strtod(start, &end) : NAN;
    if (!end || !isfinite(size) || (g_ascii_isalpha(*end) && end[-1] != '.')) {
        parser_expected(parser, "a number");
        return 0;
    }
    const uint32_t past = (uint32_t)(end - place.source->text) - (end[-1] == '.');
    while (parser->token.tag != TOKEN_END && parser->token.place.offset < past)
        parser_take(parser);
    return negative ? 0 - size : size;
}

static void parse_members(Parser *parser, Port *port) {
    do {
        const Token member = parse_name(parser);
        if (g_hash_table_contains(port->numbers, member.text))
            parser_fail(parser, member.place, "'%s' stands twice in this enumeration", member.text);
        port_member(port, member.text);
    } while (parser_accept(parser, ","));
    parser_expect(parser, "}");
}

Port parse_port_type(Parser *parser, Token name) {
    Port port = {.name = name.text, .sort = SORT_BOOL, .high = 1};
    const Place start = parser->token.place;
    if (parser_accept(parser, "{")) {
        port = enumeration(parser->lexer.arena, name.text);
        parse_members(parser, &port);
    } else if (!parser_accept(parser, "BOOL")) {
        port.sort = parser_accept(parser, "FLOAT") ? SORT_FLOAT : SORT_INTEGER;
        if (!g_ascii_isdigit(*parser->token.text) && !parser_at(parser, "-") && !parser_at(parser, "−"))
            parser_expected(parser, port.sort == SORT_FLOAT ? "a range, as in FLOAT 0..400"
                                                            : "a type: BOOL, {A, B}, 0..9 or FLOAT 0..400");
        port.low = parse_number(parser);
        parser_expect(parser, "..");
        port.high = parse_number(parser);
    }
    const Place place = place_join(start, parser->previous);
    if (port.low > port.high)
        parser_fail(parser, place, "this range is empty");
    else if (!port_allows(&port, port.low) || !port_allows(&port, port.high))
        parser_fail(parser, place, "these bounds are not whole numbers; write FLOAT before them");
    else if (port.sort == SORT_INTEGER && MAX(-port.low, port.high) > LARGEST_INTEGER)
        parser_fail(parser, place, "integers must be less than 2^53 in size");
    port.place = name.place;
    return port;
}

double parse_port_value(Parser *parser, const Port *port) {
    const Place start = parser->token.place;
    double value = 0;
    const bool known = port->sort > SORT_ENUM ? (value = parse_number(parser), true)
                                              : port_read(port, parser_take(parser).text, &value);
    if (known && port_allows(port, value))
        return value;
    parser_fail(parser, place_join(start, parser->previous), "'%s' takes only values of %s", port->name,
                port_type_text(parser->lexer.arena, port));
    return port->low;
}

const char *name_literal(Arena *arena, const char *name) {
    bool plain = g_ascii_isalpha(*name);
    for (const char *at = name; *at; at++)
        plain &= g_ascii_isalnum(*at) || *at == '_';
    if (plain)
        return name;
    g_autoptr(GString) quoted = g_string_new(name);
    g_string_replace(quoted, "\\", "\\\\", 0);
    g_string_replace(quoted, "`", "\\`", 0);
    return arena_printf(arena, "`%s`", quoted->str);
}

const char *port_type_text(Arena *arena, const Port *port) {
    char low[NUMBER_SIZE], high[NUMBER_SIZE];
    if (port->sort == SORT_BOOL)
        return "BOOL";
    if (port->sort != SORT_ENUM)
        return arena_printf(arena, "%s%s..%s", port->sort == SORT_FLOAT ? "FLOAT " : "",
                            number_text(port->low, low), number_text(port->high, high));
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < port->members->len; i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", name_literal(arena, port->members->pdata[i]));
    return arena_printf(arena, "{%s}", text->str);
}
