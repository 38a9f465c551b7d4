// Fills the slots of page.html. The policy there names the style and the script by their digests, so a
// browser runs nothing else.
#include "reports/html/html.h"

#include "base/embed.h"
#include "reports/html/payload.h"

#include <assert.h>
#include <string.h>

EMBED(HTML_PAGE, "reports/html/page.html");
EMBED(CSS_BASE, "reports/html/style/base.css");
EMBED(CSS_WIDGETS, "reports/html/style/widgets.css");
EMBED(CSS_CHARTS, "reports/html/style/charts.css");
EMBED(CSS_SOURCE, "reports/html/style/source.css");
EMBED(CSS_PRINT, "reports/html/style/print.css");
EMBED(JS_RUN, "reports/html/script/run.js");
EMBED(JS_WORDS, "reports/html/script/words.js");
EMBED(JS_DOM, "reports/html/script/dom.js");
EMBED(JS_FIGURES, "reports/html/script/figures.js");
EMBED(JS_GRID, "reports/html/script/grid.js");
EMBED(JS_COVERAGE, "reports/html/script/coverage.js");
EMBED(JS_COLUMN, "reports/html/script/column.js");
EMBED(JS_RULE_CHARTS, "reports/html/script/rule_charts.js");
EMBED(JS_RULES, "reports/html/script/rules.js");
EMBED(JS_EDITS, "reports/html/script/edits.js");
EMBED(JS_VERDICTS, "reports/html/script/verdicts.js");
EMBED(JS_SURVIVORS, "reports/html/script/survivors.js");
EMBED(JS_EFFORT, "reports/html/script/effort.js");
EMBED(JS_HISTORIES, "reports/html/script/histories.js");
EMBED(JS_MUTANTS, "reports/html/script/mutants.js");
EMBED(JS_SOURCE, "reports/html/script/source.js");
EMBED(JS_SCORE, "reports/html/script/score.js");
EMBED(JS_RECORD, "reports/html/script/record.js");
EMBED(JS_MAIN, "reports/html/script/main.js");

static const char *const STYLES[] = {CSS_BASE, CSS_WIDGETS, CSS_CHARTS, CSS_SOURCE, CSS_PRINT, NULL};
// They share one scope, and their constants are set in this order.
static const char *const SCRIPTS[] = {JS_RUN,      JS_WORDS,     JS_DOM,         JS_FIGURES,   JS_GRID,
                                      JS_COVERAGE, JS_COLUMN,    JS_RULE_CHARTS, JS_RULES,     JS_EDITS,
                                      JS_VERDICTS, JS_SURVIVORS, JS_EFFORT,      JS_HISTORIES, JS_MUTANTS,
                                      JS_SOURCE,   JS_SCORE,     JS_RECORD,      JS_MAIN,      NULL};

enum { SHA256_BYTES = 32 };

// A browser reads CR LF as LF before it takes a digest, and a checkout may have either.
static GString *joined(const char *const *files) {
    GString *text = g_string_new(NULL);
    for (; *files; files++)
        g_string_append(text, *files);
    g_string_replace(text, "\r", "", 0);
    return text;
}

static char *digest_of(const GString *text) {
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    guint8 digest[SHA256_BYTES];
    gsize size = sizeof digest;
    g_checksum_update(checksum, (const guchar *)text->str, (gssize)text->len);
    g_checksum_get_digest(checksum, digest, &size);
    return g_base64_encode(digest, size);
}

// Copies the page up to a slot, and returns what follows that.
static const char *copy_until(GString *out, const char *page, const char *slot) {
    const char *found = strstr(page, slot);
    assert(found);
    g_string_append_len(out, page, found - page);
    return found + strlen(slot);
}

void html_report(const json_t *document, const View *view G_GNUC_UNUSED, GString *out) {
    g_autoptr(GString) style = joined(STYLES);
    g_autoptr(GString) script = joined(SCRIPTS);
    g_autofree char *style_digest = digest_of(style);
    g_autofree char *script_digest = digest_of(script);
    const char *const slots[][2] = {{"@STYLE_DIGEST@", style_digest},
                                    {"@SCRIPT_DIGEST@", script_digest},
                                    {"@STYLE@", style->str},
                                    {"@RUN@", NULL},
                                    {"@SCRIPT@", script->str}};
    const char *page = HTML_PAGE;
    for (size_t i = 0; i < G_N_ELEMENTS(slots); i++) {
        page = copy_until(out, page, slots[i][0]);
        if (slots[i][1])
            g_string_append(out, slots[i][1]);
        else
            payload_append(out, document);
    }
    g_string_append(out, page);
}
