// The typed inputs and outputs of a controller. Any value is a double: a Boolean is 0 or 1, a member of an
// enumeration its position, and an integer exact. A row holds one value of each port, packed.
#pragma once

#include "datasets/formula/parser.h"

#include <string.h>

#define LARGEST_INTEGER 9007199254740991.0 // 2^53 - 1

typedef enum Sort { SORT_BOOL, SORT_ENUM, SORT_INTEGER, SORT_FLOAT } Sort;

typedef struct Port {
    const char *name;
    Place place;
    Sort sort;
    double low;
    double high;
    GPtrArray *members;  // of an enumeration
    GHashTable *numbers; // from each member to one more than its position
    uint32_t offset;     // in a row
    bool wide;           // takes eight bytes there, and not one
} Port;

// The arena that made it owns it.
typedef struct Ports {
    GArray *list;
    GHashTable *numbers;
    uint32_t width; // of a row
} Ports;

Ports ports_new(Arena *arena);
bool ports_add(Ports *ports, Port port); // false if the name is taken
const Port *ports_find(const Ports *ports, const char *name);

static inline uint32_t ports_count(const Ports *ports) {
    return ports->list->len;
}

static inline Port *ports_at(const Ports *ports, uint32_t index) {
    return &g_array_index(ports->list, Port, index);
}

static inline uint32_t ports_index(const Ports *ports, const Port *port) {
    return (uint32_t)(port - ports_at(ports, 0));
}

static inline double port_get(const Port *port, const uint8_t *row) {
    double value = row[port->offset];
    if (port->wide)
        memcpy(&value, row + port->offset, sizeof value);
    return value;
}

static inline void port_put(const Port *port, uint8_t *row, double value) {
    if (port->wide)
        memcpy(row + port->offset, &value, sizeof value);
    else
        row[port->offset] = (uint8_t)value;
}

// The one port of a Mealy machine's inputs or outputs: an enumeration that grows as `port_member` is asked.
Ports ports_of_symbols(Arena *arena, const char *name);
uint32_t port_member(Port *port, const char *name);

// Values in their order as consecutive integers, so that one step is the least change.
int64_t port_rank(const Port *port, double value);
double port_ranked(const Port *port, int64_t rank);
bool port_allows(const Port *port, double value);

enum { NUMBER_SIZE = 32 };
const char *number_text(double value, char room[NUMBER_SIZE]); // the shortest that reads back the same
const char *port_text(const Port *port, double value, char room[NUMBER_SIZE]); // a member by its name
// Takes a number, or the name of a member, TRUE or FALSE. The value may still be one that is not allowed.
bool port_read(const Port *port, const char *text, double *value);

// type: "BOOL" | "{" name {"," name} "}" | ["FLOAT"] number ".." number
Port parse_port_type(Parser *parser, Token name);
double parse_port_value(Parser *parser, const Port *port);
const char *port_type_text(Arena *arena, const Port *port);
const char *name_literal(Arena *arena, const char *name); // in backquotes unless it is a plain word
