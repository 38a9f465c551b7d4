// Reads the DOT of AALpy, LearnLib and the Automata Wiki. An edge is labelled `input/output`, split at the
// first slash. An HTML-like label is the same among tags, or else `input | input<br/>output`. An edge from a
// node named
// `__start…` marks the initial state.
#include "engine/suites/mealy/draft.h"
#include "engine/suites/mealy/graph.h"

#include <string.h>

typedef struct DotReader {
    MealyDraft *draft;
    const DotNode *nodes;
    uint32_t node_count;
    const DotEdge *edges;
    uint32_t edge_count;
    uint32_t *states; // of each node
} DotReader;

// The character that a reference at `text` stands for, or 0.
static gunichar referenced(const char *text) {
    static const struct {
        const char *name;
        gunichar character;
    } NAMED[] = {{"&amp;", '&'},  {"&lt;", '<'},    {"&gt;", '>'},
                 {"&quot;", '"'}, {"&apos;", '\''}, {"&nbsp;", ' '}};
    for (size_t i = 0; i < G_N_ELEMENTS(NAMED); i++)
        if (g_str_has_prefix(text, NAMED[i].name))
            return NAMED[i].character;
    if (!g_str_has_prefix(text, "&#"))
        return 0;
    char *end;
    const gunichar code =
        (gunichar)(text[2] == 'x' ? strtoul(text + 3, &end, 16) : strtoul(text + 2, &end, 10));
    return *end == ';' && g_unichar_validate(code) ? code : 0;
}

// The first of `wanted` outside tags, or else the end.
static const char *find(const char *text, const char *end, bool markup, char wanted) {
    for (bool in_tag = false; text < end && (in_tag || *text != wanted); text++)
        in_tag = markup && (in_tag ? *text != '>' : *text == '<');
    return text;
}

static const char *plain_text(const MealyDraft *draft, const char *text, const char *end, bool markup) {
    g_autoptr(GString) plain = g_string_new(NULL);
    for (; text < end; text++) {
        const gunichar character = markup ? referenced(text) : 0;
        if (character) {
            g_string_append_unichar(plain, character);
            text = find(text, end - 1, false, ';');
        } else if (markup && *text == '<') {
            text = find(text, end - 1, false, '>');
        } else {
            g_string_append_c(plain, *text);
        }
    }
    return draft_trim(draft, plain->str, plain->len);
}

static bool is_marker(const DotReader *reader, uint32_t node) {
    return g_str_has_prefix(reader->nodes[node].name, "__start");
}

static bool find_initial(const DotReader *reader, uint32_t *initial) {
    const MealyDraft *draft = reader->draft;
    const DotEdge *marked = NULL;
    for (const DotEdge *edge = reader->edges; edge < reader->edges + reader->edge_count; edge++) {
        if (is_marker(reader, edge->head))
            return diagnose_error(draft->diagnostics, edge->place,
                                  "'%s' marks the initial state; no edge may enter it",
                                  reader->nodes[edge->head].name);
        if (!is_marker(reader, edge->tail))
            continue;
        if (marked && marked->head != edge->head)
            return diagnose_error(draft->diagnostics, edge->place, "this marks a second initial state");
        marked = edge;
    }
    *initial = marked ? marked->head : 0;
    while (is_marker(reader, *initial))
        ++*initial;
    if (!marked)
        diagnose_warning(draft->diagnostics, (Place){draft->source, 0, 0},
                         "no edge from '__start0' marks the initial state; taking the first node, '%s'",
                         reader->nodes[*initial].name);
    return true;
}

// States go by their labels, unless two would then share a name.
static const char **name_nodes(const DotReader *reader) {
    const char **names = ARENA_ARRAY(reader->draft->arena, const char *, reader->node_count);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    bool distinct = true;
    for (uint32_t node = 0; node < reader->node_count; node++) {
        const DotLabel label = reader->nodes[node].label;
        names[node] = plain_text(reader->draft, label.text, strchr(label.text, '\0'), label.markup);
        if (!*names[node] || !strcmp(names[node], "\\N"))
            names[node] = reader->nodes[node].name;
        distinct &= g_hash_table_add(seen, (void *)names[node]) != 0;
    }
    for (uint32_t node = 0; !distinct && node < reader->node_count; node++)
        names[node] = reader->nodes[node].name;
    return names;
}

// A node without edges is decoration, such as a legend.
static void number_states(DotReader *reader, uint32_t initial) {
    const char **names = name_nodes(reader);
    bool *used = ARENA_ARRAY(reader->draft->arena, bool, reader->node_count);
    for (uint32_t i = 0; i < reader->edge_count; i++)
        used[reader->edges[i].tail] = used[reader->edges[i].head] = true;
    alphabet_add(&reader->draft->states, names[initial]);
    for (uint32_t node = 0; node < reader->node_count; node++)
        if (used[node] && !is_marker(reader, node))
            reader->states[node] = alphabet_add(&reader->draft->states, names[node]);
}

static bool read_edge(const DotReader *reader, const DotEdge *edge) {
    MealyDraft *draft = reader->draft;
    const bool markup = edge->label.markup;
    const char *text = edge->label.text, *end = strchr(text, '\0');
    const char *split = find(text, end, markup, '/');
    const char *line_break = markup ? strcasestr(text, "<br") : NULL;
    const bool stacked = line_break && line_break < split;
    if (stacked)
        split = line_break;
    if (split == end)
        return diagnose_error(draft->diagnostics, edge->place, "this edge needs a label 'input/output'");
    const uint32_t output = alphabet_add(&draft->outputs, plain_text(draft, split + !stacked, end, markup));
    for (const char *stop; text <= split; text = stop + 1) {
        stop = stacked ? find(text, split, markup, '|') : split;
        const char *input = plain_text(draft, text, stop, markup);
        if (!*input)
            return diagnose_error(draft->diagnostics, edge->place, "this edge's label names no input");
        const DraftTransition transition = {reader->states[edge->tail], alphabet_add(&draft->inputs, input),
                                            reader->states[edge->head], output, edge->place};
        g_array_append_val(draft->transitions, transition);
    }
    return true;
}

bool draft_read_dot(MealyDraft *draft) {
    const DotGraph *graph = dot_parse(draft->arena, draft->source, draft->diagnostics);
    if (!graph || !graph->edges->len)
        return graph != NULL;
    DotReader reader = {.draft = draft,
                        .nodes = &g_array_index(graph->nodes, DotNode, 0),
                        .node_count = graph->nodes->len,
                        .edges = &g_array_index(graph->edges, DotEdge, 0),
                        .edge_count = graph->edges->len,
                        .states = ARENA_ARRAY(draft->arena, uint32_t, graph->nodes->len)};
    uint32_t initial = 0;
    if (!find_initial(&reader, &initial))
        return false;
    number_states(&reader, initial);
    bool read = true;
    for (uint32_t i = 0; i < reader.edge_count; i++)
        if (!is_marker(&reader, reader.edges[i].tail))
            read &= read_edge(&reader, &reader.edges[i]);
    return read;
}
