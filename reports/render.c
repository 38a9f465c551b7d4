#include "reports/render.h"

#include "reports/abstract.h"
#include "reports/advice/advice.h"
#include "reports/advice/suggest.h"
#include "reports/document.h"
#include "reports/gates/gates.h"
#include "reports/histories/histories.h"
#include "reports/html/html.h"
#include "reports/scores/scores.h"
#include "reports/sheet/review.h"
#include "reports/station.h"
#include "reports/suites/suites.h"
#include "reports/text/text.h"

#include <sys/ioctl.h>
#include <unistd.h>

enum { USUAL_WIDTH = 100, NARROWEST = 40, WIDEST = 120 };

View view_of_terminal(int descriptor) {
    const char *no_colour = g_getenv("NO_COLOR");
    struct winsize size = {0};
    const bool sized = !ioctl(descriptor, TIOCGWINSZ, &size) && size.ws_col;
    return (View){.colour = isatty(descriptor) && !(no_colour && *no_colour) &&
                            g_strcmp0(g_getenv("TERM"), "dumb") != 0,
                  .width = sized ? CLAMP(size.ws_col, NARROWEST, WIDEST) : USUAL_WIDTH};
}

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

// clang-format off
static const Renderer RENDERERS[] = {
    {"json", NULL, render_json},
    {"text", "apply", text_apply},
    {"text", "check", text_check},
    {"junit", "check", junit_check},
    {"markdown", "check", markdown_check},
    {"text", "compare", text_compare},
    {"markdown", "compare", markdown_compare},
    {"text", "complete", text_complete},
    {"text", "diagnose", text_diagnose},
    {"text", "eval", text_eval},
    {"text", "evolve", text_mutators},
    {"text", "generate", text_generate},
    {"text", "instantiate", text_instantiate},
    {"text", "init", text_init},
    {"text", "mine", text_mine},
    {"html", "mine", html_report},
    {"csv", "mine", sheet_csv},
    {"markdown", "mine", markdown_mine},
    {"text", "plan", text_plan},
    {"text", "rate", text_rate},
    {"html", "rate", html_report},
    {"junit", "rate", junit_rate},
    {"markdown", "rate", markdown_rate},
    {"text", "review", text_review},
    {"text", "run", text_run},
    {"junit", "run", junit_run},
    {"text", "score", text_score},
    {"html", "score", html_report},
    {"stryker", "score", stryker_report},
    {"sarif", "score", sarif_report},
    {"csv", "score", sheet_kill_matrix},
    {"text", "shard", text_shard},
    {"text", "show", text_show},
    {"text", "station", text_station},
    {"text", "study", text_study},
    {"text", "suggest", text_suggest},
};
// clang-format on

Render *renderer_find(const char *format, const char *command) {
    for (const Renderer *row = RENDERERS; row < RENDERERS + G_N_ELEMENTS(RENDERERS); row++)
        if (!strcmp(row->format, format) && (!row->command || !strcmp(row->command, command)))
            return row->render;
    return NULL;
}

char *renderer_formats(const char *command) {
    g_autoptr(GPtrArray) formats = g_ptr_array_new_null_terminated(0, NULL, true);
    g_ptr_array_add(formats, "text");
    for (const Renderer *row = RENDERERS; row < RENDERERS + G_N_ELEMENTS(RENDERERS); row++)
        if ((!command || !row->command || !strcmp(row->command, command)) &&
            !g_ptr_array_find_with_equal_func(formats, row->format, g_str_equal, NULL))
            g_ptr_array_add(formats, (char *)row->format);
    return g_strjoinv("|", (char **)formats->pdata);
}
