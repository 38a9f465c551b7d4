// model:    {"input" names ":" type | "output" names ":" type ["=" value] | "define" definition} state
// {state} state:    "state" name [settings] {"when" formula "goto" name [settings]} settings: "set" name "="
// value {"," name "=" value}
#include "base/text.h"
#include "datasets/formula/expand.h"
#include "engine/suites/model/guard.h"

typedef struct ModelReader {
    Arena *arena;
    Parser parser;
    Model *model;
    GHashTable *defines;
    GHashTable *modes; // from a name to one more than its number
    GArray *initial;   // of Setting
} ModelReader;

static void claim(ModelReader *reader, const char *name, Place place) {
    if (ports_find(&reader->model->inputs, name) || ports_find(&reader->model->outputs, name) ||
        g_hash_table_contains(reader->defines, name))
        parser_fail(&reader->parser, place, "'%s' is declared twice", name);
}

static void declaration(ModelReader *reader, Ports *ports) {
    Parser *parser = &reader->parser;
    const bool output = ports == &reader->model->outputs;
    g_autoptr(GArray) names = g_array_new(false, false, sizeof(Token));
    do {
        const Token name = parse_name(parser);
        g_array_append_val(names, name);
    } while (parser_accept(parser, ","));
    parser_expect(parser, ":");
    Port port = parse_port_type(parser, g_array_index(names, Token, 0));
    if (!output && port.sort == SORT_ENUM && port.members->len > MOST_MEMBERS)
        parser_fail(parser, port.place, "an input may have at most %d members; use a range of integers",
                    MOST_MEMBERS);
    const double initial = output && parser_accept(parser, "=") ? parse_port_value(parser, &port)
                                                                : CLAMP(0, port.low, port.high);
    for (guint i = 0; i < names->len && !parser->failed; i++) {
        port.name = g_array_index(names, Token, i).text;
        port.place = g_array_index(names, Token, i).place;
        claim(reader, port.name, port.place);
        const Setting setting = {ports_count(ports), initial};
        if (ports_add(ports, port) && output)
            g_array_append_val(reader->initial, setting);
    }
}

static void definition(ModelReader *reader) {
    Definition *define = parse_definition(&reader->parser);
    claim(reader, define->name, define->place);
    g_hash_table_insert(reader->defines, (void *)define->name, define);
}

static void report_unknown(const ModelReader *reader, Token name, const char *what, GHashTable *known) {
    Nearest nearest = {.wanted = name.text};
    nearest_offer_keys(&nearest, known);
    diagnose_error(reader->parser.diagnostics, name.place, "there is no %s '%s'%s", what, name.text,
                   nearest_hint(&nearest, reader->arena));
}

static GArray *settings(ModelReader *reader) {
    Parser *parser = &reader->parser;
    const Ports *outputs = &reader->model->outputs;
    GArray *list = arena_vector(reader->arena, sizeof(Setting));
    while (parser_accept(parser, "set") || (list->len && parser_accept(parser, ","))) {
        const Token name = parse_name(parser);
        const Port *port = ports_find(outputs, name.text);
        if (!port && !parser->failed)
            report_unknown(reader, name, "output", outputs->numbers);
        parser->failed |= !port;
        parser_expect(parser, "=");
        if (!port)
            break;
        const Setting setting = {ports_index(outputs, port), parse_port_value(parser, port)};
        g_array_append_val(list, setting);
    }
    return list;
}

static Move transition(ModelReader *reader) {
    Parser *parser = &reader->parser;
    const Node *written = parse_formula(parser);
    const Node *guard = parser->failed
                            ? NULL
                            : formula_expand(reader->arena, written, (Definitions){reader->defines, NULL},
                                             NULL, parser->diagnostics);
    Move move = {.guard = guard ? guard_translate(reader->model, guard, parser->diagnostics) : NEVER,
                 .place = written->place};
    parser_expect(parser, "goto");
    move.goal = parse_name(parser);
    move.settings = settings(reader);
    return move;
}

static void state(ModelReader *reader) {
    Parser *parser = &reader->parser;
    Mode mode = {.name = parse_name(parser), .moves = arena_vector(reader->arena, sizeof(Move))};
    if (!g_hash_table_insert(reader->modes, (void *)mode.name.text,
                             GUINT_TO_POINTER(reader->model->modes->len + 1)))
        parser_fail(parser, mode.name.place, "there is a state '%s' already", mode.name.text);
    mode.settings = settings(reader);
    while (parser_accept(parser, "when")) {
        const Move move = transition(reader);
        g_array_append_val(mode.moves, move);
    }
    g_array_append_val(reader->model->modes, mode);
}

static void link_moves(const ModelReader *reader) {
    for (guint i = 0; i < reader->model->modes->len; i++) {
        GArray *moves = model_mode(reader->model, i)->moves;
        for (guint m = 0; m < moves->len; m++) {
            Move *move = &g_array_index(moves, Move, m);
            if (!g_hash_table_contains(reader->modes, move->goal.text))
                report_unknown(reader, move->goal, "state", reader->modes);
            move->target = GPOINTER_TO_UINT(g_hash_table_lookup(reader->modes, move->goal.text)) - 1;
        }
    }
}

static void read_parts(ModelReader *reader) {
    Parser *parser = &reader->parser;
    while (!parser->failed && !parser_at(parser, "state")) {
        if (parser_accept(parser, "input"))
            declaration(reader, &reader->model->inputs);
        else if (parser_accept(parser, "output"))
            declaration(reader, &reader->model->outputs);
        else if (parser_accept(parser, "define"))
            definition(reader);
        else
            parser_expected(parser, "'input', 'output', 'define' or 'state'");
    }
    if (!ports_count(&reader->model->inputs) || !ports_count(&reader->model->outputs))
        parser_fail(parser, parser->token.place,
                    "declare at least one input and one output before the states");
    while (parser_accept(parser, "state"))
        state(reader);
    if (parser_at(parser, "input") || parser_at(parser, "output") || parser_at(parser, "define"))
        parser_fail(parser, parser->token.place, "declarations go before the first state");
    if (parser->token.tag != TOKEN_END)
        parser_expected(parser, "'when', 'set' or 'state'");
}

Model *model_read(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    const unsigned errors = diagnostics_errors(diagnostics);
    Model *model = ARENA_NEW(arena, Model);
    *model = (Model){source, ports_new(arena), ports_new(arena), .modes = arena_vector(arena, sizeof(Mode))};
    model->logic = logic_new(arena, &model->inputs);
    ModelReader reader = {
        arena,
        parser_new(arena, lexicon_new(arena), (Place){source, 0, source->length}, diagnostics),
        model,
        arena_name_table(arena),
        arena_name_table(arena),
        arena_vector(arena, sizeof(Setting))};
    read_parts(&reader);
    if (!reader.parser.failed)
        link_moves(&reader);
    if (reader.parser.failed || diagnostics_errors(diagnostics) != errors)
        return NULL;
    model->initial = arena_zero(arena, model->outputs.width);
    settings_apply(model, reader.initial, model->initial);
    settings_apply(model, model_mode(model, 0)->settings, model->initial);
    return model;
}
