// cgraph keeps its parser's state in globals and no positions in its graphs. So it runs under a lock, the
// place of an error is recovered from its message, and the nth edge is placed at the nth arrow of the text.
#include "engine/suites/mealy/graph.h"

#include <cgraph.h>
#include <string.h>

G_LOCK_DEFINE_STATIC(cgraph);

static int supply(void *channel, char *buffer, int size) {
    const char **rest = channel;
    const size_t length = strnlen(*rest, (size_t)size);
    memcpy(buffer, *rest, length);
    *rest += length;
    return (int)length;
}

// The message reads "syntax error in line 3 near 'x'".
static void report(Arena *arena, const Source *source, const char *message, Diagnostics *diagnostics) {
    const char *number = strstr(message, "in line ");
    char *detail = "";
    const char *line = source->text;
    for (long n = number ? strtol(number + strlen("in line "), &detail, 10) : 1; n > 1; n--) {
        const char *end = strchr(line, '\n');
        if (!end || !end[1])
            break;
        line = end + 1;
    }
    Place place = {source, (uint32_t)(line - source->text), 0};
    detail = arena_text(arena, detail, strcspn(detail, "\n"));
    const size_t opening = strlen(" near '");
    if (g_str_has_prefix(detail, " near '") && strlen(detail) > opening + 1) {
        const char *token = arena_text(arena, detail + opening, strlen(detail) - opening - 1);
        const char *found = g_strstr_len(line, (gssize)strcspn(line, "\n"), token);
        if (found)
            place = (Place){source, (uint32_t)(found - source->text), (uint32_t)strlen(token)};
    }
    diagnose_error(diagnostics, place, "this is not valid DOT: syntax error%s", detail);
}

// Steps over one string, comment or other character. NULL if it is never closed.
static const char *skip(const char *at) {
    if (*at == '"') {
        for (at++; *at && *at != '"'; at++)
            at += *at == '\\' && at[1];
    } else if (*at == '<') {
        for (unsigned depth = 1; depth && *++at;)
            depth = depth + (*at == '<') - (*at == '>');
    } else if (*at == '#' || !strncmp(at, "//", 2)) {
        return at + strcspn(at, "\n");
    } else if (!strncmp(at, "/*", 2)) {
        const char *end = strstr(at + 2, "*/");
        return end ? end + 2 : NULL;
    }
    return *at ? at + 1 : NULL;
}

// cgraph may stay inside an open comment or string, and would then misread the next file.
static bool check_closed(const Source *source, Diagnostics *diagnostics) {
    for (const char *at = source->text, *next; *at; at = next) {
        next = skip(at);
        if (!next)
            return diagnose_error(diagnostics, (Place){source, (uint32_t)(at - source->text), 1},
                                  "this is not valid DOT: the %s is never closed",
                                  *at == '/' ? "comment" : "string");
    }
    return true;
}

// Where one arrow stands for several edges, or several for one, all edges stay at the start of the file.
static void place_edges(Arena *arena, const Source *source, GArray *edges) {
    GArray *places = arena_vector(arena, sizeof(Place));
    const char *statement = source->text;
    for (const char *at = statement; at && *at; at = skip(at))
        if (strchr("\n;{]", *at)) {
            statement = at + 1;
        } else if (!strncmp(at, "->", 2)) {
            statement += strspn(statement, " \t");
            const Place place = {source, (uint32_t)(statement - source->text),
                                 (uint32_t)(at - statement) + (uint32_t)strcspn(at, "\n;")};
            g_array_append_val(places, place);
        }
    for (guint i = 0; places->len == edges->len && i < edges->len; i++)
        g_array_index(edges, DotEdge, i).place = g_array_index(places, Place, i);
}

static DotLabel label_of(Arena *arena, void *object) {
    char *text = agget(object, "label");
    return text ? (DotLabel){arena_string(arena, text), aghtmlstr(text) != 0} : (DotLabel){"", false};
}

static int compare_edges(const void *left, const void *right) {
    const unsigned a = AGSEQ(*(Agedge_t *const *)left), b = AGSEQ(*(Agedge_t *const *)right);
    return (a > b) - (a < b);
}

static const DotGraph *copy_graph(Arena *arena, const Source *source, Agraph_t *parsed) {
    DotGraph *graph = ARENA_NEW(arena, DotGraph);
    *graph = (DotGraph){arena_vector(arena, sizeof(DotNode)), arena_vector(arena, sizeof(DotEdge))};
    g_autoptr(GHashTable) indices = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) edges = g_ptr_array_new();
    for (Agnode_t *node = agfstnode(parsed); node; node = agnxtnode(parsed, node)) {
        const DotNode copy = {arena_string(arena, agnameof(node)), label_of(arena, node)};
        g_hash_table_insert(indices, node, GUINT_TO_POINTER(graph->nodes->len));
        g_array_append_val(graph->nodes, copy);
        for (Agedge_t *edge = agfstout(parsed, node); edge; edge = agnxtout(parsed, edge))
            g_ptr_array_add(edges, edge);
    }
    g_ptr_array_sort(edges, compare_edges);
    for (guint i = 0; i < edges->len; i++) {
        Agedge_t *edge = edges->pdata[i];
        const DotEdge copy = {.tail = GPOINTER_TO_UINT(g_hash_table_lookup(indices, agtail(edge))),
                              .head = GPOINTER_TO_UINT(g_hash_table_lookup(indices, aghead(edge))),
                              .label = label_of(arena, edge),
                              .place = {source, 0, 0}};
        g_array_append_val(graph->edges, copy);
    }
    place_edges(arena, source, graph->edges);
    return graph;
}

static const DotGraph *parse(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    Agiodisc_t io = AgIoDisc;
    io.afread = supply;
    Agdisc_t discipline = AgDefaultDisc;
    discipline.io = &io;
    const char *rest = source->text;
    const DotGraph *graph = NULL;
    unsigned graphs = 0;
    // Reading to the end leaves nothing in cgraph's buffer for the next file.
    for (Agraph_t *parsed; (parsed = agread(&rest, &discipline)); agclose(parsed))
        if (!graphs++ && agisdirected(parsed))
            graph = copy_graph(arena, source, parsed);
    if (agerrors() >= AGERR) {
        g_autofree char *message = aglasterr();
        report(arena, source, message ? message : "", diagnostics);
        return NULL;
    }
    if (graphs == 1 && graph)
        return graph;
    diagnose_error(diagnostics, (Place){source, 0, 0}, "the file must hold exactly one 'digraph'");
    return NULL;
}

const DotGraph *dot_parse(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    if (!check_closed(source, diagnostics))
        return NULL;
    G_LOCK(cgraph);
    const agerrlevel_t level = agseterr(AGMAX); // messages are kept, not printed
    agreseterrors();
    agreadline(1);
    const DotGraph *graph = parse(arena, source, diagnostics);
    agseterr(level);
    G_UNLOCK(cgraph);
    return graph;
}
