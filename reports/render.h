// The one table of renderers. A renderer sees the run document and nothing else.
#pragma once

#include <glib.h>
#include <jansson.h>
#include <stdbool.h>

// How the reader wants it. Only text heeds this.
typedef struct View {
    bool colour;
    unsigned width; // of the terminal
    bool each;      // data set, or survivor
    bool by_rule;
} View;

View view_of_terminal(int descriptor);

typedef void Render(const json_t *document, const View *view, GString *out);

// NULL if that command has no such format.
Render *renderer_find(const char *format, const char *command);
// Those of a command, as "text|json"; or with NULL, all. The caller frees it.
char *renderer_formats(const char *command);
