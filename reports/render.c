#include "reports/render.h"

#include "reports/document.h"
#include "reports/text/text.h"

static int append_bytes(const char *bytes, size_t size, void *out) {
    g_string_append_len(out, bytes, (gssize)size);
    return 0;
}

static void render_json(const json_t *document, const View *view G_GNUC_UNUSED, GString *out) {
    json_dump_callback(document, append_bytes, out, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
    g_string_append_c(out, '\n');
}

typedef struct Renderer {
    const char *format;
    const char *command; // NULL for any
    Render *render;
} Renderer;

static const Renderer RENDERERS[] = {
    {"json", NULL, render_json},   {"text", "show", text_show}, {"text", "eval", text_eval},
    {"text", "check", text_check}, {"text", "rate", text_rate}, {"text", "evolve", text_mutators},
};

Render *renderer_find(const char *format, const char *command) {
    for (const Renderer *row = RENDERERS; row < RENDERERS + G_N_ELEMENTS(RENDERERS); row++)
        if (!strcmp(row->format, format) && (!row->command || !strcmp(row->command, command)))
            return row->render;
    return NULL;
}
